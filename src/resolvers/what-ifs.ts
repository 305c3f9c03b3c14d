import { InputError } from "../plan/faults/fault.ts";
import { FaultList } from "../plan/faults/fault-list.ts";
import { priceSchedule } from "../plan/referee/price.ts";
import { warningsWith } from "../plan/report/series-repeats.ts";
import { prepareScenario } from "../plan/scenario/scenario.ts";
import { builder } from "../schema/core/builder.ts";
import type { Context } from "../schema/core/context.ts";
import { rowId } from "../schema/core/ids.ts";
import { findById } from "../schema/core/node.ts";
import { defineQuery } from "../schema/core/payload.ts";
import { UserErrorType } from "../schema/core/user-error.ts";
import { RunType } from "../schema/runs/run.ts";
import { given, nowFields } from "../schema/runs/run-settings.ts";
import { ComparisonType, compare } from "../schema/schedule/comparison.ts";
import { scheduleOf } from "../schema/schedule/stored.ts";
import { ScheduleType } from "../schema/schedule/types.ts";
import type { ScheduleValue } from "../schema/schedule/view.ts";
import { notFound } from "../store/plans/edit.ts";
import { snapshotPlan } from "../store/plans/read.ts";
import { idField } from "./part-payloads.ts";

/** The schedule of the run that an input's field names. If there is none, it adds the reason to `faults`. */
export async function scheduleOfRun(
  context: Context,
  runId: string,
  field: string,
  faults: FaultList,
): Promise<ScheduleValue | undefined> {
  const run = await findById(context, RunType, runId);
  const schedule = run && (await scheduleOf(context, run));
  if (!run) faults.add("NOT_FOUND", [field], "There is no run with this id.");
  else if (!schedule) faults.add("INVALID_VALUE", [field], `This run is ${run.status} and has no schedule.`);
  return schedule;
}

defineQuery("compareRuns", {
  description: "How the schedules of two runs differ. They may be of different plans, such as a plan and its copy.",
  input: (t) => ({
    beforeRunId: idField(t, "The run to measure from."),
    afterRunId: idField(t, "The run that is measured."),
  }),
  run: async ({ beforeRunId, afterRunId }, context) => {
    const faults = new FaultList();
    const before = await scheduleOfRun(context, beforeRunId, "beforeRunId", faults);
    const after = await scheduleOfRun(context, afterRunId, "afterRunId", faults);
    if (!before || !after) throw new InputError(faults.toArray());
    return { comparison: compare(before, after) };
  },
  payload: (t) => ({
    comparison: t.expose("comparison", { type: ComparisonType, nullable: true, description: "The differences." }),
  }),
});

const PlacementInput = builder.inputType("PlacementInput", {
  description: "Where and when a planner puts one operation. Give each time once, as an hour or as a date-time.",
  fields: (t) => ({
    job: t.string({ required: true, description: "The job's name." }),
    operation: t.string({ required: true, description: "The operation's name." }),
    machine: t.string({ required: true, description: "The machine's name." }),
    startHour: t.float({ description: "Its start as an hour." }),
    startsAt: t.string({ description: "Its start as a date-time." }),
    endHour: t.float({ description: "Its end as an hour. With no end, it ends when its hours are worked." }),
    endsAt: t.string({ description: "Its end as a date-time." }),
  }),
});

defineQuery("priceSchedule", {
  description: "Prices a planner's own schedule by the rules that the solver keeps, and lists each one that it breaks.",
  input: (t) => ({
    planId: idField(t, "The plan that it is a schedule of."),
    operations: t.field({ type: [PlacementInput], required: true, description: "Each operation of the plan, once." }),
    carbonTaxPerTonne: t.float({ description: "The price of 1,000 kg CO2e, in place of the plan's." }),
    ...nowFields(t, "Only reported work may start earlier. None means the latest report."),
  }),
  run: async (input, { services }) => {
    const planId = rowId("Plan", input.planId);
    const plan = await snapshotPlan(services, planId);
    if (!plan) throw notFound("plan", "planId");
    const { carbonTaxPerTonne, nowHour, nowAt } = given(input);
    const scenario = prepareScenario(plan, { carbonTaxPerTonne, nowHour, nowAt });
    const { faults, schedule } = priceSchedule(scenario.plan, input.operations);
    const valid = faults.length === 0;
    return {
      valid,
      brokenRules: faults,
      schedule: schedule && { scenario, schedule, planId },
      warnings: schedule ? warningsWith(scenario, schedule) : warningsWith(scenario),
    };
  },
  payload: (t) => ({
    valid: t.exposeBoolean("valid", { nullable: true, description: "Whether it keeps every rule." }),
    brokenRules: t.expose("brokenRules", {
      type: [UserErrorType],
      nullable: true,
      description: "Each rule that it breaks, with the path of the placement at fault.",
    }),
    schedule: t.expose("schedule", {
      type: ScheduleType,
      nullable: true,
      description: "The priced schedule, even if its times break rules. Null unless each operation is on an option.",
    }),
  }),
});
