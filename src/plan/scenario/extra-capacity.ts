import { z } from "zod";
import { machinesOf, openingTimesOf } from "../document/lists.ts";
import type { DateTimeText, ExpandedOperation, ExpandedPlan, Factory } from "../document/plan.ts";
import { PART_SCHEMAS } from "../document/plan-schema.ts";
import type { SettledMachine } from "../document/settled.ts";
import type { FaultList, Path } from "../faults/fault-list.ts";
import { quote } from "../faults/nearest-name.ts";
import type { WarningList } from "../faults/warning.ts";
import { openStretchesOf } from "../time/calendar.ts";
import { clockOf, toMoment } from "../time/clock.ts";
import { lengthOf } from "../time/stretch.ts";
import { MomentReader } from "../validation/date-faults.ts";

/** A stretch in which a machine, or each machine of a work centre, is open whatever its shifts and downtime say. */
export interface ExtraOpenTime {
  machine?: string;
  workCentre?: string;
  startHour?: number;
  startsAt?: DateTimeText;
  endHour?: number;
  endsAt?: DateTimeText;
}

/** One more machine, with the calendar, rates and options of the one that it is `like`. */
export interface ExtraMachine {
  like: string;
  /** By default that one's name and " (extra)". */
  name?: string;
}

export interface ExtraCapacity {
  extraOpenTime?: ExtraOpenTime[];
  extraMachines?: ExtraMachine[];
}

/** Each extra machine copies its model's options, so these keep a scenario near the size of its plan. */
const MOST_EXTRA_MACHINES = 20;
const MOST_EXTRA_STRETCHES = 1000;

const { name } = PART_SCHEMAS.machine.shape;

export const extraCapacityFields = {
  extraOpenTime: z
    .array(PART_SCHEMAS.downtime.extend({ machine: name.optional(), workCentre: name.optional() }))
    .max(MOST_EXTRA_STRETCHES)
    .optional(),
  extraMachines: z
    .array(z.strictObject({ like: name, name: name.optional() }))
    .max(MOST_EXTRA_MACHINES)
    .optional(),
};

export function hasExtraCapacity({ extraOpenTime, extraMachines }: ExtraCapacity): boolean {
  return Boolean(extraOpenTime?.length || extraMachines?.length);
}

/** The machines come first, so that open time can name them. */
export function withExtraCapacity(
  plan: ExpandedPlan,
  { extraMachines = [], extraOpenTime = [] }: ExtraCapacity,
  faults: FaultList,
  warnings: WarningList,
): ExpandedPlan {
  let larger = plan;
  for (const [index, extra] of extraMachines.entries()) {
    larger = withMachine(larger, extra, ["extraMachines", index], faults, warnings);
  }
  for (const [index, extra] of extraOpenTime.entries()) {
    larger = withOpenTime(larger, extra, ["extraOpenTime", index], faults, warnings);
  }
  return larger;
}

function withMachine(
  plan: ExpandedPlan,
  { like, name }: ExtraMachine,
  path: Path,
  faults: FaultList,
  warnings: WarningList,
): ExpandedPlan {
  const machines = new Map(machinesOf(plan).map((machine) => [machine.name, machine]));
  const model = machines.get(like);
  if (!model) faults.addUnknown("machine", like, machines.keys(), [...path, "like"]);
  const isTaken = name !== undefined && machines.has(name);
  if (isTaken) faults.add("DUPLICATE_NAME", [...path, "name"], `There is a machine named ${quote(name)} already.`);
  if (!model || isTaken) return plan;
  if (model.unlimited) {
    warnings.add("NOT_APPLIED", path, `${quote(like)} runs any number of operations at once, so another adds nothing.`);
  }

  let own = name ?? `${like} (extra)`;
  for (let count = 2; machines.has(own); count++) own = `${like} (extra ${count})`;
  // A new machine is set up for nothing.
  const { initialFamily, setUpHour, setUpAt, ...terms } = model;
  const withOption = (operation: ExpandedOperation): ExpandedOperation => {
    const option = operation.options.find(({ machine }) => machine === like);
    return option ? { ...operation, options: [...operation.options, { ...option, machine: own }] } : operation;
  };
  return {
    ...plan,
    factories: plan.factories.map((factory) =>
      factory.machines.includes(model)
        ? { ...factory, machines: [...factory.machines, { ...terms, name: own }] }
        : factory,
    ),
    jobs: plan.jobs.map((job) => ({ ...job, operations: job.operations.map(withOption) })),
  };
}

function withOpenTime(
  plan: ExpandedPlan,
  extra: ExtraOpenTime,
  path: Path,
  faults: FaultList,
  warnings: WarningList,
): ExpandedPlan {
  const moments = new MomentReader(plan, faults);
  const startHour = moments.required({ ...extra }, "startHour", "startsAt", path);
  const endHour = moments.required({ ...extra }, "endHour", "endsAt", path);
  const names = namedBy(plan, extra, path, faults);
  if (startHour === undefined || endHour === undefined || names.size === 0) return plan;
  const [start, end] = [toMoment(startHour), toMoment(endHour)];
  if (end <= start) {
    faults.add(
      "INVALID_VALUE",
      [...path, extra.endsAt === undefined ? "endHour" : "endsAt"],
      "Open time must end after it starts.",
    );
    return plan;
  }

  const clock = clockOf(plan);
  let isGain = false;
  const opened = (factory: Factory, machine: SettledMachine): SettledMachine => {
    const from = Math.max(0, start);
    isGain ||= lengthOf(openStretchesOf(openingTimesOf(factory, machine), clock, from, end)) < end - from;
    return { ...machine, extraOpen: [...(machine.extraOpen ?? []), { startHour, endHour }] };
  };
  const factories = plan.factories.map((factory) => ({
    ...factory,
    machines: factory.machines.map((machine) => (names.has(machine.name) ? opened(factory, machine) : machine)),
  }));
  if (!isGain) {
    const subject = quote(extra.machine ?? extra.workCentre ?? "");
    const cause = end <= 0 ? "That is before the plan begins" : `${subject} is open then anyway`;
    warnings.add("NOT_APPLIED", path, `${cause}, so the extra open time adds nothing.`);
  }
  return { ...plan, factories };
}

function namedBy(
  plan: ExpandedPlan,
  { machine, workCentre }: ExtraOpenTime,
  path: Path,
  faults: FaultList,
): Set<string> {
  if ((machine === undefined) === (workCentre === undefined)) {
    faults.add("INVALID_VALUE", [...path, "machine"], "Give machine or workCentre, and not both.");
    return new Set();
  }
  const all = machinesOf(plan);
  const field = machine === undefined ? "workCentre" : "name";
  const found = all.filter((each) => each[field] === (machine ?? workCentre));
  if (found.length === 0) {
    const [kind, key] = machine === undefined ? ["work centre", "workCentre"] : ["machine", "machine"];
    faults.addUnknown(kind, machine ?? workCentre ?? "", new Set(all.flatMap((each) => each[field] ?? [])), [
      ...path,
      key,
    ]);
  }
  return new Set(found.map(({ name }) => name));
}
