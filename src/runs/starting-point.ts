import { machinesOf } from "../plan/document/lists.ts";
import type { Schedule } from "../plan/document/schedule.ts";
import type { EarlierSchedule } from "../plan/scenario/earlier.ts";
import type { ScenarioRequest } from "../plan/scenario/scenario.ts";
import type { FrozenScenario, PlanState } from "../store/plans/part-ids.ts";
import { Renames } from "../store/plans/renames.ts";
import { type Run, whatIfsOf } from "./run.ts";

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

/** Asks for a later state of a run's plan, under the run's what-ifs and from its schedule. */
export function carryingOn(start: StartingPoint, state: PlanState, request: ScenarioRequest): ScenarioRequest {
  const { carbonTaxPerTonne, carbonCapKg, allowOutsourcing, progress } = whatIfsOf(start.run);
  const renames = new Renames(start.scenario.partIds, state.partIds);
  const machines = new Set(machinesOf(state.plan).map(({ name }) => name));
  const excludedMachines = start.scenario.excludedMachines.map((name) => renames.nameOf("machine", name));
  return {
    ...request,
    carbonTaxPerTonne,
    carbonCapKg,
    allowOutsourcing,
    excludedMachines: excludedMachines.filter((name) => machines.has(name)),
    progress: request.progress ?? progress,
    startFrom: earlierScheduleOf(start, start.run.planId ?? "", state),
    mayHaveNoJobs: true,
  };
}

/** Whether the plan has been edited since the run froze it. */
export function isOutdated({ planVersion }: Run, plan: { version: number }): boolean {
  return planVersion !== plan.version;
}
