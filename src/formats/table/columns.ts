import type { SeriesField } from "../../plan/document/electricity.ts";
import type { FieldKey } from "../../plan/document/fields.ts";
import type { PartName } from "../../plan/document/plan.ts";

/** These have no column. They follow from the row that a part stands on, and from the names in that row. */
type NestingKey =
  | `plan.${"factories" | "routes" | "products" | "jobs"}`
  | `factory.${"machines" | "downtime" | "shifts" | "electricity"}`
  | `electricity.${SeriesField}`
  | `machine.${"downtime" | "shifts" | "changeovers"}`
  | `job.${"operations" | "lastTrip"}`
  | `operation.${"options" | "pin" | "actual"}`
  | `option.${"machine" | "workCentre"}`
  | `product.${"name" | "operations"}`
  // A product's operations have the columns of a job's.
  | `productOperation.${string}`;

type ColumnKey = Exclude<FieldKey, NestingKey> | "operation.step" | "series.kind";
type Definition = [title: string, type: ValueType, meaning: string, aliases?: string];

export type ValueType =
  | "name"
  | "text"
  | "list"
  | "number"
  | "count"
  | "percent"
  | "power"
  | "money"
  | "hours"
  | "step"
  | "dateTime"
  | "timeOfDay"
  | "days"
  | "yesNo"
  | "basis"
  | "factoryKind"
  | "seriesKind"
  | "energySource";

/** An "extra" is a column that tables have and plans do not. It is read into the fields of other parts. */
export type ColumnPart = PartName | "extra";

export interface Column {
  /** `part.field`, where the field is the plan document's. */
  key: string;
  part: ColumnPart;
  field: string;
  title: string;
  type: ValueType;
  /** For the guide in our workbooks. */
  meaning: string;
  /** Other headings that mean the same on any sheet. */
  aliases: string[];
}

const IN_HOURS = "in hours from the plan's start.";

