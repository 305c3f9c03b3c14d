import type { FieldMap } from "@pothos/core";
import { noSuchRun, type Run } from "../runs/run.ts";
import type { ProgressEvent } from "../runs/runs.ts";
import { builder, type ObjectFields } from "../schema/core/builder.ts";
import type { Context } from "../schema/core/context.ts";
import { rowId } from "../schema/core/ids.ts";
import { findById } from "../schema/core/node.ts";
import { defineMutation } from "../schema/core/payload.ts";
import type { Payload } from "../schema/core/user-error.ts";
import { ExtraMachineInput, ExtraOpenTimeInput } from "../schema/runs/extra-capacity.ts";
import { PublicationType } from "../schema/runs/publication.ts";
import { ABOUT_LABEL, RunType, SolveProgressType } from "../schema/runs/run.ts";
import {
  ABOUT_SETTINGS,
  ABOUT_WHAT_IFS,
  AlgorithmEnum,
  exclusionFields,
  given,
  nowFields,
  PaperSettingsInput,
  ProgressModeEnum,
} from "../schema/runs/run-settings.ts";
import { deletedIdPayload, idField, planPayload } from "./part-payloads.ts";

function runPayload(t: ObjectFields<Payload<{ run: Run }>>): FieldMap {
  return { run: t.expose("run", { type: RunType, nullable: true, description: "The run as it is now." }) };
}

/** Sweeps share the runs' table, and have mutations of their own. */
async function solveId(context: Context, runId: string): Promise<string> {
  const run = await findById(context, RunType, runId);
  if (!run) throw noSuchRun();
  return run.id;
}

const ABOUT_NOW =
  "Nothing new begins before it. None means the latest report, or the earlier run's now if that is later.";

const StartFromInput = builder.inputType("StartFromInput", {
  description: "An earlier schedule to re-plan. Now may be given here or beside it.",
  fields: (t) => ({
    runId: t.id({
      description: "The run whose schedule to start from, even of another plan. None means the schedule in force.",
    }),
    improved: t.boolean({
      description: "True starts from that schedule's `improvement`, and not from the schedule itself.",
    }),
    ...nowFields(t, ABOUT_NOW),
  }),
});

defineMutation("solve", {
  description: "Freezes a copy of a plan, queues a search and returns at once. Follow it with `solveProgress`.",
  input: (t) => ({
    planId: idField(t, "The plan to schedule."),
    algorithm: t.field({ type: AlgorithmEnum, defaultValue: "HGA", description: "How to search." }),
    timeLimitSeconds: t.float({ description: ABOUT_SETTINGS.timeLimitSeconds }),
    maxGenerations: t.int({ description: ABOUT_SETTINGS.maxGenerations }),
    seed: t.int({ description: ABOUT_SETTINGS.seed }),
    threads: t.int({ description: ABOUT_SETTINGS.threads }),
    targetGapPercent: t.float({ description: ABOUT_SETTINGS.targetGapPercent }),
    paper: t.field({ type: PaperSettingsInput, description: ABOUT_SETTINGS.paper }),
    carbonTaxPerTonne: t.float({ description: ABOUT_WHAT_IFS.carbonTaxPerTonne }),
    carbonCapKg: t.float({ description: ABOUT_WHAT_IFS.carbonCapKg }),
    ...exclusionFields(t),
    extraOpenTime: t.field({ type: [ExtraOpenTimeInput], description: ABOUT_WHAT_IFS.extraOpenTime }),
    extraMachines: t.field({ type: [ExtraMachineInput], description: ABOUT_WHAT_IFS.extraMachines }),
    startFrom: t.field({
      type: StartFromInput,
      description: "Re-plan an earlier run. Work moves only to save more than `moveCost`.",
    }),
    ...nowFields(t, ABOUT_NOW),
    progress: t.field({ type: ProgressModeEnum, description: ABOUT_WHAT_IFS.progress }),
    moveCost: t.float({ description: ABOUT_WHAT_IFS.moveCost }),
    freezeHours: t.float({ description: ABOUT_WHAT_IFS.freezeHours }),
    idempotencyKey: t.string({ description: "A retried request with the same key gets the same run." }),
    label: t.string({ description: ABOUT_LABEL }),
  }),
  run: async (input, { services }) => {
    const { planId, idempotencyKey, label, startFrom, ...rest } = given(input);
    const { algorithm, timeLimitSeconds, maxGenerations, seed, threads, targetGapPercent, paper, ...whatIfs } = rest;
    const run = await services.runs.solve({
      planId: rowId("Plan", planId),
      settings: { algorithm, timeLimitSeconds, maxGenerations, seed, threads, targetGapPercent, paper },
      whatIfs,
      startFrom: startFrom && { ...startFrom, runId: startFrom.runId && rowId("Run", startFrom.runId) },
      idempotencyKey,
      label,
    });
    return { run, warnings: run };
  },
  payload: runPayload,
});

defineMutation("updateRun", {
  description: "Changes a run's label, at any time. A field that is left out stays, and null removes it.",
  input: (t) => ({ runId: idField(t, "The run to change."), label: t.string({ description: ABOUT_LABEL }) }),
  run: async ({ runId, label }, context) => ({
    run: await context.services.runs.relabel(await solveId(context, runId), label),
  }),
  payload: runPayload,
});

defineMutation("cancelRun", {
  description: "Stops a run, which keeps its best schedule. It is harmless twice, or after the end.",
  input: (t) => ({ runId: idField(t, "The run to stop.") }),
  run: async ({ runId }, context) => ({ run: await context.services.runs.cancel(await solveId(context, runId)) }),
  payload: runPayload,
});

defineMutation("publishRun", {
  description: "Puts the schedule of a run that has ended in force for its plan. It is harmless twice.",
  input: (t) => ({ runId: idField(t, "The run to publish.") }),
  run: async ({ runId }, context) => {
    const published = await context.services.runs.publish(await solveId(context, runId));
    return { ...published, planId: published.publication.planId };
  },
  payload: (t) => ({
    ...runPayload(t as never),
    ...planPayload(t),
    publication: t.expose("publication", { type: PublicationType, nullable: true, description: "Since when." }),
  }),
});

defineMutation("deleteRun", {
  description: "Deletes a run with its schedule and history, unless it is in force. One that has not ended is stopped.",
  input: (t) => ({ runId: idField(t, "The run to delete.") }),
  run: async ({ runId }, context) => {
    const id = await solveId(context, runId);
    await context.services.runs.delete(id);
    return { id };
  },
  payload: deletedIdPayload("Run"),
});

builder.subscriptionField("solveProgress", (t) =>
  t.field({
    type: SolveProgressType,
    description:
      "Each generation of a run once and in order, then one event with the final status, then completion. " +
      "It is the same before, during and after the run.",
    args: {
      runId: t.arg.id({ required: true, description: "The run to follow." }),
      afterGeneration: t.arg.int({ description: "To resume: the last generation that was received." }),
    },
    subscribe: (_, { runId, afterGeneration }, { services, signal }) =>
      services.runs.progress(rowId("Run", runId), afterGeneration ?? 0, signal),
    resolve: (event: ProgressEvent) => event,
  }),
);
