import type { Database } from "../store/database.ts";
import { pruneEvents } from "../store/events.ts";
import { isDatabaseUnavailable, WRITE_PROBE } from "../store/outage.ts";
import { fillDerivedColumns } from "../store/plans/derived.ts";
import type { RunContext } from "./context.ts";
import type { Run } from "./run.ts";
import { pause } from "./timing.ts";

const PRUNE_INTERVAL_MS = 60_000;
const RUNS_A_PRUNING = 20;

/** Every server and worker does this, so it goes on while any of them lives. Returns the way to stop. */
export function startUpkeep(context: RunContext): () => Promise<void> {
  const { settings, database, logger } = context;
  const stopping = new AbortController();
  const { signal } = stopping;

  async function repeat(intervalMs: number, chore: () => Promise<void>): Promise<void> {
    while (!signal.aborted) {
      await chore().catch((error) => {
        logger[isDatabaseUnavailable(error) ? "debug" : "error"]({ err: error }, "Upkeep of runs failed");
      });
      await pause(intervalMs, signal);
    }
  }

  // Nobody can renew a lease while the database is away or read-only, so afterwards the workers get time to do so.
  let graceEnd = 0;
  const recover = (): Promise<void> =>
    recoverRuns(context, performance.now() >= graceEnd).catch((error) => {
      if (isDatabaseUnavailable(error)) graceEnd = performance.now() + settings.leaseSeconds * 1000;
      throw error;
    });
  const loops = [repeat(Math.min(1000, settings.leaseSeconds * 200), recover)];
  // An older backup may be restored under a running server.
  loops.push(repeat(PRUNE_INTERVAL_MS, () => fillDerivedColumns(database.prisma)));
  loops.push(repeat(PRUNE_INTERVAL_MS, () => pruneEvents(database.pool)));
  const days = settings.keepGenerationsDays;
  if (days !== undefined) {
    loops.push(
      repeat(PRUNE_INTERVAL_MS, async () => {
        while (!signal.aborted && (await pruneGenerations(database, days)) === RUNS_A_PRUNING);
      }),
    );
  }
  return async () => {
    stopping.abort();
    await Promise.all(loops);
  };
}

async function recoverRuns(
  { settings, database, queue, logger, runMetrics }: RunContext,
  isDue: boolean,
): Promise<void> {
  // A process that started with Postgres has not seen the outage.
  const { rows } = await database.pool.query<Pick<Run, "id" | "attempts">>(
    `${WRITE_PROBE} SELECT id, attempts FROM runs
     WHERE $2 AND status = 'RUNNING' AND lease_expires_at < now()
       AND pg_postmaster_start_time() < now() - make_interval(secs => $1)`,
    [settings.leaseSeconds, isDue],
  );
  for (const row of rows) {
    const run = await queue.release(row, { crash: "its worker stopped answering", onlyIfExpired: true });
    if (!run) continue;
    runMetrics.recovered.inc();
    if (run.status === "FAILED") runMetrics.ended.inc({ status: run.status });
    logger.warn({ runId: run.id, status: run.status, crashes: run.crashes }, "Took a run from a silent worker");
  }
}

/** Deletes the generations of a few runs that ended over `days` ago, and says how many runs that was. */
async function pruneGenerations({ pool }: Database, days: number): Promise<number> {
  const { rowCount } = await pool.query(
    `WITH old AS (
       SELECT id FROM runs WHERE pruned_at IS NULL AND finished_at < now() - $1 * interval '1 day'
       LIMIT $2 FOR UPDATE SKIP LOCKED
     ), deleted AS (
       DELETE FROM generations WHERE run_id IN (SELECT id FROM old)
     )
     UPDATE runs SET pruned_at = now() WHERE id IN (SELECT id FROM old)`,
    [days, RUNS_A_PRUNING],
  );
  return rowCount ?? 0;
}
