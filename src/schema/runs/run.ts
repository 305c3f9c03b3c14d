import type { FieldMap } from "@pothos/core";
import type { Cost } from "../../plan/document/cost.ts";
import { gapPercentOf } from "../../plan/document/schedule.ts";
import { movedOperations } from "../../plan/report/compare.ts";
import { bestOf, type Run, type RunStatus, settingsOf, whatIfsOf } from "../../runs/run.ts";
import type { ProgressEvent } from "../../runs/runs.ts";
import { isOutdated } from "../../runs/starting-point.ts";
import type { StopReason } from "../../solver/options.ts";
import type { Generation } from "../../store/generated/client.ts";
import { generationList, runList } from "../../store/lists/lists.ts";
import { naturalColumn, type SortColumn } from "../../store/lists/sorting.ts";
import { builder, describedEnum, type ObjectFields } from "../core/builder.ts";
import { arrayConnection, connectionType, rowConnection } from "../core/connection.ts";
import { globalId } from "../core/ids.ts";
import { loadPlan, loadQueuePosition, loadRun } from "../core/loaders.ts";
import { ABOUT_PLAIN_ID, nodeType } from "../core/node.ts";
import { defineOrder } from "../core/order.ts";
import { WarningType } from "../core/warning.ts";
import { PlanType } from "../plan/types.ts";
import { MoveConnection } from "../schedule/comparison.ts";
import { scheduleOf } from "../schedule/stored.ts";
import { CostType, ScheduleType } from "../schedule/types.ts";
import { dateTimeAt } from "../schedule/view.ts";
import { AlgorithmEnum, RunSettingsType, WhatIfsType } from "./run-settings.ts";

export const RunStatusEnum = describedEnum<RunStatus>("RunStatus", "Where a run stands. The last three are final.", {
  QUEUED: "It waits for a worker with free cores.",
  RUNNING: "A worker is searching.",
  COMPLETED: "The search ended by itself.",
  CANCELLED: "It was cancelled, and keeps its best schedule if it had one.",
  FAILED: "It could not be finished. See `failureReason`.",
});

export const StopReasonEnum = describedEnum<StopReason>("StopReason", "Why a search ended.", {
  OPTIMAL: "The schedule is proven to be the cheapest.",
  GAP_REACHED: "The cost is proven to be within `targetGapPercent` of the optimum.",
  TIME_LIMIT: "Its time was up.",
  GENERATION_LIMIT: "It had run its generations.",
  STALLED: "More search had become pointless.",
  CANCELLED: "It was cancelled.",
});

export const RunType = nodeType("Run", "One search, on a frozen copy of a plan. It outlives the plan.", loadRun);
export const RunConnection = connectionType(RunType);

export const RunFilter = builder.inputType("RunFilter", {
  description: "Picks runs.",
  fields: (t) => ({
    status: t.field({ type: RunStatusEnum, description: "With this status." }),
    statuses: t.field({ type: [RunStatusEnum], description: "With any of these statuses." }),
    algorithm: t.field({ type: AlgorithmEnum, description: "With this algorithm." }),
    label: t.string({ description: "Exactly this label." }),
    labelContains: t.string({ description: "A part of the label, in any case. No character is a wildcard." }),
  }),
});

export const RunOrder = defineOrder<SortColumn>("Run", {
  CREATED_AT: ["When it was asked for.", ["item.created_at", "timestamptz"]],
  FINISHED_AT: ["When it reached a final status.", ["item.finished_at", "timestamptz"]],
  TOTAL_COST: ["The total of its best schedule.", ["(item.best->>'total')::float8", "float8"]],
  LABEL: ["Its label, as names are sorted.", naturalColumn("item.label")],
});

export const ABOUT_LABEL = "A name for people to know the run by, of up to 200 characters.";

const ABOUT = {
  best: "The cost of the best schedule so far. Its total never rises, unless a `moveCost` makes fewer moves worth it.",
  lowerBound: "No schedule costs less in total. It never falls. Null if none was proven.",
  gapPercent:
    "100 × (best total − lowerBound) / best total. A negative `energy` counts there by its size, and the gap is at most 100.",
  elapsedSeconds: "The time spent searching, without waiting.",
};

function gapPercent(best: Cost | undefined, lowerBound: number | null | undefined): number | undefined {
  return best === undefined || lowerBound == null ? undefined : gapPercentOf(best, lowerBound);
}

const GenerationType = builder.objectRef<Generation>("Generation").implement({
  description: "Where a search stood after one generation.",
  fields: (t) => ({
    id: t.id({
      description: ABOUT_PLAIN_ID,
      resolve: ({ runId, number }) => globalId("Generation", `${runId}_${number}`),
    }),
    number: t.exposeInt("number", { description: "From 1, without gaps." }),
    best: t.field({ type: CostType, nullable: true, description: ABOUT.best, resolve: bestOf }),
    lowerBound: t.exposeFloat("lowerBound", { nullable: true, description: ABOUT.lowerBound }),
    gapPercent: t.float({
      description: ABOUT.gapPercent,
      nullable: true,
      resolve: (generation) => gapPercent(bestOf(generation), generation.lowerBound),
    }),
    elapsedSeconds: t.exposeFloat("elapsedSeconds", { description: ABOUT.elapsedSeconds }),
  }),
});
const GenerationConnection = connectionType(GenerationType);

