import type { OpeningTimes } from "../document/lists.ts";
import { type Clock, resolveHour, SECONDS_PER_HOUR, toMoment } from "./clock.ts";
import { SECONDS_PER_WEEK, WeeklyShifts } from "./shifts.ts";
import { clipStretches, mergeStretches, type Stretch, subtractStretches } from "./stretch.ts";

/** Shifts end here, after 228 years, so that absurd hours on a rare shift cannot exhaust memory. */
const LAST_SECOND = 2_000_000 * SECONDS_PER_HOUR;
/** Long enough to meet every change of the clocks. */
const FULL_CYCLE = 54 * SECONDS_PER_WEEK;
const SMALLEST_EXTENSION = 4 * SECONDS_PER_WEEK;
const BUCKETS_PER_STRETCH = 8;

/**
 * When a machine is open, in whole seconds from hour 0.
 * Queries allocate only when they reach past the weeks laid out so far.
 */
export class Calendar {
  /** The seconds of the longest shift, or run of shifts, in a week when the clocks do not change. */
  readonly longestUsual: number;
  private readonly downtime: Stretch[];
  private readonly extra: Stretch[];
  private readonly shifts: WeeklyShifts | undefined;
  /** From here on only the shifts matter. */
  private readonly regularFrom: number;
  private readonly longestPossible: number;

  /** The open stretches before `knownUntil`, and the open seconds that come before each. */
  private readonly starts: number[] = [];
  private readonly ends: number[] = [];
  private readonly openBefore: number[] = [];
  private knownUntil = 0;
  /** For each `bucketSeconds` from hour 0: the first stretch that ends after they begin. It spares a binary search. */
  private buckets = new Int32Array(2);
  private bucketSeconds = 1;

  /** `extra` is open whatever the other two say. */
  constructor(downtime: Stretch[], shifts?: WeeklyShifts, extra: Stretch[] = []) {
    this.downtime = mergeStretches(downtime);
    this.extra = mergeStretches(extra);
    this.shifts = shifts?.longestPossible === Infinity ? undefined : shifts;
    this.regularFrom = Math.max(0, this.downtime.at(-1)?.end ?? 0, this.extra.at(-1)?.end ?? 0);
    this.longestPossible = this.shifts && extra.length === 0 ? this.shifts.longestPossible : Infinity;
    this.longestUsual = this.shifts?.longestUsual ?? Infinity;
    this.extend();
  }

  /** When it last opens for good. With shifts it never does. */
  get alwaysOpenFrom(): number {
    return this.shifts ? Infinity : this.regularFrom;
  }

  /** The first start at or after `ready` for work of this length, or Infinity if it never fits. */
  earliestStart(ready: number, seconds: number, resumable: boolean): number {
    if (seconds === 0) return ready;
    const needed = resumable ? 1 : seconds;
    if (needed > this.longestPossible || !this.reach(ready)) return Infinity;
    const giveUpAt = Math.max(ready, this.regularFrom) + FULL_CYCLE;
    let index = this.firstEndingAfter(ready);
    for (;;) {
      if (index < this.starts.length) {
        const start = Math.max(ready, this.starts[index]);
        if (start + needed <= this.ends[index]) return start;
        if (start > giveUpAt) return Infinity;
        // A stretch cut off at the edge of the known weeks may go on.
        if (this.ends[index] < this.knownUntil) {
          index++;
          continue;
        }
      }
      if (!this.extend()) return Infinity;
    }
  }

