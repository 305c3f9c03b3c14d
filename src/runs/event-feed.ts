import { setImmediate as nextTurn } from "node:timers/promises";
import type { InputError } from "../plan/faults/fault.ts";
import type { Logger } from "../settings/logger.ts";
import { refusal } from "../settings/refusal.ts";
import type { Database } from "../store/database.ts";
import {
  cursorRange,
  type EventFilter,
  KEPT_DAYS,
  matchesEvent,
  readEvents,
  type StoredEvent,
} from "../store/events.ts";
import type { Notifications } from "../store/notifications.ts";
import type { StreamEvent } from "./feed.ts";
import { Bell, BellRinger, persist, stoppable } from "./timing.ts";

export type FeedEvent = StoredEvent & StreamEvent;

/** A subscriber that is further behind reads from the database. */
const MOST_RECENT = 1000;
const PAGE_SIZE = 200;

export function tooOld(field: string): InputError {
  const message = `Events are kept for ${KEPT_DAYS} days, and some after this point are gone. Read the present state, and subscribe from its \`eventCursor\`.`;
  return refusal("CONFLICT", message, [field]);
}

/** Gives each subscriber the events of plans and runs, once and in order. One read serves all who are up to date. */
export class EventFeed {
  private readonly subscribers = new Set<Bell>();
  private readonly ringer = new BellRinger(this.subscribers);
  private readonly news = new Bell();
  private readonly closing = new AbortController();
  private readonly stopHearing: () => void;
  /** The last events up to `latest`, without gaps. */
  private recent: StoredEvent[] = [];
  /** Undefined while nobody subscribes. */
  private latest?: number;

  constructor(
    notifications: Notifications,
    private readonly database: Database,
    private readonly logger: Logger,
  ) {
    this.stopHearing = notifications.on("event", this.news.ring);
  }

  async cursor(): Promise<number> {
    return (await cursorRange(this.database.pool)).latest;
  }

  /** Without `after`, it begins now. */
  async subscribe(
    filter: EventFilter,
    after: number | undefined,
    signal: AbortSignal,
  ): Promise<AsyncIterableIterator<FeedEvent>> {
    const { oldest, latest } = await cursorRange(this.database.pool);
    if (after !== undefined && after < oldest) throw tooOld("after");
    if (after !== undefined && after > latest) {
      throw refusal("CONFLICT", "This cursor is ahead of the database, which may have been restored.", ["after"]);
    }
    const bell = new Bell();
    const stop = (): void => {
      signal.removeEventListener("abort", stop);
      this.subscribers.delete(bell);
      bell.ring();
      if (this.subscribers.size === 0) this.news.ring();
    };
    if (!signal.aborted) {
      signal.addEventListener("abort", stop);
      this.subscribers.add(bell);
      if (this.latest === undefined) void this.follow(latest);
    }
    return stoppable(this.eventsAfter(after ?? latest, filter, bell, stop), stop);
  }

  close(): void {
    this.stopHearing();
    this.closing.abort();
    for (const bell of this.subscribers) bell.ring();
    this.subscribers.clear();
    this.news.ring();
  }

  private async follow(from: number): Promise<void> {
    this.latest = from;
    this.recent = [];
    while (this.subscribers.size > 0) {
      const after: number = this.latest;
      const events = (await this.persist(() => readEvents(this.database.pool, after, PAGE_SIZE))) ?? [];
      if (events.length > 0) {
        // After an outage of days, some may have been pruned unread.
        this.recent = [...(events[0].number === after + 1 ? this.recent : []), ...events].slice(-MOST_RECENT);
        this.latest = events[events.length - 1].number;
        this.ringer.ringAll();
      }
      if (events.length < PAGE_SIZE) await this.news.wait();
    }
    this.latest = undefined;
  }

  private async *eventsAfter(
    after: number,
    filter: EventFilter,
    bell: Bell,
    stop: () => void,
  ): AsyncGenerator<FeedEvent> {
    let cursor = after;
    try {
      while (this.subscribers.has(bell)) {
        const { latest = cursor, recent } = this;
        if (cursor >= latest) {
          await bell.wait();
          continue;
        }
        const isBehind = latest - cursor > recent.length;
        const events = isBehind ? await this.readBehind(cursor, filter) : recent.slice(cursor - latest);
        for (const event of events) if (matchesEvent(event, filter)) yield { ...event, key: `event ${event.number}` };
        const last = events.at(-1)?.number ?? 0;
        cursor = isBehind && events.length === PAGE_SIZE ? last : Math.max(last, latest);
        if (isBehind) await nextTurn();
      }
    } finally {
      stop();
    }
  }

  private async readBehind(after: number, filter: EventFilter): Promise<StoredEvent[]> {
    const { pool } = this.database;
    const events = await this.persist(() => readEvents(pool, after, PAGE_SIZE, filter));
    // Read second, so that a pruning in between is noticed.
    const range = await this.persist(() => cursorRange(pool));
    if (range && after < range.oldest) throw tooOld("after");
    return events ?? [];
  }

  private persist<T>(read: () => Promise<T>): Promise<T | undefined> {
    return persist(read, this.closing.signal, (error) =>
      this.logger.warn({ err: error }, "A stream waits for the database"),
    );
  }
}
