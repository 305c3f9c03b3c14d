import { z } from "zod";
import { isDateTime, isTimeZone } from "./date-time.ts";
import { ENERGY_SOURCES, FACTORY_KINDS, WEEKDAYS } from "./enums.ts";

/** Far above real use. They keep sums finite and seconds exact. */
export const LONGEST_NAME = 200;
export const MOST_HOURS = 1_000_000;
export const LARGEST_AMOUNT = 1e12;
export const MOST_FACTORIES = 1000;
const MOST_MAPPINGS = 200;
/** A little over three years of quarter hours. */
export const MOST_SERIES_VALUES = 110_000;
/** A minute, with room for writing it as a decimal. */
const SHORTEST_STEP_HOURS = 0.0166;

const LONE_SURROGATE = /\p{Surrogate}/u;

const name = z
  .string()
  .max(LONGEST_NAME)
  .regex(/\S/, "must not be empty")
  // Postgres can store neither.
  .refine((text) => !text.includes("\0"), "must not contain a NUL character")
  .refine((text) => !LONE_SURROGATE.test(text), "must be well-formed Unicode");
const hours = z.number().min(0).max(MOST_HOURS);
const moment = z.number().min(-MOST_HOURS).max(MOST_HOURS);
const amount = z.number().min(0).max(LARGEST_AMOUNT);
const signedAmount = z.number().min(-LARGEST_AMOUNT).max(LARGEST_AMOUNT);
const dateTime = z.string().refine(isDateTime, "must be an ISO 8601 date-time, such as 2027-03-01T06:00");

export { amount as amountSchema, dateTime as dateTimeSchema, hours as hoursSchema };

export type MentionedKind = "factory" | "machine" | "workCentre" | "product";

/** Marks the fields that refer to another part by its name, so that they follow when it is renamed. */
export const MENTIONS = z.registry<{ of: MentionedKind }>();
const factoryName = name.clone().register(MENTIONS, { of: "factory" });
const machineName = name.clone().register(MENTIONS, { of: "machine" });
const workCentreName = name.clone().register(MENTIONS, { of: "workCentre" });
const productName = name.clone().register(MENTIONS, { of: "product" });

const downtime = z.strictObject({
  startHour: moment.optional(),
  endHour: moment.optional(),
  startsAt: dateTime.optional().describe("In place of startHour."),
  endsAt: dateTime.optional().describe("In place of endHour."),
});

const shift = z.strictObject({
  days: z.array(z.enum(WEEKDAYS)).min(1).describe("The days on which the shift starts."),
  startTime: z.string().regex(/^([01]\d|2[0-3]):[0-5]\d$/, "must be a time from 00:00 to 23:59"),
  endTime: z
    .string()
    .regex(/^(([01]\d|2[0-3]):[0-5]\d|24:00)$/, "must be a time from 00:00 to 24:00")
    .describe("On the next day, if it is not after startTime."),
});

/** `from` and `to` are operation families. */
const changeover = z.strictObject({ from: name, to: name, hours });

const machine = z.strictObject({
  name,
  energySource: z.enum(ENERGY_SOURCES),
  kgCo2PerKwh: amount
    .optional()
    .describe("Defaults to the energy source's factor. GRID has none, and a metered machine uses none."),
  powerKw: amount,
  workCentre: workCentreName.optional().describe("A group of machines that an option can name as one."),
  costPerHour: amount.optional().describe("The rate of each option that has none of its own."),
  unlimited: z.boolean().optional().describe("Whether it runs any number of operations at once."),
  downtime: z.array(downtime).optional().describe("Stretches in which nothing runs."),
  shifts: z.array(shift).optional().describe("Weekly opening times. Without any, its factory's hold."),
  changeovers: z
    .array(changeover)
    .optional()
    .describe("Open hours needed between consecutive operations of two families."),
  initialFamily: name.optional().describe("What it is set up for, unless its reported work says otherwise."),
  setUpHour: moment.optional().describe("When that setup was known. Work that had ended by then does not change it."),
  setUpAt: dateTime.optional().describe("In place of setUpHour."),
});

const series = z.strictObject({
  stepHours: z.number().min(SHORTEST_STEP_HOURS).max(MOST_HOURS).describe("How long each value holds."),
  values: z.array(signedAmount).min(1).max(MOST_SERIES_VALUES).describe("They repeat in both directions."),
  startHour: moment.optional().describe("When the first value begins. Defaults to 0."),
  startsAt: dateTime.optional().describe("In place of startHour."),
  wallClock: z
    .boolean()
    .optional()
    .describe("Whether the steps follow the local clock when it changes, as a tariff's do."),
  recurring: z
    .boolean()
    .optional()
    .describe("Whether it is meant to repeat, as a typical year is, although it has a date."),
});

const electricity = z.strictObject({
  kgCo2PerKwh: series.describe("What the grid emits."),
  pricePerKwh: series.optional().describe("What the grid charges. It may be negative, and defaults to 0."),
  solarKw: series.optional().describe("What the factory's roof gives."),
  solarPricePerKwh: signedAmount.optional().describe("What selling the roof's power would have earned. Defaults to 0."),
});

