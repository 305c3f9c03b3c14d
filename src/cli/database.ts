import { Option } from "commander";
import type { Flags } from "../settings/settings.ts";
import type { Database } from "../store/database.ts";

export function dataDirOption(): Option {
  return new Option("--data-dir <folder>", "the embedded database's folder, unless DATABASE_URL is set (.greenshop)");
}

/** For a short command, whether or not a server is running on the same database. Leaves its tables as they are. */
export async function withDatabaseUrl<T>(flags: Pick<Flags, "dataDir">, use: (url: string) => Promise<T>): Promise<T> {
  const { readSettings } = await import("../settings/settings.ts");
  const { createLogger } = await import("../settings/logger.ts");
  const { reachPostgres } = await import("../store/postgres.ts");
  const postgres = await reachPostgres(readSettings(process.env, flags), "guest", createLogger("warn"));
  try {
    return await use(postgres.url);
  } finally {
    await postgres.close();
  }
}

/** As `withDatabaseUrl`, with the tables brought up to date. */
export function withDatabase<T>(flags: Pick<Flags, "dataDir">, use: (database: Database) => Promise<T>): Promise<T> {
  return withDatabaseUrl(flags, async (url) => {
    const { createLogger } = await import("../settings/logger.ts");
    const { openDatabase } = await import("../store/database.ts");
    const { migrate } = await import("../store/migrations.ts");
    await migrate(url);
    const database = openDatabase(url, createLogger("warn"));
    try {
      return await use(database);
    } finally {
      await database.close();
    }
  });
}
