import { ALWAYS_OPEN, Calendar } from "../../plan/time/calendar.ts";
import { mergeStretches, type Stretch, subtractStretches } from "../../plan/time/stretch.ts";
import { type Problem, range } from "../kernel/problem.ts";

/** A lane stays alone if more than this share of the work that it could do has no other lane. */
const MOST_OWN_WORK = 0.2;

/**
 * The lanes as a relaxation sees them. Machines that do the same work at the same times and costs are one pool with one
 * price, which spares the router all but one of their options. Any pooling relaxes the problem, so a bound stays valid.
 */
export class Pools {
  /** The lanes of each pool. */
  readonly members: number[][];
  /** By lane. Those that are not shared have the pool after the last. */
  readonly poolOf: Int32Array;
  /** The first is open whenever any lane is. All are open for good from the horizon on. */
  readonly calendars: Calendar[];
  /** By lane, an index of `calendars`. */
  readonly calendarOf: Int32Array;
  /** By shared lane: the earliest start of any of its work. */
  readonly freeFrom: Float64Array;

  constructor(
    problem: Problem,
    readonly horizonSeconds: number,
  ) {
    const { laneCount, sharedLaneCount, optionLane, optionSeconds, optionRelease } = problem;
    const isWorking = new Uint8Array(laneCount);
    this.freeFrom = new Float64Array(sharedLaneCount).fill(Infinity);
    for (const [option, lane] of optionLane.entries()) {
      if (optionSeconds[option] > 0) isWorking[lane] = 1;
      if (lane < sharedLaneCount) this.freeFrom[lane] = Math.min(this.freeFrom[lane], optionRelease[option]);
    }

    const given = range(0, laneCount).map((lane) => isWorking[lane] === 1 && (problem.calendars[lane] ?? ALWAYS_OPEN));
    const closed = new Map(
      [...new Set(given)].flatMap((each) => (each ? [[each, each.closedStretches(horizonSeconds)]] : [])),
    );
    const whole = [{ start: 0, end: horizonSeconds }];
    const anyOpen = mergeStretches([...closed.values()].flatMap((stretches) => subtractStretches(whole, stretches)));
    const indexes = new Map<string, number>();
    this.calendars = [];
    const indexOf = (stretches: Stretch[]): number => {
      const key = stretches.map(({ start, end }) => `${start} ${end}`).join();
      if (!indexes.has(key))
        indexes.set(key, this.calendars.push(stretches.length > 0 ? new Calendar(stretches) : ALWAYS_OPEN) - 1);
      return indexes.get(key) ?? 0;
    };
    indexOf(closed.size > 0 ? subtractStretches(whole, anyOpen) : []);
    const known = new Map([...closed].map(([calendar, stretches]) => [calendar, indexOf(stretches)]));
    this.calendarOf = Int32Array.from(given, (calendar) => (calendar && known.get(calendar)) || 0);

    this.members = likeLanes(problem, this.calendarOf);
    this.poolOf = new Int32Array(laneCount).fill(this.members.length);
    for (const [pool, lanes] of this.members.entries()) for (const lane of lanes) this.poolOf[lane] = pool;
  }

  /** The seconds before the horizon in which any lane is open. */
  get openSeconds(): number {
    return this.calendars[0].openBetween(0, this.horizonSeconds);
  }

  /** Whether two options of one operation differ only in their lane, and perhaps in their release. */
  areTwins({ optionLane, optionSeconds, optionCost }: Problem, one: number, other: number): boolean {
    const pool = this.poolOf[optionLane[one]];
    return (
      pool === this.poolOf[optionLane[other]] &&
      pool < this.members.length &&
      optionSeconds[one] === optionSeconds[other] &&
      optionCost[one] === optionCost[other]
    );
  }
}

/** Under a move cost each operation clings to its own machine, so none are alike. */
function likeLanes(problem: Problem, calendarOf: Int32Array): number[][] {
  const { sharedLaneCount, firstOption, optionLane, optionSeconds, optionCost, optionFactory, power } = problem;
  const lanes = range(0, sharedLaneCount).map((lane) => ({ lane, shared: [] as number[], ownSeconds: 0, seconds: 0 }));
  for (let operation = 0; operation < problem.operationCount; operation++) {
    const hasChoice = firstOption[operation + 1] - firstOption[operation] > 1;
    for (let option = firstOption[operation]; option < firstOption[operation + 1]; option++) {
      const lane = lanes[optionLane[option]];
      if (!lane) continue;
      lane.seconds += optionSeconds[option];
      if (!hasChoice) lane.ownSeconds += optionSeconds[option];
      else
        lane.shared.push(
          operation,
          optionSeconds[option],
          optionCost[option],
          optionFactory[option],
          power?.optionKw[option] ?? 0,
        );
    }
  }
  const pools: (typeof lanes)[] = [];
  const mayJoin = ({ ownSeconds, seconds }: (typeof lanes)[number]): boolean =>
    !problem.steadiness && ownSeconds < MOST_OWN_WORK * seconds;
  for (const each of lanes) {
    const like = pools.find(
      ([first]) =>
        mayJoin(each) &&
        mayJoin(first) &&
        calendarOf[first.lane] === calendarOf[each.lane] &&
        first.shared.length === each.shared.length &&
        first.shared.every((value, index) => value === each.shared[index]),
    );
    if (like) like.push(each);
    else pools.push([each]);
  }
  return pools.map((pool) => pool.map(({ lane }) => lane));
}
