import { NEVER, type Problem } from "./problem.ts";

/**
 * The scheduling kernel: when work can start, when it ends, and what it costs there. Every search, explanation and
 * quote asks here, so a new rule or cost is written here and in the referee. Costs that operations share are the
 * `Meter`'s.
 *
 * Work is named by its option. `previous` is the option that comes before it, in its job or on its lane, or -1 for
 * none. The methods run millions of times a second, so they stay small and allocate nothing. As imported functions
 * they would be a tenth slower.
 */
export class Kernel {
  constructor(protected readonly problem: Problem) {}

  /** The earliest start, whatever comes before. `hold` is the time until which the solution holds the work back. */
  release(option: number, hold: number): number {
    return Math.max(this.problem.optionRelease[option], hold);
  }

  /** The time that a job needs between two of its operations: its wait, and then its trip. */
  tripSeconds(previous: number, option: number): number {
    return previous < 0
      ? 0
      : this.problem.optionWait[previous] + this.problem.travelSeconds[this.trip(previous, option)];
  }

  /** When the job lets the work start. The disjunctive graph keeps the two terms as the lengths of its arcs. */
  jobReady(option: number, previous: number, previousEnd: number, hold: number): number {
    return Math.max(this.release(option, hold), previousEnd + this.tripSeconds(previous, option));
  }

  /** The open time that a lane needs between two options. */
  changeoverSeconds(previous: number, option: number): number {
    const { changeovers, optionLane, optionFamily } = this.problem;
    const table = changeovers[optionLane[option]];
    if (table === undefined || previous < 0) return 0;
    return table.seconds[optionFamily[previous] * table.familyCount + optionFamily[option]];
  }

  /** When the lane has changed over to the work. */
  laneReady(option: number, previous: number, previousEnd: number): number {
    if (previous < 0) return this.problem.optionSetUp[option];
    const seconds = this.changeoverSeconds(previous, option);
    return seconds === 0 ? previousEnd : this.afterOpen(option, previousEnd, seconds);
  }

  /** The first start that the lane allows once the job is `ready`, or `NEVER`. */
  earliestStart(option: number, ready: number, previous: number, previousEnd: number): number {
    if (this.problem.hasPlainLanes) return Math.max(ready, previousEnd);
    return this.firstOpen(option, Math.max(ready, this.laneReady(option, previous, previousEnd)));
  }

  /** The first start at or after `from` that the lane's calendar allows, or `NEVER`. */
  firstOpen(option: number, from: number): number {
    const { calendars, optionLane, optionSeconds, optionResumable } = this.problem;
    const calendar = calendars[optionLane[option]];
    if (calendar === undefined || from >= NEVER) return from;
    return Math.min(calendar.earliestStart(from, optionSeconds[option], optionResumable[option] === 1), NEVER);
  }

  /** `start` must be one that the calendar allows, so that only resumable work can meet closed time. */
  endAfter(option: number, start: number): number {
    const { hasPlainLanes, optionResumable, optionSeconds } = this.problem;
    if (hasPlainLanes || optionResumable[option] === 0) return start + optionSeconds[option];
    return this.afterOpen(option, start, optionSeconds[option]);
  }

  /** The last start that lets the work end by `end`. Far past the times that have been asked about, closed time is ignored. */
  latestStart(option: number, end: number): number {
    const { hasPlainLanes, calendars, optionLane, optionSeconds, optionResumable } = this.problem;
    const calendar = hasPlainLanes ? undefined : calendars[optionLane[option]];
    if (calendar === undefined) return end - optionSeconds[option];
    return calendar.latestStart(end, optionSeconds[option], optionResumable[option] === 1);
  }

  /** For a job's last operation, this is when the job is complete. For any other it is the end. */
  completion(option: number, end: number): number {
    return end + this.problem.optionDelivery[option];
  }

  /** Whether the work has found open time and keeps its pin. A hold on pinned work moves the pin with it. */
  isAllowed(operation: number, option: number, start: number, end: number, hold = 0): boolean {
    return end < NEVER && (this.problem.startIsPinned[operation] === 0 || start === this.release(option, hold));
  }

  /** What the work costs at this time. Lateness depends on the end, and a re-plan's move cost on the start. */
  costAt(option: number, start: number, end: number): number {
    return this.problem.optionCost[option] + this.lateCost(option, end) + this.moveCost(option, start);
  }

  /** Whether `costAt` depends on the time. Where it does not, a search need not price work again that only shifts. */
  costVaries(option: number): boolean {
    const { optionLateRate, steadiness } = this.problem;
    return optionLateRate[option] > 0 || (steadiness !== undefined && steadiness.stayUntil[option] >= 0);
  }

  moveCost(option: number, start: number): number {
    const { steadiness } = this.problem;
    if (steadiness === undefined) return 0;
    return start >= steadiness.stayFrom[option] && start <= steadiness.stayUntil[option]
      ? 0
      : steadiness.charge[option];
  }

  /** The one hold that can save the work its move cost, or 0 if none can. */
  usefulHold(option: number): number {
    const { steadiness } = this.problem;
    return steadiness === undefined ? 0 : steadiness.stayFrom[option];
  }

  lateCost(option: number, end: number): number {
    const seconds = end - this.problem.optionDue[option];
    return seconds > 0 ? this.problem.optionLateRate[option] * seconds : 0;
  }

  tripCost(previous: number, option: number): number {
    return previous < 0 ? 0 : this.problem.travelCost[this.trip(previous, option)];
  }

  /** It is known only under a carbon cap. */
  tripKg(previous: number, option: number): number {
    const { cap } = this.problem;
    return previous < 0 || cap === undefined ? 0 : cap.travelKg[this.trip(previous, option)];
  }

  /** The load that the work puts on hourly electricity. Only work that has one can gain by waiting for a better price. */
  drawnKw(option: number): number {
    const { power } = this.problem;
    return power === undefined ? 0 : power.optionKw[option];
  }

  /** Whether a search may hold the work back for its electricity. */
  mayWait(operation: number, option: number): boolean {
    return this.drawnKw(option) > 0 && this.problem.startIsPinned[operation] === 0;
  }

  /** The latest that the work may be held back for its electricity, or 0 if it draws none. */
  lastHold(option: number): number {
    const { power } = this.problem;
    return power === undefined || power.optionKw[option] === 0 ? 0 : power.lastHold[option];
  }

  private trip(previous: number, option: number): number {
    const { optionFactory, factoryCount } = this.problem;
    return optionFactory[previous] * factoryCount + optionFactory[option];
  }

  private afterOpen(option: number, from: number, seconds: number): number {
    const calendar = this.problem.calendars[this.problem.optionLane[option]];
    return calendar === undefined || from >= NEVER ? from + seconds : calendar.afterOpen(from, seconds);
  }
}
