import { PrismaPg } from "@prisma/adapter-pg";
import pg from "pg";
import type { Logger } from "../settings/logger.ts";
import { connectionOptions } from "./connection.ts";
import { type Prisma, PrismaClient } from "./generated/client.ts";

export type Transaction = Prisma.TransactionClient;

export interface Database {
  prisma: PrismaClient;
  /** The connections that Prisma uses too. */
  pool: pg.Pool;
  url: string;
  close(): Promise<void>;
}

const POOL_SIZE = 10;
/** Far above the slowest real statement. It frees a request whose connection has gone silent. */
const STATEMENT_TIMEOUT_MS = 60_000;
/** Prisma reads every timestamp as UTC, and a process that is paused in a transaction must not keep its locks. */
const SESSION_SETTINGS = "SET TimeZone = 'UTC'; SET idle_in_transaction_session_timeout = '60s'";

/** `onStatement` sees each statement that Prisma sends. */
export function openDatabase(url: string, logger: Logger, onStatement?: (sql: string) => void): Database {
  const pool = new pg.Pool({
    ...connectionOptions(url),
    max: POOL_SIZE,
    query_timeout: STATEMENT_TIMEOUT_MS,
    onConnect: (client) => client.query(SESSION_SETTINGS),
  });
  // An error event that nobody hears ends the process. A statement in flight is rejected with the same error.
  pool.on("connect", (client) => client.on("error", () => {}));
  pool.on("error", (error) => logger.debug({ err: error }, "An idle database connection was lost"));

  const prisma = new PrismaClient({
    adapter: new PrismaPg(pool),
    log: onStatement ? [{ level: "query", emit: "event" }] : [],
    transactionOptions: { maxWait: 10_000, timeout: 120_000 },
  });
  if (onStatement) prisma.$on("query", ({ query }) => onStatement(query));

  return {
    prisma,
    pool,
    url,
    async close(): Promise<void> {
      await prisma.$disconnect();
      await pool.end();
    },
  };
}
