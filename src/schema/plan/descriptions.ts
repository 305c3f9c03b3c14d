import type { PartName, Parts } from "../../plan/document/plan.ts";
import { MOST_SERIES_VALUES } from "../../plan/document/plan-schema.ts";

export const ABOUT_POSITION = "Its place in its job, from 0.";
export const ABOUT_SHIPS_FROM =
  "The factory from which it first travels. With none, it starts wherever it is first worked on.";
export const ABOUT_DELIVER_TO =
  "The factory at which it is complete on arrival. With none, it ends wherever it is last worked on.";

const ABOUT_STEP = {
  options: "At least one, and at most one for each machine and for each work centre.",
  family: "Decides the changeovers before and after it.",
  resumable: "Whether it may pause while its machine is closed.",
  waitHours: "How long the job then rests, round the clock and on no machine, before it goes on. None means 0.",
};

/** A field means the same when it is read, created and updated. Only links and pages are described again for reading. */
export const ABOUT: { [Name in PartName]: Record<keyof Parts[Name], string> } = {
  plan: {
    name: "What people call it. It need not be unique.",
    carbonTaxPerTonne: "The price of 1,000 kg CO2e.",
    makespanCostPerHour: "Charged for each hour until the last job is complete. None means 0.",
    startsAt: "The moment of hour 0, such as `2027-03-01T06:00`. Shifts and all other date-times need it.",
    timeZone: "An IANA name, such as `Europe/Berlin`. None means the offset of `startsAt`, or else UTC.",
    columnMappings: "How to read the tables that are merged into it, each as `FIELD=HEADING`. An import adds its own.",
    factories: "One's own and the subcontractors'.",
    routes: "One for each two factories that a job could move between.",
    products: "The parts that it makes, each with a routing for its jobs to copy.",
    jobs: "It may have none yet.",
  },
  factory: {
    name: "Unique among the plan's factories.",
    kind: "Whether work done here is outsourced.",
    downtime: "Stretches in which the whole factory is closed. They add to each machine's own.",
    shifts: "Weekly opening times, for its machines that have none. With none, those are always open.",
    electricity: "Its grid and its roof by the hour. With it, the machines on `SOLAR` or `GRID` are metered.",
    machines: "It may have none yet.",
  },
  electricity: {
    kgCo2PerKwh: "What a kWh from the grid emits. No value may be negative.",
    pricePerKwh: "What a kWh from the grid costs. Values may be negative. None means 0.",
    solarKw: "What the roof gives, which the metered machines share. No value may be negative. None means 0.",
    solarPricePerKwh: "What a kWh from the roof would have earned if it were sold. None means 0.",
  },
  series: {
    stepHours: "How long each value holds: at least a minute.",
    values: `From 1 to ${MOST_SERIES_VALUES} of them. They repeat in both directions.`,
    startHour: "When the first value begins, if given as an hour. With no start, it begins at hour 0.",
    startsAt: "When the first value begins, if given as a date-time.",
    wallClock:
      "Whether the steps follow the local clock when it changes, as a tariff's do. It needs the plan's `startsAt`.",
    recurring: "Whether it is meant to repeat, as a typical year is, although it has a date.",
  },
  machine: {
    name: "Unique among the plan's machines.",
    energySource: "What powers it.",
    kgCo2PerKwh: "Its own emission factor. None means that of its energy source. A metered machine uses neither.",
    powerKw: "What it draws while it works. An unlimited machine draws this for each operation.",
    workCentre: "The name of its work centre. The centre exists for as long as some machine names it.",
    costPerHour: "The rate of each option on it that has none of its own.",
    unlimited:
      "Whether it runs any number of operations at once, as an outside service does. It then has no changeovers.",
    downtime: "Stretches in which nothing runs, such as holidays and repairs.",
    shifts: "Weekly opening times. With none, its factory's hold, and with none there it is always open.",
    changeovers: "The time it needs between operations of two families. Unlisted pairs take none.",
    initialFamily: "The family that it is set up for, unless its reported work says otherwise.",
    setUpHour: "When that setup was known, if given as an hour. Work that had ended by then does not change it.",
    setUpAt: "When that setup was known, if given as a date-time.",
  },
  downtime: {
    startHour: "Its start, if given as an hour.",
    endHour: "Its end, if given as an hour.",
    startsAt: "Its start, if given as a date-time.",
    endsAt: "Its end, if given as a date-time.",
  },
  shift: {
    days: "The days on which it starts.",
    startTime: "`HH:MM` in the plan's time zone.",
    endTime: "`HH:MM`, on the next day if it is not after `startTime`.",
  },
  changeover: {
    from: "The family of the earlier operation.",
    to: "The family of the later operation.",
    hours: "Open hours that must be free between the two.",
  },
  route: {
    from: "The name of the factory where it starts.",
    to: "The name of the factory where it ends.",
    hours: "How long one trip takes.",
    cost: "The price of one trip. None means 0.",
    kgCo2: "What one trip emits. None means 0.",
  },
  product: {
    name: "Unique among the plan's products.",
    operations: "At least one, in the order they run. Changing them changes no job that exists.",
  },
  productOperation: { name: "Unique within its product.", ...ABOUT_STEP },
  job: {
    name: "Unique among the plan's jobs.",
    product: "The name of what it makes. Without operations of its own, the job gets a copy of that product's.",
    quantity: "The number of pieces, which must be more than 0. None means 1.",
    dueHour: "When it is due, if given as an hour. A job with no due time is never late.",
    dueAt: "When it is due, if given as a date-time.",
    latePenaltyPerHour: "Charged for each hour that it is complete after it is due. None means 0.",
    releaseHour: "Its earliest start, if given as an hour.",
    releaseAt: "Its earliest start, if given as a date-time.",
    shipsFrom: `By name. ${ABOUT_SHIPS_FROM}`,
    deliverTo: `By name. ${ABOUT_DELIVER_TO}`,
    operations: "At least one, in the order they run. None means a copy of its product's.",
    lastTrip: "A departure since its last reported operation. The job is on its way, or there.",
  },
  operation: {
    name: "Unique within its job.",
    ...ABOUT_STEP,
    pin: "Fixes its machine, and perhaps its start.",
    actual: "What has been reported of it. With none, it has not started.",
  },
  pin: {
    machine: "The name of a machine among the operation's options.",
    startHour: "The fixed start, if given as an hour.",
    startsAt: "The fixed start, if given as a date-time.",
    givesWay: "Whether a run lets go of it, with a warning, when it cannot be kept. Such a pin needs a start.",
  },
  actual: {
    machine: "The name of the machine that it really runs on.",
    startHour: "When it started, if given as an hour. It may be negative.",
    startsAt: "When it started, if given as a date-time.",
    endHour: "When it ended, if given as an hour. With no end, it is in progress.",
    endsAt: "When it ended, if given as a date-time.",
    remainingHours: "The open hours that it still needs from now. None means its hours, less those since its start.",
    expectedHours: "The open hours that it is expected to need from its start, if not those that it is priced at.",
  },
  lastTrip: {
    to: "The name of the factory that the job left for.",
    from: "The name of the factory that it left, if that is not the place of its last reported work.",
    leftHour: "When it left, if given as an hour.",
    leftAt: "When it left, if given as a date-time.",
  },
  option: {
    machine: "The machine's name. Give this or `workCentre`.",
    workCentre: "A work centre's name. It stands for each machine of the centre that has no option of its own.",
    hours: "How long the whole job takes, whatever its quantity. Give this, or `setupHours` and `hoursPerPiece`.",
    setupHours: "The part of its time that does not depend on the quantity.",
    hoursPerPiece: "The time for each piece, on top of `setupHours`.",
    costPerHour: "The price of an hour's work, without the carbon tax. None means the machine's.",
    costPerPiece: "The price of each piece, on top of that of the hours.",
    minimumCost: "The least that the operation costs.",
    kgCo2PerPiece: "What each piece emits, on top of the machine's power.",
  },
};

export const ABOUT_EXPECTED_VERSION =
  "The plan's `version` as it was read. If it has another by now, the answer is `CONFLICT` and nothing is changed.";

export const ABOUT_KEEP_UNMENTIONED =
  "A field that is left out stays as it is stored, such as a pin, and null removes it. " +
  "A list of operations still replaces the old list, and its operations are matched by name.";
