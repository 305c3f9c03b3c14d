import pg from "pg";

export function connectionOptions(url: string): pg.ClientConfig {
  return {
    connectionString: url,
    application_name: "greenshop",
    connectionTimeoutMillis: 10_000,
    keepAlive: true,
    keepAliveInitialDelayMillis: 10_000,
  };
}

/** A connection outside the pool, for what belongs to a session: locks and LISTEN. */
export async function connect(url: string, options: pg.ClientConfig = {}): Promise<pg.Client> {
  const client = new pg.Client({ ...connectionOptions(url), ...options });
  // An error event that nobody hears ends the process. Callers learn of a loss from "end" or from their next statement.
  client.on("error", () => {});
  await client.connect();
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
} as const;
