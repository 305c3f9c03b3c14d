import { isAssumed } from "../../plan/document/settled.ts";
import type { ChangeoverReport } from "../../plan/report/changeovers.ts";
import type { Trip } from "../../plan/report/report.ts";
import { firmPin } from "../../plan/time/timed-plan.ts";
import { builder } from "../core/builder.ts";
import { ABOUT, ABOUT_POSITION } from "../plan/descriptions.ts";
import { JobType, OperationType } from "../plan/types.ts";
import { partIdField } from "./ids.ts";
import { operationsField, tripsField } from "./lists.ts";
import { aboutLive, liveJob, liveOperation } from "./live-parts.ts";
import { momentFields } from "./moments.ts";
import {
  CostType,
  ScheduledFactoryType,
  ScheduledJobType,
  ScheduledMachineType,
  ScheduledOperationType,
  TripType,
} from "./types.ts";
import { factoryPart, jobPart, machinePart, operationPart, viewOf } from "./view.ts";

/** A schedule's operations, jobs and trips. */

const ScheduledChangeoverType = builder.objectRef<ChangeoverReport>("ScheduledChangeover").implement({
  description: "A changeover that a machine still has to make before an operation.",
  fields: (t) => ({
    from: t.exposeString("from", { description: "The family that the machine was set up for." }),
    to: t.exposeString("to", { description: "The operation's family." }),
    hours: t.exposeFloat("hours", { description: "Open hours. Of one that is under way, those that are left." }),
  }),
});

builder.objectFields(ScheduledOperationType, (t) => ({
  id: partIdField(t, "ScheduledOperation", ({ frozen }) => frozen.index),
  name: t.string({ description: ABOUT.operation.name, resolve: ({ item }) => item.operation }),
  position: t.int({ description: ABOUT_POSITION, resolve: ({ frozen }) => frozen.step }),
  family: t.string({
    description: ABOUT.operation.family,
    nullable: true,
    resolve: ({ frozen }) => frozen.source.family,
  }),
  job: t.field({
    type: ScheduledJobType,
    description: "The job that it is a step of.",
    resolve: ({ within, item }) => jobPart(within, item.job),
  }),
  machine: t.field({
    type: ScheduledMachineType,
    description: "The machine that it runs on.",
    resolve: ({ within, item }) => machinePart(within, item.machine),
  }),
  factory: t.field({
    type: ScheduledFactoryType,
    description: "The factory that it runs in.",
    resolve: ({ within, item }) => factoryPart(within, item.factory),
  }),
  outsourced: t.boolean({ description: "Whether a subcontractor does it.", resolve: ({ item }) => item.outsourced }),
  subcontractor: t.field({
    type: ScheduledFactoryType,
    nullable: true,
    description: "To whom it is outsourced. Null if it stays in-house.",
    resolve: ({ within, item }) => (item.outsourced ? factoryPart(within, item.factory) : null),
  }),
  startHour: t.float({ description: "When it starts.", resolve: ({ item }) => item.startHour }),
  endHour: t.float({ description: "When it ends.", resolve: ({ item }) => item.endHour }),
  startsAt: t.string({
    description: "`startHour` as a date-time.",
    nullable: true,
    resolve: ({ item }) => item.startsAt,
  }),
  endsAt: t.string({ description: "`endHour` as a date-time.", nullable: true, resolve: ({ item }) => item.endsAt }),
  hours: t.float({
    description: "Its option's hours, which it is priced at. End minus start differs if it pauses, or was reported so.",
    resolve: ({ item }) => item.hours,
  }),
  waitHours: t.float({ description: "How long its job rests after it.", resolve: ({ item }) => item.waitHours }),
  changeover: t.field({
    type: ScheduledChangeoverType,
    nullable: true,
    description: "What its machine needs first. Null if nothing, and once it has started.",
    resolve: ({ item }) => item.changeover,
  }),
  stackLevel: t.int({
    description: "Its level from 0, for a chart that stacks the operations which overlap on an unlimited machine.",
    resolve: ({ item }) => item.stackLevel,
  }),
  machineCost: t.float({ description: "The price of its hours and pieces.", resolve: ({ item }) => item.machineCost }),
  energyKwh: t.float({ description: "The energy that it takes.", resolve: ({ item }) => item.energyKwh }),
  energyCost: t.float({
    description: "Its share of its factory's electricity. It is 0 unless its machine is metered, and may be negative.",
    resolve: ({ item }) => item.energyCost,
  }),
  carbonKg: t.float({ description: "What it emits, without trips.", resolve: ({ item }) => item.carbonKg }),
  carbonCost: t.float({ description: "The tax on `carbonKg`.", resolve: ({ item }) => item.carbonCost }),
  pinned: t.boolean({
    description: "Whether its machine was fixed, by a pin, a promise, a freeze or by having started.",
    resolve: ({ frozen }) => frozen.actual !== undefined || firmPin(frozen.source) !== undefined,
  }),
  started: t.boolean({
    description: "Whether it had started by now, and so stayed put. That was reported or assumed.",
    resolve: ({ frozen }) => frozen.actual !== undefined,
  }),
  finished: t.boolean({
    description: "Whether it had also ended by now.",
    resolve: ({ item }) => item.progress === "FINISHED",
  }),
  reported: t.boolean({
    description: "Whether its start was reported, and not only assumed.",
    resolve: ({ frozen: { source } }) => source.actual !== undefined && !isAssumed(source.actual),
  }),
  current: t.field({
    type: OperationType,
    nullable: true,
    description: aboutLive("operation"),
    resolve: ({ within, item }, _, context) => liveOperation(context, within, item),
  }),
}));

