import { jobTerms, meanChangeovers, type Problem, range } from "../kernel/problem.ts";
import type { Recipe } from "../parameters.ts";
import type { Workspace } from "../search-context.ts";
import { suitsTabuSearch } from "../tabu/tabu-search.ts";
import { Pace } from "./pace.ts";

/** About what each unit of work takes on one server core. They time a run that has a generation limit. */
export const SECONDS_PER = {
  move: 1e-7,
  repair: 6e-7,
  visit: 1.2e-8,
  path: 3e-9,
  cell: 1e-9,
  booking: 6e-7,
  individual: 5e-5,
  meter: 5e-8,
};

/** The last child plans on this share of the time that is left, and gets at least this share of the others' work. */
const SAFE_SHARE = 0.9;
const LEAST_SHARE = 0.1;

/** How many times longer than `SECONDS_PER` says a move takes. Calendars and changeovers are looked up at every visit. */
export function slownessOf({ hasPlainLanes }: Problem): number {
  return hasPlainLanes ? 1 : 3;
}

/** How an island spends one epoch. Here `moves` are for a whole child. */
export interface Effort extends Recipe {
  seconds: number;
  childSeconds: number;
  populationSize: number;
}

/** Shares the time between the number of children and the work on each. A small plan converges sooner, and uses less. */
export function planEffort(
  workspace: Workspace,
  seconds: number,
  recipe: Recipe,
  hasWarmStart: boolean,
  { secondsPer } = new Pace(workspace.problem),
): Effort {
  const { operationCount, steadiness } = workspace.problem;
  const { mechanisms, effort, population } = workspace.parameters;
  const moves = mechanisms.annealing ? recipe.moves * operationCount : 0;
  const rounds = mechanisms.negotiation ? recipe.rounds : 0;
  const searching = moves * secondsPer.move + recipe.negotiatedShare * rounds * operationCount * secondsPer.bid;
  const childSeconds = searching + SECONDS_PER.individual + operationCount * SECONDS_PER.booking;
  const affordable = seconds / childSeconds;
  const isMending = hasWarmStart && affordable < effort.fewestToStartOver;
  const mendingShare = steadiness ? effort.steadyMendingShare : effort.mendingShare;
  const fullScale = isMending ? mendingShare : Math.max(1, (affordable / effort.manyChildren) ** 0.25);
  const scale = Math.min(affordable / effort.fewestChildren, fullScale);
  const useful = Math.max(effort.fewestChildren, (operationCount / 2) ** 2);
  const children = Math.min(affordable / scale, useful, effort.childrenFactor * population.largestSize ** 2);
  const size = Math.max(2, Math.round(Math.sqrt(children / effort.childrenFactor)));
  return {
    ...recipe,
    moves: Math.ceil(moves * scale),
    rounds: Math.ceil(rounds * scale),
    seconds: children * scale * childSeconds,
    childSeconds: scale * childSeconds,
    populationSize: isMending || !mechanisms.population ? 1 : size,
  };
}

/** A child that is cut off while it is hot is wasted, so the last one of a run gets only the work that fits. */
export function shortened(effort: Effort, secondsLeft: number): Effort {
  const share = Math.min(1, Math.max(LEAST_SHARE, (SAFE_SHARE * secondsLeft) / effort.childSeconds));
  return { ...effort, moves: Math.ceil(share * effort.moves), rounds: Math.ceil(share * effort.rounds) };
}

/** `turn` counts up with each island and each epoch. */
export function recipeFor(workspace: Workspace, turn: number): Recipe {
  const { problem } = workspace;
  const { effort, tabu } = workspace.parameters;
  const { operationCount, optionCount, jobCount } = problem;
  const { jobShop, flexible, undated, unguided } = effort;
  const flexibility = Math.min(1, (optionCount / operationCount - 1) / (effort.wideChoice - 1));
  const blend = (narrow: number, wide: number): number => narrow + flexibility * (wide - narrow);
  const length = Math.min(1, Math.sqrt(operationCount / blend(effort.longJobShop, effort.longFlexible)));
  const hasDueTimes = range(0, jobCount).some((job) => jobTerms(problem, job).rate > 0);
  // Work also competes for cheap hours, but negotiation knows nothing of the makespan.
  const competes = hasDueTimes || (problem.power !== undefined && problem.makespanCostPerSecond === 0);
  if (suitsTabuSearch(workspace)) return { ...undated, moves: tabu.moves * operationCount };
  if (!competes) return { ...undated, moves: length * undated.moves };
  if (optionCount < 2 * operationCount && turn % 2 === 1) return { ...unguided, moves: length * unguided.moves };
  const grouping = Math.min(effort.mostChangeoverMoves, 1 + effort.changeoverMoves * changeoverShareOf(problem));
  return {
    moves: length * grouping * blend(jobShop.moves, flexible.moves),
    rounds: length * blend(jobShop.rounds, flexible.rounds),
    negotiatedShare: blend(jobShop.negotiatedShare, flexible.negotiatedShare),
    heat: blend(jobShop.heat, flexible.heat),
  };
}

/** The time that changeovers would take in a random order, as a share of the work's. */
function changeoverShareOf(problem: Problem): number {
  const means = meanChangeovers(problem);
  const changing = problem.optionLane.reduce((sum, lane) => sum + means[lane], 0);
  return changing / problem.optionSeconds.reduce((sum, seconds) => sum + seconds, 1);
}

/** Moves for a first local search: few enough that a schedule shows soon. */
export function polishingMoves({ operationCount }: Problem): number {
  return Math.min(40_000, 40 * operationCount);
}
