import { randomBytes } from "node:crypto";
import { join } from "node:path";
import { inject } from "vitest";
import { withConnection } from "../../src/store/connection.ts";
import { withCluster } from "../../src/store/embedded/cluster.ts";
import { migrate } from "../../src/store/migrations.ts";
import { makeScratchFolder } from "./scratch.ts";

const TEMPLATE = "migrated";
const FAST_AND_FRAGILE = ["fsync=off", "full_page_writes=off", "max_connections=300"];

let sharedCluster: Promise<string> | undefined;

/** A new database with all the tables and no rows. It goes when the test run ends. */
export function freshDatabaseUrl() {
  return copyDatabase(TEMPLATE);
}

/** A new database without tables. */
export function blankDatabaseUrl() {
  return copyDatabase("template0");
}

/** An empty folder that goes when the test run ends, with any Postgres that was started in it. */
export function freshDataDir() {
  return makeScratchFolder(inject("scratchFolder"));
}

export async function query(url: string, sql: string, values?: unknown[]) {
  return (await withConnection(url, (client) => client.query(sql, values))).rows;
}

async function copyDatabase(template: string) {
  sharedCluster ??= startSharedCluster();
  const url = await sharedCluster;
  const name = `test_${randomBytes(8).toString("hex")}`;
  await query(url, `CREATE DATABASE ${name} TEMPLATE ${template}`);
  return new URL(name, url).href;
}

function startSharedCluster() {
  return withCluster(join(inject("scratchFolder"), "shared"), async (cluster) => {
    const url = await cluster.start(FAST_AND_FRAGILE);
    if ((await query(url, "SELECT 1 FROM pg_database WHERE datname = $1", [TEMPLATE])).length === 0) {
      await query(url, "DROP DATABASE IF EXISTS draft");
      await query(url, "CREATE DATABASE draft");
      await migrate(new URL("draft", url).href);
      await query(url, `ALTER DATABASE draft RENAME TO ${TEMPLATE}`);
    }
    return url;
  });
}
