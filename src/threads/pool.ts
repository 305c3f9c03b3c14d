import type { Worker } from "node:worker_threads";
import { InputError } from "../plan/faults/fault.ts";
import { Reserve } from "./reserve.ts";
import type { Reply } from "./serve.ts";
import { spawnWorker } from "./spawn.ts";

export interface PoolLimits {
  threads: number;
  /** The most that the sizes of all waiting tasks may add up to. One task may always wait. */
  waitingSize: number;
  /** The message for a task that finds no room. */
  whenFull: string;
  /** What a task may use once it has a thread. `subject` names the task in a refusal, as in "The file". */
  task?: { subject: string; seconds: number; heapMebibytes: number };
}

/** A refusal by one of a pool's limits. */
class LimitError extends InputError {
  constructor(message: string) {
    super([{ code: "LIMIT_EXCEEDED", message, path: [] }]);
  }
}

/** Nothing is wrong with the task, and it may be tried again. */
export class QueueFullError extends LimitError {}

interface Task<Request, Result> {
  size: number;
  /** Called when a thread is free. */
  request(): Request;
  resolve(result: Result): void;
  reject(error: unknown): void;
}

/** A few threads on a module that calls `serve`, with a bounded queue. At rest they keep no process alive. */
export class ThreadPool<Request, Result> {
  private readonly waiting = new Set<Task<Request, Result>>();
  private readonly busy = new Map<Worker, Task<Request, Result>>();
  private readonly reserve = new Reserve(() => this.spawn());
  /** A busy thread ends when its timer fires, at the time limit. */
  private readonly timers = new Map<Worker, NodeJS.Timeout>();

  /** `base` and `name` locate the module, as for `spawnWorker`. */
  constructor(
    private readonly base: string,
    private readonly name: string,
    private readonly limits: PoolLimits,
  ) {}

  /** Keeps one thread ready for as long as the process lives. */
  keepWarm(): void {
    this.reserve.keepWarm(1);
  }

  /** Aborting rejects at once, and ends the thread if the task has one. */
  async run(size: number, request: () => Request, signal?: AbortSignal): Promise<Result> {
    signal?.throwIfAborted();
    const waitingSize = [...this.waiting].reduce((total, task) => total + task.size, size);
    if (this.waiting.size > 0 && waitingSize > this.limits.waitingSize) throw new QueueFullError(this.limits.whenFull);
    let abort = (): void => {};
    try {
      return await new Promise<Result>((resolve, reject) => {
        const task = { size, request, resolve, reject };
        abort = () => this.cancel(task, signal?.reason);
        signal?.addEventListener("abort", abort);
        this.waiting.add(task);
        this.handOut();
      });
    } finally {
      signal?.removeEventListener("abort", abort);
    }
  }

  private handOut(): void {
    for (const task of this.waiting) {
      if (this.busy.size >= this.limits.threads) return;
      this.waiting.delete(task);
      try {
        this.start(task);
      } catch (error) {
        this.cancel(task, error);
      }
    }
  }

  private start(task: Task<Request, Result>): void {
    const request = task.request();
    const worker = this.reserve.take();
    this.busy.set(worker, task);
    const seconds = this.limits.task?.seconds;
    if (seconds) this.endAfter(worker, seconds * 1000, this.tooMuch(`${seconds} s`));
    worker.postMessage(request);
  }

  private spawn(): Worker {
    const heap = this.limits.task?.heapMebibytes;
    const worker = spawnWorker(this.base, this.name, { resourceLimits: { maxOldGenerationSizeMb: heap } });
    return worker
      .on("message", (reply: Reply<Result>) => this.receive(worker, reply))
      .on("error", (error: NodeJS.ErrnoException) => {
        const isPastLimit = heap && error.code === "ERR_WORKER_OUT_OF_MEMORY";
        this.end(worker, isPastLimit ? this.tooMuch(`${heap} MiB of memory`) : error);
      })
      .on("exit", (code) => this.end(worker, new Error(`The ${this.name} thread ended early, with code ${code}.`)));
  }

  private receive(worker: Worker, reply: Reply<Result>): void {
    const task = this.busy.get(worker);
    if (!task) return;
    if ("result" in reply) task.resolve(reply.result);
    else task.reject("faults" in reply ? new InputError(reply.faults) : reply.crash);
    void this.reserve.rest(worker, "crash" in reply ? Infinity : reply.heldBytes);
    this.free(worker);
  }

  private cancel(task: Task<Request, Result>, error: unknown): void {
    task.reject(error);
    this.waiting.delete(task);
    for (const [worker, running] of this.busy) if (running === task) this.end(worker);
  }

  /** The thread's task, if it has one, fails with `error`. */
  private end(worker: Worker, error?: Error): void {
    this.busy.get(worker)?.reject(error);
    void this.reserve.end(worker);
    this.free(worker);
  }

  private free(worker: Worker): void {
    this.busy.delete(worker);
    clearTimeout(this.timers.get(worker));
    this.timers.delete(worker);
    this.handOut();
  }

  private endAfter(worker: Worker, milliseconds: number, error: Error): void {
    this.timers.set(worker, setTimeout(() => this.end(worker, error), milliseconds).unref());
  }

  private tooMuch(amount: string): LimitError {
    return new LimitError(`${this.limits.task?.subject} takes more than ${amount} to handle.`);
  }
}
