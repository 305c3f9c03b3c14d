import { getHeapStatistics } from "node:v8";
import type { Worker } from "node:worker_threads";

/** A resting thread is kept this long, so that the next task need not wait for one to start. */
const REST_MS = 60_000;
/** A resting thread collects no garbage, so one that holds more than this is ended instead. */
const MOST_RESTING_BYTES = 128 * 2 ** 20;

/** The memory of the calling thread, for `Reserve.rest`. */
export function heldBytes(): number {
  const { total_heap_size, external_memory } = getHeapStatistics();
  return total_heap_size + external_memory;
}

/** Threads between two tasks, with their code loaded and compiled. At rest they keep no process alive. */
export class Reserve {
  /** Each with the timer that ends it. The one that rested last comes last. */
  private readonly resting = new Map<Worker, NodeJS.Timeout>();
  private readonly taken = new Set<Worker>();
  private warmCount = 0;

  constructor(private readonly spawn: () => Worker) {}

  /** From now on there are always this many threads, busy or not. */
  keepWarm(count: number): void {
    this.warmCount = count;
    this.prepare(count);
  }

  /** Starts threads until there are this many. */
  prepare(count: number): void {
    while (this.size < count) this.lay(this.start());
  }

  /** Give it back with `rest` or `end`. */
  take(): Worker {
    const worker = [...this.resting.keys()].at(-1) ?? this.start();
    this.forget(worker);
    this.taken.add(worker);
    worker.ref();
    return worker;
  }

  /** `bytes` are what `heldBytes` gave on that thread. */
  async rest(worker: Worker, bytes: number): Promise<void> {
    if (bytes > MOST_RESTING_BYTES) await this.end(worker);
    else if (this.taken.delete(worker)) this.lay(worker);
  }

  async end(worker: Worker): Promise<void> {
    // One that fails before it is ever used is not replaced, or a broken installation would start threads for ever.
    const wasTaken = this.taken.has(worker);
    this.forget(worker);
    if (wasTaken) this.prepare(this.warmCount);
    await worker.terminate();
  }

  private get size(): number {
    return this.resting.size + this.taken.size;
  }

  private start(): Worker {
    const worker = this.spawn();
    // Whoever has taken the thread hears of its errors.
    return worker.on("error", () => void this.end(worker)).on("exit", () => void this.end(worker));
  }

  private lay(worker: Worker): void {
    worker.unref();
    const expire = (): void => {
      if (this.size > this.warmCount) void this.end(worker);
      else timer.refresh();
    };
    const timer = setTimeout(expire, REST_MS).unref();
    this.resting.set(worker, timer);
  }

  private forget(worker: Worker): void {
    clearTimeout(this.resting.get(worker));
    this.resting.delete(worker);
    this.taken.delete(worker);
  }
}
