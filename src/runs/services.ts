import { Registry } from "prom-client";
import type { Logger } from "../settings/logger.ts";
import type { Settings } from "../settings/settings.ts";
import type { Database } from "../store/database.ts";
import { Notifications } from "../store/notifications.ts";
import { fillDerivedColumns } from "../store/plans/derived.ts";
import type { PlanAccess } from "../store/plans/size.ts";
import type { RunContext } from "./context.ts";
import { Feed } from "./feed.ts";
import { createRunMetrics, watchState } from "./metrics.ts";
import { RunQueue } from "./queue.ts";
import { Quotes } from "./quotes.ts";
import { Runs } from "./runs.ts";
import { startUpkeep } from "./upkeep.ts";

/** What the server and the worker of one process share. */
export interface Services extends RunContext, PlanAccess {
  metrics: Registry;
  runs: Runs;
  quotes: Quotes;
  /** Whether the database takes writes and its notices arrive. */
  isReady(): Promise<boolean>;
  /** Closes the database too. */
  close(): Promise<void>;
}

const READY_DEADLINE_MS = 2000;

/** The database must be migrated. */
export async function openServices(settings: Settings, database: Database, logger: Logger): Promise<Services> {
  const metrics = new Registry();
  const runMetrics = createRunMetrics(metrics);
  const notifications = new Notifications(database.url, logger);
  const queue = new RunQueue(database, settings, logger);
  const feed = new Feed(notifications, { database, logger, onRead: () => runMetrics.feedReads.inc() });
  const context: RunContext = { settings, logger, database, notifications, queue, runMetrics };
  const runs = new Runs(context, feed);
  watchState(metrics, database, feed);

  let stopUpkeep: (() => Promise<void>) | undefined;
  async function close(): Promise<void> {
    feed.close();
    runs.explanations.close();
    await Promise.all([stopUpkeep?.(), queue.stop(), notifications.close()]);
    await database.close();
  }
  try {
    await fillDerivedColumns(database.prisma);
    await notifications.start();
    await queue.start();
    stopUpkeep = startUpkeep(context);
  } catch (error) {
    await close();
    throw error;
  }

  return {
    ...context,
    prisma: database.prisma,
    metrics,
    runs,
    quotes: new Quotes(database, runs),
    isReady: () => notifications.hearsEcho(database.pool, READY_DEADLINE_MS),
    close,
  };
}
