import type { Problem } from "../kernel/problem.ts";
import type { HeadsAndTails } from "./heads-and-tails.ts";
import type { RelaxedSchedule } from "./relaxed-schedule.ts";

/** The part of one job's possibilities that its subproblem searches. A row is one step of the job in one factory. */
export class StateSpace {
  // By step, the operation's place in the job.
  readonly firstRow: Int32Array;
  /** The first common slot in which it may start, and the last in which it may end. */
  readonly earliest: Int32Array;
  readonly latest: Int32Array;
  // By row.
  readonly factory: Int32Array;
  /** The first of its options, or -1. */
  readonly firstCandidate: Int32Array;
  /** By option: the next of its row, or -1. */
  readonly nextCandidate: Int32Array;
  /** The least that a route costs which a full search leaves out. */
  costOutside = Infinity;
  /** Slots by which a window is widened, for what passing between axes rounds away. */
  private readonly leeway: number;

  constructor(
    private readonly routes: RelaxedSchedule,
    private readonly headsAndTails: HeadsAndTails,
    rows: number,
  ) {
    this.firstRow = new Int32Array(rows + 1);
    this.earliest = new Int32Array(rows);
    this.latest = new Int32Array(rows);
    this.factory = new Int32Array(rows);
    this.firstCandidate = new Int32Array(rows);
    this.nextCandidate = new Int32Array(routes.problem.optionCount);
    this.leeway = routes.grid.axes.length > 1 ? 2 : 0;
  }

  /**
   * With `reach` and `margin` infinite, it leaves out only what must cost more than the job's present route. That route's
   * lateness is `lateCost`.
   */
  fit(job: number, reach: number, margin: number, lateCost: number): void {
    const { routes, headsAndTails, earliest, latest, leeway } = this;
    const { problem, grid, startSlots, options } = routes;
    const { slotCount } = grid.common;
    const first = problem.firstOperation[job];
    const spare = lateCost + this.chooseOptions(job, margin);
    let limit = headsAndTails.lastAffordableSlot(job, spare);
    this.costOutside = limit < slotCount ? spare : Infinity;
    for (let operation = problem.firstOperation[job + 1] - 1; operation >= first; operation--) {
      const step = operation - first;
      this.costOutside += headsAndTails.leastCost[operation];
      const { toCommon } = grid.axisOf[options[operation]];
      const endSlot = toCommon[routes.endSlot(operation)];
      latest[step] = Math.min(leeway + Math.min(Math.max(limit, endSlot), endSlot + reach), slotCount);
      earliest[step] = Math.min(
        latest[step],
        Math.max(headsAndTails.headSlot[operation], toCommon[startSlots[operation]] - reach),
      );
      if (problem.startIsPinned[operation] === 1) limit = grid.common.slotAt(problem.optionRelease[options[operation]]);
      else if (limit < slotCount) limit -= headsAndTails.leastSlots[operation];
    }
  }

  /** Returns what the present route costs above the job's cheapest options, without lateness. */
  private chooseOptions(job: number, margin: number): number {
    const { routes, headsAndTails, firstRow, factory, firstCandidate, nextCandidate } = this;
    const { problem, options } = routes;
    const { optionFactory, optionCost, firstOption } = problem;
    const first = problem.firstOperation[job];
    const last = problem.firstOperation[job + 1] - 1;
    let excess = 0;
    let rows = 0;
    for (let operation = first; operation <= last; operation++) {
      const present = routes.relaxedCost(options[operation], routes.startSlots[operation]);
      excess += present - headsAndTails.leastCost[operation];
      if (operation > first) excess += routes.kernel.tripCost(options[operation - 1], options[operation]);
      const dearest = Math.max(present + margin, optionCost[options[operation]]);
      firstRow[operation - first] = rows;
      for (let option = firstOption[operation + 1] - 1; option >= firstOption[operation]; option--) {
        if (optionCost[option] > dearest || headsAndTails.isDistinct[option] === 0) continue;
        let row = firstRow[operation - first];
        while (row < rows && factory[row] !== optionFactory[option]) row++;
        if (row === rows) {
          factory[rows++] = optionFactory[option];
          firstCandidate[row] = -1;
        }
        nextCandidate[option] = firstCandidate[row];
        firstCandidate[row] = option;
      }
    }
    firstRow[last + 1 - first] = rows;
    return excess;
  }
}

/** The most rows that any job needs. */
export function mostRows({ jobCount, firstOperation, firstOption, optionFactory, factoryCount }: Problem): number {
  const seenAt = new Int32Array(factoryCount).fill(-1);
  let most = 0;
  for (let job = 0; job < jobCount; job++) {
    let rows = 0;
    for (let operation = firstOperation[job]; operation < firstOperation[job + 1]; operation++) {
      for (let option = firstOption[operation]; option < firstOption[operation + 1]; option++) {
        if (seenAt[optionFactory[option]] !== operation) rows++;
        seenAt[optionFactory[option]] = operation;
      }
    }
    most = Math.max(most, rows);
  }
  return most;
}
