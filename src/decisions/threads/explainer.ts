import type { Placement } from "../../plan/document/schedule.ts";
import { priceSchedule } from "../../plan/referee/price.ts";
import type { Scenario } from "../../plan/scenario/scenario.ts";
import { placementsOf } from "../../solver/kernel/timing.ts";
import { settleSides } from "../../solver/sides/settle.ts";
import { serve } from "../../threads/serve.ts";
import { type Advice, NO_ADVICE } from "../advice/advice.ts";
import { capacityValuesOf } from "../advice/capacity.ts";
import { subcontractorWorthsOf } from "../advice/worth.ts";
import { findAlternatives } from "../counterfactual/find.ts";
import { searchHarder } from "../counterfactual/harder.ts";
import { Study } from "../counterfactual/study.ts";
import type { Parcel } from "./parcel.ts";

/** A schedule that breaks rules gets none. */
function advise(scenario: Scenario, operations: Placement[], part: [number, number] | "capacity"): Advice {
  if (priceSchedule(scenario.plan, operations).faults.length > 0) return NO_ADVICE;
  const study = new Study(scenario, operations);
  return {
    ...NO_ADVICE,
    ...(part === "capacity" ? capacityValuesOf(study) : { subcontractors: subcontractorWorthsOf(study, part) }),
  };
}

/** Null if no alternative is cheaper. */
function settle(scenario: Scenario, operations: Placement[]): Placement[] | null {
  const { timed, problem, sides, schedule } = new Study(scenario, operations);
  const cheaper = settleSides(problem, sides.isOutside, schedule, () => false);
  return cheaper ? placementsOf(timed, problem, cheaper) : null;
}

const TASKS = { findAlternatives, searchHarder, advise, settle };

export type ExplainerTasks = typeof TASKS;

export interface ExplainerRequest<Task extends keyof ExplainerTasks = keyof ExplainerTasks> extends Parcel {
  task: Task;
  input: Parameters<ExplainerTasks[Task]>[2];
}

serve(({ scenario, operations, task, input }: ExplainerRequest) =>
  JSON.stringify(TASKS[task](JSON.parse(scenario), JSON.parse(operations), input as never)),
);
