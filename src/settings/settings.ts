import { resolve } from "node:path";
import { usableCores } from "../threads/cores.ts";
import { LOG_LEVELS, type LogLevel } from "./logger.ts";
import { amount, choice, databaseUrl, flag, hostName, origins, text, Variables, whole } from "./variables.ts";

export interface Limits {
  /** Of an HTTP body or a WebSocket message. */
  bodyBytes: number;
  queryDepth: number;
  queryAliases: number;
  /** Values in one answer. */
  queryCost: number;
  pageSize: number;
  timeLimitSeconds: number;
  queuedRuns: number;
  subscriptionsPerKey: number;
  /** For each key. */
  requestsPerMinute: number;
}

export interface Settings {
  /** Absent: the embedded Postgres in `dataDir`. */
  databaseUrl?: string;
  dataDir: string;
  host: string;
  port: number;
  allowedOrigins: string[];
  logLevel: LogLevel;
  /** Whether `serve` also takes runs. */
  worker: boolean;
  /** Where `worker` serves health and metrics. Absent: nowhere. */
  workerPort?: number;
  /** Search threads that a worker runs at once, over all its runs. */
  workerThreads: number;
  /** Threads for a run that does not name a number. */
  runThreads: number;
  /** How long a worker may be silent before its runs go to another. */
  leaseSeconds: number;
  /** A run fails at this many crashes. */
  crashLimit: number;
  /** Absent: generations are kept for ever. */
  keepGenerationsDays?: number;
  /** How long a webhook's receiver has to answer. */
  webhookTimeoutSeconds: number;
  /** The wait before a failed delivery is first tried again. It doubles from there. */
  webhookRetrySeconds: number;
  limits: Limits;
}

/** Command-line options, which win over their variables. */
export interface Flags {
  dataDir?: string;
  host?: string;
  port?: string;
  workerPort?: string;
  worker?: boolean;
}

const DAY_SECONDS = 86_400;

/** Throws an InputError that names every variable with a bad value. */
export function readSettings(env: NodeJS.ProcessEnv = process.env, flags: Flags = {}): Settings {
  const variables = new Variables(env);
  const { read } = variables;
  const port = whole(0, 65_535);
  const workerThreads = read("GREENSHOP_WORKER_THREADS", whole(1, 1024)) ?? usableCores();

  const settings: Settings = {
    databaseUrl: read("DATABASE_URL", databaseUrl),
    dataDir: resolve(read("GREENSHOP_DATA_DIR", text, ["--data-dir", flags.dataDir]) ?? ".greenshop"),
    host: read("GREENSHOP_HOST", hostName, ["--host", flags.host]) ?? "127.0.0.1",
    port: read("GREENSHOP_PORT", port, ["--port", flags.port]) ?? 4000,
    allowedOrigins: read("GREENSHOP_ALLOWED_ORIGINS", origins) ?? [],
    logLevel: read("GREENSHOP_LOG_LEVEL", choice(LOG_LEVELS)) ?? "info",
    worker: (read("GREENSHOP_WORKER", flag) ?? true) && flags.worker !== false,
    workerPort: read("GREENSHOP_WORKER_PORT", port, ["--port", flags.workerPort]),
    workerThreads,
    runThreads: read("GREENSHOP_RUN_THREADS", whole(1, workerThreads)) ?? workerThreads,
    leaseSeconds: read("GREENSHOP_LEASE_SECONDS", amount(1, 3600)) ?? 10,
    crashLimit: read("GREENSHOP_CRASH_LIMIT", whole(1, 1000)) ?? 3,
    keepGenerationsDays: read("GREENSHOP_KEEP_GENERATIONS_DAYS", amount(0, 36_500)),
    webhookTimeoutSeconds: read("GREENSHOP_WEBHOOK_TIMEOUT_SECONDS", amount(0.1, 60)) ?? 15,
    webhookRetrySeconds: read("GREENSHOP_WEBHOOK_RETRY_SECONDS", whole(1, 3600)) ?? 5,
    limits: {
      bodyBytes: read("GREENSHOP_MAX_BODY_BYTES", whole(1)) ?? 32 * 2 ** 20,
      queryDepth: read("GREENSHOP_MAX_QUERY_DEPTH", whole(1)) ?? 20,
      queryAliases: read("GREENSHOP_MAX_QUERY_ALIASES", whole(0)) ?? 100,
      queryCost: read("GREENSHOP_MAX_QUERY_COST", whole(1)) ?? 1_000_000,
      pageSize: read("GREENSHOP_MAX_PAGE_SIZE", whole(1)) ?? 5000,
      timeLimitSeconds: read("GREENSHOP_MAX_TIME_LIMIT_SECONDS", amount(1, 7 * DAY_SECONDS)) ?? DAY_SECONDS,
      queuedRuns: read("GREENSHOP_MAX_QUEUED_RUNS", whole(1)) ?? 1000,
      subscriptionsPerKey: read("GREENSHOP_MAX_SUBSCRIPTIONS", whole(1)) ?? 2000,
      requestsPerMinute: read("GREENSHOP_MAX_REQUESTS_PER_MINUTE", whole(1)) ?? 20_000,
    },
  };
  variables.throwFaults();
  return settings;
}
