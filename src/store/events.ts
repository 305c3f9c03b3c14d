import type pg from "pg";
import type { EventKind, RunStatus } from "./generated/client.ts";

/** Triggers write the events of plans and runs, at the commit of their cause. Numbers rise by one, in commit order. */

export type { EventKind };

export interface StoredEvent {
  number: number;
  kind: EventKind;
  planId: string | null;
  planVersion: number | null;
  runId: string | null;
  status: RunStatus | null;
  occurredAt: Date;
}

export interface EventFilter {
  kinds?: readonly EventKind[];
  planId?: string;
  runId?: string;
}

export const KEPT_DAYS = 7;

type Connection = Pick<pg.Pool, "query">;

export function matchesEvent(event: StoredEvent, { kinds, planId, runId }: EventFilter): boolean {
  return (
    (!kinds || kinds.includes(event.kind)) && (!planId || event.planId === planId) && (!runId || event.runId === runId)
  );
}

/** A reader can go on from any number from `oldest` to `latest`. */
export async function cursorRange(connection: Connection): Promise<{ oldest: number; latest: number }> {
  const sql = `SELECT coalesce(min(number) - 1, 0)::float8 AS oldest, coalesce(max(number), 0)::float8 AS latest FROM events`;
  return (await connection.query(sql)).rows[0];
}

export async function readEvents(
  connection: Connection,
  after: number,
  most: number,
  { kinds, planId, runId }: EventFilter = {},
): Promise<StoredEvent[]> {
  const { rows } = await connection.query<StoredEvent>(
    `SELECT number::float8, kind, plan_id AS "planId", plan_version AS "planVersion", run_id AS "runId", status,
            occurred_at AS "occurredAt"
     FROM events
     WHERE number > $1 AND ($3::text[] IS NULL OR kind::text = ANY($3))
       AND ($4::uuid IS NULL OR plan_id = $4) AND ($5::uuid IS NULL OR run_id = $5)
     ORDER BY events.number LIMIT $2`,
    [after, most, kinds, planId, runId],
  );
  return rows;
}

/** The number after which a client that has seen this version of a plan misses nothing. Undefined if none is known. */
export async function cursorAtVersion(
  connection: Connection,
  planId: string,
  version: number,
): Promise<number | undefined> {
  const made = `SELECT min(number) FROM events WHERE plan_id = $1 AND kind IN ('PLAN_CREATED', 'PLAN_EDITED')`;
  // The version's own event may have been pruned, or be from before events were kept.
  const { rows } = await connection.query(
    `SELECT coalesce(
       (${made} AND plan_version = $2),
       (SELECT coalesce(min(number) - 1, 0) FROM events
        HAVING (${made} AND plan_version - 1 = $2) IS NOT NULL OR EXISTS (SELECT FROM plans WHERE id = $1 AND version = $2))
     )::float8 AS number`,
    [planId, version],
  );
  return rows[0].number ?? undefined;
}

/** The last event stays, as the next one's number follows from it. So do those that a webhook has yet to be told of. */
export async function pruneEvents(connection: Connection): Promise<void> {
  await connection.query(
    `DELETE FROM events WHERE number < least(
       (SELECT max(number) FROM events),
       (SELECT number FROM events WHERE occurred_at >= now() - $1 * interval '1 day' ORDER BY number LIMIT 1),
       (SELECT min(last_event) + 1 FROM webhooks))`,
    [KEPT_DAYS],
  );
}
