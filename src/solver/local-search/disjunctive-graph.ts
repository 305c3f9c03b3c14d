import { Kernel } from "../kernel/kernel.ts";
import { type Meter, meterFor } from "../kernel/meter.ts";
import { NEVER, type Problem } from "../kernel/problem.ts";
import type { Solution } from "../kernel/solution.ts";
import type { Timing } from "../kernel/timing.ts";
import { Arcs } from "./arcs.ts";
import { Worklist } from "./worklist.ts";

/** A short evaluation is always finished. */
const LEAST_VISITS = 16;

/**
 * A solution as a disjunctive graph (Balas, 1969), timed and priced, that can be edited in place. An edit is `detach`
 * for each operation that moves, `attach` for each, `evaluate`, and then `commit` or `rollBack`. Only the operations
 * whose times may change are visited.
 */
export class DisjunctiveGraph {
  readonly arcs: Arcs;
  // By node of `arcs`.
  readonly options: Int32Array;
  readonly start: Float64Array;
  readonly end: Float64Array;
  /** The lengths of the arcs from hour 0 and from the job's previous operation, in seconds. */
  private readonly release: Float64Array;
  readonly travel: Float64Array;
  /** Of the trip from that operation. */
  private readonly tripCosts: Float64Array;
  /** The operations' part of those arrays. */
  readonly timing: Timing;
  /** By operation. Change one only while its operation is detached. */
  readonly holds: Float64Array;
  /** The operations that the last `evaluate` visited. */
  readonly visited: Int32Array;
  visitedCount = 0;
  /** For each detached operation: itself, its option, and its lane's previous and next node, as they were. */
  readonly detached: Int32Array;
  detachedLength = 0;
  makespan = 0;
  /** It follows each `evaluate` and `rollBack`. */
  readonly meter: Meter | undefined;
  /** Of the work and the trips: all but the makespan and what the meter counts. */
  private summedCost = 0;
  // What `rollBack` restores.
  private committedSummedCost = 0;
  private committedMakespan = 0;
  private readonly startBefore: Float64Array;
  private readonly endBefore: Float64Array;
  private readonly holdBefore: Float64Array;
  private readonly worklist: Worklist;

  constructor(
    readonly problem: Problem,
    readonly kernel = new Kernel(problem),
  ) {
    const count = problem.operationCount;
    this.arcs = new Arcs(problem);
    this.options = new Int32Array(this.arcs.nodeCount).fill(-1);
    this.start = new Float64Array(this.arcs.nodeCount);
    this.end = new Float64Array(this.arcs.nodeCount);
    this.release = new Float64Array(this.arcs.nodeCount);
    this.tripCosts = new Float64Array(this.arcs.nodeCount);
    this.travel = new Float64Array(this.arcs.nodeCount);
    const [start, end] = [this.start.subarray(0, count), this.end.subarray(0, count)];
    this.timing = { options: this.options.subarray(0, count), start, end };
    this.holds = new Float64Array(count);
    this.visited = new Int32Array(count);
    this.detached = new Int32Array(4 * count);
    this.startBefore = new Float64Array(count);
    this.endBefore = new Float64Array(count);
    this.holdBefore = new Float64Array(count);
    this.worklist = new Worklist(this.arcs);
    this.meter = meterFor(problem);
  }

  get cost(): number {
    const own = this.summedCost + this.problem.makespanCostPerSecond * this.makespan;
    return this.meter === undefined ? own : own + this.meter.cost;
  }

  load({ order, options, holds }: Solution): void {
    this.arcs.load(order, options);
    this.options.set(options);
    this.holds.set(holds);
    this.start.fill(0);
    this.end.fill(0);
    this.summedCost = 0;
    this.meter?.reset();
    for (let operation = 0; operation < order.length; operation++) {
      this.setTrip(operation);
      this.summedCost += this.kernel.costAt(options[operation], 0, 0) + this.tripCosts[operation];
      this.release[operation] = this.kernel.release(options[operation], holds[operation]);
      this.worklist.add(operation);
    }
    this.detachedLength = 0;
    this.evaluate();
    this.commit();
  }

  save(solution: Solution): void {
    solution.order.set(this.arcs.order);
    solution.options.set(this.timing.options);
    solution.holds.set(this.holds);
    solution.cost = this.cost;
  }

  detach(operation: number): void {
    const { detached, arcs } = this;
    const at = this.detachedLength;
    detached[at] = operation;
    detached[at + 1] = this.options[operation];
    detached[at + 2] = arcs.lanePrevious[operation];
    detached[at + 3] = arcs.laneNext[operation];
    this.detachedLength = at + 4;
    this.holdBefore[operation] = this.holds[operation];
    arcs.unlink(operation);
  }

  /** Puts a detached operation behind `previous` on the option's lane. Returns false if that would close a cycle. */
  attach(operation: number, option: number, previous: number): boolean {
    if (!this.arcs.link(operation, previous)) return false;
    this.release[operation] = this.kernel.release(option, this.holds[operation]);
    if (option !== this.options[operation]) {
      const before = this.costAround(operation);
      this.options[operation] = option;
      this.setTrip(operation);
      this.setTrip(this.arcs.jobNext[operation]);
      this.summedCost += this.costAround(operation) - before;
    }
    return true;
  }

