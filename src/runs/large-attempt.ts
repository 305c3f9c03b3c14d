import { isDatabaseUnavailable } from "../store/outage.ts";
import { Attempt } from "./attempt.ts";
import type { TaskAddress } from "./heavy-thread.ts";
import type { Claim } from "./queue.ts";
import type { Services } from "./services.ts";

const ATTEMPT: TaskAddress<typeof attempt> = { module: "runs/large-attempt", name: "attempt" };
const HAND_BACK = "hand back";

export async function attempt(services: Services, claim: Claim, signal: AbortSignal): Promise<void> {
  const turn = new Attempt(services, claim);
  const stop = (): unknown => (signal.reason === HAND_BACK ? turn.handBack() : turn.abandon());
  if (signal.aborted) stop();
  else signal.addEventListener("abort", stop);
  await turn.done;
}

/** An `Attempt` on the thread for large plans, since it compiles, referees and stores a whole schedule many times. */
export class LargeAttempt {
  /** Never rejects. */
  readonly done: Promise<void>;

  private readonly stopping = new AbortController();

  constructor(
    { heavy, queue, logger, runMetrics }: Services,
    readonly claim: Claim,
  ) {
    const runId = claim.run.id;
    this.done = heavy
      .call(ATTEMPT, claim, this.stopping.signal)
      .catch(async (error) => {
        const crash = isDatabaseUnavailable(error) ? undefined : "its thread failed with an error that is in the log";
        if (crash) logger.error({ err: error, runId }, "Run crashed");
        const run = await queue.release(claim.run, { crash });
        if (run?.status === "FAILED") runMetrics.ended.inc({ status: run.status });
      })
      .catch((error) => {
        logger.warn({ err: error, runId }, "Could not give the run up; it goes back to the queue when its lease ends");
      });
  }

  abandon(): void {
    this.stopping.abort();
  }

  handBack(): Promise<void> {
    this.stopping.abort(HAND_BACK);
    return this.done;
  }
}