const factory = z.strictObject({
  name,
  kind: z.enum(FACTORY_KINDS),
  downtime: z.array(downtime).optional().describe("Adds to the downtime of each of its machines."),
  shifts: z.array(shift).optional().describe("For its machines that have none. Without any, those are always open."),
  electricity: electricity.optional().describe("By the hour, for its machines on SOLAR or GRID."),
  machines: z.array(machine),
});

const route = z
  .strictObject({ from: factoryName, to: factoryName, hours, cost: amount.optional(), kgCo2: amount.optional() })
  .describe("One trip between two factories. It holds both ways unless the reverse is listed.");

const option = z.strictObject({
  machine: machineName.optional(),
  workCentre: workCentreName.optional().describe("In place of machine: each machine of this work centre."),
  hours: hours.optional().describe("For the whole job, whatever its quantity."),
  setupHours: hours.optional().describe("With hoursPerPiece, in place of hours."),
  hoursPerPiece: hours.optional().describe("Times the job's quantity, in place of hours."),
  costPerHour: amount.optional().describe("Defaults to the machine's."),
  costPerPiece: amount.optional().describe("Times the job's quantity, on top of the cost of the hours."),
  minimumCost: amount.optional().describe("The least that the operation costs."),
  kgCo2PerPiece: amount.optional().describe("Times the job's quantity, on top of the machine's emissions."),
});

const pin = z.strictObject({
  machine: machineName,
  startHour: moment.optional(),
  startsAt: dateTime.optional(),
  givesWay: z.boolean().optional().describe("Whether a run lets go of the pin, with a warning, if it cannot be kept."),
});

const actual = z.strictObject({
  machine: machineName,
  startHour: moment.optional(),
  startsAt: dateTime.optional().describe("In place of startHour."),
  endHour: moment.optional().describe("Without an end, the work is in progress."),
  endsAt: dateTime.optional().describe("In place of endHour."),
  remainingHours: hours.optional().describe("The open hours that work in progress still needs from now."),
  expectedHours: hours
    .optional()
    .describe("The open hours that work in progress is expected to need from its start. remainingHours overrule it."),
});

const lastTrip = z.strictObject({
  to: factoryName,
  from: factoryName.optional().describe("Only if the job had already left the place of its last reported work."),
  leftHour: moment.optional(),
  leftAt: dateTime.optional().describe("In place of leftHour."),
});

const operation = z.strictObject({
  name,
  options: z.array(option).min(1),
  family: name.optional().describe("Decides the changeovers before and after it."),
  resumable: z.boolean().optional().describe("Whether it may pause while the machine is closed."),
  waitHours: hours.optional().describe("How long the job rests afterwards, round the clock and on no machine."),
  pin: pin.optional().describe("Fixes the machine and, if given, the start."),
  actual: actual.optional().describe("What really happened."),
});

const productOperation = operation.omit({ pin: true, actual: true });

const product = z.strictObject({
  name,
  operations: z.array(productOperation).min(1).describe("Its routing, which each new job of it gets a copy of."),
});

export const jobSchema = z.strictObject({
  name,
  product: productName.optional().describe("Without operations of its own, the job gets a copy of this product's."),
  quantity: z.number().positive().max(LARGEST_AMOUNT).optional().describe("The number of pieces. Defaults to 1."),
  dueHour: moment.optional().describe("Negative if already past at hour 0."),
  dueAt: dateTime.optional().describe("In place of dueHour."),
  latePenaltyPerHour: amount.optional(),
  releaseHour: hours.optional().describe("The job starts no earlier."),
  releaseAt: dateTime.optional().describe("In place of releaseHour."),
  shipsFrom: factoryName.optional().describe("The factory from which the job first travels."),
  deliverTo: factoryName.optional().describe("The factory at which the job is complete on arrival."),
  operations: z.array(operation).min(1).optional().describe("In the order in which they run."),
  lastTrip: lastTrip.optional().describe("A departure since its last reported operation."),
});

/** The shape of a plan. What its names and times mean is checked in validate.ts. */
export const planSchema = z.strictObject({
  name,
  carbonTaxPerTonne: amount.describe("The price of 1,000 kg CO2e."),
  makespanCostPerHour: amount.optional().describe("Charged for each hour until the last job is complete."),
  startsAt: dateTime.optional().describe("The moment of hour 0. Shifts and all other date-times need it."),
  timeZone: z
    .string()
    .refine(isTimeZone, "must be an IANA time zone, such as Europe/Berlin")
    .optional()
    .describe("An IANA name. Defaults to the offset of startsAt, or else UTC."),
  columnMappings: z
    .array(name)
    .max(MOST_MAPPINGS)
    .optional()
    .describe("Each is FIELD=HEADING. They say how to read the tables that are merged into this plan."),
  factories: z.array(factory).max(MOST_FACTORIES),
  routes: z.array(route).optional(),
  products: z.array(product).optional(),
  jobs: z.array(jobSchema),
});

/** Every kind of object in a plan. The types, the store, the API and the tables are all keyed by their fields. */
export const PART_SCHEMAS = {
  plan: planSchema,
  factory,
  electricity,
  series,
  machine,
  downtime,
  shift,
  changeover,
  route,
  product,
  productOperation,
  job: jobSchema,
  operation,
  pin,
  option,
  actual,
  lastTrip,
};
