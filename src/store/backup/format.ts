import type pg from "pg";
import type { Migration } from "../migrations.ts";

/**
 * A backup is gzipped JSON, one value a line: this header, then `{"table":"plans","rows":[...]}` as often as needed.
 * It does not depend on Postgres's version, and it records which migrations its rows fit.
 */
export interface BackupHeader {
  format: typeof BACKUP_FORMAT;
  createdAt: string;
  migrations: Omit<Migration, "sql">[];
}

export const BACKUP_FORMAT = "greenshop-backup-1";

export interface BackupCounts {
  plans: number;
  runs: number;
}

export interface Table {
  name: string;
  hasLargeRows: boolean;
}

/** The tables that `migrations` made. Others in the same database are not ours to copy. */
export async function listTables(client: pg.Client, migrations: Migration[]): Promise<Table[]> {
  const { rows } = await client.query<Table>(`
    SELECT relname AS name, coalesce(pg_relation_size(nullif(reltoastrelid, 0)) > 0, false) AS "hasLargeRows"
    FROM pg_class WHERE relkind = 'r' AND relnamespace = (SELECT oid FROM pg_namespace WHERE nspname = current_schema())
    ORDER BY relname`);
  return rows.filter(({ name }) => migrations.some(({ sql }) => sql.includes(`CREATE TABLE "${name}"`)));
}

export async function countRows(client: pg.Client): Promise<BackupCounts> {
  const sql = "SELECT (SELECT count(*)::int FROM plans) AS plans, (SELECT count(*)::int FROM runs) AS runs";
  return (await client.query(sql)).rows[0];
}
