import type { OpeningTimes } from "./lists.ts";
import type { Actual, ExpandedPlan, GivenJob, LastTrip, Machine, Pin } from "./plan.ts";

/** What a scenario adds to its plan. Users cannot give these fields, but runs store them. */

export interface Present {
  /** Default 0. Nothing begins earlier, unless it has an `actual` or is a `lastTrip`. */
  nowHour?: number;
  /** The first release let trips and changeovers begin before now, and its runs keep the figures that they had. */
  movesPredateNow?: true;
}

export interface SettledPlan extends ExpandedPlan, Present {}

export const PROGRESS_MODES = ["ASSUMED", "REPORTED"] as const;
export type ProgressMode = (typeof PROGRESS_MODES)[number];

/** Progress that nobody reported. It is taken from an earlier schedule, or from a pin. */
export type Assumed<Progress extends Actual | LastTrip> = Progress & { assumed?: true };

export interface SettledMachine extends Machine, Pick<OpeningTimes, "extraOpen"> {
  /** A changeover that an earlier schedule had begun by now. It may have no open hours left. */
  changingTo?: { family: string; hoursLeft: number };
}

export interface SettledPin extends Pin {
  /** A start that passed unused, in seconds. Later re-plans must not take the pin for a report. */
  missedStart?: number;
}

export function isAssumed(progress: Assumed<Actual | LastTrip> | undefined): boolean {
  return progress?.assumed === true;
}

/** Whether anything is known, or taken, to have happened to the job. */
export function hasProgress({ lastTrip, operations = [] }: GivenJob): boolean {
  return lastTrip !== undefined || operations.some(({ actual }) => actual !== undefined);
}

/** Whether a pin that gives way holds some of its work that has not started. */
export function hasPromise({ operations = [] }: GivenJob): boolean {
  return operations.some(({ pin, actual }) => pin?.givesWay && !actual);
}
