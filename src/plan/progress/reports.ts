import { MachineIndex } from "../document/expand.ts";
import { twinsOf } from "../document/fields.ts";
import { openingTimesOf } from "../document/lists.ts";
import type { Actual, Job, LastTrip, Operation, PartName, Plan } from "../document/plan.ts";
import { MOST_HOURS } from "../document/plan-schema.ts";
import { capitalise, describeOperation, type FaultList, type Path } from "../faults/fault-list.ts";
import { quote } from "../faults/nearest-name.ts";
import type { WarningList } from "../faults/warning.ts";
import { describeFuture } from "../scenario/now.ts";
import { openStretchesOf } from "../time/calendar.ts";
import { clockOf, toHours, toSeconds } from "../time/clock.ts";
import { isInProgress } from "../time/present.ts";
import { lengthOf } from "../time/stretch.ts";
import { firmPin } from "../time/timed-plan.ts";
import { hasWorkedSince, type Shop, secondOf } from "./keep.ts";

/** A field that is left out stays as it was reported. With `withdraw`, the old report is forgotten first. */
export interface WorkReport extends Partial<Actual> {
  job: string;
  operation: string;
  withdraw?: boolean;
  /** Its `remainingHours` are as of this request, and are stored as the `expectedHours` that they come to. */
  countsDown?: boolean;
}

export interface DepartureReport extends Partial<LastTrip> {
  job: string;
  withdraw?: boolean;
}

export interface Reports {
  operations?: WorkReport[];
  departures?: DepartureReport[];
}

/** In seconds. */
export interface ReportTime {
  /** Undefined if nothing shows what time it is. */
  now?: number;
  /** No report may lie after this. */
  latest: number;
}

/** Where a report went in the plan, and where it stood in the request. */
export interface AppliedReport {
  planPath: (string | number)[];
  inputPath: (string | number)[];
}

/**
 * Writes reports into a valid plan, in place and in order. Applying them again changes nothing.
 * The plan may be invalid afterwards.
 */
export function applyReports(
  plan: Plan,
  { operations = [], departures = [] }: Reports,
  time: ReportTime,
  faults: FaultList,
  warnings: WarningList,
): AppliedReport[] {
  const reporter = new Reporter(plan, time, faults, warnings);
  for (const [index, report] of operations.entries()) reporter.work(report, ["operations", index]);
  for (const [index, report] of departures.entries()) reporter.departure(report, ["departures", index]);
  return reporter.applied;
}

class Reporter {
  readonly applied: AppliedReport[] = [];
  private readonly jobs: Map<string, number>;
  private readonly shop: Shop;
  private readonly machines: MachineIndex;

  constructor(
    private readonly plan: Plan,
    private readonly time: ReportTime,
    private readonly faults: FaultList,
    private readonly warnings: WarningList,
  ) {
    this.jobs = new Map(plan.jobs.map(({ name }, index) => [name, index]));
    this.shop = { clock: clockOf(plan), factories: plan.factories };
    this.machines = new MachineIndex(plan);
  }

  work(
    { job: jobName, operation: name, withdraw, countsDown, ...fields }: WorkReport,
    inputPath: AppliedReport["inputPath"],
  ): void {
    const index = this.findJob(jobName, inputPath);
    if (index === undefined) return;
    const job = this.plan.jobs[index];
    const step = job.operations.findIndex((operation) => operation.name === name);
    if (step < 0) {
      const names = job.operations.map((operation) => operation.name);
      this.faults.addUnknown(`operation of job ${quote(jobName)}`, name, names, [...inputPath, "operation"]);
      return;
    }
    const operation = job.operations[step];
    if (withdraw) delete operation.actual;
    if (this.isEmpty(fields, withdraw, inputPath)) return;

    const machine = fields.machine ?? operation.actual?.machine ?? onlyMachineOf(operation, this.machines);
    if (machine === undefined) {
      const message = `${capitalise(describeOperation(jobName, name))} has several options, so its first report must name the machine.`;
      this.faults.add("INVALID_VALUE", [...inputPath, "machine"], message);
      return;
    }
    const actual = { ...merged("actual", operation.actual, fields), machine };
    const isOver = !isInProgress(actual);
    if (isOver || (fields.expectedHours !== undefined && fields.remainingHours === undefined))
      delete actual.remainingHours;
    if (isOver) delete actual.expectedHours;
    else if (countsDown) this.countDown(actual, fields.remainingHours, inputPath);
    if (isOver && fields.remainingHours) {
      const message = `${capitalise(describeOperation(jobName, name))} has ended, so its remainingHours were not stored. To take its end back, report it again with withdraw.`;
      this.warnings.add("NOT_APPLIED", [...inputPath, "remainingHours"], message);
    }
    operation.actual = actual;
    if (job.lastTrip && hasWorkedSince(job, job.lastTrip, this.shop)) delete job.lastTrip;
    this.note("actual", fields, ["jobs", index, "operations", step, "actual"], inputPath);
  }

