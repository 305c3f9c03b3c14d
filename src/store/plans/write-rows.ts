import { Prisma } from "../generated/client.ts";
import { type PlanRows, TABLES } from "./rows.ts";

type Row = { id: string } & Record<string, unknown>;

const RENAMED_COLUMNS: Record<string, string> = { from: "from_family", to: "to_family" };
const MANY_ROWS = 500;

function columnOf(field: string): string {
  return RENAMED_COLUMNS[field] ?? field.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
}

function differs(row: Row, old: Row | undefined): boolean {
  if (!old) return true;
  for (const field in row) {
    const value = row[field];
    if (Array.isArray(value) ? String(value) !== String(old[field]) : value !== old[field]) return true;
  }
  return false;
}

/** One statement for any number of rows, which Prisma's own methods cannot do for updates. */
async function upsertRows(transaction: Prisma.TransactionClient, table: string, rows: Row[]): Promise<void> {
  const fields = Object.keys(rows[0]);
  const columns = fields.map(columnOf);
  const records = rows.map((row) => Object.fromEntries(fields.map((field, index) => [columns[index], row[field]])));
  const columnList = Prisma.raw(columns.join(", "));
  await transaction.$executeRaw`
    INSERT INTO ${Prisma.raw(table)} (${columnList})
    SELECT ${columnList} FROM json_populate_recordset(NULL::${Prisma.raw(table)}, ${JSON.stringify(records)}::json)
    ON CONFLICT (id) DO UPDATE SET ${Prisma.raw(columns.map((column) => `${column} = excluded.${column}`).join(", "))}`;
}

/**
 * A connection keeps the query plans of its foreign key checks. One made while a table was nearly empty
 * scans the whole table for each row, which makes a large write quadratic.
 */
export async function forgetQueryPlans(transaction: Prisma.TransactionClient): Promise<void> {
  await transaction.$executeRaw`DISCARD PLANS`;
}

/** Writes only what differs, in at most three statements a table. */
export async function writeRows(transaction: Prisma.TransactionClient, old: PlanRows, rows: PlanRows): Promise<void> {
  for (const table of TABLES) {
    const oldRows = new Map<string, Row>(old[table].map((row) => [row.id, row]));
    const changed = (rows[table] as Row[]).filter((row) => differs(row, oldRows.get(row.id)));
    if (changed.length > MANY_ROWS) await forgetQueryPlans(transaction);
    if (changed.length > 0) await upsertRows(transaction, table, changed);
  }
  for (const table of TABLES.toReversed()) {
    const kept = new Set(rows[table].map(({ id }) => id));
    const gone = old[table].map(({ id }) => id).filter((id) => !kept.has(id));
    if (gone.length > MANY_ROWS) await forgetQueryPlans(transaction);
    if (gone.length > 0)
      await transaction.$executeRaw`DELETE FROM ${Prisma.raw(table)} WHERE id = ANY(${gone}::uuid[])`;
  }
}
