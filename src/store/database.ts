import { PrismaPg } from "@prisma/adapter-pg";
import pg from "pg";
import type { Logger } from "../settings/logger.ts";
import { connectionOptions, sessionSettings } from "./connection.ts";
import { schemaOf } from "./database-url.ts";
import { type Prisma, PrismaClient } from "./generated/client.ts";
import { READ_ONLY } from "./outage.ts";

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
/** A process that is paused in a transaction must not keep its locks. */
const LOCK_RELEASE = "SET idle_in_transaction_session_timeout = '60s'";

/** After a failover, a connection may lead to what is now a standby. A new one finds the new primary. */
function dropWhenReadOnly(pool: pg.Pool): void {
  const readOnly = new WeakSet<pg.PoolClient>();
  pool.on("connect", (client) =>
    client.connection.on("errorMessage", ({ code }: pg.DatabaseError) => code === READ_ONLY && readOnly.add(client)),
  );
  pool.on("release", (_, client) => readOnly.has(client) && void client.end().catch(() => {}));
}

/** `onStatement` sees each statement that Prisma sends. */
export function openDatabase(url: string, logger: Logger, onStatement?: (sql: string) => void): Database {
  const pool = new pg.Pool({
    ...connectionOptions(url),
    max: POOL_SIZE,
    query_timeout: STATEMENT_TIMEOUT_MS,
    onConnect: (client) => client.query(`${sessionSettings(url)}; ${LOCK_RELEASE}`),
  });
  // An error event that nobody hears ends the process. A statement in flight is rejected with the same error.
  pool.on("connect", (client) => client.on("error", () => {}));
  pool.on("error", (error) => logger.debug({ err: error }, "An idle database connection was lost"));
  dropWhenReadOnly(pool);

  const prisma = new PrismaClient({
    adapter: new PrismaPg(pool, { schema: schemaOf(url) }),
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
