import { setTimeout as sleep } from "node:timers/promises";
import type pg from "pg";
import type { Logger } from "../../settings/logger.ts";
import { refusal } from "../../settings/refusal.ts";
import { connect, LOCKS } from "../connection.ts";
import { type Cluster, withCluster } from "./cluster.ts";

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

/**
 * Starts the Postgres of `dataDir` or joins the running one, and starts it again if it dies. Who uses it is kept in
 * its own advisory locks, which end with their holder, so a process that was killed leaves nothing stale.
 */
export async function openEmbedded(dataDir: string, role: EmbeddedRole, logger: Logger): Promise<Embedded> {
  let closed = false;
  let reviving: Promise<void> | undefined;
  let session: pg.Client;

  async function join(cluster: Cluster): Promise<string> {
    const url = await cluster.start();
    const client = await connect(url);
    await client.query("SELECT pg_advisory_lock_shared($1)", [LOCKS.embeddedUser]);
    if (role === "server" && !(await tryLock(client, LOCKS.embeddedServer))) {
      await client.end();
      throw refusal(
        "IN_USE",
        `Another Greenshop server is using the data folder ${dataDir}. Stop it, or choose another folder with --data-dir.`,
      );
    }
    session = client.once("end", () => {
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

async function tryLock(client: pg.Client, key: number): Promise<boolean> {
  return (await client.query("SELECT pg_try_advisory_lock($1) AS locked", [key])).rows[0].locked;
}
