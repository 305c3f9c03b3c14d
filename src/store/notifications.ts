import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import type pg from "pg";
import type { Logger } from "../settings/logger.ts";
import { connect } from "./connection.ts";
import type { Transaction } from "./database.ts";
import { WRITE_PROBE } from "./outage.ts";

/**
 * A run has news, a run must stop, a run awaits a worker, a key has changed, a webhook has, an event was added, a process
 * tests its ears.
 */
export type Topic = "run" | "stop" | "queue" | "key" | "webhook" | "event" | "echo";

/** Gets the id of what changed, or nothing when notices may have been missed and everything must be read again. */
export type NoticeHandler = (id: string | undefined) => void;

export const CHANNEL = "greenshop";

const PING_INTERVAL_MS = 2000;
const PING_TIMEOUT_MS = 3000;
const RECONNECT_DELAY_MS = 250;

/** Inside a transaction, the notice goes out at the commit. */
export async function notify(prisma: Transaction, topic: Topic, id: string): Promise<void> {
  await prisma.$executeRaw`SELECT pg_notify(${CHANNEL}, ${`${topic}:${id}`})`;
}

/** A process's one LISTEN connection. Notices only wake their readers, so a lost one delays and loses nothing. */
export class Notifications {
  private readonly handlers = new Map<string, Set<NoticeHandler>>();
  private readonly closing = new AbortController();
  private running?: Promise<void>;
  private client?: pg.Client;

  constructor(
    private readonly url: string,
    private readonly logger: Logger,
  ) {}

  get isListening(): boolean {
    return this.client !== undefined;
  }

  /** Rejects if the first connection fails. After that it reconnects by itself. */
  async start(): Promise<void> {
    await this.listen();
    this.running = this.keepListening();
  }

  /** Returns the way to stop hearing. */
  on(topic: Topic, handler: NoticeHandler): () => void {
    const handlers = this.handlers.get(topic) ?? new Set();
    this.handlers.set(topic, handlers.add(handler));
    return () => handlers.delete(handler);
  }

  /** Whether the database takes writes, and a notice that is sent through `pool` arrives here in time. */
  hearsEcho(pool: pg.Pool, deadlineMs: number): Promise<boolean> {
    const token = randomUUID();
    return new Promise((resolve) => {
      const settle = (isHeard: boolean): void => {
        stopHearing();
        clearTimeout(timer);
        resolve(isHeard);
      };
      const stopHearing = this.on("echo", (id) => id === token && settle(true));
      const timer = setTimeout(settle, this.isListening ? deadlineMs : 0, false);
      pool.query(`${WRITE_PROBE} SELECT pg_notify($1, $2)`, [CHANNEL, `echo:${token}`]).catch(() => settle(false));
    });
  }

  async close(): Promise<void> {
    this.closing.abort();
    await this.running;
    this.hangUp();
  }

  private async listen(): Promise<void> {
    const client = await connect(this.url, {
      application_name: "greenshop-listener",
      connectionTimeoutMillis: PING_TIMEOUT_MS,
      query_timeout: PING_TIMEOUT_MS,
    });
    client.on("notification", ({ payload = "" }) => {
      const [topic, id] = payload.split(":");
      for (const handler of this.handlers.get(topic) ?? []) handler(id);
    });
    this.client = client;
    await client.query(`LISTEN ${CHANNEL}`);
  }

  /** A connection that a firewall has dropped stays silent for ever, so it is asked to speak. */
  private async keepListening(): Promise<void> {
    const { signal } = this.closing;
    while (!signal.aborted) {
      try {
        await sleep(this.client ? PING_INTERVAL_MS : RECONNECT_DELAY_MS, undefined, { signal });
        if (this.client) await this.client.query("SELECT 1");
        else await this.reconnect();
      } catch (error) {
        if (this.client && !signal.aborted) this.logger.warn({ err: error }, "Lost the database; reconnecting");
        this.hangUp();
      }
    }
  }

  private async reconnect(): Promise<void> {
    await this.listen();
    this.logger.info("Reconnected to the database");
    for (const handlers of this.handlers.values()) for (const handler of handlers) handler(undefined);
  }

  /** A polite end would wait for an answer that may never come. */
  private hangUp(): void {
    this.client?.end().catch(() => {});
    this.client?.connection.stream.destroy();
    this.client = undefined;
  }
}
