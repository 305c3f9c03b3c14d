import type { Actual, GivenPlan, Job, LastTrip } from "../document/plan.ts";
import { ALWAYS_OPEN, openStretchesOf } from "./calendar.ts";
import { type Clock, clockOf, resolveHour, resolveSecond, toHours, toMoment, toSeconds } from "./clock.ts";
import { lengthOf, type Stretch } from "./stretch.ts";
import {
  changeoverSeconds,
  NO_TRIP,
  NONE,
  occupies,
  type Position,
  routeBetween,
  type TimedJob,
  type TimedMachine,
  type TimedOperation,
  type TimedOption,
  type TimedPlan,
  type TimedRoute,
} from "./timed-parts.ts";

/** What a plan's progress says about the present: when started work ends, and where jobs and machines stand. */

/** The open seconds that work in progress has had by now. */
export function secondsWorked({ now, clock, machines }: TimedPlan, { machine }: TimedOption, start: number): number {
  return lengthOf(openStretchesOf(machines[machine].openingTimes, clock, start, now));
}

export function secondsExpected({ expectedHours }: Actual, option: TimedOption): number {
  return expectedHours === undefined ? option.seconds : toSeconds(expectedHours);
}

export function timeActual(timed: TimedPlan, actual: Actual, option: TimedOption): Stretch {
  const { clock, now, machines } = timed;
  const start = resolveSecond(actual.startHour, actual.startsAt, clock) ?? 0;
  const end = resolveSecond(actual.endHour, actual.endsAt, clock);
  if (end !== undefined) return { start, end };
  const left =
    actual.remainingHours === undefined
      ? Math.max(0, secondsExpected(actual, option) - secondsWorked(timed, option, start))
      : toSeconds(actual.remainingHours);
  return { start, end: (machines[option.machine].calendar ?? ALWAYS_OPEN).afterOpen(Math.max(now, start), left) };
}

export function isInProgress(actual: Actual | undefined): boolean {
  return actual !== undefined && actual.endHour === undefined && actual.endsAt === undefined;
}

/** Work in progress has not ended, even if it is taken to end by then. */
export function hasEndedBy({ actual, source }: TimedOperation, second: number): boolean {
  return actual !== undefined && !isInProgress(source.actual) && actual.end <= second;
}

export function departureSecond({ clock }: TimedPlan, { leftHour, leftAt }: LastTrip): number {
  return resolveSecond(leftHour, leftAt, clock) ?? 0;
}

/** No trip or changeover begins before this second. */
export function movesFrom({ plan, now }: TimedPlan): number {
  return plan.movesPredateNow ? 0 : now;
}

export function positionOf(
  timed: TimedPlan,
  { operations, shipsFrom, deliverTo, releaseHour }: Omit<TimedJob, "position">,
  { lastTrip }: Job,
  factories: Map<string | undefined, number>,
): Position {
  const open = operations.findIndex(({ actual }) => !actual);
  const step = open < 0 ? operations.length : open;
  const started = operations.filter(({ actual }) => actual);
  const earliestHour = toHours(movesFrom(timed));
  let factory = step > 0 ? operations[step - 1].options[0].factory : shipsFrom;
  let seenAt = started.at(-1)?.options[0].factory ?? factory;
  const trips: Position["trips"] = [];
  let readyHour = Math.max(earliestHour, step > 0 ? 0 : releaseHour);
  let readySecond = toMoment(readyHour);
  let arrivalHour: number | undefined;
  if (lastTrip) {
    const leftHour = resolveHour(lastTrip.leftHour, lastTrip.leftAt, timed.clock) ?? 0;
    const travel = (to: number, departure: (hours: number) => number): TimedRoute => {
      const [from, route] = [factory, routeBetween(timed, factory, to) ?? NO_TRIP];
      factory = seenAt = to;
      if (route !== NO_TRIP) trips.push({ from, to, route, departureHour: departure(route.hours) });
      return route;
    };
    // When it went to the place that it has left again is not known, so that trip is put as late as it can have been.
    if (lastTrip.from !== undefined) travel(factories.get(lastTrip.from) ?? NONE, (hours) => leftHour - hours);
    const route = travel(factories.get(lastTrip.to) ?? NONE, () => leftHour);
    if (route !== NO_TRIP) arrivalHour = leftHour + route.hours;
    readyHour = Math.max(readyHour, leftHour + route.hours);
    readySecond = Math.max(readySecond, toMoment(leftHour) + route.seconds);
  }
  for (const { actual } of started) readySecond = Math.max(readySecond, actual?.end ?? 0);
  // A job that has gone on, by a trip or to a later step, has done its waiting.
  const resting = trips.length === 0 ? started.at(-1) : undefined;
  if (resting?.actual) readySecond = Math.max(readySecond, resting.actual.end + resting.waitSeconds);
  if (started.length > 0) readyHour = Math.max(readyHour, toHours(readySecond));
  const position = { step, trips, factory, seenAt, readyHour, readySecond };

  const last = operations.at(-1);
  if (!last?.actual) return position;
  const doneHour = (open < 0 ? arrivalHour : undefined) ?? toHours(last.actual.end) + (resting?.waitHours ?? 0);
  const delivery = routeBetween(timed, open < 0 ? factory : last.options[0].factory, deliverTo) ?? NO_TRIP;
  const departureHour = delivery === NO_TRIP ? doneHour : Math.max(earliestHour, doneHour);
  return { ...position, ending: { departureHour, completionHour: departureHour + delivery.hours } };
}

