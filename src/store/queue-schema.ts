import pg from "pg";
import { type Db, PgBoss } from "pg-boss";
import { schemaOf } from "./database-url.ts";
import { ensureSchema } from "./schemas.ts";

export const RUN_QUEUE = "greenshop-runs";

export const WEBHOOK_QUEUE = "greenshop-webhooks";

export interface QueueJob {
  runId: string;
}

/** Ten years. pg-boss would otherwise drop a job that has waited for two weeks. */
const RETENTION_SECONDS = 10 * 365 * 24 * 3600;

/** Any schema but `public` holds its queue too, so that it needs no other rights and shares no jobs with another. */
export function queueSchemaOf(url: string): string {
  return schemaOf(url) === "public" ? "pgboss" : schemaOf(url);
}

/** A pg-boss on connections that we own. It has no loops of its own: whoever uses a queue fetches and supervises. */
export function createBoss(connection: pg.Pool | pg.Client, url: string, options: { migrate: boolean }): PgBoss {
  const schema = queueSchemaOf(url);
  return new PgBoss({
    db: { executeSql: (text, values) => connection.query(text, values) },
    schema: schema === "pgboss" ? schema : pg.escapeIdentifier(schema),
    createSchema: false,
    migrate: options.migrate,
    supervise: false,
    schedule: false,
    registerInstance: false,
  });
}

/** Makes or upgrades pg-boss's own tables. */
export async function installQueue(client: pg.Client, url: string): Promise<void> {
  await ensureSchema(client, queueSchemaOf(url));
  const boss = createBoss(client, url, { migrate: true });
  // Its background upkeep is cut short by the stop below, and goes on at the next start.
  boss.on("error", () => {});
  try {
    await boss.start();
    await boss.createQueue(RUN_QUEUE, { retentionSeconds: RETENTION_SECONDS });
    await boss.createQueue(WEBHOOK_QUEUE);
  } finally {
    await boss.stop();
  }
}

/** A run that has already started goes ahead of those that have not. */
export async function enqueue(boss: PgBoss, run: { id: string; attempts: number }, db?: Db): Promise<void> {
  const job: QueueJob = { runId: run.id };
  await boss.send(RUN_QUEUE, job, { priority: Math.min(run.attempts, 1), db });
}
