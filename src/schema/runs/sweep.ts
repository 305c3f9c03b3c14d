import type { SweepSegment } from "../../decisions/curve.ts";
import { DEFAULT_SWEEP_SECONDS, MOST_SOLVES } from "../../decisions/sweep.ts";
import { type Run, whatIfsOf } from "../../runs/run.ts";
import type { ProgressEvent } from "../../runs/runs.ts";
import { sweepSettingsOf } from "../../runs/sweep-task.ts";
import { type RunListFilter, runList } from "../../store/lists/lists.ts";
import type { RowList } from "../../store/lists/pages.ts";
import { builder } from "../core/builder.ts";
import { connectionType, rowConnection } from "../core/connection.ts";
import { globalId } from "../core/ids.ts";
import { loadSweep } from "../core/loaders.ts";
import { nodeType } from "../core/node.ts";
import { PlanType } from "../plan/types.ts";
import { digestOf } from "../schedule/ids.ts";
import { scheduleOfSegment } from "../schedule/stored.ts";
import { ScheduledMachineType, ScheduleType } from "../schedule/types.ts";
import { machinePart } from "../schedule/view.ts";
import { queueFields, RunStatusEnum, StopReasonEnum } from "./run.ts";
import { WhatIfsType } from "./run-settings.ts";

export const ABOUT_SWEEP = {
  fromTaxPerTonne: "The lowest tax, for 1,000 kg CO2e.",
  toTaxPerTonne: "The highest tax.",
  timeLimitSeconds: `The time for all its solves together: ${DEFAULT_SWEEP_SECONDS} s unless given.`,
  seed: "Seeds its solves. None means 1.",
};

interface SegmentPart {
  sweep: Run;
  item: SweepSegment;
}

const SweepSegmentType = builder.objectRef<SegmentPart>("SweepSegment").implement({
  description: "A range of taxes over which one schedule is the cheapest found.",
  fields: (t) => ({
    id: t.id({
      description: "For a client's cache. It is new whenever the segment changes. `node` cannot fetch it.",
      resolve: ({ sweep, item: { schedule, ...figures } }) =>
        globalId("SweepSegment", `${sweep.id}_${digestOf([figures, schedule.cost])}`),
    }),
    fromTaxPerTonne: t.float({ description: "Where it begins.", resolve: ({ item }) => item.fromTaxPerTonne }),
    toTaxPerTonne: t.float({
      description: "Where it ends, and the next one costs the same.",
      resolve: ({ item }) => item.toTaxPerTonne,
    }),
    costWithoutTax: t.float({
      description: "At any tax, the total is this plus tax × `carbonKg` / 1,000.",
      resolve: ({ item }) => item.costWithoutTax,
    }),
    carbonKg: t.float({
      description: "What its schedule emits. It falls from segment to segment.",
      resolve: ({ item }) => item.carbonKg,
    }),
    outsourcedPercent: t.float({
      description: "The share of the operations, by count, that subcontractors do.",
      resolve: ({ item }) => item.outsourcedPercent,
    }),
    machines: t.field({
      type: [ScheduledMachineType],
      description: "The machines that have work.",
      resolve: async (part, _, context) => {
        const within = await scheduleOfSegment(context, part.sweep, part.item);
        return part.item.machines.map((name) => machinePart(within, name));
      },
    }),
    schedule: t.field({
      type: ScheduleType,
      description: "Its schedule, priced and explained at the middle of the range.",
      resolve: (part, _, context) => scheduleOfSegment(context, part.sweep, part.item),
    }),
  }),
});

export const SweepType = nodeType(
  "Sweep",
  "The search for the taxes at which a plan's best schedule changes, on a frozen copy of the plan.",
  loadSweep,
);
export const SweepConnection = connectionType(SweepType);

export const SweepFilter = builder.inputType("SweepFilter", {
  description: "Picks sweeps.",
  fields: (t) => ({
    status: t.field({ type: RunStatusEnum, description: "With this status." }),
    statuses: t.field({ type: [RunStatusEnum], description: "With any of these statuses." }),
  }),
});

export function sweepList(filter: RunListFilter): RowList<Run> {
  return runList(filter, "SWEEP");
}

builder.objectFields(SweepType, (t) => ({
  ...queueFields(t, "sweep"),
  whatIfs: t.field({ type: WhatIfsType, description: "The machines that it leaves out.", resolve: whatIfsOf }),
  stopReason: t.expose("stopReason", {
    type: StopReasonEnum,
    nullable: true,
    description:
      "`OPTIMAL`: the whole curve is proven. `STALLED`: more search had become pointless at each corner. " +
      `\`TIME_LIMIT\`, or \`GENERATION_LIMIT\` after ${MOST_SOLVES} solves: there may be more segments.`,
  }),
  fromTaxPerTonne: t.float({
    description: ABOUT_SWEEP.fromTaxPerTonne,
    resolve: (sweep) => sweepSettingsOf(sweep).fromTaxPerTonne,
  }),
  toTaxPerTonne: t.float({
    description: ABOUT_SWEEP.toTaxPerTonne,
    resolve: (sweep) => sweepSettingsOf(sweep).toTaxPerTonne,
  }),
  timeLimitSeconds: t.float({
    description: ABOUT_SWEEP.timeLimitSeconds,
    resolve: (sweep) => sweepSettingsOf(sweep).timeLimitSeconds ?? DEFAULT_SWEEP_SECONDS,
  }),
  seed: t.int({ description: ABOUT_SWEEP.seed, nullable: true, resolve: (sweep) => sweepSettingsOf(sweep).seed }),
  lastStep: t.exposeInt("lastGeneration", { description: "The number of its latest step, or 0." }),
  segments: t.field({
    type: [SweepSegmentType],
    description: "The curve so far, from the lowest tax to the highest without gaps. Empty before the first schedule.",
    resolve: async (sweep, _, { services }) => (await services.runs.segments(sweep)).map((item) => ({ sweep, item })),
  }),
  segmentAt: t.field({
    type: SweepSegmentType,
    nullable: true,
    description: "The segment that holds a tax: the cleaner one where two meet. Null if none does.",
    args: { taxPerTonne: t.arg.float({ required: true, description: "The tax, for 1,000 kg CO2e." }) },
    resolve: async (sweep, { taxPerTonne: tax }, { services }) => {
      const segments = await services.runs.segments(sweep);
      const item = segments.findLast((each) => each.fromTaxPerTonne <= tax && tax <= each.toTaxPerTonne);
      return item && { sweep, item };
    },
  }),
}));

builder.objectField(PlanType, "sweeps", (t) =>
  rowConnection(t, {
    type: SweepConnection,
    description: "Its sweeps, newest first.",
    filter: SweepFilter,
    list: sweepList,
    parentColumn: "item.plan_id",
  }),
);

export const SweepProgressType = builder.objectRef<ProgressEvent>("SweepProgress").implement({
  description:
    "One step of a sweep, which is its first schedule or one solve, or the last event with its final status.",
  fields: (t) => ({
    status: t.expose("status", { type: RunStatusEnum, description: "`RUNNING` in all but the last event." }),
    step: t.exposeInt("generation", {
      description: "Counts from 1. The last event repeats the last number, or has 0.",
    }),
    elapsedSeconds: t.exposeFloat("elapsedSeconds", { description: "The time searched up to this step." }),
    sweep: t.expose("run", { type: SweepType, description: "The sweep and its curve now, which may be further on." }),
  }),
});