// One vocabulary serves every sheet and the flat CSV, so titles are unique.
// biome-ignore format: one column a line reads as the table that it is
const DEFINITIONS: Record<ColumnKey, Definition> = {
  "plan.name": ["Plan", "name", "The plan's name. Without it, the file's name is used.", "plan name"],
  "plan.carbonTaxPerTonne": ["Carbon tax per tonne", "money", "The price of a tonne of CO2e. Without it, 0.", "carbon tax, carbon price, carbon price per tonne"],
  "plan.makespanCostPerHour": ["Makespan cost per hour", "money", "What each hour costs until the last job is complete.", "makespan cost"],
  "plan.startsAt": ["Plan starts at", "dateTime", "The date and time of hour 0. Without it, a plan with dates or shifts starts today.", "plan start, starts at"],
  "plan.timeZone": ["Time zone", "name", "Where dates and shifts are meant, such as Europe/Berlin."],
  "plan.columnMappings": ["Column mappings", "list", "How the headings of this plan's files are read. Greenshop keeps it up."],
  "factory.name": ["Factory", "name", "Your own plant or a subcontractor. Without any, there is one in-house factory.", "factory name, plant, site"],
  "factory.kind": ["Factory kind", "factoryKind", "Once for each factory: In-house or Subcontractor.", "kind, factory type"],
  "machine.name": ["Machine", "name", "Required. A name that no other machine in the plan has.", "machine name, machine id, resource"],
  "machine.energySource": ["Energy source", "energySource", "Solar, Wind, Gas, Coal, Coal and gas, or Grid. Give it for all machines or for none.", "energy"],
  "machine.kgCo2PerKwh": ["kg CO2 per kWh", "number", "Required for Grid, unless the factory has electricity series. The other sources have a default.", "kg co2e per kwh, emission factor"],
  "machine.powerKw": ["Power kW", "power", "What the machine draws while it works. Give it for all machines or for none.", "power, kw"],
  "machine.workCentre": ["Work centre", "name", "Machines with the same work centre can be named as one in an operation.", "work center"],
  "machine.costPerHour": ["Machine cost per hour", "money", "The rate of each operation on this machine that has none of its own.", "machine rate"],
  "machine.unlimited": ["Unlimited", "yesNo", "Yes if it takes any number of jobs at once, as an outside service does."],
  "machine.initialFamily": ["Initial family", "name", "What the machine is set up for, unless its reported work says otherwise.", "set up for"],
  "machine.setUpHour": ["Set up hour", "hours", `When that setup was known, ${IN_HOURS} Work that had ended by then does not change it.`],
  "machine.setUpAt": ["Set up at", "dateTime", "When that setup was known, as a date and time."],
  "job.name": ["Job", "name", "Required. A name that no other job has.", "job name, job id, job no, job number, order, order no, order number, work order"],
  "job.product": ["Product", "name", "A name from the sheet Products. A job without operations of its own gets that product's."],
  "job.quantity": ["Quantity", "count", "The number of pieces. Without it, 1.", "qty"],
  "job.dueHour": ["Due hour", "hours", `When the job is due, ${IN_HOURS} With no due time it is never late.`, "due"],
  "job.dueAt": ["Due at", "dateTime", "When the job is due, as a date and time. A date alone means the end of that day.", "due date, deadline"],
  "job.latePenaltyPerHour": ["Late penalty per hour", "money", "What each hour of lateness costs.", "late penalty, penalty, penalty per hour"],
  "job.releaseHour": ["Release hour", "hours", `The job's earliest start, ${IN_HOURS}`, "release"],
  "job.releaseAt": ["Release at", "dateTime", "The job's earliest start, as a date and time.", "release date"],
  "job.shipsFrom": ["Ships from", "name", "The factory where the material lies."],
  "job.deliverTo": ["Deliver to", "name", "The factory that the finished job must reach."],
  "lastTrip.to": ["Sent to", "name", "The factory that the job has left for since its last reported operation."],
  "lastTrip.from": ["Sent from", "name", "Only if the job had already left the place of its last reported work."],
  "lastTrip.leftHour": ["Left hour", "hours", `When it left, ${IN_HOURS}`],
  "lastTrip.leftAt": ["Left at", "dateTime", "When it left, as a date and time."],
  "operation.step": ["Step", "step", "The operation's place in its job, such as 10, 20, 30. Without it, rows count in order.", "step no, step number, sequence, seq, operation no, operation number, op no"],
  "operation.name": ["Operation", "name", "A name within the job. Give an operation one row for each machine or work centre that can do it.", "operation name, op"],
  "option.hours": ["Hours", "hours", "How long the whole job takes here: 1.5 or 1:30. Give this, or the next two."],
  "option.setupHours": ["Setup hours", "hours", "The part of the time that does not depend on the quantity."],
  "option.hoursPerPiece": ["Hours per piece", "hours", "The time for each piece, on top of the setup: 0.05, 0:03 or 3 min."],
  "option.costPerHour": ["Cost per hour", "money", "What an hour of this operation costs. Without it, the machine's rate holds.", "hourly rate, hourly cost, rate per hour, rate"],
  "option.costPerPiece": ["Cost per piece", "money", "What each piece costs, on top of the hours.", "price per piece"],
  "option.minimumCost": ["Minimum cost", "money", "The least that the operation costs.", "minimum charge"],
  "option.kgCo2PerPiece": ["kg CO2 per piece", "number", "What each piece emits, on top of the machine's power.", "kg co2e per piece"],
  "operation.family": ["Family", "name", "Operations of two families can need a changeover between them.", "setup family"],
  "operation.resumable": ["Resumable", "yesNo", "Yes if it may pause while the machine is closed."],
  "operation.waitHours": ["Wait hours", "hours", "How long the job rests afterwards, such as to dry or cool. It needs no machine."],
  "pin.machine": ["Pinned machine", "name", "Fixes the operation to this machine.", "pin machine, pin"],
  "pin.startHour": ["Pinned start hour", "hours", `Also fixes its start, ${IN_HOURS}`, "pin start hour, pinned start, pin start"],
  "pin.startsAt": ["Pinned start at", "dateTime", "Also fixes its start, as a date and time.", "pin starts at"],
  "pin.givesWay": ["Pin gives way", "yesNo", "Yes if a run may let go of the pin when it cannot be kept."],
  "actual.machine": ["Actual machine", "name", "Once the operation has started: where it really runs."],
  "actual.startHour": ["Actual start hour", "hours", `When it really started, ${IN_HOURS}`, "actual start"],
  "actual.startsAt": ["Actual start at", "dateTime", "When it really started, as a date and time."],
  "actual.endHour": ["Actual end hour", "hours", `When it really ended, ${IN_HOURS} With no end it is in progress.`, "actual end"],
  "actual.endsAt": ["Actual end at", "dateTime", "When it really ended, as a date and time."],
  "actual.remainingHours": ["Remaining hours", "hours", "The open hours that work in progress still needs from now.", "hours left"],
  "actual.expectedHours": ["Actual expected hours", "hours", "The open hours that work in progress is expected to need from its start."],
  "route.from": ["Route from", "name", "Required. A factory. The route holds both ways unless the reverse is listed.", "from factory"],
  "route.to": ["Route to", "name", "Required. Another factory.", "to factory"],
  "route.hours": ["Route hours", "hours", "Required. How long a trip takes.", "transport hours, travel hours"],
  "route.cost": ["Route cost", "money", "What a trip costs.", "transport cost"],
  "route.kgCo2": ["Route kg CO2", "number", "What a trip emits.", "transport kg co2"],
  "shift.days": ["Shift days", "days", "Required. The days on which it starts: Mon-Fri, or Sat, Sun. A machine with no shifts has its factory's, or is always open."],
  "shift.startTime": ["Shift start", "timeOfDay", "Required. A time of day, such as 06:00."],
  "shift.endTime": ["Shift end", "timeOfDay", "Required. An end that is not after the start is on the next day."],
  "downtime.startHour": ["Downtime start hour", "hours", `When the machine or factory stops, ${IN_HOURS}`, "downtime start"],
  "downtime.endHour": ["Downtime end hour", "hours", `When it is back, ${IN_HOURS}`, "downtime end"],
  "downtime.startsAt": ["Downtime starts at", "dateTime", "When the machine or factory stops, as a date and time."],
  "downtime.endsAt": ["Downtime ends at", "dateTime", "When it is back, as a date and time."],
  "changeover.from": ["Changeover from", "name", "Required. The family of the earlier operation.", "from family"],
  "changeover.to": ["Changeover to", "name", "Required. The family of the later operation.", "to family"],
  "changeover.hours": ["Changeover hours", "hours", "Required. The open hours that the machine needs between them."],
  "series.kind": ["Electricity series", "seriesKind", "Required on a series' first row: Carbon, Price or Solar. A factory that has any needs Carbon."],
  "series.values": ["Series value", "money", "Required. One on each row, in order of time, with no gap: kg CO2 per kWh, the price of a kWh, or the roof's kW. They repeat."],
  "series.stepHours": ["Series step hours", "hours", "Required once for each series. How long each value holds: 1, 0.25 or 15 min."],
  "series.startHour": ["Series start hour", "hours", `When the first value begins, ${IN_HOURS} With no start, 0.`],
  "series.startsAt": ["Series starts at", "dateTime", "When the first value begins, as a date and time."],
  "series.wallClock": ["Series wall clock", "yesNo", "Yes if the steps follow the local clock when it changes, as a tariff's do."],
  "series.recurring": ["Series recurring", "yesNo", "Yes if it is meant to repeat although it has a date, as a typical year is."],
  "electricity.solarPricePerKwh": ["Solar price per kWh", "money", "Once for each factory: what selling the roof's power would have earned."],
};

