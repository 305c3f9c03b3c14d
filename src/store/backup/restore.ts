import { createReadStream } from "node:fs";
import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";
import type pg from "pg";
import type { InputError } from "../../plan/faults/fault.ts";
import { refusal } from "../../settings/refusal.ts";
import {
  appliedMigrations,
  applyMigration,
  type Migration,
  pendingMigrations,
  readMigrations,
  withMigrationLock,
} from "../migrations.ts";
import { createBoss, enqueue, installQueue } from "../queue-schema.ts";
import { BACKUP_FORMAT, type BackupCounts, type BackupHeader, countRows, listTables } from "./format.ts";

/** Fills a database that holds no data, in one transaction. A backup of an older release is migrated on the way. */
export function restore(url: string, file: string, migrations: Migration[] = readMigrations()): Promise<BackupCounts> {
  return withMigrationLock(url, async (client) => {
    const lines = readLines(file);
    try {
      const header = parseHeader((await lines.next()).value, file);
      const later = pendingMigrations(header.migrations, migrations, "backup");
      const missing = pendingMigrations(await appliedMigrations(client), migrations);
      if (later.some((migration) => !missing.includes(migration))) throw notEmpty();
      await installQueue(client, url);

      await client.query("BEGIN");
      for (const migration of missing) if (!later.includes(migration)) await applyMigration(client, migration);
      const tables = (await listTables(client, migrations)).map(({ name }) => name);
      await withoutForeignKeys(client, tables, () => loadRows(client, tables, lines, file));
      for (const migration of later) await applyMigration(client, migration);
      await queueUnfinishedRuns(client, url);
      await client.query("COMMIT");
      return await countRows(client);
    } finally {
      await lines.return(undefined);
    }
  });
}

async function loadRows(
  client: pg.Client,
  tables: string[],
  lines: AsyncIterable<string>,
  file: string,
): Promise<void> {
  for (const name of tables) {
    const table = client.escapeIdentifier(name);
    await client.query(`LOCK TABLE ${table}`);
    if ((await client.query(`SELECT FROM ${table} LIMIT 1`)).rowCount) throw notEmpty();
  }
  for await (const line of lines) {
    const name = tables.find((each) => line.startsWith(`{"table":"${each}",`));
    if (!name) throw unreadable(file, "it has a line for no known table");
    const table = client.escapeIdentifier(name);
    await client
      .query(`INSERT INTO ${table} SELECT * FROM json_populate_recordset(NULL::${table}, $1::json -> 'rows')`, [line])
      .catch((error) => {
        // Postgres's classes 22 and 23: bad data, and a broken constraint.
        throw /^2[23]/.test(error.code) ? unreadable(file, error.message) : error;
      });
  }
}

/** Lets rows come in any order, and keeps them from being announced as news. Adding the keys back checks them all. */
async function withoutForeignKeys(client: pg.Client, tables: string[], load: () => Promise<void>): Promise<void> {
  const { rows } = await client.query(
    `SELECT format('ALTER TABLE %s DROP CONSTRAINT %I', conrelid::regclass, conname) AS drop,
            format('ALTER TABLE %s ADD CONSTRAINT %I %s', conrelid::regclass, conname, pg_get_constraintdef(oid)) AS add
     FROM pg_constraint WHERE contype = 'f' AND conrelid = ANY($1::regclass[])`,
    [tables],
  );
  for (const { drop } of rows) await client.query(drop);
  const setTriggers = (state: string): Promise<unknown> =>
    client.query(tables.map((name) => `ALTER TABLE ${client.escapeIdentifier(name)} ${state} TRIGGER USER`).join(";"));
  await setTriggers("DISABLE");
  await load();
  await setTriggers("ENABLE");
  for (const { add } of rows) await client.query(add);
}

/** Neither the queue nor any worker came with the backup. */
async function queueUnfinishedRuns(client: pg.Client, url: string): Promise<void> {
  const { rows } = await client.query(`
    WITH waiting AS (UPDATE runs SET status = 'QUEUED', lease_expires_at = NULL WHERE finished_at IS NULL RETURNING *)
    SELECT id, attempts FROM waiting ORDER BY created_at`);
  const boss = await createBoss(client, url, { migrate: false }).start();
  try {
    for (const run of rows) await enqueue(boss, run);
  } finally {
    await boss.stop();
  }
}

/** Gzip's checksum makes this throw at the end of a file that is damaged or cut short. */
async function* readLines(file: string): AsyncGenerator<string> {
  let unfinished = "";
  try {
    for await (const chunk of pipeline(createReadStream(file), createGunzip(), () => {}).setEncoding("utf8")) {
      const lines: string[] = chunk.split("\n");
      lines[0] = unfinished + lines[0];
      unfinished = lines.pop() ?? "";
      yield* lines;
    }
  } catch (error) {
    throw unreadable(file, (error as Error).message);
  }
  if (unfinished) yield unfinished;
}

function parseHeader(line: string | undefined, file: string): BackupHeader {
  try {
    const header = JSON.parse(line ?? "");
    if (header.format === BACKUP_FORMAT && Array.isArray(header.migrations)) return header;
  } catch {
    // Refused below, like any other file.
  }
  throw unreadable(file, "it is not a backup that this release can read");
}

function unreadable(file: string, cause: string): InputError {
  return refusal("UNREADABLE_FILE", `Cannot restore ${file}: ${cause}. Nothing was restored.`);
}

function notEmpty(): InputError {
  return refusal("CONFLICT", "This database is in use already. Restore into a new data folder or a new database.");
}
