import type { FieldKey } from "../../plan/document/fields.ts";
import type { Factory } from "../../plan/document/plan.ts";
import type { Path } from "../../plan/faults/fault-list.ts";
import { firstChangeoverSeconds } from "../../plan/time/present.ts";
import type { TimedMachine, TimedPlan } from "../../plan/time/timed-plan.ts";

/** Every algorithm and bound honours these fields, or they belong to one of the features. */
type BasicField =
  | `plan.${"name" | "factories" | "routes" | "products" | "jobs"}`
  | `plan.${"carbonTaxPerTonne" | "makespanCostPerHour" | "startsAt" | "timeZone" | "columnMappings"}`
  | `factory.${"name" | "kind" | "machines"}`
  | `machine.${"name" | "energySource" | "kgCo2PerKwh" | "powerKw" | "workCentre" | "costPerHour"}`
  | `machine.${"initialFamily" | "setUpHour" | "setUpAt"}`
  | `electricity.${"kgCo2PerKwh" | "pricePerKwh" | "solarKw" | "solarPricePerKwh"}`
  | `series.${"stepHours" | "values" | "startHour" | "startsAt" | "wallClock" | "recurring"}`
  | `downtime.${"startHour" | "endHour" | "startsAt" | "endsAt"}`
  | `shift.${"days" | "startTime" | "endTime"}`
  | `changeover.${"from" | "to" | "hours"}`
  | `route.${"from" | "to" | "hours" | "cost" | "kgCo2"}`
  | `product.${"name" | "operations"}`
  | `productOperation.${string}`
  | `job.${"name" | "product" | "quantity" | "operations" | "shipsFrom" | "deliverTo" | "lastTrip"}`
  | `job.${"dueHour" | "dueAt" | "latePenaltyPerHour" | "releaseHour" | "releaseAt"}`
  | `operation.${"name" | "options" | "family" | "resumable" | "pin" | "actual"}`
  | `pin.${"machine" | "startHour" | "startsAt" | "givesWay"}`
  | `actual.${"machine" | "startHour" | "startsAt" | "endHour" | "endsAt" | "remainingHours" | "expectedHours"}`
  | `lastTrip.${"to" | "from" | "leftHour" | "leftAt"}`
  | `option.${"machine" | "workCentre" | "hours" | "setupHours" | "hoursPerPiece"}`
  | `option.${"costPerHour" | "costPerPiece" | "minimumCost" | "kgCo2PerPiece"}`;

/** A field that an algorithm or a bound may lack. A new field is one, and is refused until it is declared. */
export type Feature = Exclude<FieldKey, BasicField>;

/** The part of a plan that needs a feature. */
interface Owner {
  name: string;
  path: Path;
}

/** A machine that some option would occupy, with the families of those options. Other machines need nothing. */
type BusyMachine = TimedMachine & { families: Set<number> };

const OWNERS: Record<Feature, (timed: TimedPlan, busy: BusyMachine[]) => Owner[]> = {
  "factory.downtime": (timed, busy) => factoriesOf(timed, busy, ({ downtime }) => Boolean(downtime?.length)),
  "factory.shifts": (timed, busy) =>
    factoriesOf(timed, busy, ({ shifts }, { source }) => Boolean(shifts?.length) && !source.shifts?.length),
  "factory.electricity": (timed, busy) => factoriesOf(timed, busy, (_, { isMetered }) => isMetered),
  "machine.downtime": (timed, busy) => ownersOf(timed, busy, ({ source }) => Boolean(source.downtime?.length)),
  "machine.shifts": (timed, busy) => ownersOf(timed, busy, ({ source }) => Boolean(source.shifts?.length)),
  "machine.changeovers": (timed, busy) => ownersOf(timed, busy, needsChangeovers),
  "machine.unlimited": (timed, busy) => ownersOf(timed, busy, ({ unlimited }) => unlimited),
  "operation.waitHours": ({ operations }) =>
    operations
      .filter(({ waitHours }) => waitHours > 0)
      .map(({ name, job, step }) => ({ name, path: ["jobs", job, "operations", step] })),
};

export const FEATURES = Object.keys(OWNERS) as Feature[];

/** Each place in the plan where one of these features can change a schedule. */
export function featureUses(timed: TimedPlan, features = FEATURES): (Owner & { feature: Feature })[] {
  const busy = busyMachines(timed);
  return features.flatMap((feature) => OWNERS[feature](timed, busy).map((owner) => ({ ...owner, feature })));
}

function busyMachines(timed: TimedPlan): BusyMachine[] {
  const machines = timed.machines.map((machine) => ({ ...machine, families: new Set<number>() }));
  for (const { options, family, actual } of timed.operations) {
    for (const { machine, seconds } of options) if (seconds > 0 && !actual) machines[machine].families.add(family);
  }
  return machines.filter(({ families }) => families.size > 0);
}

function needsChangeovers(machine: BusyMachine): boolean {
  const { changeovers, families } = machine;
  return (
    [...families].some((family) => firstChangeoverSeconds(machine, family) > 0) ||
    [...changeovers].some(([from, row]) => families.has(from) && [...row.keys()].some((to) => families.has(to)))
  );
}

function factoriesOf(
  { plan }: TimedPlan,
  busy: BusyMachine[],
  needs: (factory: Factory, machine: BusyMachine) => boolean,
): Owner[] {
  const needy = busy.filter((machine) => needs(plan.factories[machine.factory], machine));
  const indexes = new Set(needy.map(({ factory }) => factory));
  return [...indexes].map((index) => ({ name: plan.factories[index].name, path: ["factories", index] }));
}

function ownersOf(timed: TimedPlan, busy: BusyMachine[], needs: (machine: BusyMachine) => boolean): Owner[] {
  return busy.filter(needs).map(({ name, factory, source }) => ({
    name,
    path: ["factories", factory, "machines", timed.plan.factories[factory].machines.indexOf(source)],
  }));
}
