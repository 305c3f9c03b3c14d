import { groupBy } from "../document/lists.ts";
import { hasProgress } from "../document/settled.ts";
import type { Fault } from "../faults/fault.ts";
import {
  capitalise,
  describeHours,
  describeOperation,
  describeSeconds,
  type FaultList,
  type Path,
} from "../faults/fault-list.ts";
import { quote } from "../faults/nearest-name.ts";
import { completionAlone } from "../time/alone.ts";
import { ALWAYS_OPEN } from "../time/calendar.ts";
import { firstReady } from "../time/present.ts";
import {
  changeoverSeconds,
  firmPin,
  occupies,
  type TimedJob,
  type TimedMachine,
  type TimedOperation,
  type TimedPlan,
} from "../time/timed-plan.ts";

const TIGHT_CHANGEOVER = "the changeover from";

/** Whether more jobs could do away with a fault. Any other fault of some of a plan's jobs is one of the whole plan. */
export function mayYieldToOtherWork({ code, message }: Fault): boolean {
  return code === "PIN_CONFLICT" && message.includes(`, but ${TIGHT_CHANGEOVER} `);
}

/**
 * Operations that fit no open stretch, and pins that no schedule can keep.
 * Each job is judged as if it had the machines to itself, so nothing possible is refused.
 * Progress plays no part, since a fact must be accepted whatever it does to a pin.
 */
export function checkTiming(timed: TimedPlan, faults: FaultList): void {
  checkCalendarsAndPins(timed, faults);
  for (const job of timed.jobs) if (!hasProgress(timed.plan.jobs[job.index])) checkReach(timed, job, faults);
}

/** The same for a scenario, in which pins must also allow for now and for all that has happened. */
export function checkTimingFromNow(timed: TimedPlan, faults: FaultList): void {
  for (const [machine, [first]] of checkCalendarsAndPins(timed, faults)) checkFirstPin(timed, machine, first, faults);
  for (const job of timed.jobs) checkReach(timed, job, faults);
  for (const operation of timed.operations.filter(({ actual }) => actual?.end === Infinity)) {
    const message = `${capitalise(label(timed, operation))} has more hours left than its machine's shifts give in centuries.`;
    faults.add("DOES_NOT_FIT", [...pathOf(operation), "actual"], message);
  }
}

/** Returns the operations that occupy each machine from a pinned start, in order of time. */
function checkCalendarsAndPins(timed: TimedPlan, faults: FaultList): Map<TimedMachine, TimedOperation[]> {
  for (const operation of timed.operations) {
    if (operation.options.length === 0) refuseTooLong(timed, operation, faults);
    else if (operation.pinnedStart !== undefined) checkPinIsOpen(timed, operation, faults);
  }
  const occupying = timed.operations.filter(
    ({ pinnedStart, options }) => pinnedStart !== undefined && options.length > 0 && occupies(timed, options[0]),
  );
  occupying.sort((a, b) => (a.pinnedStart ?? 0) - (b.pinnedStart ?? 0));
  const pins = groupBy(occupying, ({ options }) => timed.machines[options[0].machine]);
  for (const [machine, queue] of pins) checkPinsOnMachine(timed, machine, queue, faults);
  return pins;
}

function pathOf({ job, step }: TimedOperation): Path {
  return ["jobs", job, "operations", step];
}

function label(timed: TimedPlan, operation: TimedOperation): string {
  return describeOperation(timed.jobs[operation.job].name, operation.name);
}

function refusePin(timed: TimedPlan, operation: TimedOperation, reason: string, faults: FaultList): void {
  const place = `${quote(timed.machines[operation.options[0].machine].name)} at hour ${describeSeconds(operation.pinnedStart ?? 0)}`;
  const message = `${capitalise(label(timed, operation))} is pinned to ${place}, but ${reason}.`;
  faults.add("PIN_CONFLICT", [...pathOf(operation), "pin"], message);
}

