import type { Schedule } from "../../plan/document/schedule.ts";
import {
  type FactoryReport,
  type JobReport,
  type MachineReport,
  type OperationReport,
  type Report,
  reportSchedule,
} from "../../plan/report/report.ts";
import {
  type TimedJob,
  type TimedMachine,
  type TimedOperation,
  type TimedPlan,
  timePlan,
} from "../../plan/time/timed-plan.ts";
import type { Run } from "../../runs/run.ts";
import type { FrozenScenario } from "../../store/plans/part-ids.ts";

/** What stands behind the `Schedule` type. */
export interface ScheduleValue {
  scenario: FrozenScenario;
  schedule: Schedule;
  /** The live plan, for links to it. Null once it is deleted. */
  planId: string | null;
  /** The solve that made it. A priced schedule and a sweep's have none. */
  run?: Run;
  /** With `run`: how many schedules that run had stored, up to this one. */
  version?: number;
  /** The id of the sweep that has it as a segment, or of the run that has it as an improvement. */
  keptBy?: string;
}

/** What stands behind a part of a schedule: its figures, and the schedule that it is in. */
export interface Part<Item> {
  within: ScheduleValue;
  item: Item;
}

export type OperationPart = Part<OperationReport> & { frozen: TimedOperation };
export type JobPart = Part<JobReport> & { frozen: TimedJob };
export type MachinePart = Part<MachineReport> & { frozen: TimedMachine };
export type FactoryPart = Part<FactoryReport>;

interface View {
  report: Report;
  timed: TimedPlan;
  /** Indexes by name. The report and the timed plan list things in the same order. */
  jobs: Map<string, number>;
  /** By job, then by their own name. */
  operations: Map<string, Map<string, number>>;
  factories: Map<string, number>;
}

/** A stored schedule is shared by all requests while it is cached, so its report is worked out once. */
const views = new WeakMap<Schedule, View>();

export function viewOf({ scenario, schedule }: ScheduleValue): View {
  let view = views.get(schedule);
  if (!view) {
    const report = reportSchedule(scenario.plan, schedule);
    const timed = timePlan(scenario.plan);
    view = {
      report,
      timed,
      operations: new Map(
        timed.jobs.map((job) => [job.name, new Map(job.operations.map(({ name, index }) => [name, index]))]),
      ),
      jobs: new Map(report.jobs.map(({ name }, index) => [name, index])),
      factories: new Map(report.factories.map(({ name }, index) => [name, index])),
    };
    views.set(schedule, view);
  }
  return view;
}

/** The four functions below take names that are in the schedule. */

export function operationPart(
  within: ScheduleValue,
  { job, operation }: { job: string; operation: string },
): OperationPart {
  const { report, timed, operations } = viewOf(within);
  const index = operations.get(job)?.get(operation) as number;
  return { within, item: report.operations[index], frozen: timed.operations[index] };
}

export function jobPart(within: ScheduleValue, name: string): JobPart {
  const { report, timed, jobs } = viewOf(within);
  const index = jobs.get(name) as number;
  return { within, item: report.jobs[index], frozen: timed.jobs[index] };
}

export function machinePart(within: ScheduleValue, name: string): MachinePart {
  const { report, timed } = viewOf(within);
  const frozen = timed.machineByName.get(name) as TimedMachine;
  return { within, item: report.machines[frozen.index], frozen };
}

export function factoryPart(within: ScheduleValue, name: string): FactoryPart {
  const { report, factories } = viewOf(within);
  return { within, item: report.factories[factories.get(name) as number] };
}

/** Undefined if the plan has no `startsAt`. */
export function dateTimeAt(within: ScheduleValue, hour: number): string | undefined {
  return viewOf(within).timed.clock?.dateTimeAt(hour);
}
