import type { Logger } from "../settings/logger.ts";
import { refusal } from "../settings/refusal.ts";
import type { Settings } from "../settings/settings.ts";
import { withConnection } from "./connection.ts";
import { type EmbeddedRole, openEmbedded } from "./embedded/embedded.ts";

export interface Postgres {
  url: string;
  /** Says where the data is, without a password. */
  description: string;
  close(): Promise<void>;
}

/** The outside Postgres if the settings name one, and the embedded one if not. */
export async function reachPostgres(settings: Settings, role: EmbeddedRole, logger: Logger): Promise<Postgres> {
  const url = settings.databaseUrl;
  if (url === undefined) {
    const { folder, ...embedded } = await openEmbedded(settings.dataDir, role, logger);
    return { ...embedded, description: `embedded Postgres in ${folder}` };
  }
  try {
    const place = await withConnection(url, async ({ host, port, database }) => `${host}:${port}/${database}`);
    return { url, description: `Postgres at ${place}`, close: async () => {} };
  } catch (error) {
    const { message, code } = error as NodeJS.ErrnoException;
    throw refusal("INVALID_VALUE", `Cannot connect to the database that DATABASE_URL names: ${message || code}`);
  }
}
