import { greatestCommonDivisor } from "../../plan/document/amounts.ts";
import { NEVER, type Problem } from "../kernel/problem.ts";

/** Lengths that planners' figures tend to be multiples of, in seconds. */
const ROUND_LENGTHS = [1, 2, 3, 6, 12, 18, 36, 60, 120, 180, 300, 360, 600, 720, 900, 1200, 1800, 3600];

/** The problem's exact `tick` if that is at least `shortest`; otherwise a round length just above it. */
export function slotLength(problem: Problem, shortest: number, tick: number): number {
  if (tick >= shortest) return tick;
  const lost = (length: number): number => problem.optionSeconds.reduce((sum, seconds) => sum + (seconds % length), 0);
  const round = ROUND_LENGTHS.filter((length) => length >= shortest && length < 2 * shortest);
  if (round.length === 0) return 3600 * Math.ceil(shortest / 3600);
  return round.reduce((best, length) => (lost(length) <= lost(best) ? length : best));
}

/** The most seconds that divide every duration, wait, trip, release and changeover. Under calendars, an hour at most. */
export function tickOf(problem: Problem): number {
  const changeovers = problem.changeovers.flatMap((lane) => lane?.seconds ?? []);
  let tick = problem.calendars.some(Boolean) ? 3600 : 0;
  for (const times of [
    problem.optionSeconds,
    problem.optionWait,
    problem.travelSeconds,
    problem.optionRelease,
    problem.optionSetUp,
    ...changeovers,
  ]) {
    for (const time of times) tick = greatestCommonDivisor(time, tick);
  }
  return tick || 3600;
}

/**
 * The same with every moment up to the horizon at which waiting can begin or cease to pay. Between two such ticks all
 * costs are linear in the starts, so some best schedule starts everything on a tick.
 */
export function waitingTickOf(problem: Problem, horizonSeconds: number): number {
  const { power, steadiness } = problem;
  let tick = greatestCommonDivisor(3600, tickOf(problem));
  const include = (second: number): void => {
    if (second <= 0 || second > Math.min(horizonSeconds, NEVER)) return;
    tick = Math.abs(second - Math.round(second)) > 1e-6 ? 1 : greatestCommonDivisor(Math.round(second), tick);
  };
  for (const times of [problem.optionDue, problem.optionDelivery, steadiness?.stayFrom, steadiness?.stayUntil])
    times?.forEach(include);
  for (const curve of power?.curves ?? []) {
    for (let cell = curve.cellAt(horizonSeconds); cell > 0 && tick > 1; cell--) include(curve.starts[cell]);
  }
  return withCalendars(tick, problem, horizonSeconds);
}

/** The longest slot on which some best schedule starts all its work, up to the horizon. */
export function exactTickOf(problem: Problem, horizonSeconds: number): number {
  return problem.power
    ? waitingTickOf(problem, horizonSeconds)
    : withCalendars(tickOf(problem), problem, horizonSeconds);
}

/** The most seconds that divide `given`, and every moment up to the horizon at which a lane opens or closes. */
function withCalendars(given: number, { calendars }: Problem, horizonSeconds: number): number {
  let tick = given;
  for (const calendar of new Set(calendars)) {
    for (const { start, end } of tick > 1 ? (calendar?.closedStretches(horizonSeconds + 1) ?? []) : [])
      tick = greatestCommonDivisor(start, end > horizonSeconds ? tick : greatestCommonDivisor(end, tick));
  }
  return tick;
}

/** The mean duration of the chosen options, never quite zero. Started work and unlimited machines do not count. */
export function meanSeconds(problem: Problem, options: Int32Array): number {
  const { optionSeconds, optionLane, sharedLaneCount, startedCount } = problem;
  const counted = options.filter((option) => optionLane[option] < sharedLaneCount || optionSeconds[option] === 0);
  return counted.reduce((sum, option) => sum + optionSeconds[option], 1) / Math.max(1, counted.length - startedCount);
}
