import type { GivenJob, GivenPlan } from "../../plan/document/plan.ts";
import { describeSome } from "../../plan/faults/fault-list.ts";
import { quote } from "../../plan/faults/nearest-name.ts";
import type { Findings } from "../findings.ts";
import { isOperationRow } from "../rows/row.ts";
import { type Draft, draftOf } from "./draft.ts";
import { actualOf, hasMoment, Reporter } from "./reporter.ts";
import { type State, stateOf, statusIn } from "./status.ts";

interface Step extends State {
  operation: Draft;
}

/** Acts on the statuses and the pieces done that tables give. Returns the jobs that are still to be planned. */
export function settleProgress(
  jobs: Draft[],
  centres: Map<string, string[]>,
  known: GivenPlan | undefined,
  findings: Findings,
): Draft[] {
  const reporter = new Reporter(centres, findings);
  const stored = new Map(known?.jobs.map((job) => [job.name as unknown, job]));
  const kept = jobs.filter((job) => settleJob(job, stored.get(job.fields.name), reporter, findings));
  if (jobs.length > 0 && kept.length === 0 && !known) {
    const names = describeSome(jobs.map(({ fields }) => quote(String(fields.name))));
    const message = `Every job is finished or cancelled: ${names}. To plan them anyway, map the columns of their progress to "Ignore".`;
    findings.fault("NO_JOBS", message, { settledBy: "columnMappings" });
    findings.throwIfFaulty();
  }
  return kept;
}

/** Whether the job stays. `old` is the one that it replaces in a merge. */
function settleJob(job: Draft, old: GivenJob | undefined, reporter: Reporter, findings: Findings): boolean {
  const quantity = job.fields.quantity as number | undefined;
  const whole = stateOf(
    job.rows.filter((row) => !isOperationRow(row)),
    quantity,
    findings,
  );
  const ofJob = statusIn(job.rows, "extra.jobStatus", findings);
  const given = job
    .parts("operations")
    .map((operation) => ({ operation, ...stateOf(operation.rows, quantity, findings) }));
  const steps = given.filter(({ status }) => status !== "CANCELLED");
  const isCancelled = [whole.status, ofJob].includes("CANCELLED") || (given.length > 0 && steps.length === 0);
  const isFinished =
    [whole.status, ofJob].includes("FINISHED") ||
    (steps.length > 0 && steps.every(({ status }) => status === "FINISHED"));
  const hasTimes = steps.some(({ operation }) => hasMoment(actualOf(operation)));
  if (isCancelled || (isFinished && !hasTimes && !(old && steps.length > 0))) {
    const message = `${quote(String(job.fields.name))} is ${isCancelled ? "cancelled" : "finished"}`;
    if (old) findings.warn(`${message}, but a merge deletes nothing. Delete it from the plan.`, job.placeOf());
    else findings.notice(`${message}, and was left out.`, job.placeOf());
    return false;
  }

  for (const { operation } of given.filter(({ status }) => status === "CANCELLED")) {
    findings.notice("This operation is cancelled, and was left out.", operation.placeOf());
  }
  if (steps.length < given.length) job.fields.operations = steps.map(({ operation }) => operation);
  if (quantity && whole.left !== undefined && steps.every(({ left, status }) => !left && status !== "FINISHED")) {
    job.fields.quantity = Number((quantity * whole.left).toPrecision(12));
    findings.assume("The pieces that a job has done are taken off its quantity.");
  }
  // Where several steps are "In progress", that is said of the job.
  const isVague = steps.filter(({ status }) => status === "RUNNING").length > 1;
  for (const step of steps) {
    if (isFinished) step.status = "FINISHED";
    else if (isVague && step.status === "RUNNING") step.status = "OPEN";
  }
  reportSteps(steps, Number(job.fields.quantity ?? 1), old, reporter, findings);
  return true;
}

/** A report that the plan has is better than one made up from a status, which can only end it. */
function reportSteps(
  steps: Step[],
  quantity: number,
  old: GivenJob | undefined,
  reporter: Reporter,
  findings: Findings,
): void {
  const reports = new Map(old?.operations?.map(({ name, actual }) => [name as unknown, actual]));
  for (const [index, { operation, ...state }] of steps.entries()) {
    const earlier = reports.get(operation.fields.name);
    const isOpen =
      state.status !== "FINISHED" &&
      (state.status ?? state.left) !== undefined &&
      !hasMoment(actualOf(operation), "end");
    if (isOpen && (earlier?.endHour ?? earlier?.endsAt) !== undefined) {
      const message =
        "This operation is open in the file, but the plan keeps its report that it is finished. Clear that report to plan it.";
      findings.warn(message, operation.placeOf());
    }
    if (earlier && !hasMoment(actualOf(operation)) && (state.status === "FINISHED" || state.left !== undefined)) {
      const actual = draftOf("actual", earlier, operation.firstRow);
      delete actual.fields.remainingHours;
      delete actual.fields.expectedHours;
      operation.fields.actual = actual;
    } else if (earlier && !operation.fields.actual) continue;
    reporter.report(operation, state, quantity, steps[index - 1]?.operation, steps[index + 1]?.operation);
  }
}
