import { once } from "node:events";
import { setFlagsFromString } from "node:v8";
import { collectDefaultMetrics } from "prom-client";
import { openServices, type Services } from "../runs/services.ts";
import { withDeadline } from "../runs/timing.ts";
import { createLogger } from "../settings/logger.ts";
import { packageVersion } from "../settings/package.ts";
import { type Flags, readSettings } from "../settings/settings.ts";
import { openDatabase } from "../store/database.ts";
import type { EmbeddedRole } from "../store/embedded/embedded.ts";
import { migrate } from "../store/migrations.ts";
import { reachPostgres } from "../store/postgres.ts";
import { startWebhooks } from "../webhooks/dispatcher.ts";

export interface Daemon {
  services: Services;
  /** Says where the data is. */
  dataPlace: string;
  /** Registers a step of the shutdown. They run from the last to the first. */
  onStop(step: () => Promise<void>): void;
}

/** A step that hangs on a silent connection must not keep Postgres running. */
const STEP_DEADLINE_MS = 8000;

/** The life of `serve` and `worker`: open the database, `start`, wait for a signal, and leave nothing running. */
export async function runDaemon(
  flags: Flags,
  role: EmbeddedRole,
  start: (daemon: Daemon) => Promise<void>,
): Promise<void> {
  const settings = readSettings(process.env, flags);
  const logger = createLogger(settings.logLevel);
  // On a large machine V8 lets the heap grow to four times its live size between collections.
  setFlagsFromString("--heap-growing-percent=50");
  const stopping = new AbortController();
  const stopped = once(stopping.signal, "abort");
  // These stay in place, as npm passes on a Ctrl-C that the terminal has sent already.
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => stopping.abort(signal));
  // A closed terminal or pipe is no reason to die with the database open.
  for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});

  const steps: (() => Promise<void>)[] = [];
  const postgres = await reachPostgres(settings, role, logger);
  try {
    const migrated = await migrate(postgres.url);
    logger.info({ version: packageVersion(), database: postgres.description, migrated }, "Database ready");
    const services = await openServices(settings, openDatabase(postgres.url, logger), logger);
    steps.push(services.close, startWebhooks(services));
    collectDefaultMetrics({ register: services.metrics });
    if (!stopping.signal.aborted) {
      await start({ services, dataPlace: postgres.description, onStop: (step) => steps.push(step) });
    }
    await stopped;
    logger.info({ signal: stopping.signal.reason }, "Stopping");
  } finally {
    for (const step of steps.reverse()) {
      await withDeadline(STEP_DEADLINE_MS, step()).catch((error) => logger.warn({ err: error }, "A stop step failed"));
    }
    await postgres.close();
    // Only a step that failed can have left something that keeps the process alive.
    setTimeout(() => process.exit(), 1000).unref();
  }
}
