import type { Worker } from "node:worker_threads";
import { Reserve } from "../../threads/reserve.ts";
import { spawnWorker } from "../../threads/spawn.ts";
import type { RunMessage, WorkerMessage, WorkerOrder } from "./messages.ts";

/** Milliseconds that a thread gets to come to rest, before it is ended instead. */
const GRACE = 50;
/** Each takes some 20 MB, and a run that needs more is seldom a short one. */
const MOST_WARM = 8;

const reserve = new Reserve(() => spawnWorker(import.meta.url, "worker"));

/** Keeps search threads ready for as long as the process lives, so that a short run need not wait for them to start. */
export function warmSearchThreads(count: number): void {
  reserve.keepWarm(Math.min(MOST_WARM, count));
}

/** Starts the threads of a coming run, which can load their code while the caller reads its plan. */
export function prepareSearchThreads(count: number): void {
  reserve.prepare(Math.min(MOST_WARM, count));
}

/** A thread on loan to one run. */
export class SearchThread {
  private readonly worker: Worker = reserve.take();
  /** Settles with the bytes that the thread holds once it rests, or with Infinity if it has failed. */
  private readonly rested: Promise<number>;
  private stopListening = (): void => {};

  constructor(onMessage: (message: RunMessage) => void, onError: (error: unknown) => void) {
    const { worker } = this;
    this.rested = new Promise((resolve) => {
      const receive = (message: WorkerMessage): void =>
        message.kind === "resting" ? resolve(message.heldBytes) : onMessage(message);
      const fail = (error: unknown): void => {
        resolve(Infinity);
        onError(error);
      };
      const exit = (code: number): void => fail(new Error(`A search thread ended early, with code ${code}.`));
      worker.on("message", receive).on("error", fail).on("exit", exit);
      this.stopListening = () => void worker.off("message", receive).off("error", fail).off("exit", exit);
    });
  }

  send(order: WorkerOrder): void {
    this.worker.postMessage(order);
  }

  /** The run must have told it to stop. Afterwards the thread uses no more of a core. */
  async release(): Promise<void> {
    this.send({ kind: "rest" });
    let timer: NodeJS.Timeout | undefined;
    const overdue = new Promise<number>((resolve) => {
      // A main thread that was busy reads the answer first.
      timer = setTimeout(() => setImmediate(resolve, Infinity), GRACE);
    });
    const bytes = await Promise.race([this.rested, overdue]);
    clearTimeout(timer);
    this.stopListening();
    await reserve.rest(this.worker, bytes);
  }
}
