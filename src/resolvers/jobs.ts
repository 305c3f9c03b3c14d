import type { GivenJob } from "../plan/document/plan.ts";
import { rowId } from "../schema/core/ids.ts";
import { loadJob, present } from "../schema/core/loaders.ts";
import { ABOUT_KEEP_UNMENTIONED } from "../schema/plan/descriptions.ts";
import { updateFields } from "../schema/plan/fields.ts";
import { JobInput, OperationInput } from "../schema/plan/inputs.ts";
import { JobType, OperationType } from "../schema/plan/types.ts";
import { createJob, createOperation, deleteJob, updateJob, updateOperation } from "../store/plans/edit-jobs.ts";
import { deletePart } from "../store/plans/edit-part.ts";
import { upsertJobs } from "../store/plans/upsert-jobs.ts";
import { defineEdit } from "./edit.ts";
import { deletedPartPayload, idField, partPayload, planPayload, UPDATE_RULE } from "./part-payloads.ts";

defineEdit("createJob", {
  description: "Adds a job with its operations, or with a copy of its product's.",
  input: (t) => ({
    planId: idField(t, "The plan to add it to."),
    job: t.field({ type: JobInput, required: true, description: "The new job." }),
  }),
  run: ({ planId, job }, editor) => createJob(editor, rowId("Plan", planId), job),
  payload: partPayload(JobType),
});

defineEdit("updateJob", {
  description:
    "Changes a job. An hour replaces the date-time for the same moment, and the reverse. " +
    `With \`operations\` null, it gets a new copy of its product's and keeps its reports. ${UPDATE_RULE}`,
  input: (t) => ({ jobId: idField(t, "The job to change."), ...updateFields(t, "job") }),
  run: ({ jobId, ...changes }, editor) => updateJob(editor, rowId("Job", jobId), changes),
  payload: partPayload(JobType),
});

defineEdit("deleteJob", {
  description: "Deletes a job with its operations.",
  input: (t) => ({ jobId: idField(t, "The job to delete.") }),
  run: ({ jobId }, editor) => deleteJob(editor, rowId("Job", jobId)),
  payload: deletedPartPayload("Job"),
});

defineEdit("upsertJobs", {
  description:
    "Posts an order book. Each job replaces the one of its name, or is added. " +
    "Only its progress and its pins that give way stay, unless it gives its own, or `keepUnmentioned` is set. " +
    "A job that names the same product as before, and no operations, keeps the operations that it has. " +
    "Jobs and operations that keep their names keep their ids, and so do options that keep their machines.",
  input: (t) => ({
    planId: idField(t, "The plan to change."),
    jobs: t.field({ type: [JobInput], required: true, description: "The jobs as they should be." }),
    deleteOthers: t.boolean({ defaultValue: false, description: "Also delete the plan's jobs that are not listed." }),
    keepUnmentioned: t.boolean({ defaultValue: false, description: ABOUT_KEEP_UNMENTIONED }),
  }),
  run: async (input, editor) => {
    const planId = rowId("Plan", input.planId);
    const options = { deleteOthers: input.deleteOthers ?? false, keepUnmentioned: input.keepUnmentioned ?? false };
    return { planId, ...(await upsertJobs(editor, planId, input.jobs as GivenJob[], options)) };
  },
  payload: (t) => ({
    ...planPayload(t),
    jobs: t.field({
      type: [JobType],
      nullable: true,
      description: "The listed jobs as they are now, in the order given.",
      resolve: ({ jobIds }, _, context) => jobIds && Promise.all(jobIds.map((id) => present(loadJob(context, id)))),
    }),
    createdCount: t.exposeInt("createdCount", { nullable: true, description: "The listed jobs that are new." }),
    updatedCount: t.exposeInt("updatedCount", { nullable: true, description: "The listed jobs that were there." }),
    deletedCount: t.exposeInt("deletedCount", { nullable: true, description: "The jobs that `deleteOthers` took." }),
  }),
});

defineEdit("createOperation", {
  description: "Adds an operation anywhere in a job.",
  input: (t) => ({
    jobId: idField(t, "The job to add it to."),
    operation: t.field({ type: OperationInput, required: true, description: "The new operation." }),
    position: t.int({ description: "Its place in the job, from 0. Later operations move back. None means last." }),
  }),
  run: ({ jobId, operation, position }, editor) =>
    createOperation(editor, rowId("Job", jobId), operation, position ?? undefined),
  payload: partPayload(OperationType),
});

defineEdit("updateOperation", {
  description: `Changes an operation, or moves it within its job. ${UPDATE_RULE}`,
  input: (t) => ({
    operationId: idField(t, "The operation to change."),
    position: t.int({ description: "Its new place in the job, from 0." }),
    ...updateFields(t, "operation"),
  }),
  run: ({ operationId, position, ...changes }, editor) =>
    updateOperation(editor, rowId("Operation", operationId), changes, position ?? undefined),
  payload: partPayload(OperationType),
});

defineEdit("deleteOperation", {
  description: "Deletes an operation, unless it is its job's only one.",
  input: (t) => ({ operationId: idField(t, "The operation to delete.") }),
  run: ({ operationId }, editor) => deletePart(editor, "operation", rowId("Operation", operationId)),
  payload: deletedPartPayload("Operation"),
});
