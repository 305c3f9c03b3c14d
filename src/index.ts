import type { Plan } from "./plan/plan.ts";
import { prepareScenario, type WhatIfs } from "./plan/scenario.ts";
import { parsePlan } from "./plan/validate.ts";
import type { SearchControls, SearchSettings, SolveResult } from "./solver/options.ts";
import { solveScenario } from "./solver/solve.ts";

export { InputError } from "./plan/fault.ts";
export type { Plan } from "./plan/plan.ts";
export type { Cost, Schedule } from "./plan/schedule.ts";
export type { Progress, SolveResult } from "./solver/options.ts";

export interface SolveOptions extends SearchSettings, SearchControls, WhatIfs {}

/**
 * Finds a schedule for a plan, on worker threads. It needs no database.
 * Rejects with an `InputError` that lists every fault of the plan or the options.
 */
export async function solve(plan: Plan, options: SolveOptions = {}): Promise<SolveResult> {
  return solveScenario(prepareScenario(parsePlan(plan), options), options);
}