/** Runs and sweeps wait in one queue, and are stored alike. */
export function queueFields(t: ObjectFields<Run>, noun: "run" | "sweep"): FieldMap {
  return {
    status: t.expose("status", { type: RunStatusEnum, description: "Where it stands." }),
    queuePosition: t.int({
      description: "While it is `QUEUED`, its place among the runs and sweeps that wait, from 1.",
      nullable: true,
      resolve: (run, _, context) => (run.status === "QUEUED" ? loadQueuePosition(context, run.id) : null),
    }),
    failureReason: t.exposeString("failureReason", { nullable: true, description: "Why it `FAILED`." }),
    plan: t.field({
      type: PlanType,
      nullable: true,
      description: "Its plan as it is now. Null once that is deleted.",
      resolve: ({ planId }, _, context) => (planId ? loadPlan(context, planId) : null),
    }),
    planName: t.exposeString("planName", { description: `The plan's name when the ${noun} was asked for.` }),
    createdAt: t.string({ description: "When it was asked for.", resolve: (run) => run.createdAt.toISOString() }),
    finishedAt: t.string({
      description: "When it reached a final status.",
      nullable: true,
      resolve: (run) => run.finishedAt?.toISOString(),
    }),
    elapsedSeconds: t.exposeFloat("elapsedSeconds", { description: ABOUT.elapsedSeconds }),
  };
}

builder.objectFields(RunType, (t) => ({
  ...queueFields(t, "run"),
  label: t.exposeString("label", { nullable: true, description: ABOUT_LABEL }),
  planVersion: t.exposeInt("planVersion", {
    nullable: true,
    description:
      "The `version` of the plan that it froze. Null for a run from before versions, whose plan had changed.",
  }),
  planChanged: t.boolean({
    description: "Whether its plan has been edited or deleted since the run was asked for.",
    resolve: async (run, _, context) => {
      const plan = run.planId && (await loadPlan(context, run.planId));
      return !plan || isOutdated(run, plan);
    },
  }),
  stopReason: t.expose("stopReason", { type: StopReasonEnum, nullable: true, description: "Why it ended." }),
  algorithm: t.expose("algorithm", { type: AlgorithmEnum, description: "How it searches." }),
  settings: t.field({ type: RunSettingsType, description: "The settings that were asked for.", resolve: settingsOf }),
  threads: t.exposeInt("threads", { nullable: true, description: "The threads that it was given, once it started." }),
  whatIfs: t.field({ type: WhatIfsType, description: "How it differs from its plan.", resolve: whatIfsOf }),
  warnings: t.field({
    type: [WarningType],
    description:
      "What is worth knowing about the progress, pins and promises that it started from, and about its schedule so far.",
    resolve: (run, _, { services }) => services.runs.warnings(run),
  }),
  startedAt: t.string({
    description: "When a worker first took it.",
    nullable: true,
    resolve: (run) => run.startedAt?.toISOString(),
  }),
  lastGeneration: t.exposeInt("lastGeneration", { description: "The number of its latest generation, or 0." }),
  generations: rowConnection(t, {
    type: GenerationConnection,
    description: "Its history, in order. Empty once the server has pruned it.",
    list: generationList,
    parentColumn: "item.run_id",
  }),
  best: t.field({
    type: CostType,
    nullable: true,
    description: `${ABOUT.best} In a list of runs it is much quicker than \`schedule\`.`,
    resolve: bestOf,
  }),
  lowerBound: t.exposeFloat("lowerBound", { nullable: true, description: ABOUT.lowerBound }),
  gapPercent: t.float({
    description: ABOUT.gapPercent,
    nullable: true,
    resolve: (run) => gapPercent(bestOf(run), run.lowerBound),
  }),
  schedule: t.field({
    type: ScheduleType,
    nullable: true,
    description: "The best schedule so far. Null before the first.",
    resolve: (run, _, context) => scheduleOf(context, run),
  }),
  scheduleVersion: t.exposeInt("resultVersion", {
    description:
      "It rises whenever `schedule` is replaced, and is 0 before the first. Beside a schedule, show that one's own `version`.",
  }),
  startedFrom: t.field({
    type: RunType,
    nullable: true,
    description: "The run that it re-plans, unless that has been deleted.",
    resolve: ({ startedFromId }, _, context) => (startedFromId ? loadRun(context, startedFromId) : null),
  }),
  moves: arrayConnection(t, {
    type: MoveConnection,
    description: "In a re-plan, the operations that moved from the earlier schedule. Otherwise empty.",
    items: async (run, _, context) => {
      const within = await scheduleOf(context, run);
      if (!within?.scenario.previous) return [];
      return movedOperations(within.scenario.previous, within.schedule.operations).map((move) => ({
        within,
        item: { ...move, before: { ...move.before, startsAt: dateTimeAt(within, move.before.startHour) } },
      }));
    },
  }),
}));

builder.objectField(PlanType, "runs", (t) =>
  rowConnection(t, {
    type: RunConnection,
    description: "Its runs, newest first.",
    filter: RunFilter,
    order: RunOrder,
    list: runList,
    parentColumn: "item.plan_id",
  }),
);

export const SolveProgressType = builder.objectRef<ProgressEvent>("SolveProgress").implement({
  description: "One generation of a run, or the one last event with its final status.",
  fields: (t) => ({
    status: t.expose("status", { type: RunStatusEnum, description: "`RUNNING`, but final in the last event." }),
    generation: t.exposeInt("generation", {
      description: "From 1, without gaps. The last event repeats the last number, or has 0 if there was none.",
    }),
    best: t.expose("best", { type: CostType, nullable: true, description: ABOUT.best }),
    lowerBound: t.exposeFloat("lowerBound", { nullable: true, description: ABOUT.lowerBound }),
    gapPercent: t.float({
      description: ABOUT.gapPercent,
      nullable: true,
      resolve: ({ best, lowerBound }) => gapPercent(best, lowerBound),
    }),
    elapsedSeconds: t.exposeFloat("elapsedSeconds", { description: ABOUT.elapsedSeconds }),
    run: t.expose("run", { type: RunType, description: "The run as it is now, which may be ahead of this event." }),
  }),
});
