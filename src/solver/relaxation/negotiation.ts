import { Kernel } from "../kernel/kernel.ts";
import { meanChangeovers, NEVER, optionsOf, type Problem, problemWith, range } from "../kernel/problem.ts";
import type { Solution } from "../kernel/solution.ts";
import type { Timing } from "../kernel/timing.ts";
import type { Workspace } from "../search-context.ts";
import { Congestion, secondValueOf } from "./congestion.ts";
import { Dispatcher, type DispatchWeights } from "./dispatch.ts";
import { Pools } from "./pools.ts";
import type { RelaxedSchedule } from "./relaxed-schedule.ts";
import { exactTickOf, meanSeconds, slotLength } from "./slot-length.ts";
import { Subproblems } from "./subproblems.ts";

/** What repricing a cell costs, in cells of the router. */
const WORK_PER_CELL = 6;

/**
 * Negotiated congestion, as chip routers use it (McMurchie and Ebeling, 1995). Each job in turn takes its cheapest
 * route, where a slot costs its history plus a penalty for every other job in it. Overbooked slots gain history and
 * the penalty rises, until hardly any are left. Whole jobs change their order and factories on the way, which moves of
 * single operations cannot do.
 */
export class Negotiation {
  readonly subproblems: Subproblems;
  roundCount = 0;
  private readonly congestion: Congestion;
  private readonly jobs: Int32Array;
  /** Roughly what one slot of machine time is worth, in money. */
  private readonly slotValue: number;
  /** In slots. */
  private readonly reach: number;
  private readonly dispatch: DispatchWeights;
  private isOpened = false;

  /** The history opens at the multipliers of `opening`, which are the lower bound's. `typical` is any decent solution. */
  constructor(
    private readonly workspace: Workspace,
    private readonly opening: RelaxedSchedule,
    typical: Solution,
  ) {
    const { problem } = workspace;
    const { slotsPerOperation, timeReach, moveWeight, dueMargin, dispatch } = workspace.parameters.negotiation;
    const mean = meanSeconds(problem, typical.options);
    const { horizonSeconds } = opening.grid.pools;
    const pools = problem.steadiness ? new Pools(problem, horizonSeconds) : opening.grid.pools;
    // The bound's grid may be as large as memory allows.
    const finest = opening.grid.slotSeconds / 2;
    const tick = exactTickOf(problem, horizonSeconds);
    const length = slotLength(problem, Math.max(finest, mean / slotsPerOperation), tick);
    // Changeovers are only allowed for, so real times drift from the routes on any grid.
    const isExact = tick % length === 0 && !problem.changeovers.some(Boolean);
    const allowed = withChangeoverAllowance(problem);
    const routed = withMovesWeighted(isExact ? allowed : withDueMargin(allowed, dueMargin * mean), moveWeight);
    // Under a move cost, work that started early would leave its old place.
    this.dispatch = { ...dispatch, lead: isExact || problem.steadiness ? 0 : dispatch.lead * mean };
    this.subproblems = new Subproblems(routed, pools, length, "whole");
    this.congestion = new Congestion(this.subproblems, 1, 0);
    this.jobs = Int32Array.from(range(0, problem.jobCount));
    this.slotValue = length * secondValueOf(problem, typical);
    this.reach = Math.ceil((timeReach * mean) / length);
  }

  /**
   * Overwrites `timing`. Its operations may overlap before, and afterwards only if a pin is missed. If `timeUsed`, a share
   * of the time that it has, runs ahead of the rounds, the penalty follows that.
   */
  negotiate(timing: Timing, rounds: number, firstPenalty: number, timeUsed = (): number => 0): void {
    const { subproblems, jobs, workspace } = this;
    const growth = workspace.parameters.negotiation.lastPenalty / firstPenalty;
    this.open();
    subproblems.adopt(timing);
    this.congestion.count();
    for (let round = 0; round < rounds && !workspace.shouldStop(); round++) {
      const progress = Math.max(round / rounds, timeUsed());
      if (progress >= 1) break;
      if (!this.reprice(this.slotValue * firstPenalty * growth ** progress) && progress > 0.5) break;
      this.roundCount++;
      workspace.random.shuffle(jobs);
      for (let index = 0; index < jobs.length; index++) this.reroute(jobs[index]);
    }
    subproblems.save(timing);
    const dispatched = new Dispatcher(workspace.problem, subproblems.grid.pools, timing, this.dispatch).run();
    timing.options.set(dispatched.options);
    // The repair of a missed pin needs the times that were meant.
    if (missesPin(workspace.problem, dispatched)) return;
    timing.start.set(dispatched.start);
    timing.end.set(dispatched.end);
  }

