import type { Job, Operation } from "../../plan/document/plan.ts";
import type { FaultList } from "../../plan/faults/fault-list.ts";
import { quote } from "../../plan/faults/nearest-name.ts";
import { keepProgress, lostReports } from "../../plan/progress/keep.ts";
import { keepSetups } from "../../plan/progress/setups.ts";
import { clockOf } from "../../plan/time/clock.ts";
import { type Editor, editPlan } from "./edit.ts";
import { addedPart, append, type Changes, editPart, type PartId, withTwinsCleared } from "./edit-part.ts";

export async function createJob(editor: Editor, planId: string, job: unknown): Promise<PartId> {
  return addedPart(await editPlan(editor, planId, {}, ({ plan }) => [append(plan.jobs, ["jobs"], job, "job")]), "jobs");
}

export function updateJob(editor: Editor, id: string, changes: Changes<Job>): Promise<PartId> {
  return editPart(editor, "job", id, ({ part, path }, { plan }, _, warnings) => {
    const old = { ...part };
    Object.assign(part, withTwinsCleared("job", changes));
    if (changes.operations === null) {
      // It starts afresh from its product, but what is reported of it stays.
      const routing = plan.products?.find(({ name }) => name === part.product)?.operations;
      const shop = { clock: clockOf(plan), factories: plan.factories };
      const { operations } = keepProgress({ operations: routing }, old, shop) as Job;
      Object.assign(part, { operations });
      for (const message of lostReports(part, old)) warnings.add("NOT_APPLIED", ["operations"], message);
    } else if (changes.operations === undefined && part.product && part.product !== old.product) {
      const message = `The job keeps its own operations. To give it those of ${quote(part.product)}, set operations to null.`;
      warnings.add("NOT_APPLIED", ["product"], message);
    }
    return [{ planPath: path, inputPath: [] }];
  });
}

export function deleteJob(editor: Editor, id: string): Promise<PartId> {
  return editPart(editor, "job", id, ({ part, siblings, index }, { plan }) => {
    keepSetups(plan, [part]);
    siblings.splice(index, 1);
    return [{ inputPath: ["jobId"] }];
  });
}

/** Returns the index at which it went in. */
function insert(operations: Operation[], operation: unknown, position: number, faults: FaultList): number {
  const index = Math.min(Math.max(position, 0), operations.length);
  if (index !== position) {
    faults.add("INVALID_VALUE", ["position"], `position must be from 0 to ${operations.length}.`);
  }
  operations.splice(index, 0, operation as Operation);
  return index;
}

/** Without a position it becomes the job's last. */
export async function createOperation(
  editor: Editor,
  jobId: string,
  operation: unknown,
  position?: number,
): Promise<PartId> {
  const result = await editPart(editor, "job", jobId, ({ part: { operations }, path }, _, faults) => {
    const index = insert(operations, operation, position ?? operations.length, faults);
    return [{ planPath: [...path, "operations", index], inputPath: ["operation"] }];
  });
  return addedPart(result, "operations");
}

export function updateOperation(
  editor: Editor,
  id: string,
  changes: Changes<Operation>,
  position?: number,
): Promise<PartId> {
  return editPart(editor, "operation", id, ({ part, siblings, index, path }, _, faults) => {
    siblings.splice(index, 1);
    const newIndex = insert(siblings, Object.assign(part, changes), position ?? index, faults);
    return [{ planPath: path.with(-1, newIndex), inputPath: [] }];
  });
}
