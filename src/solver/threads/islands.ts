import { exchangeBytes } from "../hga/exchange.ts";
import type { StopReason } from "../options.ts";
import {
  type FinishRequest,
  type GenerationMessage,
  type Incumbent,
  type RunMessage,
  STOP,
  type WorkerInput,
} from "./messages.ts";
import { SearchThread } from "./search-thread.ts";

export interface IslandListener {
  /** The islands' next generation, indexed by island. */
  onGeneration(messages: (GenerationMessage | undefined)[]): void;
  /** All have ended, and all their generations were passed on. */
  onDone(reason: StopReason | undefined): void;
  /** The answer to `finish`. */
  onFinished(best: Incumbent): void;
  onError(error: unknown): void;
}

/** A search's worker threads. Their generations are matched up by number, so the threads' pace changes nothing. */
export class Islands {
  private readonly threads: SearchThread[];
  private readonly queues: GenerationMessage[][];
  private readonly isDone: boolean[];
  private readonly stopFlag = new Int32Array(new SharedArrayBuffer(4));
  private reason: StopReason | undefined;
  private finishRequest: FinishRequest | undefined;

  constructor(
    input: Pick<WorkerInput, "scenario" | "settings" | "warmStarts" | "deadline">,
    operationCount: number,
    private readonly listener: IslandListener,
  ) {
    const { threads } = input.settings;
    const exchangeBuffer = new SharedArrayBuffer(exchangeBytes(threads, operationCount));
    this.queues = Array.from({ length: threads }, () => []);
    this.isDone = this.queues.map(() => false);
    this.threads = this.queues.map((_, island) => {
      const thread = new SearchThread((message) => this.receive(island, message), listener.onError);
      thread.send({ kind: "search", ...input, island, stopBuffer: this.stopFlag.buffer, exchangeBuffer });
      return thread;
    });
  }

  /** Asks each island to report what it has and end. */
  stop(): void {
    Atomics.compareExchange(this.stopFlag, 0, STOP.nothing, STOP.search);
  }

  /** Ends the search, and hands the request to the first thread that is free. */
  finish(request: FinishRequest): void {
    this.stop();
    this.finishRequest = request;
    this.handOver();
  }

  /** Makes do with the best tie that has been found so far. */
  stopTies(): void {
    Atomics.compareExchange(this.stopFlag, 0, STOP.search, STOP.ties);
  }

  /** Asks for the answer to `finish` as it stands. */
  stopEverything(): void {
    Atomics.store(this.stopFlag, 0, STOP.everything);
  }

  /** Passes on the generations of the faster islands without waiting for the rest. */
  flush(): void {
    while (this.queues.some((queue) => queue.length > 0)) this.passOn();
  }

  /** Stops all work, and hands the threads back. */
  async release(): Promise<void> {
    this.stopEverything();
    await Promise.all(this.threads.map((thread) => thread.release()));
  }

  private receive(island: number, message: RunMessage): void {
    const { queues, isDone } = this;
    if (message.kind === "finished") {
      this.listener.onFinished(message.best);
      return;
    }
    if (message.kind === "generation") queues[island].push(message);
    else [isDone[island], this.reason] = [true, this.reason ?? message.reason];
    this.handOver();
    while (
      queues.some((queue) => queue.length > 0) &&
      queues.every((queue, index) => queue.length > 0 || isDone[index])
    ) {
      this.passOn();
    }
    if (!isDone.includes(false)) this.listener.onDone(this.reason);
  }

  private handOver(): void {
    const free = this.threads[this.isDone.indexOf(true)];
    if (!free || !this.finishRequest) return;
    free.send({ kind: "finish", ...this.finishRequest });
    this.finishRequest = undefined;
  }

  private passOn(): void {
    this.listener.onGeneration(this.queues.map((queue) => queue.shift()));
  }
}
