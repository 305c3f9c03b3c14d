import type { Placement } from "../../plan/document/schedule.ts";
import type { Scenario } from "../../plan/scenario/scenario.ts";
import { type TimedPlan, timePlan } from "../../plan/time/timed-plan.ts";
import { constructFrom } from "../construction/construct.ts";
import { carbonOnly, withCarbonCap } from "../kernel/cap.ts";
import { compile } from "../kernel/compile.ts";
import { type Problem, problemWith } from "../kernel/problem.ts";
import type { Solution } from "../kernel/solution.ts";
import { withMoveCost } from "../kernel/steadiness.ts";
import { readPrevious, readTiming, type Timing } from "../kernel/timing.ts";
import type { CapProblems } from "../search-context.ts";

export interface Opening {
  timed: TimedPlan;
  problem: Problem;
  previous: Timing | undefined;
  warmStarts: Solution[];
}

/** With a re-plan's move cost and the carbon cap, if it has them. */
export function problemOf(scenario: Scenario): Omit<Opening, "warmStarts"> {
  const timed = timePlan(scenario.plan);
  const plain = compile(timed);
  const previous = scenario.previous && readPrevious(timed, plain, scenario.previous);
  const { moveCost, carbonCapKg } = scenario;
  const steady = previous && moveCost ? withMoveCost(plain, previous, moveCost) : plain;
  return { timed, problem: carbonCapKg === undefined ? steady : withCarbonCap(steady, timed, carbonCapKg), previous };
}

/** Undefined without a carbon cap. */
export function capProblemsOf({ timed, problem }: Pick<Opening, "timed" | "problem">): CapProblems | undefined {
  const { cap, steadiness } = problem;
  return (
    cap && {
      at(price) {
        if (price === 0) return problem;
        const taxed = { ...timed, carbonTaxPerKg: timed.carbonTaxPerKg + price };
        return withCarbonCap(problemWith(compile(taxed), { steadiness }), taxed, cap.kg, price);
      },
      carbonOnly: () => compile(timePlan(carbonOnly(timed.plan))),
    }
  );
}

/** A scenario as a search takes it. The schedules that it has, and `others`, become warm starts. */
export function openingOf(scenario: Scenario, others: Placement[][] = []): Opening {
  const { timed, problem, previous } = problemOf(scenario);
  const warmStarts = [scenario.previous, scenario.holding, ...others].flatMap((placements) =>
    placements ? [constructFrom(problem, readTiming(timed, problem, placements))] : [],
  );
  return { timed, problem, previous, warmStarts };
}
