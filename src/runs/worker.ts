import { isDatabaseUnavailable } from "../store/outage.ts";
import { Attempt } from "./attempt.ts";
import { FollowUp } from "./follow-up.ts";
import { LargeAttempt } from "./large-attempt.ts";
import { isLarge, type Run, settingsOf } from "./run.ts";
import type { Services } from "./services.ts";
import { Bell } from "./timing.ts";

export interface Worker {
  /** Hands its runs back to the queue, with all that they have found. */
  stop(): Promise<void>;
}

/** A notice starts a run at once. This finds a job that another worker looked at and left. */
const POLL_INTERVAL_MS = 1000;

/** Takes runs from the queue while it has threads for them. */
export function startWorker(services: Services): Worker {
  const { settings, logger, notifications, queue, runMetrics } = services;
  const attempts = new Set<Attempt | LargeAttempt>();
  const work = new Bell();
  const followUp = new FollowUp(services);
  let busyThreads = 0;
  let stopping = false;

  const listeners = [
    notifications.on("queue", work.ring),
    // A missed notice needs no care: the attempt's next write is refused.
    notifications.on("stop", (runId) => {
      for (const attempt of attempts) if (attempt.claim.run.id === runId) attempt.abandon();
    }),
  ];

  /** The number of threads decides the result, so a run gets what it asks for. One that asks for too many runs alone. */
  function threadsFor(run: Run): number | undefined {
    const threads = run.algorithm === "HGA" ? (settingsOf(run).threads ?? settings.runThreads) : 1;
    return busyThreads === 0 || busyThreads + threads <= settings.workerThreads ? threads : undefined;
  }

  function occupy(threads: number): void {
    busyThreads += threads;
    runMetrics.busyThreads.set(busyThreads);
    if (busyThreads > 0) followUp.pause();
  }

  async function takeRun(): Promise<boolean> {
    const claim = await queue.claim(threadsFor).catch((error) => {
      logger[isDatabaseUnavailable(error) ? "debug" : "error"]({ err: error }, "Could not take a run from the queue");
    });
    if (!claim) return false;
    const { createdAt, startedAt, attempts: attemptNumber } = claim.run;
    if (attemptNumber === 1) runMetrics.waitSeconds.observe(Math.max(Number(startedAt) - Number(createdAt), 0) / 1000);

    const attempt = isLarge(claim.run) ? new LargeAttempt(services, claim) : new Attempt(services, claim);
    attempts.add(attempt);
    occupy(claim.threads);
    void attempt.done.then(() => {
      attempts.delete(attempt);
      occupy(-claim.threads);
      if (claim.run.kind === "SOLVE") followUp.add(claim.run);
      work.ring();
    });
    return true;
  }

  async function keepTaking(): Promise<void> {
    while (!stopping) {
      const took = busyThreads < settings.workerThreads && (await takeRun());
      if (!took && busyThreads === 0 && !stopping) followUp.resume();
      if (!took) await work.wait(POLL_INTERVAL_MS);
    }
  }

  const taking = keepTaking();
  return {
    async stop(): Promise<void> {
      stopping = true;
      work.ring();
      await taking;
      followUp.pause();
      await Promise.all([...attempts].map((attempt) => attempt.handBack()));
      for (const stopHearing of listeners) stopHearing();
    },
  };
}
