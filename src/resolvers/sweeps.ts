import type { FieldMap } from "@pothos/core";
import { InputError } from "../plan/faults/fault.ts";
import type { Run } from "../runs/run.ts";
import type { ProgressEvent } from "../runs/runs.ts";
import { builder, type ObjectFields } from "../schema/core/builder.ts";
import { rowConnection } from "../schema/core/connection.ts";
import type { Context } from "../schema/core/context.ts";
import { rowId } from "../schema/core/ids.ts";
import { findById } from "../schema/core/node.ts";
import { defineMutation } from "../schema/core/payload.ts";
import type { Payload } from "../schema/core/user-error.ts";
import { exclusionFields, given } from "../schema/runs/run-settings.ts";
import {
  ABOUT_SWEEP,
  SweepConnection,
  SweepFilter,
  SweepProgressType,
  SweepType,
  sweepList,
} from "../schema/runs/sweep.ts";
import { refusal } from "../settings/refusal.ts";
import { deletedIdPayload, idField } from "./part-payloads.ts";
import { defineLookup } from "./queries.ts";

function sweepPayload(t: ObjectFields<Payload<{ sweep: Run }>>): FieldMap {
  return { sweep: t.expose("sweep", { type: SweepType, nullable: true, description: "The sweep as it is now." }) };
}

/** Sweeps share the queue with runs. This hands a sweep's row id to `act`, and words its absence as a sweep's. */
async function onSweep<Result>(
  context: Context,
  sweepId: string,
  act: (id: string) => Promise<Result>,
): Promise<Result> {
  const missing = refusal("NOT_FOUND", "There is no such sweep.", ["sweepId"]);
  const sweep = await findById(context, SweepType, sweepId);
  if (!sweep) throw missing;
  return act(sweep.id).catch((error) => {
    throw error instanceof InputError && error.faults[0]?.code === "NOT_FOUND" ? missing : error;
  });
}

defineLookup("sweep", SweepType);

builder.queryField("sweeps", (t) =>
  rowConnection(t, {
    type: SweepConnection,
    description: "The sweeps of all plans, newest first.",
    filter: SweepFilter,
    list: sweepList,
  }),
);

defineMutation("startSweep", {
  description: "Queues the search for a plan's carbon-tax curve and returns at once. Follow it with `sweepProgress`.",
  input: (t) => ({
    planId: idField(t, "The plan. Its own tax plays no part."),
    fromTaxPerTonne: t.float({ required: true, description: ABOUT_SWEEP.fromTaxPerTonne }),
    toTaxPerTonne: t.float({ required: true, description: ABOUT_SWEEP.toTaxPerTonne }),
    timeLimitSeconds: t.float({ description: ABOUT_SWEEP.timeLimitSeconds }),
    seed: t.int({ description: ABOUT_SWEEP.seed }),
    threads: t.int({ description: "How many threads each solve uses. None leaves it to the worker." }),
    ...exclusionFields(t),
    idempotencyKey: t.string({ description: "A retried request with the same key gets the same sweep." }),
  }),
  run: async (input, { services }) => {
    const { planId, idempotencyKey, allowOutsourcing, excludedMachines, excludedFactories, ...settings } = given(input);
    const whatIfs = { allowOutsourcing, excludedMachines, excludedFactories };
    const sweep = await services.runs.sweep({ planId: rowId("Plan", planId), settings, whatIfs, idempotencyKey });
    return { sweep, warnings: sweep };
  },
  payload: sweepPayload,
});

defineMutation("cancelSweep", {
  description: "Stops a sweep, which keeps its curve so far. It is harmless twice, or after the end.",
  input: (t) => ({ sweepId: idField(t, "The sweep to stop.") }),
  run: async ({ sweepId }, context) => ({
    sweep: await onSweep(context, sweepId, (id) => context.services.runs.cancel(id)),
  }),
  payload: sweepPayload,
});

defineMutation("deleteSweep", {
  description: "Deletes a sweep with its curve. One that has not ended is stopped.",
  input: (t) => ({ sweepId: idField(t, "The sweep to delete.") }),
  run: ({ sweepId }, context) =>
    onSweep(context, sweepId, (id) => context.services.runs.delete(id).then(() => ({ id }))),
  payload: deletedIdPayload("Sweep"),
});

builder.subscriptionField("sweepProgress", (t) =>
  t.field({
    type: SweepProgressType,
    description: "Like `solveProgress`: a sweep's steps in order, whenever one subscribes, and then its final status.",
    args: {
      sweepId: t.arg.id({ required: true, description: "The sweep to follow." }),
      afterStep: t.arg.int({ description: "To resume: the last step that was received." }),
    },
    subscribe: (_, { sweepId, afterStep }, context) => {
      if ((afterStep ?? 0) < 0) throw refusal("INVALID_VALUE", "Must be 0 or more.", ["afterStep"]);
      return onSweep(context, sweepId, (id) => context.services.runs.progress(id, afterStep ?? 0, context.signal));
    },
    resolve: (event: ProgressEvent) => event,
  }),
);
