import { InputError } from "../plan/faults/fault.ts";
import { isDatabaseUnavailable } from "../store/outage.ts";
import type { TaskAddress } from "./heavy-thread.ts";
import { hasEnded, isLarge, type Run } from "./run.ts";
import type { Services } from "./services.ts";

/** Older runs are explained when somebody asks. */
const MOST_WAITING = 20;

const EXPLAIN_RUN: TaskAddress<typeof explainRun> = { module: "runs/follow-up", name: "explainRun" };

export async function explainRun({ runs }: Services, runId: string, signal: AbortSignal): Promise<void> {
  const start = await runs.startingPoint(runId, []);
  if (!hasEnded(start.run)) return;
  await runs.explanations.findings(start, signal);
  await runs.explanations.advice(start, signal);
}

/** Explains a worker's finished runs while it has nothing else to do, the newest first. */
export class FollowUp {
  private waiting: Run[] = [];
  private stopper: AbortController | undefined;

  constructor(private readonly services: Services) {}

  add(run: Run): void {
    this.waiting = [run, ...this.waiting].slice(0, MOST_WAITING);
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
    const { heavy, logger } = this.services;
    while (this.waiting.length > 0) {
      const [run] = this.waiting;
      const runId = run.id;
      try {
        await (isLarge(run) ? heavy.call(EXPLAIN_RUN, runId, signal) : explainRun(this.services, runId, signal));
      } catch (error) {
        // The run may be gone or have no schedule. A request would try again in any case.
        const isExpected = signal.aborted || error instanceof InputError || isDatabaseUnavailable(error);
        if (!isExpected) logger.error({ err: error, runId }, "Could not explain the schedule");
      }
      if (signal.aborted) return;
      this.waiting = this.waiting.filter((each) => each.id !== runId);
    }
  }
}
