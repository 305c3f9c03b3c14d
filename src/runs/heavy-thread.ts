import type { Worker } from "node:worker_threads";
import { InputError } from "../plan/faults/fault.ts";
import type { Settings } from "../settings/settings.ts";
import { Gate } from "../threads/gate.ts";
import { QueueFullError } from "../threads/pool.ts";
import { spawnWorker } from "../threads/spawn.ts";
import type { HeavyAnswer, HeavyOrder, HeavyReply, HeavyStart } from "./heavy-messages.ts";
import type { RunMetrics } from "./metrics.ts";

/** A resting thread collects no garbage, so one that holds more than this is replaced. */
const MOST_RESTING_BYTES = 192 * 2 ** 20;
/** Until then, the documents that it has read serve the next request about them. */
const REST_MS = 60_000;
/** Each request weighs 1, and 1 more for so many bytes of its body. */
const BYTES_A_WEIGHT = 4 * 2 ** 20;

/** An exported function that takes the thread's services, an input and a signal. */
type Task = (services: never, input: never, signal: AbortSignal) => unknown;

/** `module` is a path from the top of the source, without its ending. */
export interface TaskAddress<Of extends Task> {
  module: string;
  name: string;
  /** Only carries the type. */
  task?: Of;
}

interface Call {
  resolve(result: never): void;
  reject(error: unknown): void;
}

/**
 * The thread that handles large plans and runs, so that the main thread goes on answering everybody else. It has
 * connections and caches of its own, and works on several tasks at once. It starts when it is first needed.
 */
export class HeavyThread {
  private readonly calls = new Map<number, Call>();
  private readonly gate = new Gate({
    inside: 8,
    waiting: 200,
    whenFull: "Too many requests about large plans are waiting. Try again shortly.",
  });
  private worker?: Worker;
  private lastId = 0;
  private warmModule?: string;
  private isClosed = false;
  private restTimer?: NodeJS.Timeout;

  constructor(
    private readonly settings: Settings,
    private readonly databaseUrl: string,
    private readonly metrics: RunMetrics,
  ) {}

  /** From now on the thread is ready before it is needed, with this module loaded. */
  keepWarm(module: string): void {
    this.warmModule = module;
    this.start();
  }

  /** For a client's request, which waits its turn in a bounded queue. */
  request<Of extends Task>(
    address: TaskAddress<Of>,
    input: Parameters<Of>[1],
    signal?: AbortSignal,
    bodyBytes = 0,
  ): Promise<Awaited<ReturnType<Of>>> {
    return this.gate.pass(1 + Math.floor(bodyBytes / BYTES_A_WEIGHT), signal, () => this.call(address, input, signal));
  }

  /** Aborting only tells the task, with the reason if that is a text. */
  async call<Of extends Task>(
    { module, name }: TaskAddress<Of>,
    input: Parameters<Of>[1],
    signal?: AbortSignal,
  ): Promise<Awaited<ReturnType<Of>>> {
    signal?.throwIfAborted();
    if (this.isClosed) throw stopped();
    const worker = this.start();
    const id = ++this.lastId;
    const send = (order: HeavyOrder): void => worker.postMessage(order);
    const abort = (): void =>
      send({ abort: id, reason: typeof signal?.reason === "string" ? signal.reason : undefined });
    send({ id, module, name, input });
    clearTimeout(this.restTimer);
    worker.ref();
    signal?.addEventListener("abort", abort);
    try {
      return await new Promise<never>((resolve, reject) => this.calls.set(id, { resolve, reject }));
    } finally {
      signal?.removeEventListener("abort", abort);
    }
  }

  /** Postgres rolls back whatever the thread had not committed. */
  async close(): Promise<void> {
    this.isClosed = true;
    await this.end(stopped());
  }

  private start(): Worker {
    if (this.worker) return this.worker;
    const { settings, databaseUrl, warmModule } = this;
    const workerData: HeavyStart = { settings, databaseUrl, warmModule };
    const worker = spawnWorker(import.meta.url, "heavy-worker", { workerData });
    const fail = (error: unknown): void => void (this.worker === worker && this.end(error));
    worker
      .on("message", (reply: HeavyReply) => this.receive(reply))
      .on("error", fail)
      .on("exit", (code) => fail(new Error(`The thread for large plans ended early, with code ${code}.`)))
      .unref();
    this.worker = worker;
    return worker;
  }

  private receive(reply: HeavyReply): void {
    if ("ended" in reply) this.metrics.ended.inc(reply.ended);
    else if ("generations" in reply) this.metrics.generations.inc(reply.generations);
    else this.settle(reply);
  }

  private settle(reply: HeavyAnswer): void {
    const call = this.calls.get(reply.id);
    if (!call) return;
    this.calls.delete(reply.id);
    if ("result" in reply) call.resolve(reply.result as never);
    else if ("whyFull" in reply) call.reject(new QueueFullError(reply.whyFull));
    else if ("faults" in reply) call.reject(new InputError(reply.faults));
    // An error loses its code between threads.
    else call.reject(Object.assign(reply.failure, reply.isOutage && { code: "ECONNRESET" }));
    if (this.calls.size > 0) return;
    this.worker?.unref();
    if (reply.heldBytes > MOST_RESTING_BYTES) this.restTimer = setTimeout(() => this.renew(), REST_MS).unref();
  }

  private renew(): void {
    void this.end(stopped());
    if (this.warmModule) this.start();
  }

  private async end(error: unknown): Promise<void> {
    const { worker } = this;
    this.worker = undefined;
    clearTimeout(this.restTimer);
    for (const call of this.calls.values()) call.reject(error);
    this.calls.clear();
    await worker?.terminate();
  }
}

function stopped(): Error {
  return new DOMException("The server is stopping.", "AbortError");
}
