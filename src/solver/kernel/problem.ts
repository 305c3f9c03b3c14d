import type { Calendar } from "../../plan/time/calendar.ts";
import type { Feature } from "./features.ts";
import type { SupplyCurve } from "./supply-curve.ts";

/**
 * A scenario as flat arrays. Times are seconds from hour 0. Operations are numbered in the plan's order, so a job is
 * a range of operations, and an operation a range of options.
 *
 * A lane is something that runs one operation at a time. The shared lanes come first, one for each machine. An option
 * that competes with no other, because it takes no time or its machine is unlimited, has a lane of its own.
 */
export interface Problem {
  readonly jobCount: number;
  readonly operationCount: number;
  /** Those that have started. They take no time here. */
  readonly startedCount: number;
  readonly optionCount: number;
  readonly factoryCount: number;
  readonly laneCount: number;
  readonly sharedLaneCount: number;
  /** Those that the plan uses. */
  readonly features: readonly Feature[];

  /** By job, with one more entry to close the last range. */
  readonly firstOperation: Int32Array;
  /** By job: the latest completion that is not late, or `NEVER`. Unlike `optionDue`, it holds whatever is pinned. */
  readonly jobDue: Float64Array;

  // By operation.
  readonly jobOf: Int32Array;
  /** With one more entry to close the last range. */
  readonly firstOption: Int32Array;
  /** 1 where a pin fixes the start, which is then `optionRelease`. */
  readonly startIsPinned: Uint8Array;

  // By option.
  readonly optionMachine: Int32Array;
  readonly optionLane: Int32Array;
  readonly optionFactory: Int32Array;
  readonly optionSeconds: Float64Array;
  /** Machine and carbon cost and the least for electricity, with the job's first or last trip. It is never negative. */
  readonly optionCost: Float64Array;
  /** The earliest start that release, shipping, now, started work and a pin allow. */
  readonly optionRelease: Float64Array;
  /** The latest end that is not late, or `NEVER`. */
  readonly optionDue: Float64Array;
  /** What each second past that costs: the job's penalty on its last operation, and a prohibitive one on a pin. */
  readonly optionLateRate: Float64Array;
  readonly optionResumable: Uint8Array;
  /** How long the job rests before it can leave for its next operation. */
  readonly optionWait: Float64Array;
  /** From the end of a job's last operation to the job's completion: its wait and its delivery. */
  readonly optionDelivery: Float64Array;
  /** The row and column of this option in its lane's changeovers. */
  readonly optionFamily: Int32Array;
  /** When its lane can have changed over to it, if it is the lane's first. */
  readonly optionSetUp: Float64Array;
  /** The open time that this first changeover takes. */
  readonly optionFirstChangeover: Float64Array;

  // By pair of factories, at `from * factoryCount + to`.
  readonly travelSeconds: Float64Array;
  /** The trip's price and the tax on its emissions. */
  readonly travelCost: Float64Array;

  // By lane.
  readonly calendars: (Calendar | undefined)[];
  readonly changeovers: (Changeovers | undefined)[];
  /** Whether every lane is always open and needs no changeovers. */
  readonly hasPlainLanes: boolean;

  readonly makespanCostPerSecond: number;
  /** Only in a re-plan with a move cost. */
  readonly steadiness: Steadiness | undefined;
  /** Only with electricity by the hour. */
  readonly power: Power | undefined;
  readonly cap: CarbonCap | undefined;
  /** A schedule's total is its cost here plus this, which no choice changes. So no cost in a search is negative. */
  readonly baseCost: number;
}

export interface Power {
  readonly curves: SupplyCurve[];
  // By option.
  readonly optionCurve: Int32Array;
  /** 0 unless the work is metered. */
  readonly optionKw: Float64Array;
  /** A search holds the work back no further for its electricity. */
  readonly lastHold: Float64Array;
  /** What the electricity of started work emits. */
  readonly startedKg: number;
  /** From this moment on, prices and open times repeat after so many seconds. */
  readonly cycle: { from: number; seconds: number } | undefined;
}

export interface CarbonCap {
  readonly kg: number;
  /** The shadow price of a kg. The other costs include it like a tax, which steers whatever cannot see the cap. */
  readonly price: number;
  /** What passing the cap costs, and again for each kg. It is more than any schedule within the cap does. */
  readonly overrunCost: number;
  /** Laid out like `optionCost` and `travelCost`. Metered electricity is no part of them. */
  readonly optionKg: Float64Array;
  readonly travelKg: Float64Array;
}

/** By option. The charge is waived for a start from `stayFrom` to `stayUntil`, which is -1 on any but the old machine. */
export interface Steadiness {
  readonly charge: Float64Array;
  readonly stayFrom: Float64Array;
  readonly stayUntil: Float64Array;
}

export interface Changeovers {
  readonly familyCount: number;
  /** At `from * familyCount + to`. */
  readonly seconds: Float64Array;
}

/** Later than any real time, yet finite, so that sums and differences stay numbers. */
export const NEVER = 1e15;

/**
 * Every problem is made here. A spread would give each copy another hidden class, and V8 would then throw away all the
 * compiled code that reads problems, which costs a short run half its time.
 */
export function problemWith(problem: Problem, changes: Partial<Problem> = {}): Problem {
  return Object.assign(new ProblemShape(), problem, changes);
}

/** Its fields begin as undefined, so V8 expects no one kind of value in them. */
class ProblemShape {
  steadiness: unknown;
  power: unknown;
  cap: unknown;
  baseCost: unknown;
}

export function range(from: number, to: number): number[] {
  // `Array.from` would take several times as long.
  const numbers: number[] = [];
  for (let number = from; number < to; number++) numbers.push(number);
  return numbers;
}

export function operationsOf({ firstOperation }: Problem, job: number): number[] {
  return range(firstOperation[job], firstOperation[job + 1]);
}

export function optionsOf({ firstOption }: Problem, operation: number): number[] {
  return range(firstOption[operation], firstOption[operation + 1]);
}

/** The least of an operation's entries in an array by option. */
export function leastOf({ firstOption }: Problem, values: Float64Array | Int32Array, operation: number): number {
  let least = Infinity;
  for (let option = firstOption[operation]; option < firstOption[operation + 1]; option++)
    least = Math.min(least, values[option]);
  return least;
}

/** A job's own terms. The rate is 0 where a pin fixes its completion, since that lateness is in the option's cost. */
export function jobTerms(problem: Problem, job: number): { dueSecond: number; rate: number } {
  const last = problem.firstOperation[job + 1] - 1;
  const option = problem.firstOption[last];
  return {
    dueSecond: problem.optionDue[option] + problem.optionDelivery[option],
    rate: problem.startIsPinned[last] === 1 ? 0 : problem.optionLateRate[option],
  };
}

/** By lane: the mean changeover between two of its families, in seconds. */
export function meanChangeovers({ changeovers }: Problem): number[] {
  return changeovers.map((lane) =>
    lane ? lane.seconds.reduce((sum, seconds) => sum + seconds) / (lane.familyCount - 1) ** 2 : 0,
  );
}
