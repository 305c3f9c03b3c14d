import { QueueFullError } from "./pool.ts";

interface Waiter {
  weight: number;
  enter(): void;
}

/** Lets work in by its weight and in the order it came, so that all that is under way fits in memory. */
export class Gate {
  private readonly waiting = new Set<Waiter>();
  private inside = 0;

  constructor(private readonly limits: { inside: number; waiting: number; whenFull: string }) {}

  /** Aborting rejects only while the work still waits. Work of any weight may enter alone. */
  async pass<Result>(weight: number, signal: AbortSignal | undefined, work: () => Promise<Result>): Promise<Result> {
    signal?.throwIfAborted();
    const waitingWeight = [...this.waiting].reduce((total, waiter) => total + waiter.weight, weight);
    if (this.waiting.size > 0 && waitingWeight > this.limits.waiting) throw new QueueFullError(this.limits.whenFull);
    await new Promise<void>((resolve, reject) => {
      const leave = (): void => {
        this.waiting.delete(waiter);
        reject(signal?.reason);
        this.letIn();
      };
      const enter = (): void => {
        signal?.removeEventListener("abort", leave);
        resolve();
      };
      const waiter = { weight, enter };
      signal?.addEventListener("abort", leave, { once: true });
      this.waiting.add(waiter);
      this.letIn();
    });
    try {
      return await work();
    } finally {
      this.inside -= weight;
      this.letIn();
    }
  }

  private letIn(): void {
    for (const waiter of this.waiting) {
      if (this.inside > 0 && this.inside + waiter.weight > this.limits.inside) return;
      this.waiting.delete(waiter);
      this.inside += waiter.weight;
      waiter.enter();
    }
  }
}
