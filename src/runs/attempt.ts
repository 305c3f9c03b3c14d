import { InputError } from "../plan/faults/fault.ts";
import type { Logger } from "../settings/logger.ts";
import { isDatabaseUnavailable } from "../store/outage.ts";
import type { Ending, Result } from "./batch.ts";
import type { Claim, Interruption } from "./queue.ts";
import { Recorder } from "./recorder.ts";
import type { Run } from "./run.ts";
import type { Services } from "./services.ts";
import { solveTask } from "./solve-task.ts";
import { sweepTask } from "./sweep-task.ts";
import type { Task } from "./task.ts";

const TASKS: Record<Run["kind"], Task> = { SOLVE: solveTask, SWEEP: sweepTask };

/** How long a worker that is stopping waits for the database before it leaves the run to its lease. */
const HAND_BACK_MS = 3000;

/** One worker's turn at one run, from the claim until the run ends, is lost or goes back to the queue. */
export class Attempt {
  /** Never rejects. */
  readonly done: Promise<void>;

  private readonly logger: Logger;
  private readonly recorder: Recorder;
  private readonly stopping = new AbortController();

  constructor(
    private readonly services: Services,
    readonly claim: Claim,
  ) {
    this.logger = services.logger.child({ runId: claim.run.id, attempt: claim.run.attempts });
    this.recorder = new Recorder(services, claim.run, this.logger);
    this.done = this.perform().catch((error) => {
      this.logger.warn({ err: error }, "Could not give the run up; it goes back to the queue when its lease ends");
    });
  }

  /** For a run that was cancelled or deleted. */
  abandon(): void {
    this.recorder.abandon();
  }

  async handBack(): Promise<void> {
    this.stopping.abort();
    const timer = setTimeout(() => this.abandon(), HAND_BACK_MS);
    await this.done;
    clearTimeout(timer);
  }

  private async perform(): Promise<void> {
    const { recorder, logger, claim, services } = this;
    const { run, threads } = claim;
    logger.info(
      { kind: run.kind, algorithm: run.algorithm, threads },
      run.attempts > 1 ? "Run resumed" : "Run started",
    );

    const signal = AbortSignal.any([recorder.lost, this.stopping.signal]);
    const overtime = new AbortController();
    const secondsAllowed = Math.max(services.settings.limits.timeLimitSeconds - run.elapsedSeconds, 1);
    const timer = setTimeout(() => overtime.abort(), secondsAllowed * 1000);
    try {
      const input = {
        ...claim,
        runs: services.runs,
        database: services.database,
        recorder,
        logger,
        signal,
        overtime: overtime.signal,
      };
      const { stopReason, result } = await TASKS[run.kind](input);
      if (signal.aborted) await this.giveUp();
      else await this.end({ status: "COMPLETED", stopReason }, result);
    } catch (error) {
      if (signal.aborted || isDatabaseUnavailable(error)) await this.giveUp();
      else if (error instanceof InputError) await this.fail(error.message);
      else if (error === overtime.signal.reason)
        await this.fail("No schedule was found in the time that the server allows.");
      else await this.giveUp(this.crashed(error));
    } finally {
      clearTimeout(timer);
    }
  }

  private fail(failureReason: string): Promise<void> {
    return this.end({ status: "FAILED", failureReason });
  }

  private async end(ending: Ending, result?: Result): Promise<void> {
    if (!(await this.recorder.close(ending, result))) return this.giveUp();
    this.services.runMetrics.ended.inc({ status: ending.status });
    const { lastGeneration: generations, elapsedSeconds } = this.recorder;
    this.logger.info({ ...ending, total: result?.schedule?.cost.total, generations, elapsedSeconds }, "Run ended");
  }

  /** Stores what was found and puts the run back in the queue, if this attempt still holds it. */
  private async giveUp(interruption?: Interruption): Promise<void> {
    const cause = await this.recorder.close().then(
      () => interruption,
      (error) => interruption ?? this.crashed(error),
    );
    const run = await this.services.queue.release(this.claim.run, cause);
    if (run?.status === "FAILED") this.services.runMetrics.ended.inc({ status: run.status });
    if (run) this.logger.info({ status: run.status }, "Run given up");
    else this.logger.info("Run stopped: it was cancelled, deleted or given to another worker");
  }

  private crashed(error: unknown): Interruption {
    this.logger.error({ err: error }, "Run crashed");
    return { crash: "the search failed with an error that is in the worker's log" };
  }
}
