import type { Logger } from "../settings/logger.ts";
import type { Settings } from "../settings/settings.ts";
import { type EmbeddedRole, openEmbedded } from "./embedded/embedded.ts";
import { reachOutside } from "./outside.ts";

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
  const outside = await reachOutside(url, logger);
  return { url: outside.url, description: `Postgres at ${outside.place}`, close: async () => {} };
}
