import { MachineIndex } from "../plan/document/expand.ts";
import type { DateTimeText, Operation, Pin, Plan } from "../plan/document/plan.ts";
import { PART_SCHEMAS } from "../plan/document/plan-schema.ts";
import type { Schedule } from "../plan/document/schedule.ts";
import { type Fault, InputError, throwFaults } from "../plan/faults/fault.ts";
import { capitalise, describeHours, describeOperation, describeSeconds, FaultList } from "../plan/faults/fault-list.ts";
import { quote } from "../plan/faults/nearest-name.ts";
import { checkShape } from "../plan/faults/shape-faults.ts";
import { checkedSchedule } from "../plan/referee/price.ts";
import { prepareScenario, type Scenario, type ScenarioRequest } from "../plan/scenario/scenario.ts";
import { toMoment } from "../plan/time/clock.ts";
import { firmPin, timePlan } from "../plan/time/timed-plan.ts";
import { MomentReader } from "../plan/validation/date-faults.ts";
import { checkTimingFromNow } from "../plan/validation/timing-faults.ts";
import { holdWork } from "../solver/prepare.ts";

/** An earlier schedule as it can still go without a search: delayed work slips in order, and new jobs fill gaps. */
export interface Outlook {
  scenario: Scenario;
  schedule: Schedule;
  /** The plan that it keeps, which lacks the pinned starts that can no longer be kept. */
  plan: Plan;
  /** Why those cannot. */
  brokenRules: Fault[];
}

export interface TrialPin {
  job: string;
  operation: string;
  machine: string;
  startHour?: number;
  startsAt?: DateTimeText;
}

type Followed = Pick<Outlook, "scenario" | "schedule">;

/** Undefined if it would miss a pin. A carbon cap is left aside, as only a search can keep one. */
export function followOn(present: Scenario): Followed | undefined {
  const { holding, ...scenario } = holdWork({ ...present, carbonCapKg: undefined }, 0);
  return holding && { scenario, schedule: checkedSchedule(scenario, holding) };
}

/** A late step can make a pin impossible, and the planner then needs the outlook most. So it lets go of such pins. */
export function outlookOf(given: Plan, request: ScenarioRequest): Outlook {
  const brokenRules: Fault[] = [];
  for (let plan = given; ; ) {
    const outcome = keepingPins(plan, request);
    if (!Array.isArray(outcome)) return { ...outcome, plan, brokenRules };
    brokenRules.push(...outcome);
    const places = new Set(outcome.map(({ path }) => `${path[1]} ${path[3]}`));
    let count = 0;
    plan = repinned(plan, (operation, job, step) => {
      if (!hasFirmStart(operation) || !places.has(`${job} ${step}`)) return operation.pin;
      count++;
      return { machine: operation.pin.machine };
    });
    if (count === 0) throw new InputError(outcome);
  }
}

/** The outlook with more pins, or else the rules that they break. Throws an InputError for a name that is not known. */
export function outlookWith(base: Outlook, request: ScenarioRequest, pins: TrialPin[]): Outlook | Fault[] {
  const [faults, broken] = [new FaultList(), new FaultList()];
  const wanted = new Map(pins.map((pin, index) => readPin(base, pin, ["pins", index], faults, broken)));
  throwFaults(faults.toArray());
  if (broken.count > 0) return broken.toArray();
  const plan = repinned(base.plan, (operation) => wanted.get(operation) ?? operation.pin);
  const outcome = keepingPins(plan, request);
  return Array.isArray(outcome) ? outcome : { ...outcome, plan, brokenRules: [] };
}

