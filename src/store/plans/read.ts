import type { Plan } from "../../plan/document/plan.ts";
import { isUuid } from "../ids.ts";
import { type PlanState, stateOf } from "./part-ids.ts";
import { readRows } from "./read-rows.ts";
import { rowsToPlan } from "./rows-to-plan.ts";
import { type PlanAccess, requireLight, storedSize } from "./size.ts";

/** The plan as it is at one moment, whatever edits are under way. Undefined if there is no such plan. */
export async function snapshotWithIds(access: PlanAccess, planId: string): Promise<PlanState | undefined> {
  if (!isUuid(planId)) return undefined;
  const stored = await access.prisma.$transaction(
    async (transaction) => {
      const head = await transaction.plan.findUnique({ where: { id: planId } });
      if (head) requireLight(access, storedSize(head));
      return head && rowsToPlan(head, await readRows(transaction, planId));
    },
    { isolationLevel: "RepeatableRead" },
  );
  return stored ? stateOf(stored) : undefined;
}

export async function snapshotPlan(access: PlanAccess, planId: string): Promise<Plan | undefined> {
  return (await snapshotWithIds(access, planId))?.plan;
}