  private open(): void {
    const { opening, subproblems } = this;
    const { history } = this.congestion;
    const memory = this.isOpened ? this.workspace.parameters.negotiation.memory : 0;
    this.isOpened = true;
    if (opening.prices) subproblems.prices?.adopt(opening.prices.shares());
    for (let cell = 0; cell < history.length; cell++) history[cell] *= memory;
    subproblems.addMultipliers(opening, history, 1 - memory);
  }

  /** Returns whether any slot is overbooked. */
  private reprice(level: number): boolean {
    const { congestion, subproblems } = this;
    const { rise, fall, roofStep } = this.workspace.parameters.negotiation;
    const isOverbooked = congestion.press(level, rise, rise * fall);
    subproblems.prices?.adjust(subproblems.options, subproblems.startSlots, roofStep);
    subproblems.addWork((WORK_PER_CELL * subproblems.cellCount) / 2 + (subproblems.prices?.cellCount ?? 0));
    return isOverbooked;
  }

  private reroute(job: number): void {
    const { subproblems, congestion } = this;
    const { random, parameters } = this.workspace;
    const { contentShare, farShare, costMargin } = parameters.negotiation;
    if (!random.chance(contentShare) && !congestion.isCrowded(job)) return;
    congestion.add(job, -1);
    if (random.chance(farShare)) subproblems.route(job, Infinity, 3 * costMargin * this.slotValue);
    else subproblems.route(job, this.reach, costMargin * this.slotValue);
    congestion.add(job, 1);
  }
}

function missesPin(problem: Problem, { options, start, end }: Timing): boolean {
  const { startIsPinned, jobOf } = problem;
  const kernel = new Kernel(problem);
  return startIsPinned.some(
    (isPinned, operation) =>
      isPinned === 1 &&
      jobOf[operation - 1] === jobOf[operation] &&
      kernel.jobReady(options[operation], options[operation - 1], end[operation - 1], 0) > start[operation],
  );
}

/** Routes end just in time, and real times drift from them. So they aim early, which costs the dearest jobs least. */
function withDueMargin(problem: Problem, seconds: number): Problem {
  const optionDue = problem.optionDue.slice();
  for (let job = 0; job < problem.jobCount; job++) {
    const last = problem.firstOperation[job + 1] - 1;
    for (const option of problem.startIsPinned[last] === 1 ? [] : optionsOf(problem, last))
      optionDue[option] -= seconds;
  }
  return problemWith(problem, { optionDue });
}

function withMovesWeighted(problem: Problem, weight: number): Problem {
  const { steadiness } = problem;
  if (!steadiness) return problem;
  return problemWith(problem, {
    steadiness: { ...steadiness, charge: steadiness.charge.map((charge) => weight * charge) },
  });
}

/** Lengthens each option by its lane's mean changeover, where it then still fits the calendar. */
function withChangeoverAllowance(problem: Problem): Problem {
  const allowances = meanChangeovers(problem);
  const longer = problemWith(problem, { optionSeconds: problem.optionSeconds.slice() });
  const kernel = new Kernel(longer);
  for (let operation = 0; operation < problem.operationCount; operation++) {
    for (const option of optionsOf(problem, operation)) {
      if (problem.optionFamily[option] === 0 || problem.startIsPinned[operation] === 1) continue;
      longer.optionSeconds[option] += Math.round(allowances[problem.optionLane[option]]);
      if (kernel.firstOpen(option, 0) >= NEVER) longer.optionSeconds[option] = problem.optionSeconds[option];
    }
  }
  return longer;
}