function refuseTooLong(timed: TimedPlan, operation: TimedOperation, faults: FaultList): void {
  const pin = firmPin(operation.source);
  const reasons = operation.source.options
    .filter(({ machine }) => (pin?.machine ?? machine) === machine)
    .map((option) => {
      const needs = `${describeHours(option.hours)} hours on ${quote(option.machine)}`;
      if (operation.resumable) return `${needs}, whose shifts would take centuries to give them`;
      const longest = timed.machineByName.get(option.machine)?.calendar?.longestOpen() ?? Infinity;
      return `${needs}, whose longest open stretch is ${describeSeconds(longest)} hours`;
    });
  const advice = operation.resumable ? "" : " Make it resumable, or open a machine for longer.";
  const message = `${capitalise(label(timed, operation))} never fits: it needs ${reasons.join(", or ")}.${advice}`;
  faults.add("DOES_NOT_FIT", pathOf(operation), message);
}

function checkPinIsOpen(timed: TimedPlan, operation: TimedOperation, faults: FaultList): void {
  const { pinnedStart = 0, options, resumable } = operation;
  const { calendar } = timed.machines[options[0].machine];
  if (!calendar || pinnedStart < 0) return;
  if (calendar.earliestStart(pinnedStart, options[0].seconds, resumable) === pinnedStart) return;
  const reason =
    calendar.openBetween(pinnedStart, pinnedStart + 1) === 0
      ? "that is in the machine's downtime or outside its shifts"
      : "it would run into downtime or past the end of a shift, and it is not resumable";
  refusePin(timed, operation, reason, faults);
}

function checkPinsOnMachine(timed: TimedPlan, machine: TimedMachine, pins: TimedOperation[], faults: FaultList): void {
  const calendar = machine.calendar ?? ALWAYS_OPEN;
  const endOf = (pin: TimedOperation): number => calendar.afterOpen(pin.pinnedStart ?? 0, pin.options[0].seconds);
  let shortestOther: number | undefined;
  let previous = pins[0];
  for (const next of pins.slice(1)) {
    const [end, start] = [endOf(previous), next.pinnedStart ?? 0];
    const changeover = changeoverSeconds(machine, previous.family, next.family);
    const free = calendar.openBetween(end, start);
    const rival = `${label(timed, previous)}, pinned there from hour ${describeSeconds(previous.pinnedStart ?? 0)} to ${describeSeconds(end)}`;
    if (start < end) {
      refusePin(timed, next, `it overlaps ${rival}`, faults);
    } else if (free < changeover) {
      // Other work between the two would do away with their changeover.
      shortestOther ??= shortestUnpinned(timed, machine);
      const reason = `${TIGHT_CHANGEOVER} ${rival}, takes ${describeSeconds(changeover)} open hours and has ${describeSeconds(free)}`;
      if (shortestOther > free) refusePin(timed, next, reason, faults);
    }
    if (endOf(next) > end) previous = next;
  }
}

function checkFirstPin(timed: TimedPlan, machine: TimedMachine, pin: TimedOperation, faults: FaultList): void {
  const { work, readySecond } = machine.setup;
  const start = pin.pinnedStart ?? 0;
  const ready = firstReady(machine, pin.family);
  if (start < readySecond && work?.actual) {
    const times = `from hour ${describeSeconds(work.actual.start)} to ${describeSeconds(work.actual.end)}`;
    refusePin(timed, pin, `it overlaps ${label(timed, work)}, started there ${times}`, faults);
  } else if (start < ready && shortestUnpinned(timed, machine) > start - readySecond) {
    refusePin(timed, pin, `the machine cannot be changed over to it before hour ${describeSeconds(ready)}`, faults);
  }
}

function shortestUnpinned(timed: TimedPlan, machine: TimedMachine): number {
  let shortest = Infinity;
  for (const { pinnedStart, actual, options } of timed.operations) {
    if (pinnedStart !== undefined || actual) continue;
    for (const option of options) {
      if (option.machine === machine.index && option.seconds > 0) shortest = Math.min(shortest, option.seconds);
    }
  }
  return shortest;
}

function checkReach(timed: TimedPlan, job: TimedJob, faults: FaultList): void {
  if (job.operations.every(({ pinnedStart }) => pinnedStart === undefined)) return;
  completionAlone(timed, job, (operation, arrival) =>
    refusePin(timed, operation, `its job cannot be there before hour ${describeSeconds(arrival)}`, faults),
  );
}
