import { createWriteStream, existsSync } from "node:fs";
import { rename, rm } from "node:fs/promises";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import type pg from "pg";
import { refusal } from "../../settings/refusal.ts";
import { withConnection } from "../connection.ts";
import { appliedMigrations, type Migration, pendingMigrations, readMigrations } from "../migrations.ts";
import { BACKUP_FORMAT, type BackupCounts, type BackupHeader, countRows, listTables, type Table } from "./format.ts";

const ROWS_A_LINE = 2000;
const LARGE_ROWS_A_LINE = 4;

/** Writes the database as it is at one moment. Servers and workers may go on using it. */
export function backUp(url: string, file: string, migrations: Migration[] = readMigrations()): Promise<BackupCounts> {
  return withConnection(url, async (client) => {
    if (existsSync(file)) throw refusal("CONFLICT", `${file} exists already. A backup never replaces a file.`);
    await client.query("BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY");
    const applied = await appliedMigrations(client);
    if (applied.length === 0) throw refusal("NOT_FOUND", "This database holds no Greenshop data to back up.");
    pendingMigrations(applied, migrations);

    const header: BackupHeader = { format: BACKUP_FORMAT, createdAt: new Date().toISOString(), migrations: applied };
    const draft = `${file}.${process.pid}.partial`;
    try {
      const lines = linesOf(client, header, await listTables(client, migrations));
      await pipeline(lines, createGzip(), createWriteStream(draft, { mode: 0o600, flush: true }));
      await rename(draft, file);
    } catch (error) {
      await rm(draft, { force: true }).catch(() => {});
      const { path, code } = error as NodeJS.ErrnoException;
      throw path ? refusal("INVALID_VALUE", `Cannot write ${file}: ${code}.`) : error;
    }
    return countRows(client);
  });
}

async function* linesOf(client: pg.Client, header: BackupHeader, tables: Table[]): AsyncGenerator<string> {
  yield `${JSON.stringify(header)}\n`;
  for (const { name, hasLargeRows } of tables) {
    const table = client.escapeIdentifier(name);
    await client.query(`DECLARE source CURSOR FOR SELECT row_to_json(${table}.*)::text AS json FROM ${table}`);
    while (true) {
      const { rows } = await client.query(`FETCH ${hasLargeRows ? LARGE_ROWS_A_LINE : ROWS_A_LINE} FROM source`);
      if (rows.length === 0) break;
      yield `{"table":"${name}","rows":[${onOneLine(rows.map((row) => row.json).join(","))}]}\n`;
    }
    await client.query("CLOSE source");
  }
}

/** In JSON a raw line feed can only be spacing. */
function onOneLine(json: string): string {
  return json.replaceAll("\n", " ");
}
