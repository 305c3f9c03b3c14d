import { Prisma } from "../generated/client.ts";
import type { RowChanges, TableChanges } from "./row-changes.ts";
import { columnOf, snakeCase, TABLES } from "./rows.ts";

type Row = { id: string } & Record<string, unknown>;

const MANY_ROWS = 500;
/** This bounds the memory that one statement's text takes. */
const ROWS_A_STATEMENT = 10_000;

/** Rows as a table expression, and its columns. So thousands of them take one statement and one parameter. */
function recordsOf(table: string, rows: Row[]): { records: Prisma.Sql; columns: string[] } {
  const fields = Object.keys(rows[0]);
  const columns = fields.map(columnOf);
  const json = JSON.stringify(
    rows.map((row) => {
      const record: Record<string, unknown> = {};
      for (const [index, field] of fields.entries()) if (row[field] !== null) record[columns[index]] = row[field];
      return record;
    }),
  );
  return { records: Prisma.sql`json_populate_recordset(NULL::${Prisma.raw(table)}, ${json}::json)`, columns };
}

async function insertRows(transaction: Prisma.TransactionClient, table: string, rows: Row[]): Promise<void> {
  const { records, columns } = recordsOf(table, rows);
  const list = Prisma.raw(columns.join(", "));
  await transaction.$executeRaw`INSERT INTO ${Prisma.raw(table)} (${list}) SELECT ${list} FROM ${records}`;
}

export async function updateRows(transaction: Prisma.TransactionClient, table: string, rows: Row[]): Promise<void> {
  const { records, columns } = recordsOf(table, rows);
  const changes = Prisma.raw(columns.map((column) => `${column} = edited.${column}`).join(", "));
  await transaction.$executeRaw`
    UPDATE ${Prisma.raw(table)} AS stored SET ${changes} FROM ${records} AS edited WHERE stored.id = edited.id`;
}

/**
 * A connection keeps the query plans of its foreign key checks. One made while a table was nearly empty
 * scans the whole table for each row, which makes a large write quadratic.
 */
export async function forgetQueryPlans(transaction: Prisma.TransactionClient): Promise<void> {
  await transaction.$executeRaw`DISCARD PLANS`;
}

function* batchesOf(rows: Row[]): Generator<Row[]> {
  for (let start = 0; start < rows.length; start += ROWS_A_STATEMENT) yield rows.slice(start, start + ROWS_A_STATEMENT);
}

export async function writeRows(transaction: Prisma.TransactionClient, changes: RowChanges): Promise<void> {
  for (const table of TABLES) {
    const { added, edited }: TableChanges<Row> = changes[table];
    if (added.length + edited.length > MANY_ROWS) await forgetQueryPlans(transaction);
    if (edited.length > 0)
      await updateRows(
        transaction,
        snakeCase(table),
        edited.map(({ after }) => after),
      );
    for (const batch of batchesOf(added)) await insertRows(transaction, snakeCase(table), batch);
  }
  for (const table of TABLES.toReversed()) {
    const gone = changes[table].gone.map(({ id }) => id);
    if (gone.length > MANY_ROWS) await forgetQueryPlans(transaction);
    if (gone.length > 0)
      await transaction.$executeRaw`DELETE FROM ${Prisma.raw(snakeCase(table))} WHERE id = ANY(${gone}::uuid[])`;
  }
}
