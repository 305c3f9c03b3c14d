import { jobTerms, type Problem, range } from "../kernel/problem.ts";
import type { Solution } from "../kernel/solution.ts";
import type { RelaxedSchedule } from "./relaxed-schedule.ts";
import { meanSeconds } from "./slot-length.ts";

/** The excess above which a cell is overbooked. Rounding must not pass for that. */
export const OVERBOOKED = 1e-6;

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
    private readonly routes: RelaxedSchedule,
    private readonly newcomer: number,
    private readonly leastExcess: number,
  ) {
    this.history = new Float64Array(routes.cellCount);
    this.penalty = new Float64Array(routes.cellCount);
    this.excess = new Float64Array(routes.cellCount);
  }

  /** Counts the routes afresh. */
  count(): void {
    const { routes, excess } = this;
    for (let cell = 0; cell < excess.length; cell++) excess[cell] = -routes.capacities[cell];
    for (let job = 0; job < routes.problem.jobCount; job++) this.add(job, 1);
  }

  /** Must be called when the cell's history or penalty has changed. */
  reprice(cell: number): void {
    const crowd = Math.max(this.leastExcess, this.excess[cell] + this.newcomer);
    this.routes.multipliers[cell] = Math.max(0, this.history[cell] + this.penalty[cell] * crowd);
  }

  /** `amount` is 1 to put the job's route in, and -1 to take it out. */
  add(job: number, amount: number): void {
    const { routes, excess } = this;
    const { problem, grid, options, startSlots, rows } = routes;
    for (let operation = problem.firstOperation[job]; operation < problem.firstOperation[job + 1]; operation++) {
      const option = options[operation];
      if (rows[option] === excess.length) continue;
      const first = rows[option] + startSlots[operation];
      const edge = rows[option] + grid.axisOf[option].slotCount;
      const end = Math.min(edge, first + grid.whole[option]);
      for (let cell = first; cell < end; cell++) {
        excess[cell] += amount;
        this.reprice(cell);
      }
      if (end === edge || grid.fraction[option] === 0) continue;
      excess[end] += amount * grid.fraction[option];
      this.reprice(end);
    }
  }

  /** Whether the job occupies an overbooked cell. */
  isCrowded(job: number): boolean {
    const { excess } = this;
    const { problem, options, startSlots, rows } = this.routes;
    for (let operation = problem.firstOperation[job]; operation < problem.firstOperation[job + 1]; operation++) {
      const row = rows[options[operation]];
      if (row === excess.length) continue;
      for (let slot = this.routes.endSlot(operation) - 1; slot >= startSlots[operation]; slot--)
        if (excess[row + slot] > OVERBOOKED) return true;
    }
    return false;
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