function keepingPins(plan: Plan, request: ScenarioRequest): Followed | Fault[] {
  try {
    const scenario = prepareScenario(plan, request);
    const faults = new FaultList();
    // A scenario without a past takes its pins as validated, which these may not be.
    if (scenario.nowHour === 0) checkTimingFromNow(timePlan(scenario.plan), faults);
    throwFaults(faults.toArray());
    return followOn(scenario) ?? missedPins(plan, scenario, request);
  } catch (error) {
    const isOfPins = ({ code }: Fault): boolean => ["PIN_CONFLICT", "DOES_NOT_FIT", "NO_OPTION"].includes(code);
    if (error instanceof InputError && error.faults.every(isOfPins)) return error.faults;
    throw error;
  }
}

function hasFirmStart(operation: Operation): operation is Operation & { pin: Pin } {
  const pin = firmPin(operation);
  return !operation.actual && (pin?.startHour ?? pin?.startsAt) !== undefined;
}

/** Each pin could be kept by itself, but not beside the other work. Letting them give way shows which are at fault. */
function missedPins(plan: Plan, scenario: Scenario, request: ScenarioRequest): Followed | Fault[] {
  const timed = timePlan(scenario.plan);
  const loose = repinned(plan, (operation, job, step) =>
    hasFirmStart(operation) && timed.jobs[job].operations[step].pinnedStart !== undefined
      ? { ...operation.pin, givesWay: true }
      : operation.pin,
  );
  const followed = followOn(prepareScenario(loose, request));
  if (!followed) return [{ code: "PIN_CONFLICT", message: "No way was found to fit all the work in.", path: [] }];
  const faults = timed.operations.flatMap(({ index, job, step, name, pinnedStart }): Fault[] => {
    const { startHour } = followed.schedule.operations[index];
    if (pinnedStart === undefined || pinnedStart === toMoment(startHour)) return [];
    const message = `${capitalise(describeOperation(timed.jobs[job].name, name))} is pinned to hour ${describeSeconds(pinnedStart)}, but no way was found to get the work before it done by then. It could start at hour ${describeHours(startHour)}.`;
    return [{ code: "PIN_CONFLICT", message, path: ["jobs", job, "operations", step, "pin"].map(String) }];
  });
  return faults.length > 0 ? faults : followed;
}

function repinned(plan: Plan, pinOf: (operation: Operation, job: number, step: number) => Pin | undefined): Plan {
  const jobs = plan.jobs.map((job, index) => ({
    ...job,
    operations: job.operations.map((operation, step) => {
      const pin = pinOf(operation, index, step);
      return pin === operation.pin ? operation : { ...operation, pin };
    }),
  }));
  return { ...plan, jobs };
}

function readPin(
  { plan, scenario: { nowHour } }: Outlook,
  { job: jobName, operation: name, ...place }: TrialPin,
  path: (string | number)[],
  faults: FaultList,
  broken: FaultList,
): [Operation | undefined, Pin] {
  const namesOf = (parts: { name: string }[]): string[] => parts.map((part) => part.name);
  const job = plan.jobs.find((each) => each.name === jobName);
  const operation = job?.operations.find((each) => each.name === name);
  if (!job) faults.addUnknown("job", jobName, namesOf(plan.jobs), [...path, "job"]);
  else if (!operation)
    faults.addUnknown(`operation of job ${quote(jobName)}`, name, namesOf(job.operations), [...path, "operation"]);
  if (!operation || !checkShape(PART_SCHEMAS.pin, place, faults, path)) return [undefined, place];

  const startHour = new MomentReader(plan, faults).optional(place, "startHour", "startsAt", path);
  const machines = namesOf(new MachineIndex(plan).machinesOf(operation.options).flat());
  const breaks = (complaint: string): void =>
    broken.add("RULE_BROKEN", path, `${capitalise(describeOperation(jobName, name))} ${complaint}.`);
  if (operation.actual) breaks("is reported to have started");
  else if (!machines.includes(place.machine))
    breaks(`cannot run on ${quote(place.machine)}, only on ${machines.map(quote).join(" or ")}`);
  else if (startHour !== undefined && toMoment(startHour) < toMoment(nowHour))
    breaks(`would start before now, which is hour ${describeHours(nowHour)}`);
  return [operation, place];
}
