import { SECONDS_PER_WEEK } from "../../plan/time/shifts.ts";
import type { Power, Problem } from "../kernel/problem.ts";
import { waitingTickOf } from "../relaxation/slot-length.ts";

/** With a finer tick, not even two operations could be tried at every start. */
const SHORTEST_TICK = 60;

/** The starts for which an enumeration must try holding metered work back, so that it misses no best schedule. */
export class Waits {
  readonly tick: number;
  /** The tick is known to hold for work that ends by then. */
  readonly horizon: number;
  private readonly cycle: Power["cycle"];
  private readonly lastRelease: number;
  /** The longest that a job or a lane can need between two operations. */
  private readonly longestLag: number;

  constructor(problem: Problem, power: Power) {
    const most = (seconds: Float64Array): number => seconds.reduce((one, other) => Math.max(one, other), 0);
    const changeovers = problem.changeovers.map((lane) => (lane ? most(lane.seconds) : 0));
    this.horizon = most(power.lastHold) + 2 * SECONDS_PER_WEEK;
    this.tick = waitingTickOf(problem, this.horizon);
    this.cycle = problem.steadiness ? undefined : power.cycle;
    this.lastRelease = Math.max(most(problem.optionRelease), most(problem.optionSetUp));
    this.longestLag = Math.max(most(problem.optionWait) + most(problem.travelSeconds), ...changeovers);
  }

  get canBeTried(): boolean {
    return this.tick >= SHORTEST_TICK;
  }

  /** If the shop would stand idle for a whole cycle before this start, all that follows could come a cycle sooner. */
  isVain(start: number, lastEnd: number): boolean {
    const { cycle } = this;
    return (
      cycle !== undefined && start >= Math.max(cycle.from, this.lastRelease, lastEnd + this.longestLag) + cycle.seconds
    );
  }
}
