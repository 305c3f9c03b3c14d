import { withRoutings } from "../../plan/document/expand.ts";
import type { Warning } from "../../plan/faults/warning.ts";
import { measure } from "../../plan/validation/size.ts";
import { parsePlan } from "../../plan/validation/validate.ts";
import { warningsOf } from "../../plan/validation/warnings.ts";
import { notFound } from "./edit.ts";
import { headOf, planToRows } from "./plan-to-rows.ts";
import { snapshotPlan } from "./read.ts";
import { changesBetween } from "./row-changes.ts";
import { noRows } from "./rows.ts";
import { checkSize, type PlanAccess, requireLight } from "./size.ts";
import { writeRows } from "./write-rows.ts";

export interface CreatedPlan {
  planId: string;
  warnings: Warning[];
}

/** Stores all of a plan document and returns its id and warnings, or throws an `InputError` and stores nothing. */
export async function createPlan(access: PlanAccess, input: object): Promise<CreatedPlan> {
  checkSize(input);
  requireLight(access, measure({ ...input }));
  const plan = parsePlan(input);
  const routed = withRoutings(plan);
  const warnings = warningsOf(plan);
  return access.prisma.$transaction(async (transaction) => {
    const { id } = await transaction.plan.create({ data: { ...headOf(plan), size: measure({ ...routed }) } });
    await writeRows(transaction, changesBetween(noRows(), planToRows(id, routed)));
    return { planId: id, warnings };
  });
}

/** Without a name, the copy has the original's. Runs are not copied. */
export async function copyPlan(access: PlanAccess, planId: string, name?: string): Promise<CreatedPlan> {
  const plan = await snapshotPlan(access, planId);
  if (!plan) throw notFound("plan", "planId");
  return createPlan(access, { ...plan, name: name ?? plan.name });
}
