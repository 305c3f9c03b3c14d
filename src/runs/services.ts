import { Registry } from "prom-client";
import type { Logger } from "../settings/logger.ts";
import type { Settings } from "../settings/settings.ts";
import type { Database } from "../store/database.ts";
import { Notifications } from "../store/notifications.ts";
import { fillDerivedColumns } from "../store/plans/derived.ts";
import type { PlanAccess } from "../store/plans/size.ts";
import type { RunContext } from "./context.ts";
import { EventFeed } from "./event-feed.ts";
import { Feed } from "./feed.ts";
import { HeavyThread } from "./heavy-thread.ts";
import { createRunMetrics, type WorkCounts, watchState } from "./metrics.ts";
import { RunQueue } from "./queue.ts";
import { Quotes } from "./quotes.ts";
import { Runs } from "./runs.ts";
import { startUpkeep } from "./upkeep.ts";

/** What the server and the worker of one process share. */
export interface Services extends RunContext, PlanAccess {
  metrics: Registry;
  runs: Runs;
  quotes: Quotes;
  events: EventFeed;
  heavy: HeavyThread;
  /** Whether the database takes writes and its notices arrive. */
  isReady(): Promise<boolean>;
  /** Closes the database too. */
  close(): Promise<void>;
}

const READY_DEADLINE_MS = 2000;

/** The parts, with nothing started. `counts` replace the registry's own. */
export function assembleServices(
  settings: Settings,
  database: Database,
  logger: Logger,
  counts?: WorkCounts,
): Services {
  const metrics = new Registry();
  const runMetrics = { ...createRunMetrics(metrics), ...counts };
  const notifications = new Notifications(database.url, logger);
  const queue = new RunQueue(database, settings, logger);
  const feed = new Feed(notifications, { database, logger, onRead: () => runMetrics.feedReads.inc() });
  const events = new EventFeed(notifications, database, logger);
  const context: RunContext = { settings, logger, database, notifications, queue, runMetrics };
  const runs = new Runs(context, feed);
  const heavy = new HeavyThread(settings, database.url, runMetrics);
  watchState(metrics, database, feed);

  return {
    ...context,
    prisma: database.prisma,
    metrics,
    runs,
    quotes: new Quotes(database, runs),
    events,
    heavy,
    isReady: () => notifications.hearsEcho(database.pool, READY_DEADLINE_MS),
    async close(): Promise<void> {
      feed.close();
      events.close();
      runs.explanations.close();
      await Promise.all([heavy.close(), queue.stop(), notifications.close()]);
      await database.close();
    },
  };
}

/** The database must be migrated. */
export async function openServices(settings: Settings, database: Database, logger: Logger): Promise<Services> {
  const services = assembleServices(settings, database, logger);
  try {
    await fillDerivedColumns(database.prisma);
    await services.notifications.start();
    await services.queue.start();
  } catch (error) {
    await services.close();
    throw error;
  }
  const stopUpkeep = startUpkeep(services);
  return { ...services, close: () => stopUpkeep().then(services.close) };
}

/** For one request on the main thread. Whatever would hold that thread up throws `HeavyWork`. */
export function lightOnly(services: Services): Services {
  const access = { prisma: services.prisma, isLightOnly: true };
  const runs = services.runs.lightOnly();
  return { ...services, ...access, runs, quotes: new Quotes(access, runs) };
}
