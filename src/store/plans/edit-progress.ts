import type { DateTimeText, Plan } from "../../plan/document/plan.ts";
import { dateTimeSchema, hoursSchema } from "../../plan/document/plan-schema.ts";
import type { ProgressMode } from "../../plan/document/settled.ts";
import { throwFaults } from "../../plan/faults/fault.ts";
import type { FaultList } from "../../plan/faults/fault-list.ts";
import { checkShape } from "../../plan/faults/shape-faults.ts";
import type { WarningList } from "../../plan/faults/warning.ts";
import { applyReports, type Reports, type ReportTime } from "../../plan/progress/reports.ts";
import { rollOn } from "../../plan/progress/roll.ts";
import type { EarlierSchedule } from "../../plan/scenario/earlier.ts";
import type { Now } from "../../plan/scenario/now.ts";
import { clockOf, toHours, toMoment } from "../../plan/time/clock.ts";
import { MomentReader } from "../../plan/validation/date-faults.ts";
import { type Editor, type EditResult, editPlan } from "./edit.ts";
import type { StoredPlan } from "./rows-to-plan.ts";

/** The clocks of a shop's terminals may be this many seconds ahead of the server's. */
const CLOCK_SKEW = 300;

export function reportProgress(
  editor: Editor,
  planId: string,
  { nowHour, nowAt, ...reports }: Reports & Now,
): Promise<EditResult> {
  const knownJobNames = [...(reports.operations ?? []), ...(reports.departures ?? [])].map(({ job }) => job);
  return editPlan(editor, planId, { knownJobNames }, (draft, faults, warnings) => {
    const now = readMoment(draft.plan, { nowHour, nowAt }, faults);
    throwFaults(faults.toArray());
    if (now !== undefined) draft.nowHour = toHours(Math.max(0, now));
    const time = now === undefined ? timeByClock(draft.plan, warnings) : { now, latest: now };
    return applyReports(draft.plan, reports, time, faults, warnings);
  });
}

/** The server's clock says what is in the future only for a plan that is under way. */
function timeByClock(plan: Plan, warnings: WarningList): ReportTime {
  const clock = clockOf(plan);
  const now = clock ? Math.round(Date.now() / 1000) - clock.origin : -1;
  if (now >= 0) return { now, latest: now + CLOCK_SKEW };
  const cause = clock ? "The plan starts in the future" : "The plan has no dates";
  warnings.add(
    "NOT_CHECKED",
    [],
    `${cause}, so nothing shows whether these reports lie in the past. Give nowHour or nowAt.`,
  );
  return { latest: Infinity };
}

export interface RollRequest {
  toHour?: number;
  toAt?: DateTimeText;
  progress?: ProgressMode;
}

/** `inForce` gives the published schedule in the draft's names, if there is one. */
export async function rollPlan(
  editor: Editor,
  planId: string,
  { toHour, toAt, progress = "REPORTED" }: RollRequest,
  inForce: ((draft: StoredPlan) => EarlierSchedule) | undefined,
): Promise<EditResult & { hours: number; droppedJobs: string[] }> {
  let outcome = { hours: 0, droppedJobs: [] as string[] };
  const result = await editPlan(editor, planId, "whole", (draft, faults, warnings) => {
    const to = readMoment(draft.plan, { toHour, toAt }, faults) ?? 0;
    if (toHour === undefined && toAt === undefined)
      faults.add("INVALID_VALUE", ["toHour"], "toHour or toAt is required.");
    if (to < 0)
      faults.add("INVALID_VALUE", ["toAt"], `Hour 0 only moves forward, and is ${draft.plan.startsAt} already.`);
    if (progress === "ASSUMED" && !inForce) {
      faults.add(
        "INVALID_VALUE",
        ["progress"],
        "The plan has no schedule in force to take as followed. Publish a run.",
      );
    }
    throwFaults(faults.toArray());
    const droppedJobs = rollOn(draft.plan, { to, inForce: inForce?.(draft), progress }, warnings);
    draft.rolledHours = toHours(toMoment(draft.rolledHours) + to);
    outcome = { hours: toHours(to), droppedJobs };
    return [];
  });
  return { ...result, ...outcome };
}

/** In seconds. `given` has an hour and then a date-time, under the names of the request's fields. */
function readMoment(plan: Plan, given: Record<string, unknown>, faults: FaultList): number | undefined {
  const [hourField, dateField] = Object.keys(given);
  checkShape(hoursSchema.optional(), given[hourField], faults, [hourField]);
  checkShape(dateTimeSchema.optional(), given[dateField], faults, [dateField]);
  const hour = new MomentReader(plan, faults).optional(given, hourField, dateField, []);
  return hour === undefined || faults.count > 0 ? undefined : toMoment(hour);
}
