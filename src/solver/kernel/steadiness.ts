import { SECONDS_PER_HOUR } from "../../plan/time/clock.ts";
import { Kernel } from "./kernel.ts";
import { optionsOf, type Problem, problemWith } from "./problem.ts";
import type { Solution } from "./solution.ts";
import type { Timing } from "./timing.ts";

/** A start that is no further off than this costs no `moveCost`. */
export const STEADY_SECONDS = SECONDS_PER_HOUR;

/** The problem with `moveCost` on each operation that leaves its place in `previous`. */
export function withMoveCost(problem: Problem, previous: Timing, moveCost: number): Problem {
  const charge = new Float64Array(problem.optionCount);
  const stayFrom = new Float64Array(problem.optionCount);
  const stayUntil = new Float64Array(problem.optionCount).fill(-1);
  for (const [operation, option] of previous.options.entries()) {
    const start = previous.start[operation];
    // What cannot stay, or cannot move, costs the same in every schedule.
    if (option < 0 || problem.startIsPinned[operation] === 1) continue;
    if (start + STEADY_SECONDS < problem.optionRelease[option]) continue;
    for (const each of optionsOf(problem, operation)) charge[each] = moveCost;
    stayFrom[option] = Math.max(0, start - STEADY_SECONDS);
    stayUntil[option] = start + STEADY_SECONDS;
  }
  return problemWith(problem, { steadiness: { charge, stayFrom, stayUntil } });
}

export function withoutMoveCost(problem: Problem): Problem {
  return problem.steadiness ? problemWith(problem, { steadiness: undefined }) : problem;
}

/** The part of a search's cost that is no part of the schedule's. */
export function moveCostOf(problem: Problem, { options, start }: Timing): number {
  if (!problem.steadiness) return 0;
  const kernel = new Kernel(problem);
  return options.reduce((sum, option, operation) => sum + kernel.moveCost(option, start[operation]), 0);
}

/** Holds back the work that `starts` does not mean to bring forward. They may be up to `rounding` seconds early. */
export function holdSteady(problem: Problem, solution: Solution, starts: Float64Array, rounding = 0): Solution {
  const stayFrom = problem.steadiness?.stayFrom;
  for (let operation = 0; stayFrom && operation < starts.length; operation++) {
    const option = solution.options[operation];
    if (option >= 0 && starts[operation] + rounding >= stayFrom[option]) solution.holds[operation] = stayFrom[option];
  }
  return solution;
}
