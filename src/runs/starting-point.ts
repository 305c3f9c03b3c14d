import type { Schedule } from "../plan/document/schedule.ts";
import type { EarlierSchedule } from "../plan/scenario/earlier.ts";
import type { FrozenScenario, PlanState } from "../store/plans/part-ids.ts";
import { Renames } from "../store/plans/renames.ts";
import type { Run } from "./run.ts";

/** A run with its documents, from which a re-plan, a quote or a roll carries on. */
export interface StartingPoint {
  run: Run;
  scenario: FrozenScenario;
  schedule: Schedule;
}

/** Its schedule and plan, under the names that their parts have in a later state of a plan. */
export function earlierScheduleOf(
  { run, scenario, schedule }: StartingPoint,
  planId: string,
  later: PlanState,
): EarlierSchedule {
  const renames = new Renames(scenario.partIds, later.partIds);
  return {
    operations: schedule.operations.map((each) => renames.placement(each)),
    plan: renames.plan(scenario.plan),
    rolledHours: run.planId === planId ? later.rolledHours - (scenario.rolledHours ?? 0) : 0,
  };
}

/** Whether the plan has been edited since the run froze it. */
export function isOutdated({ planVersion }: Run, plan: { version: number }): boolean {
  return planVersion !== plan.version;
}
