import { fromPrisma, type PgBoss } from "pg-boss";
import { bestOf, type Run } from "../runs/run.ts";
import { globalId } from "../schema/core/ids.ts";
import type { Settings } from "../settings/settings.ts";
import type { Database } from "../store/database.ts";
import { type EventKind, readEvents, type StoredEvent } from "../store/events.ts";
import { WEBHOOK_QUEUE } from "../store/queue-schema.ts";
import { EVENT_TYPES } from "./receivers.ts";

export interface Delivery {
  webhookId: string;
  body: string;
}

const EVENTS_A_TURN = 100;
/** With the usual first wait, the tries span more than a day. */
export const RETRIES = 36;
const LONGEST_WAIT_SECONDS = 3600;
/** On top of the receiver's time. After that, the try of a process that died counts as failed. */
const GRACE_SECONDS = 15;

/** The fields that come from the run's row are null if it has been deleted since. */
function bodyOf(event: StoredEvent, run: Run | undefined): string {
  return JSON.stringify({
    type: EVENT_TYPES[event.kind],
    timestamp: event.occurredAt,
    data: {
      cursor: String(event.number),
      runId: globalId("Run", event.runId as string),
      planId: event.planId && globalId("Plan", event.planId),
      status: event.status,
      planName: run?.planName ?? null,
      planVersion: run?.planVersion ?? null,
      label: run?.label ?? null,
      stopReason: run?.stopReason ?? null,
      failureReason: run?.failureReason ?? null,
      cost: (run && bestOf(run)) ?? null,
    },
  });
}

/**
 * Turns one webhook's next events into jobs, in the transaction that moves its cursor, so that each is queued exactly
 * once however many processes do this. False if no webhook had any.
 */
export function queueDeliveries({ prisma, pool }: Database, boss: PgBoss, settings: Settings): Promise<boolean> {
  return prisma.$transaction(async (transaction) => {
    const [webhook] = await transaction.$queryRaw<{ id: string; kinds: EventKind[]; lastEvent: number }[]>`
      SELECT id, kinds::text[], last_event::float8 AS "lastEvent" FROM webhooks
      WHERE last_event < (SELECT max(number) FROM events) ORDER BY last_event LIMIT 1 FOR UPDATE SKIP LOCKED`;
    if (!webhook) return false;
    const db = fromPrisma(transaction);
    const events = await readEvents(pool, webhook.lastEvent, EVENTS_A_TURN);
    const wanted = events.filter(({ kind }) => webhook.kinds.includes(kind));
    const runs = await transaction.run.findMany({ where: { id: { in: wanted.map(({ runId }) => runId as string) } } });
    for (const event of wanted) {
      const delivery: Delivery = {
        webhookId: webhook.id,
        body: bodyOf(
          event,
          runs.find(({ id }) => id === event.runId),
        ),
      };
      await boss.send(WEBHOOK_QUEUE, delivery, {
        db,
        retryLimit: RETRIES,
        retryDelay: settings.webhookRetrySeconds,
        retryBackoff: true,
        retryDelayMax: LONGEST_WAIT_SECONDS,
        expireInSeconds: Math.ceil(settings.webhookTimeoutSeconds) + GRACE_SECONDS,
        group: { id: webhook.id },
      });
    }
    await transaction.webhook.update({ where: { id: webhook.id }, data: { lastEvent: events.at(-1)?.number } });
    return true;
  });
}
