import { type CarbonCapReport, carbonCapOf } from "../../plan/report/carbon-cap.ts";
import type { Emissions } from "../../plan/report/report.ts";
import { dueBounds, isDueWithin } from "../../store/lists/due.ts";
import { builder } from "../core/builder.ts";
import { arrayConnection } from "../core/connection.ts";
import { dueFilterFields, FactoryFilter, matches, matchesName, nameFilterFields } from "../plan/filters.ts";
import { machinesField, operationsField, tripsField } from "./lists.ts";
import { ScheduledJobOrder } from "./orders.ts";
import { CostType, ScheduledFactoryConnection, ScheduledJobConnection, ScheduleType } from "./types.ts";
import { dateTimeAt, jobPart, viewOf } from "./view.ts";

const EmissionsType = builder.objectRef<Emissions>("Emissions").implement({
  description: "CO2e by where it arises.",
  fields: (t) => ({
    inHouseKg: t.exposeFloat("inHouseKg", { description: "From one's own machines." }),
    subcontractedKg: t.exposeFloat("subcontractedKg", { description: "From subcontractors' machines." }),
    transportKg: t.exposeFloat("transportKg", { description: "From trips." }),
    isKnown: t.exposeBoolean("isKnown", {
      description:
        "False if the plan does not say what its machines emit. Their 0 is then no result, and is not to be shown as one.",
    }),
  }),
});

const CarbonCapType = builder.objectRef<CarbonCapReport>("CarbonCap").implement({
  description: "What a carbon cap has cost, against the cheapest schedule that the run found when it ignored the cap.",
  fields: (t) => ({
    capKg: t.exposeFloat("capKg", { description: "The most that the schedule was allowed to emit." }),
    uncappedTotal: t.exposeFloat("uncappedTotal", { description: "The total cost of that other schedule." }),
    uncappedCarbonKg: t.exposeFloat("uncappedCarbonKg", { description: "What that other schedule emits." }),
    extraCost: t.exposeFloat("extraCost", { description: "How much more this one costs, with the carbon tax." }),
    avoidedKg: t.exposeFloat("avoidedKg", { description: "How much less this one emits." }),
    costPerTonneAvoided: t.exposeFloat("costPerTonneAvoided", {
      nullable: true,
      description: "`extraCost` for each 1,000 kg avoided. Null if the cap cost nothing.",
    }),
  }),
});

const ScheduledJobFilter = builder.inputType("ScheduledJobFilter", {
  description: "Picks jobs of a schedule.",
  fields: (t) => ({
    ...nameFilterFields(t),
    ...dueFilterFields(t),
    late: t.boolean({ description: "Complete after they are due, or not." }),
    minTardinessHours: t.float({ description: "At least this many hours late." }),
    outsourced: t.boolean({ description: "With some operation at a subcontractor, or with none." }),
  }),
});

builder.objectFields(ScheduleType, (t) => ({
  version: t.exposeInt("version", {
    nullable: true,
    description: "Its run's `scheduleVersion` when it was stored. Null unless it is a run's own.",
  }),
  cost: t.field({ type: CostType, description: "What it costs.", resolve: ({ schedule }) => schedule.cost }),
  carbonKg: t.float({ description: "All that it emits.", resolve: ({ schedule }) => schedule.carbonKg }),
  lowerBound: t.float({
    description: "No schedule of this plan costs less in total. Null if none was proven.",
    nullable: true,
    resolve: ({ schedule }) => schedule.lowerBound,
  }),
  gapPercent: t.float({
    description:
      "How far above the optimum it can be at most: 100 × (total − lowerBound) / total. " +
      "A negative `energy` counts there by its size, and the gap is at most 100.",
    nullable: true,
    resolve: ({ schedule }) => schedule.gapPercent,
  }),
  emissions: t.field({
    type: EmissionsType,
    description: "`carbonKg`, split.",
    resolve: (value) => viewOf(value).report.emissions,
  }),
  carbonCap: t.field({
    type: CarbonCapType,
    nullable: true,
    description: "What the run's `carbonCapKg` has cost. Null without one, and it may be null until the run has ended.",
    resolve: ({ schedule }) => carbonCapOf(schedule),
  }),
  carbonTaxPerTonne: t.float({
    description: "The tax at which it was priced.",
    resolve: ({ scenario }) => scenario.plan.carbonTaxPerTonne,
  }),
  makespanHours: t.float({
    description: "The hour at which the last job is complete.",
    resolve: (value) => viewOf(value).report.makespanHours,
  }),
  nowHour: t.float({
    description: "The hour before which nothing new begins. It is 0 if nothing had happened yet.",
    resolve: ({ scenario }) => scenario.nowHour,
  }),
  nowAt: t.string({
    description: "`nowHour` as a date-time.",
    nullable: true,
    resolve: (value) => dateTimeAt(value, value.scenario.nowHour),
  }),
  startsAt: t.string({ description: "Hour 0.", nullable: true, resolve: (value) => dateTimeAt(value, 0) }),
  endsAt: t.string({
    description: "When the last job is complete.",
    nullable: true,
    resolve: (value) => dateTimeAt(value, viewOf(value).report.makespanHours),
  }),
  timeZone: t.string({
    description: "The plan's IANA time zone, if it names one.",
    nullable: true,
    resolve: ({ scenario }) => scenario.plan.timeZone,
  }),
  operations: operationsField(t, {
    description: "Every operation, job by job in the plan's order.",
    of: (value) => [value, viewOf(value).report.operations],
  }),
  jobs: arrayConnection(t, {
    type: ScheduledJobConnection,
    description: "Every job, in the plan's order.",
    filter: ScheduledJobFilter,
    order: ScheduledJobOrder,
    items: (value, filter) => {
      const { report, timed } = viewOf(value);
      const bounds = dueBounds(filter);
      return report.jobs
        .filter(
          (job) =>
            matchesName(job.name, filter) &&
            isDueWithin(bounds, job.dueHour, timed.clock) &&
            matches(job.tardinessHours > 0, filter.late) &&
            job.tardinessHours >= (filter.minTardinessHours ?? 0) &&
            matches(job.outsourced, filter.outsourced),
        )
        .map(({ name }) => jobPart(value, name));
    },
  }),
  machines: machinesField(t, {
    description: "Every machine, used or not, factory by factory.",
    typicalSize: 200,
    of: (value) => [value, viewOf(value).report.machines],
  }),
  factories: arrayConnection(t, {
    type: ScheduledFactoryConnection,
    description: "Every factory, used or not, in the plan's order.",
    filter: FactoryFilter,
    typicalSize: 100,
    items: (within, filter) =>
      viewOf(within)
        .report.factories.filter(({ name, kind }) => matchesName(name, filter) && matches(kind, filter.kind))
        .map((item) => ({ within, item })),
  }),
  trips: tripsField(t, {
    description: "Every move between factories, job by job.",
    of: (value) => [value, viewOf(value).report.trips],
  }),
}));