/** The second at which the job can be in a factory for its first operation that has not started. */
export function firstArrival(timed: TimedPlan, { position }: TimedJob, factory: number): number {
  const secondsFrom = (from: number): number => routeBetween(timed, from, factory)?.seconds ?? 0;
  return position.readySecond + Math.max(secondsFrom(position.factory), secondsFrom(position.seenAt));
}

/** Each machine is set up for the last work that it began, unless its own setup is newer than that. */
export function followSetups(timed: TimedPlan): void {
  for (const work of timed.operations) {
    const { actual, options, family } = work;
    if (!actual || !occupies(timed, options[0])) continue;
    const { setup } = timed.machines[options[0].machine];
    setup.readySecond = Math.max(setup.readySecond, actual.end);
    if (actual.end > setup.since || (actual.end === setup.since && setup.work)) {
      Object.assign(setup, { family, since: actual.end, work });
    }
  }
}

/** The open seconds that a machine needs before its first new work. */
export function firstChangeoverSeconds(machine: TimedMachine, family: number): number {
  const { changingTo } = machine.setup;
  const fromOld = changeoverSeconds(machine, machine.setup.family, family);
  if (!changingTo) return fromOld;
  if (family === changingTo.family) return changingTo.secondsLeft;
  // Halfway between two setups, it is no nearer to a third than the farther of them.
  return Math.max(changingTo.secondsLeft > 0 ? fromOld : 0, changeoverSeconds(machine, changingTo.family, family));
}

/** When the machine could start work of a family, were that its first new work. */
export function firstReady(machine: TimedMachine, family: number): number {
  const seconds = firstChangeoverSeconds(machine, family);
  return (machine.calendar ?? ALWAYS_OPEN).afterOpen(machine.setup.readySecond, seconds);
}

export interface ReportedMoment {
  second: number;
  /** Of its field in the plan. */
  path: (string | number)[];
}

/** Every start, end and departure that the plan reports. */
export function reportedMoments(plan: GivenPlan, clock: Clock | undefined = clockOf(plan)): ReportedMoment[] {
  const moments: ReportedMoment[] = [];
  const add = (path: ReportedMoment["path"], fields: [string, string], hour?: number, text?: string): void => {
    const second = resolveSecond(hour, text, clock);
    if (second !== undefined) moments.push({ second, path: [...path, fields[hour === undefined ? 1 : 0]] });
  };
  for (const [index, { operations = [], lastTrip }] of plan.jobs.entries()) {
    for (const [step, { actual }] of operations.entries()) {
      if (!actual) continue;
      const path = ["jobs", index, "operations", step, "actual"];
      add(path, ["startHour", "startsAt"], actual.startHour, actual.startsAt);
      add(path, ["endHour", "endsAt"], actual.endHour, actual.endsAt);
    }
    if (lastTrip) add(["jobs", index, "lastTrip"], ["leftHour", "leftAt"], lastTrip.leftHour, lastTrip.leftAt);
  }
  return moments;
}

/** The latest reported second, and at least hour 0. It stands for now when none is given. */
export function latestReport(plan: GivenPlan): number {
  return reportedMoments(plan).reduce((latest, { second }) => Math.max(latest, second), 0);
}
