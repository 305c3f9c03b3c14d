import type { Plan } from "../../plan/plan.ts";
import type { Transaction } from "../database.ts";
import type { PrismaClient } from "../generated/client.ts";
import { isUuid } from "../ids.ts";
import { readRows } from "./rows.ts";
import { rowsToPlan } from "./rows-to-plan.ts";

/** It takes several statements, so it needs a REPEATABLE READ transaction to be consistent. */
export async function readPlan(transaction: Transaction, planId: string): Promise<Plan | undefined> {
  const head = isUuid(planId) && (await transaction.plan.findUnique({ where: { id: planId } }));
  return head ? rowsToPlan(head, await readRows(transaction, planId)).plan : undefined;
}

/** The plan as it is at one moment, whatever edits are under way. */
export function snapshotPlan(prisma: PrismaClient, planId: string): Promise<Plan | undefined> {
  return prisma.$transaction((transaction) => readPlan(transaction, planId), {
    isolationLevel: "RepeatableRead",
  });
}
