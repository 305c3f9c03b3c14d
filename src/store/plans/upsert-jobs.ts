import type { GivenJob, Job } from "../../plan/document/plan.ts";
import type { Warning } from "../../plan/faults/warning.ts";
import { keepProgress, lostReports } from "../../plan/progress/keep.ts";
import { keepSetups } from "../../plan/progress/setups.ts";
import { clockOf } from "../../plan/time/clock.ts";
import type { Edit } from "./check-edit.ts";
import { type Editor, editPlan } from "./edit.ts";
import { upsertIndexes } from "./edit-part.ts";
import { lostPins, withUnmentioned } from "./unmentioned.ts";

export interface UpsertOptions {
  /** A field that a job or an operation leaves out stays as it is. */
  keepUnmentioned?: boolean;
  /** Also delete the plan's jobs that are not listed. */
  deleteOthers?: boolean;
  /** Those that the jobs were read with, for the plan to remember. */
  columnMappings?: string[];
}

export interface UpsertResult {
  /** In the order given. */
  jobIds: string[];
  createdCount: number;
  updatedCount: number;
  deletedCount: number;
  warnings: Warning[];
}

/**
 * Each job replaces the one of its name, or is added at the end. Jobs, operations and options keep their ids, and
 * progress stays unless the job has its own.
 */
export async function upsertJobs(
  editor: Editor,
  planId: string,
  jobs: GivenJob[],
  options: UpsertOptions = {},
): Promise<UpsertResult> {
  let indexes: number[] = [];
  const edit: Edit = ({ plan }, _, warnings) => {
    const shop = { clock: clockOf(plan), factories: plan.factories, products: plan.products };
    const listed = new Set(jobs.map(({ name }) => name));
    plan.columnMappings = options.columnMappings ?? plan.columnMappings;
    if (options.deleteOthers) {
      keepSetups(
        plan,
        plan.jobs.filter(({ name }) => !listed.has(name)),
      );
      plan.jobs = plan.jobs.filter(({ name }) => listed.has(name));
    }
    indexes = upsertIndexes(plan.jobs, jobs);
    for (const [inputIndex, index] of indexes.entries()) {
      const [given, old] = [jobs[inputIndex], plan.jobs[index]];
      const kept = options.keepUnmentioned && old ? withUnmentioned(given, old, shop) : keepProgress(given, old, shop);
      for (const message of lostReports(kept, old)) warnings.add("NOT_APPLIED", ["jobs", inputIndex], message);
      for (const message of lostPins(kept, old)) warnings.add("PIN_RELEASED", ["jobs", inputIndex], message);
      plan.jobs[index] = kept as Job;
    }
    return indexes.map((index, inputIndex) => ({ planPath: ["jobs", index], inputPath: ["jobs", inputIndex] }));
  };
  const named = { jobNames: jobs.map(({ name }) => name), productNames: jobs.map(({ product }) => product) };
  const { before, after, warnings } = await editPlan(editor, planId, options.deleteOthers ? "whole" : named, edit);
  const oldIds = new Set(before.jobs.map(({ id }) => id));
  const jobIds = indexes.map((index) => after.jobs[index].id);
  const createdCount = jobIds.filter((id) => !oldIds.has(id)).length;
  return {
    jobIds,
    createdCount,
    updatedCount: jobIds.length - createdCount,
    deletedCount: before.jobs.length + createdCount - after.jobs.length,
    warnings,
  };
}
