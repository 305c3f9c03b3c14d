import { setTimeout as sleep } from "node:timers/promises";
import type pg from "pg";
import type { Logger } from "../../settings/logger.ts";
import { refusal } from "../../settings/refusal.ts";
import { connect, LOCKS } from "../connection.ts";
import { isDatabaseUnavailable } from "../outage.ts";
import { type Cluster, withCluster } from "./cluster.ts";
import { startHeartbeat } from "./heartbeat.ts";

export interface Embedded {
  url: string;
  /** Where the data really is. */
  folder: string;
  /** Stops Postgres too, unless another process still uses it. */
  close(): Promise<void>;
}

/** A data folder has one server at most, and any number of guests: workers and short commands. */
export type EmbeddedRole = "server" | "guest";

const REVIVE_DELAY_MS = 500;
const MOST_TRIES = 60;

/**
 * Starts the Postgres of `dataDir` or joins the running one, and starts it again if it dies. Who uses it is kept in
 * its own advisory locks, which end with their holder, so a process that was killed leaves nothing stale.
 */
export async function openEmbedded(dataDir: string, role: EmbeddedRole, logger: Logger): Promise<Embedded> {
  let closed = false;
  let reviving: Promise<void> | undefined;
  let session: pg.Client;

  async function join(cluster: Cluster): Promise<string> {
    const { url, client } = await startAndConnect(cluster);
    await client.query("SELECT pg_advisory_lock_shared($1)", [LOCKS.embeddedUser]);
    if (role === "server" && !(await tryLock(client, LOCKS.embeddedServer))) {
      await client.end();
      throw refusal(
        "IN_USE",
        `Another Greenshop server is using the data folder ${dataDir}. Stop it, or choose another folder with --data-dir.`,
      );
    }
    const stopHeartbeat = startHeartbeat(cluster.home);
    session = client.once("end", () => {
      stopHeartbeat();
      if (!closed) reviving = revive();
    });
    return url;
  }

  async function revive(): Promise<void> {
    while (!closed) {
      await sleep(REVIVE_DELAY_MS);
      try {
        await withCluster(dataDir, async (cluster) => {
          if (!cluster.exists()) throw new Error(`${cluster.folder} is gone`);
          if (!closed) await join(cluster);
        });
        return;
      } catch (error) {
        logger.warn({ err: error }, "Could not start the embedded Postgres again");
      }
    }
  }

  async function close(): Promise<void> {
    closed = true;
    await reviving;
    await withCluster(dataDir, async (cluster) => {
      // A session that is broken means that Postgres is down or on its way there.
      const isLastUser = await tryLock(session, LOCKS.embeddedUser).catch(() => true);
      await session.end();
      if (isLastUser) await cluster.stop();
    });
  }

  return withCluster(dataDir, async (cluster) => ({ url: await join(cluster), folder: cluster.folder, close }));
}

/** A Postgres that was found running may still be recovering from a crash, or be on its way down. */
async function startAndConnect(cluster: Cluster): Promise<{ url: string; client: pg.Client }> {
  for (let tries = 1; ; tries++) {
    const url = await cluster.start();
    try {
      return { url, client: await connect(url) };
    } catch (error) {
      if (tries === MOST_TRIES || !isDatabaseUnavailable(error)) throw error;
      await sleep(REVIVE_DELAY_MS);
    }
  }
}

async function tryLock(client: pg.Client, key: number): Promise<boolean> {
  return (await client.query("SELECT pg_try_advisory_lock($1) AS locked", [key])).rows[0].locked;
}
