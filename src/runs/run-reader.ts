import { LRUCache } from "lru-cache";
import type { Logger } from "../settings/logger.ts";
import type { Database } from "../store/database.ts";
import { bestOf, type GenerationRecord, type Run } from "./run.ts";
import { Taps } from "./tap.ts";
import { Bell, persist } from "./timing.ts";

const PAGE_SIZE = 256;
/** What is kept of one run, however many subscribers it has and however far behind they are. */
const MOST_PAGES = 32;

let lastReading = 0;

interface Page {
  generations: GenerationRecord[];
  loading?: Promise<void>;
}

export interface ReaderParts {
  database: Database;
  logger: Logger;
  /** Called for each statement. */
  onRead(): void;
}

/** Reads one run for all of this process's subscribers to it, so that the reads do not grow with their number. */
export class RunReader {
  /** The latest row. Undefined before the first read, and null if there is no such run. */
  run: Run | null | undefined;
  /** Tells this `run` from every other row that the process has read for a stream. */
  reading = ++lastReading;
  /** Rung whenever `run` was read again. */
  readonly subscribers = new Taps();

  private readonly pages = new LRUCache<number, Page>({ max: MOST_PAGES });
  private readonly news = new Bell();
  private readonly closing = new AbortController();
  private opening?: Promise<void>;

  constructor(
    private readonly runId: string,
    private readonly parts: ReaderParts,
  ) {}

  /** Makes the first read. It alone rejects when the database is away; later reads wait for it to come back. */
  open(): Promise<void> {
    this.opening ??= this.readRun().then(
      (run) => {
        this.run = run;
        void this.followNews();
      },
      (error) => {
        this.opening = undefined;
        throw error;
      },
    );
    return this.opening;
  }

  refresh(): void {
    this.news.ring();
  }

  close(): void {
    this.closing.abort();
    this.news.ring();
  }

  /** Undefined unless it is in memory. */
  knownGeneration(number: number): GenerationRecord | undefined {
    return this.pages.get(Math.floor((number - 1) / PAGE_SIZE))?.generations[(number - 1) % PAGE_SIZE];
  }

  /** One of the generations up to `run.lastGeneration`. Undefined if it has been deleted since. */
  async generation(number: number): Promise<GenerationRecord | undefined> {
    const index = Math.floor((number - 1) / PAGE_SIZE);
    const offset = (number - 1) % PAGE_SIZE;
    const page = this.pages.get(index) ?? { generations: [] };
    this.pages.set(index, page);
    // A load that is under way may have begun before this generation was stored.
    await page.loading;
    if (offset >= page.generations.length) {
      page.loading ??= this.extend(page, index);
      await page.loading;
    }
    return page.generations[offset];
  }

  private async extend(page: Page, index: number): Promise<void> {
    const number = { gt: index * PAGE_SIZE + page.generations.length, lte: (index + 1) * PAGE_SIZE };
    const rows = await this.persist(() => {
      this.parts.onRead();
      const where = { runId: this.runId, number };
      return this.parts.database.prisma.generation.findMany({ where, orderBy: { number: "asc" } });
    });
    for (const row of rows ?? []) {
      const { number, lowerBound, elapsedSeconds } = row;
      page.generations.push({ number, best: bestOf(row), lowerBound: lowerBound ?? undefined, elapsedSeconds });
    }
    page.loading = undefined;
  }

  private async followNews(): Promise<void> {
    while (true) {
      await this.news.wait();
      const run = await this.persist(() => this.readRun());
      if (run === undefined) return;
      // Else each subscriber whose turn comes meanwhile would wait for it, and all go on at once.
      if (run && run.lastGeneration > 0 && !run.prunedAt && !this.knownGeneration(run.lastGeneration)) {
        await this.generation(run.lastGeneration);
      }
      this.run = run;
      this.reading = ++lastReading;
      this.subscribers.ringAll();
    }
  }

  private readRun(): Promise<Run | null> {
    this.parts.onRead();
    return this.parts.database.prisma.run.findUnique({ where: { id: this.runId } });
  }

  private persist<T>(read: () => Promise<T>): Promise<T | undefined> {
    return persist(read, this.closing.signal, (error) =>
      this.parts.logger.warn({ err: error, runId: this.runId }, "A stream waits for the database"),
    );
  }
}
