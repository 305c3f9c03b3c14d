import { Kernel } from "../kernel/kernel.ts";
import { jobTerms, leastOf, type Problem, range } from "../kernel/problem.ts";
import type { Solution } from "../kernel/solution.ts";
import { Arcs } from "../local-search/arcs.ts";
import type { Random } from "../random.ts";

/** Whether schedules differ in cost only by their makespan, and that is a longest path with fixed lengths. */
export function isMakespanOnly(problem: Problem): boolean {
  const { jobOf, firstOperation, firstOption, optionCost, optionRelease } = problem;
  if (problem.makespanCostPerSecond === 0 || !problem.hasPlainLanes) return false;
  if (problem.steadiness || problem.power || problem.cap || problem.startIsPinned.includes(1)) return false;
  if (!problem.optionDelivery.every(Number.isInteger) || problem.travelCost.some((cost) => cost > 0)) return false;
  if (range(0, problem.jobCount).some((job) => jobTerms(problem, job).rate > 0)) return false;
  return jobOf.every((job, operation) => {
    const first = firstOperation[job];
    const released = operation === first ? Infinity : leastOf(problem, optionRelease, first);
    return range(firstOption[operation], firstOption[operation + 1]).every(
      (option) => optionCost[option] === optionCost[firstOption[operation]] && optionRelease[option] <= released,
    );
  });
}

/** The heads and tails of a disjunctive graph, for a problem that `isMakespanOnly`. Each edit moves one operation. */
export class LongestPaths {
  readonly arcs: Arcs;
  // By node of `arcs`. Those that are no operation have zeros.
  readonly options: Int32Array;
  readonly seconds: Float64Array;
  /** The time between the operation and its job's previous one, or hour 0. */
  readonly lead: Float64Array;
  /** The time between it and its job's next one, or the job's completion. */
  readonly lag: Float64Array;
  readonly end: Float64Array;
  /** The longest path from its start. */
  readonly tail: Float64Array;
  makespan = 0;
  /** Heads and tails worked out so far. */
  visitCount = 0;
  private readonly kernel: Kernel;

  constructor(readonly problem: Problem) {
    this.kernel = new Kernel(problem);
    this.arcs = new Arcs(problem);
    const { nodeCount } = this.arcs;
    this.options = new Int32Array(nodeCount).fill(-1);
    this.seconds = new Float64Array(nodeCount);
    this.lead = new Float64Array(nodeCount);
    this.lag = new Float64Array(nodeCount);
    this.end = new Float64Array(nodeCount);
    this.tail = new Float64Array(nodeCount);
  }

  load({ order, options }: Solution): void {
    this.arcs.load(order, options);
    this.options.set(options);
    for (let operation = 0; operation < order.length; operation++) this.measure(operation);
    this.update(0, order.length - 1);
  }

  /** The cost is left for the decoder. */
  save(solution: Solution): void {
    solution.order.set(this.arcs.order);
    solution.options.set(this.options.subarray(0, solution.options.length));
  }

  leadOn(operation: number, option: number): number {
    const previous = this.options[this.arcs.jobPrevious[operation]];
    return previous < 0 ? this.kernel.release(option, 0) : this.kernel.tripSeconds(previous, option);
  }

  lagOn(operation: number, option: number): number {
    const next = this.options[this.arcs.jobNext[operation]];
    return next < 0 ? this.kernel.completion(option, 0) : this.kernel.tripSeconds(option, next);
  }

  /** Puts an operation behind the node `previous`, on the option's lane. False, changing nothing, if that closes a cycle. */
  move(operation: number, option: number, previous: number): boolean {
    const { arcs } = this;
    const { position, jobPrevious, jobNext } = arcs;
    const before = arcs.lanePrevious[operation];
    const after = arcs.laneNext[operation];
    arcs.unlink(operation);
    if (!arcs.link(operation, previous)) {
      arcs.link(operation, before);
      return false;
    }
    if (option !== this.options[operation]) {
      this.options[operation] = option;
      this.measure(operation);
      if (jobPrevious[operation] !== arcs.none) this.measure(operation - 1);
      if (jobNext[operation] !== arcs.none) this.measure(operation + 1);
    }
    const last = arcs.isOperation(before) ? Math.max(position[before], position[operation]) : position[operation];
    this.update(Math.min(position[after], position[operation]), last);
    return true;
  }

  /** Writes one of the critical paths, from its last operation to its first, and returns its length. */
  criticalPath(path: Int32Array, random: Random): number {
    const { problem, arcs, end, seconds, lead, lag, makespan } = this;
    let operation = 0;
    for (let job = 1, ties = 0; job <= problem.jobCount; job++) {
      const last = problem.firstOperation[job] - 1;
      if (end[last] + lag[last] === makespan && random.below(++ties) === 0) operation = last;
    }
    let length = 0;
    while (arcs.isOperation(operation)) {
      path[length++] = operation;
      const start = end[operation] - seconds[operation];
      const inJob = arcs.jobPrevious[operation];
      const inLane = arcs.lanePrevious[operation];
      const byLane = end[inLane] === start && (end[inJob] + lead[operation] < start || random.chance(0.5));
      operation = byLane ? inLane : inJob;
    }
    return length;
  }

  private measure(operation: number): void {
    const option = this.options[operation];
    this.seconds[operation] = this.problem.optionSeconds[option];
    this.lead[operation] = this.leadOn(operation, option);
    this.lag[operation] = this.lagOn(operation, option);
  }

  /** Heads can have changed only from one position of the order on, and tails only up to another. */
  private update(first: number, last: number): void {
    const { problem, end, tail, seconds, lead, lag } = this;
    const { order, jobPrevious, jobNext, lanePrevious, laneNext } = this.arcs;
    for (let index = first; index < order.length; index++) {
      const operation = order[index];
      end[operation] =
        later(end[jobPrevious[operation]] + lead[operation], end[lanePrevious[operation]]) + seconds[operation];
    }
    for (let index = last; index >= 0; index--) {
      const operation = order[index];
      tail[operation] =
        later(tail[jobNext[operation]] + lag[operation], tail[laneNext[operation]]) + seconds[operation];
    }
    let makespan = 0;
    for (let job = 1; job <= problem.jobCount; job++) {
      const operation = problem.firstOperation[job] - 1;
      makespan = later(makespan, end[operation] + lag[operation]);
    }
    this.makespan = makespan;
    this.visitCount += order.length - first + last;
  }
}

/** The greater of two whole numbers. `Math.max` branches, and here no processor could guess which way. */
export function later(one: number, other: number): number {
  return 0.5 * (one + other + Math.abs(one - other));
}
