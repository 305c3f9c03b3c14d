import { earlierScheduleOf } from "../runs/starting-point.ts";
import { builder } from "../schema/core/builder.ts";
import { rowId } from "../schema/core/ids.ts";
import { ABOUT } from "../schema/plan/descriptions.ts";
import { updateFields } from "../schema/plan/fields.ts";
import { given, nowFields, ProgressModeEnum } from "../schema/runs/run-settings.ts";
import { reportProgress, rollPlan } from "../store/plans/edit-progress.ts";
import { stateOf } from "../store/plans/part-ids.ts";
import { findPublishedRun } from "../store/publications.ts";
import { defineEdit } from "./edit.ts";
import { idField, planPayload } from "./part-payloads.ts";

const ABOUT_JOB = "The job's name.";

const WorkReportInput = builder.inputType("WorkReportInput", {
  description: "What has happened to one operation. A field that is left out or null stays as it was reported.",
  fields: (t) => ({
    job: t.string({ required: true, description: ABOUT_JOB }),
    operation: t.string({ required: true, description: "The operation's name." }),
    ...updateFields(t, "actual", "machine"),
    machine: t.string({ description: `${ABOUT.actual.machine} A first report needs it if there is a choice.` }),
    countsDown: t.boolean({
      description:
        "The `remainingHours` are as of this request's now, and shrink from then on. They become `expectedHours`.",
    }),
    withdraw: t.boolean({ description: "Forget what was reported. Any other fields then make a new report." }),
  }),
});

const DepartureReportInput = builder.inputType("DepartureReportInput", {
  description: "A job has left for another factory. This replaces its last departure, and its next start ends it.",
  fields: (t) => ({
    job: t.string({ required: true, description: ABOUT_JOB }),
    ...updateFields(t, "lastTrip"),
    withdraw: t.boolean({ description: "Forget its last departure. Any other fields then make a new report." }),
  }),
});

defineEdit("reportProgress", {
  description:
    "Records starts, ends, hours left and departures, by name. It is safe to retry. " +
    "Untidy facts are stored, with warnings. A report in the future is an error.",
  input: (t) => ({
    planId: idField(t, "The plan that the work belongs to."),
    operations: t.field({ type: [WorkReportInput], description: "They are applied in order." }),
    departures: t.field({ type: [DepartureReportInput], description: "They are applied after the operations." }),
    ...nowFields(t, "No report may be later. None means the server's clock, once the plan's `startsAt` has passed."),
  }),
  run: (input, editor) => {
    const { planId, ...reports } = given(input);
    return reportProgress(editor, rowId("Plan", planId), reports);
  },
  payload: planPayload,
});

defineEdit("rollPlan", {
  description:
    "Moves hour 0 forward. Every moment that is given as an hour is shifted, so that it keeps its place in time. " +
    "Jobs that are complete by then are deleted, and the machines keep the setups that those left.",
  input: (t) => ({
    planId: idField(t, "The plan to roll on."),
    toHour: t.float({ description: "The new hour 0, as an hour of the plan. A retry would move it again." }),
    toAt: t.string({ description: "The new hour 0, as a date-time. This is safe to retry." }),
    progress: t.field({
      type: ProgressModeEnum,
      description: "`ASSUMED` also deletes the jobs that the schedule in force completes. None means `REPORTED`.",
    }),
  }),
  run: async (input, editor, { services: { prisma, runs } }) => {
    const { planId: id, ...request } = given(input);
    const planId = rowId("Plan", id);
    const published = await findPublishedRun(prisma, planId);
    const start = published && (await runs.startingPoint(published.id, ["planId"]));
    return rollPlan(editor, planId, request, start && ((draft) => earlierScheduleOf(start, planId, stateOf(draft))));
  },
  payload: (t) => ({
    ...planPayload(t),
    hours: t.exposeFloat("hours", { nullable: true, description: "How far hour 0 moved." }),
    droppedJobs: t.exposeStringList("droppedJobs", { nullable: true, description: "The names of the deleted jobs." }),
  }),
});
