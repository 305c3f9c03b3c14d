import type { Placement } from "../../plan/document/schedule.ts";
import type { Scenario } from "../../plan/scenario/scenario.ts";
import { type TimedPlan, timePlan } from "../../plan/time/timed-plan.ts";
import { constructFrom } from "../construction/construct.ts";
import { compile } from "../kernel/compile.ts";
import type { Problem } from "../kernel/problem.ts";
import type { Solution } from "../kernel/solution.ts";
import { withMoveCost } from "../kernel/steadiness.ts";
import { readPrevious, readTiming, type Timing } from "../kernel/timing.ts";

export interface Opening {
  timed: TimedPlan;
  problem: Problem;
  previous: Timing | undefined;
  warmStarts: Solution[];
}

/** With a re-plan's move cost, if it has one. */
export function problemOf(scenario: Scenario): Omit<Opening, "warmStarts"> {
  const timed = timePlan(scenario.plan);
  const plain = compile(timed);
  const previous = scenario.previous && readPrevious(timed, plain, scenario.previous);
  const problem = previous && scenario.moveCost ? withMoveCost(plain, previous, scenario.moveCost) : plain;
  return { timed, problem, previous };
}

/** A scenario as a search takes it. The schedules that it has, and `others`, become warm starts. */
export function openingOf(scenario: Scenario, others: Placement[][] = []): Opening {
  const { timed, problem, previous } = problemOf(scenario);
  const warmStarts = [scenario.previous, scenario.holding, ...others].flatMap((placements) =>
    placements ? [constructFrom(problem, readTiming(timed, problem, placements))] : [],
  );
  return { timed, problem, previous, warmStarts };
}
