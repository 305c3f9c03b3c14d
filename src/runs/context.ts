import type { Logger } from "../settings/logger.ts";
import type { Settings } from "../settings/settings.ts";
import type { Database } from "../store/database.ts";
import type { Notifications } from "../store/notifications.ts";
import type { RunMetrics } from "./metrics.ts";
import type { RunQueue } from "./queue.ts";

/** What the parts of this folder work with. */
export interface RunContext {
  settings: Settings;
  logger: Logger;
  database: Database;
  notifications: Notifications;
  queue: RunQueue;
  runMetrics: RunMetrics;
}
