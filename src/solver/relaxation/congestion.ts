import { jobTerms, type Problem, range } from "../kernel/problem.ts";
import type { Solution } from "../kernel/solution.ts";
import { meanSeconds } from "./slot-length.ts";
import type { Subproblems } from "./subproblems.ts";

/**
 * How full each cell is, kept up while jobs are rerouted one at a time. A cell's multiplier follows: it is its `history`,
 * plus its `penalty` for each job by which one more would overbook it. All tables are laid out like the multipliers.
 */
export class Congestion {
  readonly history: Float64Array;
  readonly penalty: Float64Array;
  /** The usage less the capacity. */
  readonly excess: Float64Array;

  /** A newcomer counts as `newcomer` jobs. Below `leastExcess`, a cell gets no cheaper for being emptier. */
  constructor(
    private readonly routes: Subproblems,
    newcomer: number,
    leastExcess: number,
  ) {
    const { grid, cellCount, router } = routes;
    this.history = grid.memory.numbers(cellCount);
    this.penalty = grid.memory.numbers(cellCount);
    this.excess = grid.memory.numbers(cellCount);
    for (const table of ["history", "penalty", "excess"] as const) router[table].value = this[table].byteOffset;
    router.newcomer.value = newcomer;
    router.leastExcess.value = leastExcess;
  }

  /** Counts the routes afresh. */
  count(): void {
    const { routes, excess } = this;
    for (let cell = 0; cell < excess.length; cell++) excess[cell] = -routes.capacities[cell];
    for (let job = 0; job < routes.problem.jobCount; job++) this.add(job, 1);
  }

  /** Must be called when the pool's history or penalties have changed. */
  reprice(pool: number): void {
    const { router, stride, slotCounts } = this.routes;
    router.shiftExcess(pool * stride, pool * stride + slotCounts[pool], 0);
  }

  /**
   * Makes every penalty `level`. For each job too many, a cell's history gains `rise` times that, and for each too few it
   * loses `fall` times that. Returns whether any cell is overbooked.
   */
  press(level: number, rise: number, fall: number): boolean {
    const { router, stride, slotCounts } = this.routes;
    let isOverbooked = 0;
    for (let pool = 0; pool < slotCounts.length; pool++)
      isOverbooked |= router.press(pool * stride, pool * stride + slotCounts[pool], level, rise, fall);
    return isOverbooked === 1;
  }

  /** `amount` is 1 to put the job's route in, and -1 to take it out. */
  add(job: number, amount: number): void {
    this.routes.router.addRoute(job, amount);
  }

  /** Whether the job occupies an overbooked cell. */
  isCrowded(job: number): boolean {
    return this.routes.router.isCrowded(job) === 1;
  }
}

/** Roughly what a second of machine time is worth, in money. `typical` is any decent solution. */
export function secondValueOf(problem: Problem, { options, cost }: Solution): number {
  const rates = range(0, problem.jobCount)
    .map((job) => jobTerms(problem, job).rate)
    .filter((rate) => rate > 0);
  const meanRate = rates.reduce((sum, rate) => sum + rate / rates.length, 0) || Infinity;
  return Math.min(meanRate, cost / (meanSeconds(problem, options) * problem.operationCount));
}