  /**
   * Brings the times up to date with the edit, and returns the new cost. Once the work visited so far costs `mostRise`
   * more than before, it gives up and returns Infinity, and the edit must be rolled back.
   */
  evaluate(mostRise = Infinity): number {
    const { problem, kernel, worklist, detached, options, start, end, visited, startBefore, endBefore } = this;
    const { jobPrevious, jobNext, lanePrevious, laneNext } = this.arcs;
    for (let at = 0; at < this.detachedLength; at += 4) {
      worklist.add(detached[at]);
      worklist.add(jobNext[detached[at]]);
      worklist.add(laneNext[detached[at]]);
      worklist.add(detached[at + 3]);
    }
    let count = 0;
    let cost = this.summedCost;
    const ceiling = this.committedSummedCost + mostRise;
    for (let operation = worklist.takeFirst(); operation >= 0; operation = worklist.takeFirst()) {
      const option = options[operation];
      const inLane = lanePrevious[operation];
      const oldStart = start[operation];
      const oldEnd = end[operation];
      visited[count] = operation;
      startBefore[count] = oldStart;
      endBefore[count++] = oldEnd;
      const ready = this.readyAfter(operation, end[jobPrevious[operation]]);
      const newStart = kernel.earliestStart(option, ready, options[inLane], end[inLane]);
      const newEnd = kernel.endAfter(option, newStart);
      if (newEnd === oldEnd && newStart === oldStart) continue;
      start[operation] = newStart;
      end[operation] = newEnd;
      if (kernel.costVaries(option)) {
        cost += kernel.costAt(option, newStart, newEnd) - kernel.costAt(option, oldStart, oldEnd);
        if (cost > ceiling && count > LEAST_VISITS) {
          worklist.clear();
          this.visitedCount = count;
          return Infinity;
        }
      }
      if (newEnd === oldEnd) continue;
      worklist.add(jobNext[operation]);
      worklist.add(laneNext[operation]);
    }
    this.visitedCount = count;
    this.summedCost = cost;
    if (problem.makespanCostPerSecond > 0) this.makespan = this.lastCompletion();
    if (this.meter !== undefined) this.remeter(this.meter);
    return this.cost;
  }

  commit(): void {
    this.committedSummedCost = this.summedCost;
    this.committedMakespan = this.makespan;
    this.meter?.mark();
    this.detachedLength = 0;
    this.visitedCount = 0;
  }

  /** Undoes the edit, however far it got. */
  rollBack(): void {
    const { detached, arcs, visited, start, end } = this;
    for (let index = 0; index < this.visitedCount; index++) {
      start[visited[index]] = this.startBefore[index];
      end[visited[index]] = this.endBefore[index];
    }
    for (let at = 0; at < this.detachedLength; at += 4) arcs.unlink(detached[at]);
    for (let at = this.detachedLength - 4; at >= 0; at -= 4) {
      this.holds[detached[at]] = this.holdBefore[detached[at]];
      this.attach(detached[at], detached[at + 1], detached[at + 2]);
    }
    this.summedCost = this.committedSummedCost;
    this.makespan = this.committedMakespan;
    if (this.meter !== undefined) {
      this.remeter(this.meter);
      this.meter.restoreSums();
    }
    this.commit();
  }

  /** When the job lets the operation start where it is, if the one before it ends at `previousEnd`. */
  readyAfter(operation: number, previousEnd: number): number {
    return Math.max(this.release[operation], previousEnd + this.travel[operation]);
  }

  /** When the job would let the operation start on `option` under this hold, as the schedule stands. */
  readyOn(operation: number, option: number, hold: number): number {
    const inJob = this.arcs.jobPrevious[operation];
    return this.kernel.jobReady(option, this.options[inJob], this.end[inJob], hold);
  }

  /** When the operation could start on `option` behind the node `previous`, were it not held. */
  soonestStart(operation: number, option: number, previous: number): number {
    return this.kernel.earliestStart(
      option,
      this.readyOn(operation, option, 0),
      this.options[previous],
      this.end[previous],
    );
  }

  /** About the latest that it could start there without delaying the node `next` or its own job's next operation. */
  latestFreeStart(operation: number, option: number, next: number): number {
    const { kernel, options, start, arcs } = this;
    const inJob = arcs.jobNext[operation];
    const byLane = arcs.isOperation(next) ? start[next] - kernel.changeoverSeconds(option, options[next]) : NEVER;
    const byJob = inJob === arcs.none ? NEVER : start[inJob] - kernel.tripSeconds(option, options[inJob]);
    return Math.min(byLane, byJob) - this.problem.optionSeconds[option];
  }

  /** What the operation and the trips on either side of it cost now. */
  costAround(operation: number): number {
    const own = this.kernel.costAt(this.options[operation], this.start[operation], this.end[operation]);
    return own + this.tripCosts[operation] + this.tripCosts[this.arcs.jobNext[operation]];
  }

  private remeter(meter: Meter): void {
    const { visited, options, start, end } = this;
    for (let index = 0; index < this.visitedCount; index++) {
      const operation = visited[index];
      meter.set(operation, options[operation], start[operation], end[operation]);
    }
  }

  private setTrip(node: number): void {
    const previous = this.options[this.arcs.jobPrevious[node]];
    this.travel[node] = this.kernel.tripSeconds(previous, this.options[node]);
    this.tripCosts[node] = this.kernel.tripCost(previous, this.options[node]);
  }

  private lastCompletion(): number {
    const { problem, kernel } = this;
    let last = 0;
    for (let job = 1; job <= problem.jobCount; job++) {
      const operation = problem.firstOperation[job] - 1;
      last = Math.max(last, kernel.completion(this.options[operation], this.end[operation]));
    }
    return last;
  }
}
