import { groupBy } from "../../plan/document/lists.ts";
import { nearestName } from "../../plan/faults/nearest-name.ts";
import { resolveHour } from "../../plan/time/clock.ts";
import { lookOf } from "../../plan/validation/doubts.ts";
import type { Transaction } from "../database.ts";
import { type Operation, type Plan as PlanRow, Prisma } from "../generated/client.ts";
import { couldBeName } from "../lists/lists.ts";
import { type RowChanges, touched } from "./row-changes.ts";
import type { PlanRows } from "./rows.ts";
import { clockOfHead } from "./rows-to-plan.ts";

/**
 * Which other jobs and products an edit must be checked with. These are the rules of the validator that reach from one
 * job to another, so a new such rule needs its place here. A property test holds the two together.
 */

export interface Reached {
  jobIds: string[];
  productIds: string[];
}

export interface Edited {
  transaction: Transaction;
  head: PlanRow;
  before: PlanRows;
  after: PlanRows;
  changes: RowChanges;
}

/** After a change to the shop, this many of the jobs that are due soonest are looked at for warnings. */
const JOBS_FOR_WARNINGS = 10;
/** Each is compared with every name. */
const MOST_NEAR_MISSES = 10;

type Rows = { id: string }[];
const idsOf = (rows: Rows): string[] => rows.map(({ id }) => id);
const distinct = (values: (string | null)[]): string[] => [...new Set(values)].filter((value) => value !== null);

/** The parts with these names. With `orNearest`, a name that none has stands for the one that a fault would suggest. */
export async function idsNamed(
  transaction: Transaction,
  planId: string,
  table: "jobs" | "products",
  given: unknown[],
  orNearest = false,
): Promise<string[]> {
  const names = given.filter((name): name is string => typeof name === "string" && couldBeName(name));
  if (names.length === 0) return [];
  const select = (where: Prisma.Sql): Promise<{ id: string; name: string }[]> =>
    transaction.$queryRaw`SELECT id, name FROM ${Prisma.raw(table)} WHERE plan_id = ${planId}::uuid ${where}`;
  const found = await select(Prisma.sql`AND name = ANY(${names}::text[])`);
  const known = new Set(found.map(({ name }) => name));
  const missing = orNearest ? distinct(names.filter((name) => !known.has(name))).slice(0, MOST_NEAR_MISSES) : [];
  if (missing.length === 0) return idsOf(found);
  const all = new Map((await select(Prisma.sql`ORDER BY position`)).map(({ name, id }) => [name, id]));
  return [...idsOf(found), ...missing.flatMap((name) => all.get(nearestName(name, all.keys()) ?? "") ?? [])];
}

/** Whether any job might no longer be valid, or its rows might have to change. */
export function reachesEveryJob(changes: RowChanges): boolean {
  const { factories, machines, workCentres, routes, products, shifts } = changes;
  return (
    [factories, machines, workCentres, routes, products].some(({ gone }) => gone.length > 0) ||
    machines.added.some(({ workCentreId }) => workCentreId !== null) ||
    machines.edited.some(
      ({ before, after }) =>
        before.workCentreId !== after.workCentreId ||
        before.factoryId !== after.factoryId ||
        (before.costPerHour !== null && after.costPerHour === null),
    ) ||
    touched(shifts).some(({ machineId, factoryId }) => !isNew(changes, machineId ?? factoryId))
  );
}

function isNew({ machines, factories }: RowChanges, ownerId: string | null): boolean {
  return [...machines.added, ...factories.added].some(({ id }) => id === ownerId);
}

export async function reachOf(edited: Edited, hasSeries: boolean): Promise<Reached> {
  const shopMachineIds = machinesOfShopChanges(edited);
  const spellings = await withSimilarFamilies(edited);
  const jobIds = [
    ...(await withPins(edited, shopMachineIds)),
    ...(await withOverlappingReports(edited)),
    ...(await dueSoonest(edited, hasSeries ? idsOf(edited.before.machines) : shopMachineIds)),
    ...spellings.jobIds,
  ];
  return { jobIds, productIds: spellings.productIds };
}

/** The machines on which work may now start or end at another time. */
function machinesOfShopChanges({ changes, before }: Edited): string[] {
  if (touched(changes.routes, "hours").length > 0) return idsOf(before.machines);
  const owners = new Set([
    ...touched(changes.downtime).map(({ machineId, factoryId }) => machineId ?? factoryId),
    ...touched(changes.changeovers).map(({ machineId }) => machineId),
    ...idsOf(touched(changes.machines, "unlimited")),
  ]);
  return idsOf(before.machines.filter(({ id, factoryId }) => owners.has(id) || owners.has(factoryId)));
}

/** Both states of each operation whose length, place or time may have changed. */
function changedWork({ changes, before, after }: Edited): Operation[] {
  const jobIds = new Set(idsOf(touched(changes.jobs, "quantity")));
  const ids = new Set([
    ...idsOf(touched(changes.operations)),
    ...touched(changes.options).map(({ operationId }) => operationId),
  ]);
  return [...before.operations, ...after.operations].filter(({ id, jobId }) => ids.has(id) || jobIds.has(jobId));
}

/**
 * The jobs with a pinned start that the edit could break: by the shop's times, by another pin on its machine, or by
 * taking away the short work that would have spared two pins their changeover.
 */
