import { Timetable } from "../construction/timetable.ts";
import type { Problem } from "../kernel/problem.ts";
import { NEVER, range } from "../kernel/problem.ts";
import type { Timing } from "../kernel/timing.ts";
import type { Pools } from "./pools.ts";

export interface DispatchWeights {
  /** How many seconds later an operation may have been planned, for each second of idling or changeover that it saves. */
  idle: number;
  changeover: number;
  /** How long before its planned start it may begin. Sooner, it could block work that is still on its way. */
  lead: number;
}

/** The operations that wait for one pool. */
interface Queue {
  lanes: number[];
  operations: number[];
  /** When it can next start one. */
  decidesAt: number;
}

/**
 * Turns routes on a grid into real times, as a foreman would follow them. Rounding makes each machine drift from the plan,
 * and a bottleneck that waited for its planned work would lose that time for good. So whenever a lane falls free, it takes
 * the operation that was planned first, unless a later one spares it idling or a changeover.
 */
export class Dispatcher {
  private readonly timetable: Timetable;
  private readonly queues: Queue[];
  // By operation.
  private readonly ready: Float64Array;
  /** In the open seconds of its pool. */
  private readonly readyOpen: Float64Array;
  private readonly plannedOpen: Float64Array;
  // By shared lane.
  private readonly freeAt: Float64Array;
  private readonly lastOption: Int32Array;

  constructor(
    private readonly problem: Problem,
    private readonly pools: Pools,
    private readonly planned: Timing,
    private readonly weights: DispatchWeights,
  ) {
    this.timetable = new Timetable(problem);
    this.queues = pools.members.map((lanes) => ({ lanes, operations: [], decidesAt: Infinity }));
    this.ready = new Float64Array(problem.operationCount);
    this.readyOpen = new Float64Array(problem.operationCount);
    this.plannedOpen = new Float64Array(problem.operationCount);
    this.freeAt = pools.freeFrom.map((second) => Math.min(NEVER, second));
    this.lastOption = new Int32Array(problem.sharedLaneCount).fill(-1);
  }

  run(): Timing {
    const { problem, queues } = this;
    for (const job of range(0, problem.jobCount)) this.arrive(problem.firstOperation[job], job);
    for (;;) {
      let next = queues[0];
      for (const queue of queues) if (queue.decidesAt < next.decidesAt) next = queue;
      if (!next || next.decidesAt === Infinity) return this.timetable;
      const operation = this.take(next);
      this.arrive(operation + 1, problem.jobOf[operation]);
    }
  }

  /** The job has come to this operation. It passes those that are pinned or compete for nothing, and joins a queue. */
  private arrive(first: number, job: number): void {
    const { problem, pools, timetable, planned } = this;
    for (let operation = first; operation < problem.firstOperation[job + 1]; operation++) {
      const option = planned.options[operation];
      // A wait for cheaper electricity was meant.
      const hold =
        timetable.kernel.drawnKw(option) > 0 ? planned.start[operation] : planned.start[operation] - this.weights.lead;
      const lane = problem.optionLane[option];
      const queue = this.queues[pools.poolOf[lane]];
      const ready = timetable.readyFor(operation, option, hold);
      if (ready === undefined) continue;
      if (!queue) {
        timetable.bookEarliest(operation, option, hold);
        continue;
      }
      this.ready[operation] = Math.min(NEVER, ready);
      this.readyOpen[operation] = this.openUntil(lane, this.ready[operation]);
      this.plannedOpen[operation] = this.openUntil(lane, planned.start[operation]);
      queue.operations.push(operation);
      queue.decidesAt = Math.min(queue.decidesAt, Math.max(this.ready[operation], this.freeAt[this.firstFree(queue)]));
      return;
    }
  }

  private take(queue: Queue): number {
    const { operations } = queue;
    const { kernel } = this.timetable;
    const lane = this.firstFree(queue);
    const free = this.openUntil(lane, this.freeAt[lane]);
    const previous = this.problem.changeovers[lane] ? this.lastOption[lane] : -1;
    let [chosen, least] = [0, Infinity];
    for (let index = 0; index < operations.length; index++) {
      const operation = operations[index];
      let rank = this.plannedOpen[operation] + this.weights.idle * Math.max(0, this.readyOpen[operation] - free);
      if (rank >= least) continue;
      if (previous >= 0)
        rank += this.weights.changeover * kernel.changeoverSeconds(previous, this.twinOn(lane, operation));
      if (rank < least) [chosen, least] = [index, rank];
    }
    const operation = operations[chosen];
    operations[chosen] = operations[operations.length - 1];
    operations.pop();
    this.book(operation);
    const ready = operations.reduce((first, each) => Math.min(first, this.ready[each]), Infinity);
    queue.decidesAt = Math.max(ready, this.freeAt[this.firstFree(queue)]);
    return operation;
  }

  /** On the lane where it starts soonest, with its changeover counted again, and among equals on the one that idles least. */
  private book(operation: number): void {
    const { problem, timetable, freeAt, lastOption } = this;
    const given = this.planned.options[operation];
    let best = { option: given, start: NEVER, end: NEVER, rank: Infinity };
    for (let option = problem.firstOption[operation]; option < problem.firstOption[operation + 1]; option++) {
      if (!this.pools.areTwins(problem, given, option)) continue;
      const lane = problem.optionLane[option];
      const { start, end } = timetable.fit(option, Math.max(this.ready[operation], problem.optionRelease[option]));
      const changeover = timetable.kernel.changeoverSeconds(lastOption[lane], option);
      const rank = start + changeover;
      if (rank < best.rank || (rank === best.rank && freeAt[lane] > freeAt[problem.optionLane[best.option]]))
        best = { option, start, end, rank };
    }
    const lane = problem.optionLane[best.option];
    timetable.book(operation, best.option, best.start, best.end);
    if (best.end < freeAt[lane]) return;
    freeAt[lane] = Math.min(NEVER, best.end);
    lastOption[lane] = best.option;
  }

  private firstFree({ lanes }: Queue): number {
    return lanes.reduce((first, lane) => (this.freeAt[lane] < this.freeAt[first] ? lane : first));
  }

  /** The operation's option on a lane of its pool, or the planned one if it has none there. */
  private twinOn(lane: number, operation: number): number {
    const { firstOption, optionLane } = this.problem;
    for (let option = firstOption[operation]; option < firstOption[operation + 1]; option++)
      if (optionLane[option] === lane) return option;
    return this.planned.options[operation];
  }

  private openUntil(lane: number, second: number): number {
    return this.pools.calendars[this.pools.calendarOf[lane]].openBetween(0, second);
  }
}
