import { createHash, randomUUID } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type pg from "pg";
import { packagePath } from "../settings/package.ts";
import { refusal } from "../settings/refusal.ts";
import { LOCKS, withConnection } from "./connection.ts";
import { schemaOf } from "./database-url.ts";
import { READ_ONLY } from "./outage.ts";
import { installQueue } from "./queue-schema.ts";
import { ensureSchema, missingRight, NO_RIGHT } from "./schemas.ts";

export interface Migration {
  name: string;
  sql: string;
  /** SHA-256 of `sql`, as Prisma records it. */
  checksum: string;
}

const OLDEST_POSTGRES = 15;

export function readMigrations(folder = packagePath("prisma/migrations")): Migration[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map(({ name }) => name)
    .sort()
    .map((name) => {
      // Git may check the file out with other line endings.
      const sql = readFileSync(join(folder, name, "migration.sql"), "utf8").replaceAll("\r\n", "\n");
      return { name, sql, checksum: createHash("sha256").update(sql).digest("hex") };
    });
}

/** Brings a database up to date and returns the names of what it applied. Any number of processes may call it at once. */
export function migrate(url: string, migrations = readMigrations()): Promise<string[]> {
  return withMigrationLock(url, async (client) => {
    const pending = pendingMigrations(await appliedMigrations(client), migrations);
    for (const migration of pending) {
      await client.query("BEGIN");
      await applyMigration(client, migration);
      await client.query("COMMIT");
    }
    await installQueue(client, url);
    return pending.map(({ name }) => name);
  });
}

/** Gives `use` the URL's schema to itself, and words what the server will not let it do there. */
export function withMigrationLock<T>(url: string, use: (client: pg.Client) => Promise<T>): Promise<T> {
  return withConnection(url, async (client) => {
    try {
      await checkServer(client);
      // Waiting for another process, or changing a large table, may take longer than the server allows a request.
      await client.query("SET statement_timeout = 0; SET lock_timeout = 0");
      await client.query("SELECT pg_advisory_lock($1)", [LOCKS.migration]);
      await ensureSchema(client, schemaOf(url));
      return await use(client);
    } catch (error) {
      const { code, message } = error as pg.DatabaseError;
      if (code === READ_ONLY) {
        throw refusal("INVALID_VALUE", "DATABASE_URL names a database that is read-only. Name the primary.");
      }
      throw code === NO_RIGHT ? missingRight(client, schemaOf(url), message) : error;
    }
  });
}

/** Reads the history from the table in which Prisma keeps it, so that Prisma's own tools understand the database. */
export async function appliedMigrations(client: pg.Client): Promise<Omit<Migration, "sql">[]> {
  const { rows: tables } = await client.query("SELECT 1 WHERE to_regclass('_prisma_migrations') IS NOT NULL");
  if (tables.length === 0) return [];
  const { rows } = await client.query(
    "SELECT migration_name AS name, checksum FROM _prisma_migrations WHERE finished_at IS NOT NULL ORDER BY 1",
  );
  return rows;
}

/** Refuses a history that this release did not write. */
export function pendingMigrations(
  applied: Omit<Migration, "sql">[],
  migrations: Migration[],
  subject = "database",
): Migration[] {
  for (const { name, checksum } of applied) {
    const known = migrations.find((migration) => migration.name === name);
    if (!known) {
      throw refusal(
        "CONFLICT",
        `This ${subject} is from a newer release of Greenshop: it has the migration ${name}. Upgrade Greenshop to use it.`,
      );
    }
    if (known.checksum !== checksum) {
      throw refusal("CONFLICT", `This ${subject} was made by a build of Greenshop with another migration ${name}.`);
    }
  }
  return migrations.filter(({ name }) => !applied.some((migration) => migration.name === name));
}

/** Runs inside the caller's transaction. */
export async function applyMigration(client: pg.Client, { name, sql, checksum }: Migration): Promise<void> {
  await client.query(`
    CREATE TABLE IF NOT EXISTS _prisma_migrations (
      id varchar(36) PRIMARY KEY,
      checksum varchar(64) NOT NULL,
      finished_at timestamptz,
      migration_name varchar(255) NOT NULL,
      logs text,
      rolled_back_at timestamptz,
      started_at timestamptz NOT NULL DEFAULT now(),
      applied_steps_count integer NOT NULL DEFAULT 0
    )`);
  await client.query(sql);
  await client.query(
    `INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at, applied_steps_count)
     VALUES ($1, $2, $3, clock_timestamp(), 1)`,
    [randomUUID(), checksum, name],
  );
}

async function checkServer(client: pg.Client): Promise<void> {
  const { rows } = await client.query(
    "SELECT current_setting('server_version_num')::int / 10000 AS major, current_setting('server_encoding') AS encoding",
  );
  const { major, encoding } = rows[0];
  if (major < OLDEST_POSTGRES) {
    throw refusal(
      "INVALID_VALUE",
      `DATABASE_URL names Postgres ${major}. Greenshop needs ${OLDEST_POSTGRES} or later.`,
    );
  }
  if (encoding !== "UTF8") {
    throw refusal("INVALID_VALUE", `DATABASE_URL names a database in ${encoding}. Greenshop needs one in UTF8.`);
  }
}
