import { fromPrisma, type PgBoss } from "pg-boss";
import type { Logger } from "../settings/logger.ts";
import type { Database, Transaction } from "../store/database.ts";
import { notify } from "../store/notifications.ts";
import { createBoss, enqueue, type QueueJob, RUN_QUEUE } from "../store/queue-schema.ts";
import type { Run } from "./run.ts";

export interface Claim {
  run: Run;
  threads: number;
}

/** How an attempt ended without finishing its run. `crash` completes "The last time, ...". */
export interface Interruption {
  crash?: string;
  /** Leave the run alone if its worker has renewed the lease meanwhile. */
  onlyIfExpired?: boolean;
}

/** A paused process loses its locks on a run after this long. */
const LOCK_TIMEOUT = "SET LOCAL idle_in_transaction_session_timeout = '5s'";

class NoRoom extends Error {}

/**
 * pg-boss hands out the waiting runs. A job is exchanged for a lease on its run in one transaction, and a lease for a
 * job in another, so a run always has exactly one of them until it ends.
 */
export class RunQueue {
  private readonly boss: PgBoss;

  constructor(
    private readonly database: Database,
    private readonly rules: { leaseSeconds: number; crashLimit: number },
    logger: Logger,
  ) {
    this.boss = createBoss(database.pool, database.url, { migrate: false });
    this.boss.on("error", (error) => logger.debug({ err: error }, "The queue could not reach the database"));
  }

  async start(): Promise<void> {
    await this.boss.start();
  }

  stop(): Promise<void> {
    return this.boss.stop();
  }

  async add(transaction: Transaction, run: Run): Promise<void> {
    await enqueue(this.boss, run, fromPrisma(transaction));
    await notify(transaction, "queue", run.id);
  }

  /** Takes the next run, unless `threadsFor` finds no room for it: then it keeps its place. */
  async claim(threadsFor: (run: Run) => number | undefined): Promise<Claim | undefined> {
    try {
      return await this.database.prisma.$transaction(async (transaction) => {
        await transaction.$executeRawUnsafe(LOCK_TIMEOUT);
        const db = fromPrisma(transaction);
        while (true) {
          const [job] = await this.boss.fetch<QueueJob>(RUN_QUEUE, { db });
          if (!job) return undefined;
          await this.boss.deleteJob(RUN_QUEUE, job.id, { db });
          const claim = await this.lease(transaction, job.data.runId, threadsFor);
          if (claim) return claim;
        }
      });
    } catch (error) {
      if (error instanceof NoRoom) return undefined;
      throw error;
    }
  }

  /** Puts a run back in the queue, or fails it at its last allowed crash. Undefined if that attempt no longer holds it. */
  release(run: Pick<Run, "id" | "attempts">, interruption: Interruption = {}): Promise<Run | undefined> {
    const { crash, onlyIfExpired = false } = interruption;
    return this.database.prisma.$transaction(async (transaction) => {
      await transaction.$executeRawUnsafe(LOCK_TIMEOUT);
      const [held] = await transaction.$queryRaw<{ crashes: number; now: Date }[]>`
        SELECT crashes, now() FROM runs
        WHERE id = ${run.id}::uuid AND attempts = ${run.attempts} AND status = 'RUNNING'
          AND (NOT ${onlyIfExpired} OR lease_expires_at < now())
        FOR UPDATE`;
      if (!held) return undefined;

      const crashes = held.crashes + (crash ? 1 : 0);
      const failureReason = `The run crashed ${crashes === 1 ? "once" : `${crashes} times`}. The last time, ${crash}.`;
      const outcome =
        crash && crashes >= this.rules.crashLimit
          ? { status: "FAILED" as const, failureReason, finishedAt: held.now }
          : { status: "QUEUED" as const };
      const data = { ...outcome, crashes, leaseExpiresAt: null };
      const released = await transaction.run.update({ where: { id: run.id }, data });
      if (released.status === "QUEUED") await this.add(transaction, released);
      await notify(transaction, "run", run.id);
      return released;
    });
  }

  /** Undefined if the run was cancelled or deleted while it waited. */
  private async lease(
    transaction: Transaction,
    id: string,
    threadsFor: (run: Run) => number | undefined,
  ): Promise<Claim | undefined> {
    const waiting = await transaction.run.findUnique({ where: { id, status: "QUEUED" } });
    if (!waiting) return undefined;
    const threads = threadsFor(waiting);
    if (threads === undefined) throw new NoRoom();

    // Leases go by the database's clock, so the machines' clocks need not agree.
    const leased = await transaction.$executeRaw`
      UPDATE runs
      SET status = 'RUNNING', attempts = attempts + 1, threads = ${threads}, started_at = coalesce(started_at, now()),
          lease_expires_at = clock_timestamp() + make_interval(secs => ${this.rules.leaseSeconds})
      WHERE id = ${id}::uuid AND status = 'QUEUED'`;
    if (leased === 0) return undefined;
    await notify(transaction, "run", id);
    return { run: await transaction.run.findUniqueOrThrow({ where: { id } }), threads };
  }
}
