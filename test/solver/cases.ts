import { readFileSync } from "node:fs";
import { expect } from "vitest";
import type { Plan } from "../../src/plan/document/plan.ts";
import { checkedSchedule } from "../../src/plan/referee/price.ts";
import type { Scenario } from "../../src/plan/scenario/scenario.ts";
import { timePlan } from "../../src/plan/time/timed-plan.ts";
import { constructFrom } from "../../src/solver/construction/construct.ts";
import { exchangeBytes } from "../../src/solver/hga/exchange.ts";
import { hybridGeneticSearch } from "../../src/solver/hga/hga.ts";
import { compile } from "../../src/solver/kernel/compile.ts";
import { Decoder } from "../../src/solver/kernel/decoder.ts";
import type { Problem } from "../../src/solver/kernel/problem.ts";
import type { Solution } from "../../src/solver/kernel/solution.ts";
import { placementsOf, readTiming } from "../../src/solver/kernel/timing.ts";
import { type ParameterChanges, parametersSchema } from "../../src/solver/parameters.ts";
import { Random } from "../../src/solver/random.ts";
import type { SearchContext } from "../../src/solver/search-context.ts";
import { type SearchOptions, withDefaults } from "../../src/solver/settings.ts";
import { capProblemsOf, openingOf } from "../../src/solver/threads/opening.ts";
import { ALL_FEATURES, randomPlanWithSchedule } from "../support/random-plan.ts";

export const seeds = (count: number) => Array.from({ length: count }, (_, index) => index + 1);
export const never = () => false;
export const WITHOUT_START_PINS = ALL_FEATURES.filter((feature) => feature !== "startPins");

export const DEFAULTS = parametersSchema.parse({});

export function workspaceOf(problem: Problem, seed = 1, changes: ParameterChanges = {}) {
  return { problem, parameters: parametersSchema.parse(changes), random: new Random(seed), shouldStop: never };
}

/** One of the benchmark's plans. */
export function benchCase(name: string) {
  return caseOf(JSON.parse(readFileSync(new URL(`../../bench/solver/problems/${name}.json`, import.meta.url), "utf8")));
}

export function caseOf(plan: Plan) {
  const timed = timePlan(plan);
  const problem = compile(timed);
  const decoder = new Decoder(problem);
  const timing = (solution: Solution) => decoder.decode(solution);
  /** Throws on a broken rule, and checks the fast cost against the plain one. */
  const check = (solution: Solution) => {
    const individual = timing(solution);
    const scenario = { plan, excludedMachines: [], nowHour: 0 };
    const { total } = checkedSchedule(scenario, placementsOf(timed, problem, individual)).cost;
    expect(individual.cost + problem.baseCost).toBeCloseTo(total, 3);
    return total;
  };
  return { plan, timed, problem, timing, check };
}

/** A random plan, and a solution that keeps its pins. */
export function randomCase(...parameters: Parameters<typeof randomPlanWithSchedule>) {
  const { plan, operations } = randomPlanWithSchedule(...parameters);
  const made = caseOf(plan);
  return { ...made, start: constructFrom(made.problem, readTiming(made.timed, made.problem, operations)) };
}

type OptionRow = [machine: string, hours: number, costPerHour: number];

/** Machines A and B in-house, and S at a subcontractor 5 hours out and 9 back. No carbon. */
export function smallShop(jobs: { dueHour?: number; latePenaltyPerHour?: number; steps: OptionRow[][] }[]): Plan {
  const machine = (name: string) => ({ name, energySource: "SOLAR" as const, powerKw: 0 });
  return {
    name: "Small shop",
    carbonTaxPerTonne: 0,
    factories: [
      { name: "Home", kind: "IN_HOUSE", machines: [machine("A"), machine("B")] },
      { name: "Away", kind: "SUBCONTRACTOR", machines: [machine("S")] },
    ],
    routes: [
      { from: "Home", to: "Away", hours: 5 },
      { from: "Away", to: "Home", hours: 9 },
    ],
    jobs: jobs.map(({ steps, ...terms }, job) => ({
      name: `J${job + 1}`,
      ...terms,
      operations: steps.map((options, step) => ({
        name: `O${step + 1}`,
        options: options.map(([machine, hours, costPerHour]) => ({ machine, hours, costPerHour })),
      })),
    })),
  };
}

/** A classic job shop: each job visits every machine once, and is due after 1.3 times its work. */
export function jobShop(size: number, seed: number): Plan {
  const random = new Random(seed);
  const jobs = seeds(size).map((job) => {
    const machines = Int32Array.from(seeds(size));
    random.shuffle(machines);
    const steps = Array.from(machines, (machine): OptionRow[] => [[`M${machine}`, 1 + random.below(99), 0]]);
    const hours = steps.reduce((sum, [[, each]]) => sum + each, 0);
    return { dueHour: Math.floor(1.3 * hours), latePenaltyPerHour: 1 + (job % 3), steps };
  });
  const plan = smallShop(jobs);
  plan.factories[0].machines = seeds(size).map((number) => ({ name: `M${number}`, energySource: "SOLAR", powerKw: 0 }));
  return plan;
}

/** Runs one island of `HGA` on this thread, and returns its best cost and bound in each generation. */
export function runIsland(problem: Problem, options: SearchOptions, context: Partial<SearchContext> = {}) {
  const settings = withDefaults({ threads: 1, ...options });
  const generations: { cost: number; lowerBound?: number; evaluations: number }[] = [];
  hybridGeneticSearch({
    ...workspaceOf(problem, settings.seed, options.parameters),
    settings,
    island: 0,
    warmStarts: [],
    exchangeBuffer: new SharedArrayBuffer(exchangeBytes(settings.threads, problem.operationCount)),
    secondsLeft: () => Infinity,
    ...context,
    report(best, progress) {
      generations.push({ cost: best.cost, ...progress });
      context.report?.(best, progress);
    },
  });
  return generations;
}

/** The same for a scenario. The referee checks its best schedule, and throws if that breaks a rule. */
export function solveHere(scenario: Scenario, options: SearchOptions) {
  const { timed, problem, warmStarts } = openingOf(scenario);
  let best: Solution;
  const capProblems = capProblemsOf({ timed, problem });
  const generations = runIsland(problem, options, { warmStarts, capProblems, report: (solution) => (best = solution) });
  const timing = new Decoder(problem).decode(best);
  const schedule = checkedSchedule(scenario, placementsOf(timed, problem, timing));
  return { schedule, searchCost: timing.cost, bounds: generations.map(({ lowerBound }) => lowerBound) };
}

/** Solves the plan briefly, and pins every fourth operation where it then is. `cost` is that schedule's. */
export function pinEveryFourth(plan: Plan) {
  const { schedule } = solveHere({ plan, excludedMachines: [], nowHour: 0 }, { maxGenerations: 2 });
  for (const [index, operation] of plan.jobs.flatMap((job) => job.operations).entries()) {
    const { machine, startHour } = schedule.operations[index];
    if (index % 4 === 2) operation.pin = { machine, startHour };
  }
  return { ...caseOf(plan), cost: schedule.cost.total };
}