// biome-ignore format: as above
const EXTRAS: Record<`extra.${string}`, Definition> = {
  "extra.runTime": ["Run time", "hours", "A time that is for each piece or for the whole job.", "processing time, processing hours, run hours"],
  "extra.duration": ["Duration", "hours", "Likewise, but more likely for the whole job."],
  "extra.totalTime": ["Total hours", "hours", "The time for the whole job, with its setup."],
  "extra.teardown": ["Teardown hours", "hours", "Adds to the setup."],
  "extra.unit": ["Time unit", "text", "The unit of the times in its row: h, min or s."],
  "extra.baseQuantity": ["Base quantity", "count", "The number of pieces that the run time is for."],
  "extra.fixedTime": ["Fixed time", "yesNo", "Yes if this row's time for each piece is in fact for the whole job."],
  "extra.basis": ["Time basis", "basis", "Whether this row's time is per piece or per batch."],
  "extra.otherMachines": ["Alternative machines", "name", "Other machines that take the same time."],
  "extra.description": ["Description", "text", "Shows whether two rows with one step are different work."],
  "extra.priority": ["Priority", "text", "Scales the penalty that is assumed where the file has none. Of numbers, 1 is the most urgent."],
  "extra.weight": ["Priority weight", "number", "In place of a priority, where a higher number is more urgent."],
  "extra.status": ["Status", "text", "Such as Done, In progress or Cancelled."],
  "extra.jobStatus": ["Job status", "text", "That of the whole job, beside those of its operations."],
  "extra.done": ["Done", "yesNo", "Yes if it is finished."],
  "extra.quantityDone": ["Quantity done", "count", "The pieces that are finished."],
  "extra.quantityLeft": ["Quantity left", "count", "The pieces that are still to be made."],
  "extra.dueTime": ["Due time of day", "timeOfDay", "Beside a due date that has no time."],
  "extra.percentDone": ["Percent done", "percent", "The share that is finished."],
  "extra.machineCount": ["Number of machines", "count", "Makes the row a work centre of that many machines."],
  "extra.holiday": ["Holiday", "dateTime", "A day on which the in-house factories are closed, or the first of several."],
  "extra.holidayUntil": ["Holiday until", "dateTime", "The last of several days. Without it, the holiday is one day."],
  "extra.holidayName": ["Holiday name", "text", "For your own use."],
};