  /** The first moment by which `seconds` open seconds have passed since `from`. */
  afterOpen(from: number, seconds: number): number {
    if (seconds === 0) return from;
    if (!this.reach(from)) return Infinity;
    const index = this.firstEndingAfter(from);
    // Most work ends in the stretch in which it starts, which saves a second search.
    if (index < this.ends.length && from >= this.starts[index] && from + seconds <= this.ends[index])
      return from + seconds;
    const target = this.openUntil(from, index) + seconds;
    while (this.openInKnownWeeks() < target) if (!this.extend()) return Infinity;
    let low = Math.min(index, this.starts.length - 1);
    let high = this.starts.length - 1;
    // Most of the rest ends in the next.
    if (low + 2 <= high && this.openBefore[low + 2] >= target) high = low + 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.openBefore[middle] < target) low = middle;
      else high = middle - 1;
    }
    return this.starts[low] + target - this.openBefore[low];
  }

  /** The last start from which work of this length ends by `end`, or 0 if there is none. */
  latestStart(end: number, seconds: number, resumable: boolean): number {
    if (seconds === 0 || end >= this.knownUntil) return Math.max(0, end - seconds);
    let left = seconds;
    for (let index = Math.min(this.firstEndingAfter(end), this.ends.length - 1); index >= 0; index--) {
      const until = Math.min(end, this.ends[index]);
      const open = until - this.starts[index];
      if (open >= left) return until - left;
      if (resumable && open > 0) left -= open;
    }
    return 0;
  }

  openBetween(from: number, to: number): number {
    if (to <= from) return 0;
    this.reach(to);
    return this.openUntil(to) - this.openUntil(from);
  }

  /** The end of the open stretch that holds `moment`, or of the next one. A long stretch may come in pieces. */
  openStretchEnd(moment: number): number {
    this.reach(moment);
    return this.ends[this.firstEndingAfter(moment)] ?? Infinity;
  }

  /** Downtime and the time outside shifts, merged, from hour 0 and cut off at `untilSecond`. */
  closedStretches(untilSecond: number): Stretch[] {
    this.reach(untilSecond);
    const open = this.starts.map((start, index) => ({ start, end: this.ends[index] }));
    return subtractStretches([{ start: 0, end: untilSecond }], open);
  }

  /** The seconds of the longest open stretch from `from` on. */
  longestOpen(from = 0): number {
    this.reach(Math.max(from, this.regularFrom) + FULL_CYCLE);
    return this.ends.reduce((most, end, index) => Math.max(most, end - Math.max(from, this.starts[index])), 0);
  }

  private openUntil(moment: number, index = this.firstEndingAfter(moment)): number {
    if (index === this.starts.length) return this.openInKnownWeeks();
    return this.openBefore[index] + Math.max(0, moment - this.starts[index]);
  }

  private openInKnownWeeks(): number {
    const last = this.starts.length - 1;
    return last < 0 ? 0 : this.openBefore[last] + this.ends[last] - this.starts[last];
  }

  private firstEndingAfter(moment: number): number {
    const { ends, buckets } = this;
    const bucket = Math.max(0, Math.min(buckets.length - 2, moment / this.bucketSeconds)) | 0;
    let low = buckets[bucket];
    let high = buckets[bucket + 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (ends[middle] > moment) high = middle;
      else low = middle + 1;
    }
    return low;
  }

  /** The last bucket takes all later time. */
  private fillBuckets(): void {
    const { starts, ends } = this;
    const count = BUCKETS_PER_STRETCH * ends.length + 1;
    this.bucketSeconds = Math.ceil((1 + (starts.at(-1) ?? 0)) / count);
    this.buckets = new Int32Array(count + 1).fill(ends.length);
    for (let bucket = 0, index = 0; bucket < count; bucket++) {
      while (index < ends.length && ends[index] <= bucket * this.bucketSeconds) index++;
      this.buckets[bucket] = index;
    }
  }

  /** Lays out weeks until `moment` is among them. False if it lies past the last. */
  private reach(moment: number): boolean {
    if (moment === Infinity) return false;
    while (this.knownUntil <= moment) if (!this.extend()) return false;
    return true;
  }

  private extend(): boolean {
    const from = this.knownUntil;
    if (from >= LAST_SECOND) return false;
    const to = this.shifts ? Math.min(LAST_SECOND, from + Math.max(SMALLEST_EXTENSION, from)) : Infinity;
    for (const { start, end } of openWithin(from, to, this.shifts, this.downtime, this.extra)) {
      if (this.ends.at(-1) === start) {
        this.ends[this.ends.length - 1] = end;
      } else {
        this.openBefore.push(this.openInKnownWeeks());
        this.starts.push(start);
        this.ends.push(end);
      }
    }
    this.knownUntil = to;
    this.fillBuckets();
    return true;
  }
}

/** `downtime` must be merged. */
function openWithin(
  start: number,
  end: number,
  shifts: WeeklyShifts | undefined,
  downtime: Stretch[],
  extra: Stretch[],
): Stretch[] {
  const usual = subtractStretches(shifts?.openStretches(start, end) ?? [{ start, end }], downtime);
  return extra.length === 0 ? usual : mergeStretches([...usual, ...clipStretches(extra, start, end)]);
}

function extraOf({ extraOpen }: OpeningTimes): Stretch[] {
  return downtimeOf({ downtime: extraOpen }, undefined);
}

export function downtimeOf(times: OpeningTimes, clock: Clock | undefined): Stretch[] {
  return (times.downtime ?? []).map(({ startHour, startsAt, endHour, endsAt }) => ({
    start: toMoment(resolveHour(startHour, startsAt, clock) ?? 0),
    end: toMoment(resolveHour(endHour, endsAt, clock) ?? 0),
  }));
}

function shiftsOf(times: OpeningTimes, clock: Clock | undefined): WeeklyShifts | undefined {
  return clock && times.shifts?.length ? new WeeklyShifts(times.shifts, clock) : undefined;
}

/** Undefined for a machine that never closes. */
export function calendarOf(times: OpeningTimes, clock: Clock | undefined): Calendar | undefined {
  const shifts = shiftsOf(times, clock);
  return shifts || times.downtime?.length ? new Calendar(downtimeOf(times, clock), shifts, extraOf(times)) : undefined;
}

/** When a machine is open between two moments. Unlike a `Calendar`, this also looks before hour 0. */
export function openStretchesOf(times: OpeningTimes, clock: Clock | undefined, start: number, end: number): Stretch[] {
  if (end <= start) return [];
  return openWithin(start, end, shiftsOf(times, clock), mergeStretches(downtimeOf(times, clock)), extraOf(times));
}

/** Stands in for an undefined calendar where speed does not matter. */
export const ALWAYS_OPEN = new Calendar([]);
