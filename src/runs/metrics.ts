import { Counter, Gauge, Histogram, type Registry } from "prom-client";
import type { Database } from "../store/database.ts";
import type { Feed } from "./feed.ts";
import { withDeadline } from "./timing.ts";

/** The counts that work on a run adds to, on whichever thread. */
export interface WorkCounts {
  ended: { inc(labels: { status: string }): void };
  generations: { inc(count: number): void };
}

export interface RunMetrics extends WorkCounts {
  recovered: Counter;
  feedReads: Counter;
  busyThreads: Gauge;
  waitSeconds: Histogram;
}

export function createRunMetrics(registry: Registry): RunMetrics {
  const named = (name: string, help: string): { name: string; help: string; registers: Registry[] } => ({
    name: `greenshop_${name}`,
    help,
    registers: [registry],
  });
  return {
    ended: new Counter({ ...named("runs_ended_total", "Runs that this process ended."), labelNames: ["status"] }),
    recovered: new Counter(named("runs_recovered_total", "Runs that this process took from a silent worker.")),
    generations: new Counter(named("generations_stored_total", "Generations that this process stored.")),
    feedReads: new Counter(named("feed_reads_total", "Database reads made for progress streams.")),
    busyThreads: new Gauge(named("worker_busy_threads", "Search threads in use.")),
    waitSeconds: new Histogram({
      ...named("run_wait_seconds", "Time from asking for a run to its first start."),
      buckets: [0.05, 0.25, 1, 5, 30, 120, 600, 3600],
    }),
  };
}

/** Figures that are read when they are asked for. */
export function watchState(registry: Registry, { prisma }: Database, feed: Feed): void {
  const watch = (name: string, help: string, read: () => number | Promise<number>): Gauge =>
    new Gauge({
      name: `greenshop_${name}`,
      help,
      registers: [registry],
      async collect(): Promise<void> {
        this.set(await read());
      },
    });
  // The other figures matter most when the database is away, so that must not fail the scrape.
  const count = (status: "QUEUED" | "RUNNING") => (): Promise<number> =>
    withDeadline(2000, prisma.run.count({ where: { status } })).catch(() => Number.NaN);

  watch("runs_queued", "Runs that wait for a worker, in the whole database.", count("QUEUED"));
  watch("runs_running", "Runs that a worker holds, in the whole database.", count("RUNNING"));
  watch("feed_subscribers", "Open progress streams.", () => feed.subscriberCount);
  watch("feed_readers", "Runs that have an open progress stream.", () => feed.readerCount);
}
