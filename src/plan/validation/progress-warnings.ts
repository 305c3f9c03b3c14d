import { isAssumed } from "../document/settled.ts";
import { capitalise, describeHours, describeOperation, describeSeconds, type Path } from "../faults/fault-list.ts";
import { quote } from "../faults/nearest-name.ts";
import type { WarningList } from "../faults/warning.ts";
import { departureSecond, isInProgress, secondsExpected, secondsWorked } from "../time/present.ts";
import type { Stretch } from "../time/stretch.ts";
import { occupies, routeBetween, type TimedJob, type TimedOperation, type TimedPlan } from "../time/timed-plan.ts";

type Started = TimedOperation & { actual: Stretch };

/** Facts are kept as they are, however unlikely. This says which are, and what is made of them. */
export function warnOfUntidyFacts(timed: TimedPlan, warnings: WarningList): void {
  const queues = timed.machines.map((): Started[] => []);
  for (const job of timed.jobs) {
    const started = job.operations.filter((operation): operation is Started => operation.actual !== undefined);
    for (const work of started) {
      checkWork(timed, work, warnings);
      const isReported = !isAssumed(work.source.actual);
      if (isReported && occupies(timed, work.options[0])) queues[work.options[0].machine].push(work);
    }
    checkOrder(timed, job, started, warnings);
    checkDeparture(timed, job, started, warnings);
  }
  for (const queue of queues) checkOverlaps(timed, queue, warnings);
}

function pathOf({ job, step }: TimedOperation): Path {
  return ["jobs", job, "operations", step, "actual"];
}

function label(timed: TimedPlan, { job, name }: TimedOperation): string {
  return describeOperation(timed.jobs[job].name, name);
}

function checkWork(timed: TimedPlan, work: Started, warnings: WarningList): void {
  const { actual, options } = work.source;
  if (!actual || isAssumed(actual)) return;
  const subject = capitalise(label(timed, work));
  const [option] = work.options;
  if (!options.some(({ machine }) => machine === actual.machine)) {
    const message = `${subject} is reported on ${quote(actual.machine)}, which is not one of its options. It is priced at the hours and rate of ${quote(options[0].machine)}. Add the option to price it rightly.`;
    warnings.add("NOT_AN_OPTION", [...pathOf(work), "machine"], message);
  }
  if (!isInProgress(actual)) {
    const message = `${subject} has ended, so its remainingHours do not count.`;
    if (actual.remainingHours) warnings.add("NOT_APPLIED", [...pathOf(work), "remainingHours"], message);
  } else if (
    actual.remainingHours === undefined &&
    secondsWorked(timed, option, work.actual.start) > secondsExpected(actual, option)
  ) {
    const message = `${subject} has run for more than its ${describeHours(actual.expectedHours ?? option.hours)} hours, and is taken to end now. Report its end or its remainingHours.`;
    warnings.add("OVERRUN", pathOf(work), message);
  }
}

function checkOrder(timed: TimedPlan, job: TimedJob, started: Started[], warnings: WarningList): void {
  for (const [index, work] of started.entries()) {
    const previous = index > 0 ? started[index - 1] : undefined;
    const subject = capitalise(label(timed, work));
    const skipped = job.operations.slice((previous?.step ?? -1) + 1, work.step);
    if (skipped.length > 0) {
      const names = skipped.map(({ name }) => quote(name)).join(" and ");
      const message = `${subject} has started, but nothing is reported of ${names} before it. That work is planned from now. Report it if it is done.`;
      warnings.add("OUT_OF_ORDER", pathOf(work), message);
    } else if (previous && work.actual.start < previous.actual.end) {
      const message = `${subject} started before ${quote(previous.name)} had ended. Both are kept as reported.`;
      warnings.add("OUT_OF_ORDER", pathOf(work), message);
    }
    const from = work.step === 0 ? job.shipsFrom : previous?.options[0].factory;
    if (skipped.length === 0 && from !== undefined) {
      checkRoute(timed, job, [from, work.options[0].factory], pathOf(work), warnings);
    }
  }
}

function checkDeparture(timed: TimedPlan, job: TimedJob, started: Started[], warnings: WarningList): void {
  const { lastTrip } = timed.plan.jobs[job.index];
  if (!lastTrip || isAssumed(lastTrip)) return;
  const path = ["jobs", job.index, "lastTrip"];
  const last = started.at(-1);
  const left = departureSecond(timed, lastTrip);
  const indexOf = (name: string): number => timed.factories.findIndex((factory) => factory.name === name);
  const origin = lastTrip.from === undefined ? (last?.options[0].factory ?? job.shipsFrom) : indexOf(lastTrip.from);
  if (origin === indexOf(lastTrip.to)) {
    const message = `Job ${quote(job.name)} was already at ${quote(lastTrip.to)}, so its lastTrip is no trip. If it left from elsewhere, give that factory as from.`;
    warnings.add("NOT_APPLIED", path, message);
  } else if (last && left < last.actual.end) {
    const message = `Job ${quote(job.name)} left at hour ${describeSeconds(left)}, before ${quote(last.name)} had ended. Both are kept as reported.`;
    warnings.add("OUT_OF_ORDER", path, message);
  }
  checkRoute(timed, job, [origin, indexOf(lastTrip.to)], path, warnings);
}

function checkRoute(timed: TimedPlan, job: TimedJob, [from, to]: number[], path: Path, warnings: WarningList): void {
  if (routeBetween(timed, from, to)) return;
  const [origin, destination] = [from, to].map((factory) => quote(timed.factories[factory].name));
  const message = `Job ${quote(job.name)} went from ${origin} to ${destination}, which have no route, so that trip has no hours and no cost. Add the route.`;
  warnings.add("MISSING_ROUTE", path, message);
}

function checkOverlaps(timed: TimedPlan, queue: Started[], warnings: WarningList): void {
  let previous: Started | undefined;
  for (const work of queue.sort((one, other) => one.actual.start - other.actual.start)) {
    if (previous && work.actual.start < previous.actual.end) {
      const machine = quote(timed.machines[work.options[0].machine].name);
      const message = `${capitalise(label(timed, work))} overlaps ${label(timed, previous)} on ${machine}. Both are kept as reported.`;
      warnings.add("OVERLAP", pathOf(work), message);
    }
    if (!previous || work.actual.end > previous.actual.end) previous = work;
  }
}
