import { MachineIndex } from "../document/expand.ts";
import { groupBy } from "../document/lists.ts";
import type { GivenPlan } from "../document/plan.ts";
import {
  capitalise,
  describeHours,
  describeMoment,
  describeOperation,
  describeSeconds,
  type Path,
} from "../faults/fault-list.ts";
import { quote } from "../faults/nearest-name.ts";
import { DOUBT_CODES, type DoubtCode, type Warn, type Warning, type WarningCode } from "../faults/warning.ts";
import { completionAlone } from "../time/alone.ts";
import { toHours, toMoment } from "../time/clock.ts";
import type { TimedJob, TimedOperation, TimedPlan } from "../time/timed-plan.ts";
import { atProduct } from "./draft.ts";
import { doubtElectricity } from "./electricity-doubts.ts";
import { type Step, stepsOf } from "./steps.ts";

/** Of each kind. An order book tends to repeat one habit on every row. */
const MOST_LISTED = 5;

const MORE: Record<DoubtCode, string> = {
  NO_PENALTY: "jobs with a due time and no penalty",
  DATE_WITHOUT_TIME: "jobs that are due on a date with no time",
  SIMILAR_FAMILY: "families that differ from another only in case or spacing",
  NO_FAMILY: "operations with no family on a machine with changeovers",
  FITS_RARELY: "options that fit only when the clocks change",
  ALWAYS_LATE: "jobs that are late even with the shop to themselves",
  UNUSED_FACTOR: "metered machines whose own factor is not used",
  UNUSED_ELECTRICITY: "cases of electricity that is not used",
  DOUBTFUL_UNIT: "prices or carbon factors that seem to be in another unit",
};

export function isDoubt(code: WarningCode): code is DoubtCode {
  return DOUBT_CODES.some((each) => each === code);
}

/** What is valid, but probably not meant. `timed` is made from `plan`, perhaps with what-ifs and history. */
export function doubtsAbout(plan: GivenPlan, timed: TimedPlan): Warning[] {
  const doubts: Warning[] = [];
  const warn: Warn = (code, path, message) =>
    doubts.push(atProduct({ code, message, path: path.map(String) }, plan.jobs));
  for (const job of timed.jobs) {
    checkDueTime(timed, job, warn);
    for (const operation of job.operations) checkFit(timed, operation, warn);
  }
  const steps = stepsOf(plan);
  checkSpellings(plan, steps, warn);
  checkFamilies(plan, steps, warn);
  doubtElectricity(plan, timed, warn);
  return doubts;
}

/** Keeps the first few doubts of each kind, and counts the rest. Other warnings all stay, and come first. */
export function condensed(warnings: Warning[]): Warning[] {
  const byCode = groupBy(warnings, ({ code }) => code);
  const doubts = DOUBT_CODES.flatMap((code): Warning[] => {
    const all = byCode.get(code) ?? [];
    if (all.length <= MOST_LISTED + 1) return all;
    const message = `There are ${all.length - MOST_LISTED} more ${MORE[code]}.`;
    return [...all.slice(0, MOST_LISTED), { code, message, path: [] }];
  });
  return [...warnings.filter(({ code }) => !isDoubt(code)), ...doubts];
}

function checkDueTime(timed: TimedPlan, job: TimedJob, warn: Warn): void {
  if (job.dueHour === Infinity) return;
  const { dueAt } = timed.plan.jobs[job.index];
  const [subject, path] = [`Job ${quote(job.name)}`, ["jobs", job.index]];
  if (dueAt !== undefined && !dueAt.includes("T")) {
    const message = `${subject} is due on ${dueAt} with no time, which means 00:00, the start of that day. To allow the whole day, give ${dueAt}T23:59.`;
    warn("DATE_WITHOUT_TIME", [...path, "dueAt"], message);
  }
  // Nothing that a run decides can change the lateness of a job whose last operation has started.
  if (job.position.ending) return;
  if (job.latePenaltyPerHour === 0) {
    const message = `${subject} has a due time but no late penalty, so nothing is spent to keep it on time. Give it a latePenaltyPerHour.`;
    warn("NO_PENALTY", [...path, "latePenaltyPerHour"], message);
  }
  const completionHour = completionAlone(timed, job) ?? -Infinity;
  if (completionHour < Infinity && toMoment(completionHour) > toMoment(job.dueHour)) {
    const lateHours = Number((completionHour - job.dueHour).toPrecision(4));
    const message = `${subject} is late even with the shop to itself. It cannot be complete before ${describeMoment(completionHour, timed.clock)}, which is ${describeHours(lateHours)} h after it is due.`;
    warn("ALWAYS_LATE", [...path, dueAt === undefined ? "dueHour" : "dueAt"], message);
  }
}

