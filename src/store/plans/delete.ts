import { type Editor, lockPlan } from "./edit.ts";
import { forgetQueryPlans } from "./write-rows.ts";

/** Its runs stay. */
export async function deletePlan({ prisma, expectedVersion }: Editor, planId: string): Promise<void> {
  await prisma.$transaction(async (transaction) => {
    await lockPlan(transaction, planId, expectedVersion);
    await forgetQueryPlans(transaction);
    await transaction.plan.deleteMany({ where: { id: planId } });
  });
}
