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
import { Tap, type TapSource, Taps } from "./tap.ts";
import { Bell, persist } from "./timing.ts";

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
  private readonly subscribers = new Taps();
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
  async subscribe(filter: EventFilter, after: number | undefined, signal: AbortSignal): Promise<Tap<FeedEvent>> {
    const { oldest, latest } = await cursorRange(this.database.pool);
    if (after !== undefined && after < oldest) throw tooOld("after");
    if (after !== undefined && after > latest) {
      throw refusal("CONFLICT", "This cursor is ahead of the database, which may have been restored.", ["after"]);
    }
    const end = (): void => tap.end();
    const tap: Tap<FeedEvent> = new Tap({
      step: this.stepsAfter(after ?? latest, filter),
      stop: () => {
        signal.removeEventListener("abort", end);
        this.subscribers.delete(tap);
        if (this.subscribers.size === 0) this.news.ring();
      },
    });
    if (signal.aborted || this.closing.signal.aborted) end();
    else {
      signal.addEventListener("abort", end);
      this.subscribers.add(tap);
      if (this.latest === undefined) void this.follow(latest);
    }
    return tap;
  }

  close(): void {
    this.stopHearing();
    this.closing.abort();
    for (const tap of this.subscribers) void tap.return();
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
        this.subscribers.ringAll();
      }
      if (events.length < PAGE_SIZE) await this.news.wait();
    }
    this.latest = undefined;
  }

  private stepsAfter(after: number, filter: EventFilter): TapSource<FeedEvent>["step"] {
    let cursor = after;
    /** Those up to the cursor that are still to be given. */
    let page: StoredEvent[] = [];
    const keyed = (event: StoredEvent): FeedEvent => ({ ...event, key: `event ${event.number}` });
    return () => {
      if (page.length > 0) return keyed(page.shift() as StoredEvent);
      const { latest = cursor, recent } = this;
      if (latest - cursor > recent.length) {
        return this.readBehind(cursor, filter).then((events) => {
          const last = events.at(-1)?.number ?? 0;
          cursor = events.length === PAGE_SIZE ? last : Math.max(last, latest);
          page = events;
          return undefined;
        });
      }
      while (cursor < latest) {
        const event = recent[recent.length - (latest - cursor++)];
        if (matchesEvent(event, filter)) return keyed(event);
      }
      return undefined;
    };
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
