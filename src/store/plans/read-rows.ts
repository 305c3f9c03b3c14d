import { HeavyWork } from "../../threads/heavy-work.ts";
import type { Transaction } from "../database.ts";
import { Prisma } from "../generated/client.ts";
import { columnOf, noRows, type PlanRows, snakeCase, TABLES } from "./rows.ts";

/** A part of a plan that is a valid plan by itself: the whole shop, some jobs with their products, and more products. */
export interface Slice {
  jobIds: string[];
  productIds: string[];
  /** Without it, each series is cut to its first value, and must not be edited. */
  hasSeries: boolean;
  /** The id of the one machine or factory whose own downtime it has. No other's may be edited. */
  downtimeOf?: string;
}

const OF_PLAN = "plan_id = $1::uuid";
const among = (column: string, owners: string): string => `${column} = ANY(ARRAY(SELECT id FROM picked_${owners}))`;
const OF_SHOP = `${among("factory_id", "factories")} OR ${among("machine_id", "machines")}`;

/** For each table: its fields, and which of its rows are read. $2 and $3 are the jobs and the products, or null for all. */
const SOURCES: Record<keyof PlanRows, [fields: object, where: string]> = {
  factories: [Prisma.FactoryScalarFieldEnum, OF_PLAN],
  series: [Prisma.SeriesScalarFieldEnum, among("factory_id", "factories")],
  workCentres: [Prisma.WorkCentreScalarFieldEnum, OF_PLAN],
  machines: [Prisma.MachineScalarFieldEnum, OF_PLAN],
  downtime: [
    Prisma.DowntimeScalarFieldEnum,
    `CASE WHEN $2::uuid[] IS NULL THEN ${OF_SHOP} ELSE machine_id = $6::uuid OR factory_id = $6::uuid END`,
  ],
  shifts: [Prisma.ShiftScalarFieldEnum, OF_SHOP],
  changeovers: [Prisma.ChangeoverScalarFieldEnum, among("machine_id", "machines")],
  routes: [Prisma.RouteScalarFieldEnum, OF_PLAN],
  products: [
    Prisma.ProductScalarFieldEnum,
    `${OF_PLAN} AND ($3::uuid[] IS NULL OR id = ANY($3 || ARRAY(SELECT product_id FROM jobs WHERE id = ANY($2::uuid[]))))`,
  ],
  productOperations: [Prisma.ProductOperationScalarFieldEnum, among("product_id", "products")],
  productOptions: [Prisma.ProductOptionScalarFieldEnum, among("operation_id", "product_operations")],
  jobs: [Prisma.JobScalarFieldEnum, `${OF_PLAN} AND ($2::uuid[] IS NULL OR id = ANY($2))`],
  operations: [Prisma.OperationScalarFieldEnum, among("job_id", "jobs")],
  options: [Prisma.OptionScalarFieldEnum, `$2::uuid[] IS NOT NULL AND ${among("operation_id", "operations")}`],
};

/** $4 says whether series are read whole. */
const CUT_COLUMNS: Record<string, string> = {
  step_values: "CASE WHEN $4 THEN step_values ELSE step_values[1:1] END",
  value_count: "CASE WHEN $4 THEN value_count ELSE 1 END",
};

function listOf(table: keyof PlanRows): string {
  const columns = Object.keys(SOURCES[table][0]).map((field) => CUT_COLUMNS[columnOf(field)] ?? columnOf(field));
  const order = table === "series" ? "id" : "position";
  return `(SELECT json_agg(json_build_array(${columns.join()}) ORDER BY ${order}) FROM picked_${snakeCase(table)})`;
}

/**
 * One statement, with each row as a JSON list, is several times faster and smaller than Prisma's reading of them.
 * It gives null if there are more operations than $5.
 */
const READ_ROWS = `
  WITH ${TABLES.map((table) => `picked_${snakeCase(table)} AS (SELECT * FROM ${snakeCase(table)} WHERE ${SOURCES[table][1]})`).join()}
  SELECT CASE WHEN $5::int IS NULL OR (SELECT count(*) FROM picked_operations) + (SELECT count(*) FROM picked_product_operations) <= $5
    THEN json_build_array(${TABLES.map(listOf).join()})::text END AS json`;

/** A whole plan's options are most of its rows. Reading them in parts bounds the text that is held at once. */
const OPERATIONS_A_STATEMENT = 2000;
const READ_OPTIONS = `
  WITH picked_options AS (SELECT * FROM options WHERE operation_id = ANY($1::uuid[]))
  SELECT coalesce(${listOf("options")}, '[]')::text AS json`;

function rowsOf<Table extends keyof PlanRows>(table: Table, lists: unknown[][] | null): PlanRows[Table] {
  const fields = Object.keys(SOURCES[table][0]);
  const blank = Object.fromEntries(fields.map((field) => [field, null]));
  return (lists ?? []).map((cells) => {
    const row: Record<string, unknown> = { ...blank };
    for (let cell = 0; cell < fields.length; cell++) row[fields[cell]] = cells[cell];
    return row;
  }) as PlanRows[Table];
}

async function readOptions(transaction: Transaction, { operations, machines }: PlanRows): Promise<PlanRows["options"]> {
  const ids = new Map<string | null, string>([...operations, ...machines].map(({ id }) => [id, id]));
  const options: PlanRows["options"] = [];
  for (let start = 0; start < operations.length; start += OPERATIONS_A_STATEMENT) {
    const some = operations.slice(start, start + OPERATIONS_A_STATEMENT).map(({ id }) => id);
    const [{ json }] = await transaction.$queryRawUnsafe<{ json: string }[]>(READ_OPTIONS, some);
    for (const row of rowsOf("options", JSON.parse(json))) {
      // The rows then share one copy of each id.
      row.operationId = ids.get(row.operationId) as string;
      row.machineId = ids.get(row.machineId) ?? null;
      options.push(row);
    }
  }
  return options;
}

/** Reads a slice of a plan, or all of it. Throws `HeavyWork` past `mostOperations`. */
export async function readRows(
  transaction: Transaction,
  planId: string,
  slice?: Slice,
  mostOperations?: number,
): Promise<PlanRows> {
  const { jobIds = null, productIds = null, hasSeries = true, downtimeOf = null } = slice ?? {};
  const values = [planId, jobIds, productIds, hasSeries, mostOperations ?? null, downtimeOf];
  const [{ json }] = await transaction.$queryRawUnsafe<{ json: string | null }[]>(READ_ROWS, ...values);
  if (json === null) throw new HeavyWork();
  const lists: (unknown[][] | null)[] = JSON.parse(json);
  const rows = noRows();
  for (const [index, table] of TABLES.entries()) Object.assign(rows, { [table]: rowsOf(table, lists[index]) });
  return slice ? rows : { ...rows, options: await readOptions(transaction, rows) };
}