  departure({ job: name, withdraw, ...fields }: DepartureReport, inputPath: AppliedReport["inputPath"]): void {
    const index = this.findJob(name, inputPath);
    if (index === undefined) return;
    const job = this.plan.jobs[index];
    if (withdraw) delete job.lastTrip;
    if (this.isEmpty(fields, withdraw, inputPath)) return;

    const old = job.lastTrip;
    const isSame = old !== undefined && (fields.to ?? old.to) === old.to;
    // A departure for another place corrects the last one, unless it can only be the way back from it.
    const from = old && !isSame && fields.to === this.placeOf(job) ? { from: old.to } : {};
    const trip = (isSame ? merged("lastTrip", old, fields) : { ...from, ...fields }) as LastTrip;
    const isRetried = old?.from !== undefined && old.from === trip.to && this.leftOf(trip) < this.leftOf(old);
    if (isRetried || hasWorkedSince(job, trip, this.shop)) {
      const message = `Job ${quote(name)} has gone on since this departure, so it was not stored.`;
      this.warnings.add("NOT_APPLIED", inputPath, message);
      return;
    }
    job.lastTrip = trip;
    this.note("lastTrip", fields, ["jobs", index, "lastTrip"], inputPath);
  }

  private countDown(actual: Actual, hoursLeft: number | undefined, inputPath: Path): void {
    const { now } = this.time;
    if (hoursLeft === undefined || now === undefined) {
      const message =
        "To count down, give remainingHours, and a now unless the plan is under way by the server's clock.";
      this.faults.add("INVALID_VALUE", [...inputPath, "countsDown"], message);
      return;
    }
    const { clock, factories } = this.shop;
    const start = secondOf(actual.startHour, actual.startsAt, clock);
    const [times] = factories.flatMap((site) =>
      site.machines.filter(({ name }) => name === actual.machine).map((machine) => openingTimesOf(site, machine)),
    );
    // The validator has the words for a report that is wrong in itself.
    if (!times || start === undefined || Math.abs(start) > toSeconds(MOST_HOURS) || hoursLeft < 0) return;
    actual.expectedHours = toHours(lengthOf(openStretchesOf(times, clock, start, now)) + toSeconds(hoursLeft));
    delete actual.remainingHours;
  }

  private findJob(name: string, inputPath: Path): number | undefined {
    if (!this.jobs.has(name)) this.faults.addUnknown("job", name, this.jobs.keys(), [...inputPath, "job"]);
    return this.jobs.get(name);
  }

  private isEmpty(fields: object, withdraw: boolean | undefined, inputPath: Path): boolean {
    const isEmpty = Object.keys(fields).length === 0;
    if (isEmpty && !withdraw)
      this.faults.add("INVALID_VALUE", inputPath, "This report says nothing. Give a time, or withdraw.");
    return isEmpty;
  }

  /** Refuses the given moments that lie in the future. */
  private note(
    part: PartName,
    fields: Record<string, unknown>,
    ...[planPath, inputPath]: AppliedReport["planPath"][]
  ): void {
    this.applied.push({ planPath, inputPath });
    for (const [hourField, dateField] of twinsOf(part)) {
      const second = secondOf(fields[hourField], fields[dateField], this.shop.clock) ?? -Infinity;
      if (second <= this.time.latest) continue;
      const field = fields[hourField] === undefined ? dateField : hourField;
      const message = describeFuture(this.plan, { second, path: [...planPath, field] }, this.time.latest);
      this.faults.add("INVALID_VALUE", [...inputPath, field], message);
    }
  }

  private leftOf({ leftHour, leftAt }: LastTrip): number {
    return secondOf(leftHour, leftAt, this.shop.clock) ?? Infinity;
  }

  /** The factory of its last reported work, or else the one that it ships from. */
  private placeOf({ operations, shipsFrom }: Job): string | undefined {
    const machine = operations.findLast(({ actual }) => actual)?.actual?.machine;
    return this.plan.factories.find(({ machines }) => machines.some(({ name }) => name === machine))?.name ?? shipsFrom;
  }
}

function onlyMachineOf(operation: Operation, index: MachineIndex): string | undefined {
  const machines = index.machinesOf(operation.options).flat();
  return machines.length === 1 ? machines[0].name : firmPin(operation)?.machine;
}

/** An hour and a date-time are two ways to give one moment, so either replaces both. */
function merged<Part extends object>(part: PartName, old: Part | undefined, fields: Partial<Part>): Partial<Part> {
  const replaced = twinsOf(part).filter((twins) => twins.some((field) => Object(fields)[field] !== undefined));
  const kept = Object.entries(old ?? {}).filter(([field]) => !replaced.flat().includes(field));
  return { ...Object.fromEntries(kept), ...fields };
}