builder.objectFields(ScheduledJobType, (t) => ({
  id: partIdField(t, "ScheduledJob", ({ within, item }) => viewOf(within).jobs.get(item.name)),
  name: t.string({ description: ABOUT.job.name, resolve: ({ item }) => item.name }),
  productName: t.string({
    description: "What it makes, if it has a product.",
    nullable: true,
    resolve: ({ item }) => item.product,
  }),
  quantity: t.float({ description: "The number of pieces.", resolve: ({ item }) => item.quantity }),
  ...momentFields(t, ["releaseHour", "releaseAt"], "Its earliest start.", ({ frozen }) => frozen.releaseHour),
  ...momentFields(t, ["startHour", "startsAt"], "When its first operation starts.", ({ item }) => item.startHour),
  ...momentFields(
    t,
    ["completionHour", "completesAt"],
    "When it is complete: after its last wait, and after delivery if it has one.",
    ({ item }) => item.completionHour,
  ),
  ...momentFields(t, ["dueHour", "dueAt"], "When it is due, if ever.", ({ item }) => item.dueHour, true),
  latePenaltyPerHour: t.float({
    description: "Charged for each hour that it is late.",
    resolve: ({ frozen }) => frozen.latePenaltyPerHour,
  }),
  tardinessHours: t.float({ description: "How late it is. 0 if on time.", resolve: ({ item }) => item.tardinessHours }),
  late: t.boolean({
    description: "Whether it is complete after it is due.",
    resolve: ({ item }) => item.tardinessHours > 0,
  }),
  outsourced: t.boolean({
    description: "Whether a subcontractor does any of its operations.",
    resolve: ({ item }) => item.outsourced,
  }),
  cost: t.field({
    type: CostType,
    description: "What it costs. The makespan charge belongs to no one job, and is 0 here.",
    resolve: ({ item }) => item.cost,
  }),
  carbonKg: t.float({ description: "What it emits, with its trips.", resolve: ({ item }) => item.carbonKg }),
  operations: operationsField(t, {
    description: "Its operations, in the order they run.",
    typicalSize: 10,
    of: ({ within, item }) => [within, item.operations],
  }),
  trips: tripsField(t, {
    description: "Its moves between factories, in order.",
    typicalSize: 10,
    of: ({ within, item }) => [within, item.trips],
  }),
  current: t.field({
    type: JobType,
    nullable: true,
    description: aboutLive("job"),
    resolve: ({ within, item }, _, context) => liveJob(context, within, item.name),
  }),
}));

builder.objectFields(TripType, (t) => ({
  id: partIdField(t, "Trip", ({ within, item }) => {
    const isSame = ({ from, to, beforeOperation }: Trip): boolean =>
      from === item.from && to === item.to && beforeOperation === item.beforeOperation;
    return `${viewOf(within).jobs.get(item.job)}_${jobPart(within, item.job).item.trips.findIndex(isSame)}`;
  }),
  job: t.field({
    type: ScheduledJobType,
    description: "What travels.",
    resolve: ({ within, item }) => jobPart(within, item.job),
  }),
  from: t.field({
    type: ScheduledFactoryType,
    description: "Where it leaves.",
    resolve: ({ within, item }) => factoryPart(within, item.from),
  }),
  to: t.field({
    type: ScheduledFactoryType,
    description: "Where it arrives.",
    resolve: ({ within, item }) => factoryPart(within, item.to),
  }),
  previousOperation: t.field({
    type: ScheduledOperationType,
    nullable: true,
    description: "The operation that it follows. Null on the way from the job's `shipsFrom`.",
    resolve: ({ within, item: { job, afterOperation: operation } }) =>
      operation === undefined ? null : operationPart(within, { job, operation }),
  }),
  nextOperation: t.field({
    type: ScheduledOperationType,
    nullable: true,
    description: "The operation that it leads to. Null on the way to the job's `deliverTo`.",
    resolve: ({ within, item: { job, beforeOperation: operation } }) =>
      operation === undefined ? null : operationPart(within, { job, operation }),
  }),
  ...momentFields(t, ["departureHour", "departsAt"], "When it leaves.", ({ item }) => item.departureHour),
  ...momentFields(t, ["arrivalHour", "arrivesAt"], "When it arrives.", ({ item }) => item.arrivalHour),
  cost: t.float({ description: "Its price, without the carbon tax.", resolve: ({ item }) => item.cost }),
  carbonKg: t.float({ description: "What it emits.", resolve: ({ item }) => item.carbonKg }),
}));
