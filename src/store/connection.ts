import pg from "pg";
import { schemaOf } from "./database-url.ts";

export function connectionOptions(url: string): pg.ClientConfig {
  return {
    connectionString: url,
    application_name: "greenshop",
    connectionTimeoutMillis: 10_000,
    keepAlive: true,
    keepAliveInitialDelayMillis: 10_000,
  };
}

/**
 * What the code takes for granted, whatever the server, the database or the user is set to. The drivers read only ISO
 * timestamps, Prisma takes them for UTC, a shorter float would change a cost, and the locks rely on fresh reads.
 * Compiling a statement takes longer than any of ours runs.
 */
export function sessionSettings(url: string): string {
  return `
    SET search_path = ${pg.escapeIdentifier(schemaOf(url))};
    SET TimeZone = 'UTC'; SET DateStyle = 'ISO, YMD'; SET IntervalStyle = postgres; SET extra_float_digits = 3;
    SET client_encoding = 'UTF8'; SET default_transaction_isolation = 'read committed'; SET idle_session_timeout = 0;
    SET jit = off`;
}

/** A connection with the server's own settings, which leaves nothing behind in a pooler's. */
export async function connectPlainly(url: string, options: pg.ClientConfig = {}): Promise<pg.Client> {
  const client = new pg.Client({ ...connectionOptions(url), ...options });
  // An error event that nobody hears ends the process. Callers learn of a loss from "end" or from their next statement.
  client.on("error", () => {});
  await client.connect();
  return client;
}

/** A connection outside the pool, for what belongs to a session: locks and LISTEN. */
export async function connect(url: string, options: pg.ClientConfig = {}): Promise<pg.Client> {
  const client = await connectPlainly(url, options);
  await client.query(sessionSettings(url)).catch((error) => {
    client.connection.stream.destroy();
    throw error;
  });
  return client;
}

export async function withConnection<T>(url: string, use: (client: pg.Client) => Promise<T>): Promise<T> {
  const client = await connect(url);
  try {
    return await use(client);
  } finally {
    await client.end();
  }
}

/** The keys of all advisory locks, in one place so that none collide. Their first bytes spell "grn". */
export const LOCKS = {
  migration: 0x67726e01,
  embeddedServer: 0x67726e02,
  embeddedUser: 0x67726e03,
  newRun: 0x67726e04,
  /** Taken by the triggers that write events. */
  newEvent: 0x67726e05,
} as const;
