import type { Plan } from "../../plan/document/plan.ts";
import { clockOf, resolveHour, toHours, toMoment } from "../../plan/time/clock.ts";
import { reportedMoments } from "../../plan/time/present.ts";
import { measure } from "../../plan/validation/size.ts";
import type { Job, PrismaClient } from "../generated/client.ts";
import { readRows } from "./read-rows.ts";
import { rowsToPlan } from "./rows-to-plan.ts";
import { updateRows } from "./write-rows.ts";

/** Columns that only repeat what a plan says, in a form that the database can sort, search and add up. */

type Derived = Pick<Job, "dueInHours" | "dueUnix" | "dueWallTime" | "latestReportHour">;

/** For each job. */
export function derivedColumns(plan: Plan): Derived[] {
  const clock = clockOf(plan);
  const columns = plan.jobs.map(({ dueHour, dueAt }): Derived => {
    const dueInHours = resolveHour(dueHour, dueAt, clock) ?? null;
    if (!clock || dueInHours === null) return { dueInHours, dueUnix: null, dueWallTime: null, latestReportHour: 0 };
    const second = toMoment(dueInHours);
    return { dueInHours, dueUnix: clock.origin + second, dueWallTime: clock.wallTimeAt(second), latestReportHour: 0 };
  });
  for (const { second, path } of reportedMoments(plan, clock)) {
    const job = columns[Number(path[1])];
    job.latestReportHour = Math.max(job.latestReportHour, toHours(second));
  }
  return columns;
}

/** For the plans of an earlier release. A migration cannot do it, as only this code reads a plan's times rightly. */
export async function fillDerivedColumns(prisma: PrismaClient): Promise<void> {
  for (const { id } of await prisma.$queryRaw<{ id: string }[]>`SELECT id FROM plans WHERE size IS NULL`) {
    await prisma.$transaction(async (transaction) => {
      if (!(await transaction.$executeRaw`SELECT FROM plans WHERE id = ${id}::uuid AND size IS NULL FOR NO KEY UPDATE`))
        return;
      const rows = await readRows(transaction, id);
      const { plan } = rowsToPlan(await transaction.plan.findUniqueOrThrow({ where: { id } }), rows);
      const jobs = derivedColumns(plan).map((columns, index) => ({ id: rows.jobs[index].id, ...columns }));
      if (jobs.length > 0) await updateRows(transaction, "jobs", jobs);
      // Prisma's own update would count as an edit.
      await transaction.$executeRaw`UPDATE plans SET size = ${JSON.stringify(measure({ ...plan }))}::text::json WHERE id = ${id}::uuid`;
    });
  }
}
