import type { Logger } from "../settings/logger.ts";
import { isDatabaseUnavailable } from "../store/outage.ts";
import { type Ending, type Result, storeBatch } from "./batch.ts";
import type { RunContext } from "./context.ts";
import type { GenerationRecord, Run } from "./run.ts";
import { Bell, pause, withDeadline } from "./timing.ts";

const SHORTEST_GAP_MS = 50;
const LONGEST_GAP_MS = 1000;
/** Building a large schedule blocks the thread that also serves requests, so it gets a fifth of the time at most. */
const REST_PER_WORK = 4;
const RENEWALS_A_LEASE = 5;
const RETRY_DELAY_MS = 250;
const STORE_DEADLINE_MS = 10_000;

/** Stores what one attempt finds, in small batches, and keeps its lease. It rides out a database that is away. */
export class Recorder {
  /** The number of the last generation that was added. */
  lastGeneration: number;

  private readonly losing = new AbortController();
  private readonly closing = new AbortController();
  private readonly news = new Bell();
  private readonly startedAt = performance.now();
  private readonly writing: Promise<void>;
  private generations: GenerationRecord[] = [];
  private result?: () => Result;
  private ending?: Ending;
  private closedAt?: number;

  constructor(
    private readonly context: RunContext,
    private readonly run: Run,
    private readonly logger: Logger,
  ) {
    this.lastGeneration = run.lastGeneration;
    this.writing = this.keepWriting();
    // `close` hands the error on; until then it only stops the search.
    this.writing.catch(() => this.abandon());
  }

  /** Aborts when nothing more can be stored. */
  get lost(): AbortSignal {
    return this.losing.signal;
  }

  /** Over all attempts, without the waits between them, and without storing the end. */
  get elapsedSeconds(): number {
    return this.run.elapsedSeconds + ((this.closedAt ?? performance.now()) - this.startedAt) / 1000;
  }

  /** Appends a generation. `result` is given when it has improved; only the last one of a batch is called. */
  add(figures: Pick<GenerationRecord, "best" | "lowerBound">, result?: () => Result): void {
    this.generations.push({ ...figures, number: ++this.lastGeneration, elapsedSeconds: this.elapsedSeconds });
    this.result = result ?? this.result;
    this.news.ring();
  }

  /** Stores what is left, with the run's end if one is given. False if the attempt no longer held the run. */
  async close(ending?: Ending, result?: Result): Promise<boolean> {
    this.ending = ending;
    this.closedAt ??= performance.now();
    if (result) this.result = () => result;
    this.closing.abort();
    this.news.ring();
    await this.writing;
    return !this.lost.aborted;
  }

  abandon(): void {
    this.losing.abort();
    this.news.ring();
  }

  private async keepWriting(): Promise<void> {
    let failures = 0;
    while (!this.lost.aborted) {
      await this.news.wait((this.context.settings.leaseSeconds * 1000) / RENEWALS_A_LEASE);
      const isLast = this.closing.signal.aborted;
      try {
        const workMs = await this.write();
        if (isLast) return;
        failures = 0;
        await pause(Math.min(Math.max(workMs * REST_PER_WORK, SHORTEST_GAP_MS), LONGEST_GAP_MS), this.closing.signal);
      } catch (error) {
        if (!isDatabaseUnavailable(error)) throw error;
        if (failures++ === 0) this.logger.warn({ err: error }, "The search goes on while the database is away");
        await pause(RETRY_DELAY_MS, this.lost);
        this.news.ring();
      }
    }
  }

  /** Returns the milliseconds for which it blocked this thread. */
  private async write(): Promise<number> {
    const { database, settings, runMetrics } = this.context;
    const { result, ending, elapsedSeconds } = this;
    const generations = [...this.generations];
    const began = performance.now();
    const batch = { ...result?.(), generations, elapsedSeconds, ending };
    const storing = storeBatch(database.pool, this.run, settings.leaseSeconds, batch);
    const workMs = performance.now() - began;

    if (await withDeadline(STORE_DEADLINE_MS, storing)) runMetrics.generations.inc(generations.length);
    else this.abandon();
    this.generations = this.generations.slice(generations.length);
    if (this.result === result) this.result = undefined;
    return workMs;
  }
}
