import type { InputError } from "../../plan/faults/fault.ts";
import type { Warning } from "../../plan/faults/warning.ts";
import { refusal } from "../../settings/refusal.ts";
import type { Transaction } from "../database.ts";
import type { Plan as PlanRow, PrismaClient } from "../generated/client.ts";
import { isUuid } from "../ids.ts";
import { checkEdit, type Edit, type Scope } from "./check-edit.ts";
import type { PlanRows } from "./rows.ts";
import type { PlanAccess } from "./size.ts";
import { stampDowntime } from "./unread-downtime.ts";
import { writeRows } from "./write-rows.ts";

/** Who edits, and on what terms. */
export interface Editor extends PlanAccess {
  /** The edit is refused unless the plan has this version. */
  expectedVersion?: number;
  /** Check everything and store nothing. */
  dryRun?: boolean;
}

export interface EditResult {
  planId: string;
  /** The rows that were read, which include all that the edit named. */
  before: PlanRows;
  after: PlanRows;
  warnings: Warning[];
}

export function notFound(what: string, ...path: string[]): InputError {
  return refusal("NOT_FOUND", `There is no ${what} with this id.`, path);
}

const lastEdits = new WeakMap<PrismaClient, Map<string, Promise<unknown>>>();

/** A burst of edits waits here. Waiting on the plan's lock, each would hold a connection that other requests need. */
function inTurn<Result>(prisma: PrismaClient, planId: string, work: () => Promise<Result>): Promise<Result> {
  const byPlan = lastEdits.get(prisma) ?? new Map<string, Promise<unknown>>();
  const turn = (byPlan.get(planId) ?? Promise.resolve()).then(work, work);
  lastEdits.set(prisma, byPlan.set(planId, turn));
  return turn.finally(() => {
    if (byPlan.get(planId) === turn) byPlan.delete(planId);
  });
}

/** Holds the plan until the transaction ends, and refuses if it is not the version that the editor saw. */
export async function lockPlan(transaction: Transaction, planId: string, expectedVersion?: number): Promise<PlanRow> {
  if (!isUuid(planId)) throw notFound("plan", "planId");
  // NO KEY lets a run that refers to the plan be stored meanwhile.
  await transaction.$executeRaw`SELECT FROM plans WHERE id = ${planId}::uuid FOR NO KEY UPDATE`;
  const head = await transaction.plan.findUnique({ where: { id: planId } });
  if (!head) throw notFound("plan", "planId");
  if (expectedVersion === undefined || expectedVersion === head.version) return head;
  const message = `The plan is at version ${head.version}, not ${expectedVersion}, so nothing was changed. Read it again, and see whether this edit still holds.`;
  throw refusal("CONFLICT", message, ["expectedVersion"]);
}

/**
 * Every change to a stored plan goes through here: lock, read, edit, check, write the difference.
 * So edits of one plan take turns, and each leaves it valid or throws an `InputError`.
 */
export function editPlan(editor: Editor, planId: string, scope: Scope, edit: Edit): Promise<EditResult> {
  const apply = async (transaction: Transaction): Promise<EditResult> => {
    const head = await lockPlan(transaction, planId, editor.expectedVersion);
    const { before, after, changes, newHead, warnings } = await checkEdit(
      { access: editor, transaction, head, edit },
      scope,
    );
    if (newHead && !editor.dryRun) {
      await transaction.plan.update({ where: { id: planId }, data: { ...newHead, version: { increment: 1 } } });
      await writeRows(transaction, changes);
      await stampDowntime(transaction, changes);
    }
    return { planId, before, after, warnings };
  };
  return inTurn(editor.prisma, planId, () => editor.prisma.$transaction(apply));
}
