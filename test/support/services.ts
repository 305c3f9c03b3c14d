import { openServices, type Services } from "../../src/runs/services.ts";
import { startWorker } from "../../src/runs/worker.ts";
import { createLogger } from "../../src/settings/logger.ts";
import { readSettings } from "../../src/settings/settings.ts";
import { openDatabase } from "../../src/store/database.ts";
import { freshDatabaseUrl } from "./database.ts";

interface Options {
  /** Default true. */
  worker?: boolean;
  onStatement?: (sql: string) => void;
}

/** The real services on a fresh database, or on `env.DATABASE_URL`. Closing them stops their worker too. */
export async function openTestServices(env: Record<string, string> = {}, options: Options = {}): Promise<Services> {
  const url = env.DATABASE_URL ?? (await freshDatabaseUrl());
  const settings = readSettings({
    GREENSHOP_PORT: "0",
    GREENSHOP_LOG_LEVEL: process.env.GREENSHOP_LOG_LEVEL ?? "error",
    GREENSHOP_WORKER_THREADS: "2",
    GREENSHOP_RUN_THREADS: "1",
    ...env,
    DATABASE_URL: url,
  });
  const logger = createLogger(settings.logLevel);
  const services = await openServices(settings, openDatabase(url, logger, options.onStatement), logger);
  const worker = options.worker === false ? undefined : startWorker(services);
  let closing: Promise<void> | undefined;
  return {
    ...services,
    close() {
      closing ??= Promise.resolve(worker?.stop()).then(services.close);
      return closing;
    },
  };
}
