import type pg from "pg";
import type { Schedule } from "../plan/document/schedule.ts";
import type { StopReason } from "../solver/options.ts";
import { CHANNEL } from "../store/notifications.ts";
import type { GenerationRecord, Run } from "./run.ts";

export interface StoredSegment {
  fromTaxPerTonne: number;
  toTaxPerTonne: number;
  schedule: Schedule;
}

/** What a run has found. Whatever is given replaces what is stored. */
export interface Result {
  schedule?: Schedule;
  segments?: StoredSegment[];
}

export type Ending = { status: "COMPLETED"; stopReason: StopReason } | { status: "FAILED"; failureReason: string };

export interface Batch extends Result {
  generations: GenerationRecord[];
  elapsedSeconds: number;
  ending?: Ending;
}

/**
 * One statement, so a worker that is paused never holds a lock, and the stored schedule is always that of the last
 * stored generation. Everything hangs on `held`, which is empty once the attempt has lost the run. Sending a batch
 * twice does no harm.
 */
const STORE_BATCH = `
  WITH held AS (
    UPDATE runs SET
      status = $3::run_status,
      lease_expires_at = CASE WHEN $3 = 'RUNNING' THEN clock_timestamp() + make_interval(secs => $4) END,
      finished_at = CASE WHEN $3 <> 'RUNNING' THEN now() END,
      stop_reason = $5::stop_reason,
      failure_reason = $6,
      elapsed_seconds = greatest(elapsed_seconds, $7),
      last_generation = greatest(last_generation, $8),
      lower_bound = greatest(lower_bound, $9),
      best = coalesce($10::json, best),
      result_version = result_version + (num_nonnulls($12::json, $13::json) > 0)::int
    WHERE id = $1 AND attempts = $2 AND status = 'RUNNING'
    RETURNING id
  ), new_generations AS (
    INSERT INTO generations (run_id, number, best, lower_bound, elapsed_seconds)
    SELECT id, number, best, "lowerBound", "elapsedSeconds"
    FROM held, json_to_recordset($11) AS given(number int, best json, "lowerBound" float8, "elapsedSeconds" float8)
    ON CONFLICT DO NOTHING
  ), new_schedule AS (
    INSERT INTO run_schedules (run_id, schedule)
    SELECT id, $12 FROM held WHERE $12 IS NOT NULL
    ON CONFLICT (run_id) DO UPDATE SET schedule = excluded.schedule
  ), new_segments AS (
    INSERT INTO run_segments (run_id, position, from_tax_per_tonne, to_tax_per_tonne, summary, schedule)
    SELECT id, position, "fromTaxPerTonne", "toTaxPerTonne", summary, schedule
    FROM held, json_to_recordset($13)
      AS given(position int, "fromTaxPerTonne" float8, "toTaxPerTonne" float8, summary json, schedule json)
    ON CONFLICT (run_id, position) DO UPDATE SET
      from_tax_per_tonne = excluded.from_tax_per_tonne, to_tax_per_tonne = excluded.to_tax_per_tonne,
      summary = excluded.summary, schedule = excluded.schedule
  ), old_segments AS (
    DELETE FROM run_segments WHERE run_id IN (SELECT id FROM held) AND position >= json_array_length($13)
  )
  SELECT pg_notify('${CHANNEL}', 'run:' || id) FROM held`;

/** Stores the batch and renews the lease. False if the run was cancelled, deleted or given to another worker. */
export async function storeBatch(
  pool: pg.Pool,
  attempt: Pick<Run, "id" | "attempts">,
  leaseSeconds: number,
  { generations, elapsedSeconds, schedule, segments, ending }: Batch,
): Promise<boolean> {
  const last = generations.at(-1);
  const bounds = [last?.lowerBound, schedule?.lowerBound].filter((bound) => bound !== undefined);
  const segmentRows = segments?.map(({ fromTaxPerTonne, toTaxPerTonne, schedule, ...summary }, position) => ({
    position,
    fromTaxPerTonne,
    toTaxPerTonne,
    summary,
    schedule,
  }));
  const { rowCount } = await pool.query(STORE_BATCH, [
    attempt.id,
    attempt.attempts,
    ending?.status ?? "RUNNING",
    leaseSeconds,
    ending?.status === "COMPLETED" ? ending.stopReason : null,
    ending?.status === "FAILED" ? ending.failureReason : null,
    elapsedSeconds,
    last?.number,
    bounds.length > 0 ? Math.max(...bounds) : null,
    ...[schedule?.cost, generations, schedule, segmentRows].map((value) => JSON.stringify(value)),
  ]);
  return rowCount === 1;
}