function checkFit(timed: TimedPlan, { job, step, name, options, resumable, actual }: TimedOperation, warn: Warn): void {
  if (resumable || actual) return;
  for (const { machine, seconds, hours } of options) {
    const { calendar, openingTimes, name: machineName } = timed.machines[machine];
    if (!calendar || seconds <= calendar.longestUsual || openingTimes.extraOpen) continue;
    const start = calendar.earliestStart(timed.now, seconds, false);
    const when = start < Infinity ? `, next from ${describeMoment(toHours(start), timed.clock)}` : "";
    const message = `${capitalise(describeOperation(timed.jobs[job].name, name))} needs ${describeHours(hours)} hours on ${quote(machineName)}, whose longest open stretch is ${describeSeconds(calendar.longestUsual)} hours. It fits there only when the clocks change${when}. Make it resumable, or open the machine for longer.`;
    warn("FITS_RARELY", ["jobs", job, "operations", step], message);
  }
}

/** The same for two families that differ only in case or spacing. */
export function lookOf(family: string): string {
  return family.normalize("NFKC").toLowerCase().replace(/\s/g, "");
}

/** The spelling that comes first counts as the right one, and the changeovers come first. */
function checkSpellings({ factories }: GivenPlan, steps: Step[], warn: Warn): void {
  const firstByLook = new Map<string, string>();
  const firstBySpelling = new Map<string, string>();
  const check = (family: string | undefined, path: Path, owner: () => string): void => {
    if (family === undefined) return;
    if (!firstBySpelling.has(family)) {
      const look = lookOf(family);
      if (!firstByLook.has(look)) firstByLook.set(look, family);
      firstBySpelling.set(family, firstByLook.get(look) ?? family);
    }
    const first = firstBySpelling.get(family) ?? family;
    if (first === family) return;
    const message = `The family ${quote(family)} of ${owner()} differs from ${quote(first)} only in case or spacing. They count as two families, so the changeovers of one do not hold for the other.`;
    warn("SIMILAR_FAMILY", path, message);
  };
  const machines = factories.flatMap(({ machines }, factory) =>
    machines.map((machine, index) => ({ machine, path: ["factories", factory, "machines", index] })),
  );
  for (const { machine, path } of machines) {
    for (const [index, changeover] of machine.changeovers?.entries() ?? []) {
      for (const end of ["from", "to"] as const)
        check(changeover[end], [...path, "changeovers", index, end], () => `a changeover of ${quote(machine.name)}`);
    }
  }
  for (const { operation, path, label } of steps)
    check(operation.family, [...path, "family"], () => `operation ${label()}`);
  for (const { machine, path } of machines)
    check(machine.initialFamily, [...path, "initialFamily"], () => `machine ${quote(machine.name)}`);
}

function checkFamilies(plan: GivenPlan, steps: Step[], warn: Warn): void {
  const index = new MachineIndex(plan);
  if (![...index.byName.values()].some(({ changeovers }) => changeovers?.length)) return;
  for (const { operation, path, label } of steps) {
    if (operation.family !== undefined || operation.actual) continue;
    const machine = index
      .machinesOf(operation.options)
      .flatMap((machines, place) => (operation.options[place].hours === 0 ? [] : machines))
      .find(({ changeovers }) => changeovers?.some(({ hours }) => hours > 0));
    if (!machine) continue;
    const message = `Operation ${label()} has no family, and can run on ${quote(machine.name)}, which has changeovers. No changeover is planned before or after it there. Give it a family.`;
    warn("NO_FAMILY", [...path, "family"], message);
  }
}
