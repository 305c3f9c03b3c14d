import { warningsWith } from "../plan/report/series-repeats.ts";
import { findOutlook } from "../runs/outlooks.ts";
import { builder } from "../schema/core/builder.ts";
import { rowId } from "../schema/core/ids.ts";
import { defineQuery } from "../schema/core/payload.ts";
import { UserErrorType } from "../schema/core/user-error.ts";
import { given, nowFields, ProgressModeEnum } from "../schema/runs/run-settings.ts";
import { ComparisonType, compare } from "../schema/schedule/comparison.ts";
import { scheduleOf } from "../schema/schedule/stored.ts";
import { ScheduleType } from "../schema/schedule/types.ts";
import { idField } from "./part-payloads.ts";

const TrialPinInput = builder.inputType("TrialPinInput", {
  description: "A pin to try. It stands in for any that its operation has.",
  fields: (t) => ({
    job: t.string({ required: true, description: "The job's name." }),
    operation: t.string({ required: true, description: "The operation's name." }),
    machine: t.string({ required: true, description: "The machine's name." }),
    startHour: t.float({ description: "Its start as an hour. With no start, only the machine is fixed." }),
    startsAt: t.string({ description: "Its start as a date-time." }),
  }),
});

defineQuery("outlook", {
  description:
    "The schedule in force as it can still go, after all reports and edits, and without a search. " +
    "Delayed work slips in its order, and new jobs go into the gaps. It stores nothing.",
  input: (t) => ({
    planId: idField(t, "The plan."),
    runId: t.id({ description: "A run of the plan that has ended, to follow in place of the one in force." }),
    ...nowFields(t, "The latest report or the run's now holds instead, if that is later."),
    progress: t.field({ type: ProgressModeEnum, description: "What counts as done by now. None means as in the run." }),
    pins: t.field({ type: [TrialPinInput], description: "Moves to try. Other work makes way for them." }),
  }),
  run: async (input, context) => {
    const { planId: id, runId, ...rest } = given(input);
    const planId = rowId("Plan", id);
    const request = { ...rest, planId, runId: runId && rowId("Run", runId) };
    const { before, after, ...answer } = await findOutlook(context.services, request);
    return {
      ...answer,
      before: "run" in before ? await scheduleOf(context, before.run) : { ...before, planId },
      schedule: after && { scenario: after.scenario, schedule: after.schedule, planId },
      warnings: after && warningsWith(after.scenario, after.schedule),
    };
  },
  payload: (t) => ({
    schedule: t.expose("schedule", {
      type: ScheduleType,
      nullable: true,
      description: "How the work will go. It may pass the run's carbon cap. Null if `pins` break a rule.",
    }),
    comparison: t.field({
      type: ComparisonType,
      nullable: true,
      description: "How that differs from the run's own schedule or, with `pins`, from the outlook without them.",
      resolve: ({ before, schedule }) => before && schedule && compare(before, schedule),
    }),
    brokenRules: t.expose("brokenRules", {
      type: [UserErrorType],
      nullable: true,
      description:
        "The rules that `pins` break. Without `pins`, the plan's own pinned starts that can no longer be kept, " +
        "which the schedule leaves aside.",
    }),
    planVersion: t.exposeInt("planVersion", {
      nullable: true,
      description: "The version of the plan that it follows.",
    }),
  }),
});
