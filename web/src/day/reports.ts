import { ReportProgressDocument, UpdateJobDocument, type WorkReportInput } from "../api/generated/operations.ts";
import { accepted } from "../api/request.ts";
import { edit, type Reader, saveUndoably, type Undoable } from "../api/save.ts";
import { asNumber } from "../forms/form.ts";
import { actualOf, findJob, findStep } from "../forms/job.ts";
import { PlanClock } from "../words/clock.ts";
import type { Work } from "./pins.ts";

/** Empty while nothing is reported. Hours left are as of the moment of saving, so they are never read back. */
export type ReportValues = Record<"machine" | "start" | "end" | "hoursLeft", string>;

export const NO_REPORT: ReportValues = { machine: "", start: "", end: "", hoursLeft: "" };

export function reportReader(planId: string, work: Work, nowHour: number): Reader<ReportValues> {
  return async () => {
    const job = await findJob(planId, work.job);
    const clock = new PlanClock(job.plan);
    const actual = actualOf(findStep(job, work.operation));
    const values: ReportValues = actual
      ? {
          machine: actual.machine,
          start: clock.fieldText(actual.startHour ?? null, actual.startsAt ?? null),
          end: clock.fieldText(actual.endHour ?? null, actual.endsAt ?? null),
          hoursLeft: "",
        }
      : NO_REPORT;
    return {
      values,
      write(changed) {
        const { machine, start, end, hoursLeft } = { ...values, ...changed };
        const [startHour, startsAt] = clock.twinIn(start);
        const [endHour, endsAt] = clock.twinIn(end);
        const report: WorkReportInput = {
          ...actual,
          machine,
          ...(changed.start !== undefined && { startHour, startsAt }),
          ...(changed.end !== undefined && { endHour, endsAt }),
          ...(end !== "" && { remainingHours: null }),
          ...(hoursLeft !== "" && end === "" && { remainingHours: asNumber(hoursLeft), countsDown: true }),
          ...work,
          // Only a new report can be without an end that the old one had.
          withdraw: true,
        };
        const operations = [start === "" && end === "" ? { ...work, withdraw: true } : report];
        return edit(ReportProgressDocument, { planId, expectedVersion: job.plan.version, nowHour, operations });
      },
    };
  };
}

/** For a button. `seen` is what its page showed, so that a press on a page that is behind overwrites nobody's report. */
export async function sendReport(
  read: Reader<ReportValues>,
  seen: Partial<ReportValues>,
  report: Partial<ReportValues>,
): Promise<Partial<Undoable>> {
  const { warnings, undo } = await saveUndoably(read, report, seen);
  return { warnings, undo: report.hoursLeft ? undefined : undo };
}

/** Undoing puts back the departure that was reported before. */
export async function reportDeparture(planId: string, job: string, to: string, nowHour: number): Promise<Undoable> {
  const { id: jobId, lastTrip, plan } = await findJob(planId, job);
  const [leftHour, leftAt] = new PlanClock(plan).twin(nowHour);
  const { warnings } = accepted(
    await edit(ReportProgressDocument, { planId, nowHour, departures: [{ job, to, leftHour, leftAt }] }),
  );
  const before = lastTrip && { ...lastTrip, from: lastTrip.from?.name, to: lastTrip.to.name };
  return { warnings, undo: async () => accepted(await edit(UpdateJobDocument, { jobId, lastTrip: before })) };
}
