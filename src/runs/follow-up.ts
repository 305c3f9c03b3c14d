import { InputError } from "../plan/faults/fault.ts";
import { isDatabaseUnavailable } from "../store/outage.ts";
import { hasEnded } from "./run.ts";
import type { Services } from "./services.ts";

/** Older runs are explained when somebody asks. */
const MOST_WAITING = 20;

/** Explains a worker's finished runs while it has nothing else to do, the newest first. */
export class FollowUp {
  private waiting: string[] = [];
  private stopper: AbortController | undefined;

  constructor(private readonly services: Services) {}

  add(runId: string): void {
    this.waiting = [runId, ...this.waiting].slice(0, MOST_WAITING);
  }

  resume(): void {
    if (this.stopper || this.waiting.length === 0) return;
    const stopper = new AbortController();
    this.stopper = stopper;
    void this.keepExplaining(stopper.signal).then(() => {
      if (this.stopper === stopper) this.stopper = undefined;
    });
  }

  /** Frees the cores at once. The run that was being explained has its turn again later. */
  pause(): void {
    this.stopper?.abort();
    this.stopper = undefined;
  }

  private async keepExplaining(signal: AbortSignal): Promise<void> {
    const { runs, logger } = this.services;
    while (this.waiting.length > 0) {
      const [runId] = this.waiting;
      try {
        const start = await runs.startingPoint(runId, []);
        if (hasEnded(start.run)) {
          await runs.explanations.findings(start, signal);
          await runs.explanations.advice(start, signal);
        }
      } catch (error) {
        // The run may be gone or have no schedule. A request would try again in any case.
        const isExpected = signal.aborted || error instanceof InputError || isDatabaseUnavailable(error);
        if (!isExpected) logger.error({ err: error, runId }, "Could not explain the schedule");
      }
      if (signal.aborted) return;
      this.waiting = this.waiting.filter((each) => each !== runId);
    }
  }
}
