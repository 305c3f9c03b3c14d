import type { Job } from "pg-boss";
import type { Services } from "../runs/services.ts";
import { Bell, pause } from "../runs/timing.ts";
import { isDatabaseUnavailable } from "../store/outage.ts";
import { createBoss, WEBHOOK_QUEUE } from "../store/queue-schema.ts";
import { type Delivery, queueDeliveries, RETRIES } from "./outbox.ts";
import { send } from "./send.ts";

/** A notice starts a delivery at once. This finds the retries that have come due. */
const POLL_INTERVAL_MS = 1000;
const IDLE_INTERVAL_MS = 60_000;
/** A burst of edits is looked at in batches. */
const SHORTEST_GAP_MS = 100;
const SUPERVISION_INTERVAL_MS = 60_000;
const MOST_AT_ONCE = 16;
/** So a receiver that hangs does not keep the others waiting. */
const MOST_FOR_ONE_WEBHOOK = 2;

/** Every server and worker does this, so it goes on while any of them lives. Returns the way to stop. */
export function startWebhooks({ settings, database, notifications, logger }: Services): () => Promise<void> {
  const { prisma, pool, url } = database;
  const boss = createBoss(pool, url, { migrate: false });
  const stopping = new AbortController();
  const work = new Bell();
  /** The tries that are under way, with their webhooks' ids. */
  const tries = new Map<Promise<void>, string>();
  let hasWebhooks = true;
  let supervisedAt = -Infinity;

  const report = (error: unknown): void =>
    logger[isDatabaseUnavailable(error) ? "debug" : "error"]({ err: error }, "Could not work on the webhooks");
  boss.on("error", report);
  const listeners = [
    notifications.on("webhook", work.ring),
    notifications.on("event", () => hasWebhooks && work.ring()),
  ];

  async function deliver({ id, data, retryCount }: Job<Delivery>): Promise<void> {
    const webhook = await prisma.webhook.findUnique({ where: { id: data.webhookId } });
    const message = { id: `msg_${id}`, body: data.body };
    const failure = webhook && (await send(webhook, message, settings.webhookTimeoutSeconds, stopping.signal));
    await (failure ? boss.fail(WEBHOOK_QUEUE, { id, retryCount }, { failure }) : boss.deleteJob(WEBHOOK_QUEUE, id));
    if (!webhook) return;
    const outcome = { lastTriedAt: new Date(), lastFailure: failure ?? null };
    await prisma.webhook.updateMany({ where: { id: webhook.id }, data: outcome });
    const line = { webhook: webhook.name, messageId: message.id, tries: retryCount + 1, failure };
    if (!failure) logger.info(line, "Webhook delivered");
    else if (retryCount < RETRIES) logger.warn(line, "Webhook failed; it will be tried again");
    else logger.error(line, "Webhook failed for the last time");
  }

  async function beginNext(): Promise<boolean> {
    const busy = [...tries.values()];
    const ignoreGroups = busy.filter((id) => busy.filter((other) => other === id).length >= MOST_FOR_ONE_WEBHOOK);
    const [job] = await boss.fetch<Delivery>(WEBHOOK_QUEUE, { ignoreGroups });
    if (!job) return false;
    const trying = deliver(job)
      .catch(report)
      .finally(() => {
        tries.delete(trying);
        work.ring();
      });
    tries.set(trying, job.data.webhookId);
    return true;
  }

  async function takeTurn(): Promise<void> {
    hasWebhooks = (await pool.query("SELECT FROM webhooks LIMIT 1")).rowCount === 1;
    if (!hasWebhooks) return;
    await boss.start();
    if (performance.now() - supervisedAt > SUPERVISION_INTERVAL_MS) {
      supervisedAt = performance.now();
      await boss.supervise(WEBHOOK_QUEUE);
    }
    while (!stopping.signal.aborted && (await queueDeliveries(database, boss, settings)));
    while (!stopping.signal.aborted && tries.size < MOST_AT_ONCE && (await beginNext()));
  }

  async function keepWorking(): Promise<void> {
    while (!stopping.signal.aborted) {
      await takeTurn().catch(report);
      await pause(SHORTEST_GAP_MS, stopping.signal);
      await work.wait(hasWebhooks ? POLL_INTERVAL_MS : IDLE_INTERVAL_MS);
    }
  }

  const working = keepWorking();
  return async () => {
    for (const stopHearing of listeners) stopHearing();
    stopping.abort();
    work.ring();
    await working;
    await Promise.all(tries.keys());
    await boss.stop();
  };
}