function columnsOf(definitions: Record<string, Definition>): Column[] {
  return Object.entries(definitions).map(([key, [title, type, meaning, aliases]]) => {
    const [part, field] = key.split(".") as [ColumnPart, string];
    return { key, part, field, title, type, meaning, aliases: aliases?.split(", ") ?? [] };
  });
}

/** One for each field of a plan. */
export const COLUMNS: Column[] = columnsOf(DEFINITIONS);
export const EXTRA_COLUMNS: Column[] = columnsOf(EXTRAS);

/** What a cell under "Work centre" is read as, where it stands in place of an operation's machine. */
export const OPTION_WORK_CENTRE: Column = {
  ...(COLUMNS.find(({ key }) => key === "machine.workCentre") as Column),
  key: "option.workCentre",
  part: "option",
};

const BY_KEY = new Map([...COLUMNS, ...EXTRA_COLUMNS, OPTION_WORK_CENTRE].map((column) => [column.key, column]));

export function findColumn(key: string): Column | undefined {
  return BY_KEY.get(key);
}

/** For a key that is written in the source. */
export function columnNamed(key: string): Column {
  const column = BY_KEY.get(key);
  if (!column) throw new Error(`There is no column ${key}.`);
  return column;
}

export interface SheetKind {
  /** The first is the one that we write. */
  names: [string, ...string[]];
  /** On this sheet, the first part's columns may go by their bare field: "Name", "From", "Hours". */
  parts: [PartName, ...PartName[]];
  /** The columns that say whose rows these are. */
  owners?: string[];
}

export const SHEET_KINDS: SheetKind[] = [
  { names: ["Plan", "Settings"], parts: ["plan"] },
  { names: ["Machines", "Resources"], parts: ["machine", "factory"] },
  { names: ["Routes", "Transport"], parts: ["route"] },
  { names: ["Products"], parts: ["productOperation", "operation", "option"], owners: ["job.product"] },
  { names: ["Jobs", "Orders"], parts: ["job", "lastTrip"] },
  {
    names: ["Operations", "Routings", "Routing"],
    parts: ["operation", "option", "pin", "actual"],
    owners: ["job.name"],
  },
  { names: ["Shifts"], parts: ["shift"], owners: ["machine.name", "factory.name"] },
  { names: ["Downtime"], parts: ["downtime"], owners: ["machine.name", "factory.name"] },
  { names: ["Changeovers"], parts: ["changeover"], owners: ["machine.name"] },
  // Other people's sheets named "Electricity" hold bills and the like.
  { names: ["Electricity series"], parts: ["series", "electricity"], owners: ["factory.name"] },
];

/** Read, but never written: we put factories beside their machines. */
export const FACTORIES_SHEET: SheetKind = { names: ["Factories"], parts: ["factory"] };

/** Written empty, to be filled in. Its days are read as downtime. */
export const HOLIDAYS_SHEET: SheetKind = { names: ["Holidays", "Feiertage"], parts: ["downtime"] };

/** Our own explanations, which are never read. */
export const GUIDE_SHEET = "Guide";
