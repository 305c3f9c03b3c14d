import type { PrismaClient } from "../generated/client.ts";
import { isUuid } from "../ids.ts";
import { notFound } from "./edit.ts";
import { forgetQueryPlans } from "./write-rows.ts";

/** Its runs stay. */
export async function deletePlan(prisma: PrismaClient, planId: string): Promise<void> {
  if (!isUuid(planId)) throw notFound("plan", "planId");
  await prisma.$transaction(async (transaction) => {
    await forgetQueryPlans(transaction);
    const { count } = await transaction.plan.deleteMany({ where: { id: planId } });
    if (count === 0) throw notFound("plan", "planId");
  });
}