async function withPins(edited: Edited, shopMachineIds: string[]): Promise<string[]> {
  const { transaction, before, after } = edited;
  const work = changedWork(edited);
  const workIds = new Set(idsOf(work));
  const withChangeovers = new Set<string | null>(after.changeovers.map(({ machineId }) => machineId));
  const machineIds = distinct([
    ...work.map(({ pinMachineId }) => pinMachineId),
    ...before.options
      .filter(({ operationId, machineId }) => workIds.has(operationId) && withChangeovers.has(machineId))
      .map(({ machineId }) => machineId),
  ]);
  if (machineIds.length + shopMachineIds.length === 0) return [];
  const searched = shopMachineIds.length > 0 ? idsOf(before.machines) : machineIds;
  return idsOf(
    await transaction.$queryRaw<Rows>`
      SELECT DISTINCT job_id AS id FROM operations pinned
      WHERE pin_machine_id = ANY(${searched}::uuid[]) AND pin_gives_way IS NOT TRUE
        AND num_nonnulls(pin_start_hour, pin_starts_at) > 0
        AND (pin_machine_id = ANY(${machineIds}::uuid[]) OR ${mayUse(Prisma.sql`pinned.job_id`, shopMachineIds)})`,
  );
}

/** SQL: whether some operation of the job can run, or has run, on one of the machines. A join might start from the machines. */
function mayUse(jobId: Prisma.Sql, machineIds: string[]): Prisma.Sql {
  return Prisma.sql`(
    SELECT TRUE FROM operations step WHERE step.job_id = ${jobId}
      AND ARRAY(SELECT machine_id FROM options WHERE operation_id = step.id) || step.actual_machine_id && ${machineIds}::uuid[]
    LIMIT 1)`;
}

/** The jobs whose reported work may share a machine and a time with a changed report. */
async function withOverlappingReports(edited: Edited): Promise<string[]> {
  const { transaction, head } = edited;
  const reported = changedWork(edited).filter(({ actualMachineId }) => actualMachineId !== null);
  if (reported.length === 0) return [];
  const clock = clockOfHead(head);
  const startOf = (row: Operation): number =>
    resolveHour(row.actualStartHour ?? undefined, row.actualStartsAt ?? undefined, clock) ?? 0;
  const byMachine = groupBy(reported, ({ actualMachineId }) => actualMachineId);
  const starts = [...byMachine.values()].map((rows) =>
    rows.reduce((least, row) => Math.min(least, startOf(row)), Infinity),
  );
  return idsOf(
    await transaction.$queryRaw<Rows>`
      SELECT DISTINCT job_id AS id
      FROM unnest(${[...byMachine.keys()]}::uuid[], ${starts}::float8[]) AS report(machine_id, start_hour)
      JOIN operations ON actual_machine_id = report.machine_id
      WHERE num_nonnulls(actual_end_hour, actual_ends_at) = 0
        OR (SELECT latest_report_hour FROM jobs WHERE jobs.id = job_id) > start_hour`,
  );
}

async function dueSoonest({ transaction, head }: Edited, machineIds: string[]): Promise<string[]> {
  if (machineIds.length === 0) return [];
  // The inner order lets the search stop at the limit, whatever the planner makes of the tables.
  return idsOf(
    await transaction.$queryRaw<Rows>`
      SELECT id FROM (SELECT id FROM jobs WHERE plan_id = ${head.id}::uuid ORDER BY due_in_hours, position OFFSET 0) job
      WHERE ${mayUse(Prisma.sql`job.id`, machineIds)}
        AND (SELECT TRUE FROM operations WHERE job_id = job.id AND actual_machine_id IS NULL LIMIT 1)
      LIMIT ${JOBS_FOR_WARNINGS}`,
  );
}

function familiesIn({ operations, productOperations, changeovers, machines }: PlanRows): string[] {
  return distinct([
    ...[...operations, ...productOperations].map(({ family }) => family),
    ...changeovers.flatMap(({ from, to }) => [from, to]),
    ...machines.map(({ initialFamily }) => initialFamily),
  ]);
}

/** For each family that the edit brings in, a job or a product with each spelling that looks like it. */
async function withSimilarFamilies({ transaction, head, before, after }: Edited): Promise<Reached> {
  const known = new Set(familiesIn(before));
  const fresh = familiesIn(after).filter((family) => !known.has(family));
  if (fresh.length === 0) return { jobIds: [], productIds: [] };
  const rows = await transaction.$queryRaw<{ family: string; id: string; isJob: boolean }[]>`
    SELECT family, min(job_id::text) AS id, TRUE AS "isJob" FROM operations JOIN jobs ON jobs.id = job_id
    WHERE plan_id = ${head.id}::uuid AND family <> ALL(${fresh}::text[]) GROUP BY family
    UNION ALL
    SELECT family, min(product_id::text), FALSE FROM product_operations JOIN products ON products.id = product_id
    WHERE plan_id = ${head.id}::uuid AND family <> ALL(${fresh}::text[]) GROUP BY family`;
  const looks = new Set(fresh.map(lookOf));
  const similar = rows.filter(({ family }) => looks.has(lookOf(family)));
  return {
    jobIds: idsOf(similar.filter(({ isJob }) => isJob)),
    productIds: idsOf(similar.filter(({ isJob }) => !isJob)),
  };
}
