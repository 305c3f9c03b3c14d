import type { Scenario } from "../plan/scenario/scenario.ts";
import type { StopReason } from "./options.ts";
import type { SearchOptions, Settings } from "./settings.ts";
import { Islands } from "./threads/islands.ts";
import type { Incumbent } from "./threads/messages.ts";
import type { SearchState } from "./threads/search-state.ts";
import { deadlinesOf } from "./time-plan.ts";

/** Milliseconds that the threads get to hand in their last work, before they are ended without it. */
const GRACE = { CANCELLED: 60, TIME_LIMIT: 300, FINISH: 250 };
/** Milliseconds that the finish gets if it begins late, and the delay from which it is left out. */
const LEAST_FINISH = 50;
const MOST_DELAY = 1000;

/** Runs the islands until a stop rule, the clock or the signal ends them. Then one of them finishes the best schedule. */
export async function supervise(
  scenario: Scenario,
  settings: Settings,
  { signal, warmStarts = [], briefFinish, secondsUsed = 0, onUnsettled }: SearchOptions,
  state: SearchState,
  onGeneration: () => void,
): Promise<StopReason> {
  const operationCount = scenario.plan.jobs.reduce((count, job) => count + job.operations.length, 0);
  const settlesSides = settings.algorithm === "HGA" && !briefFinish && hasTwoSides(scenario);
  const deadlines = deadlinesOf(
    Date.now() - 1000 * secondsUsed,
    settings.timeLimitSeconds,
    operationCount,
    settlesSides,
  );
  const timers: NodeJS.Timeout[] = [];
  let isOver = false;
  let isOutOfGrace = false;
  /** The last generation waits for the finish, so that it shows the result's cost. */
  let isUnreported = false;
  let end: (reason: StopReason) => void;
  let fail: (error: unknown) => void;
  let handIn: ((best: Incumbent) => void) | undefined;
  const ended = new Promise<StopReason>((resolve, reject) => {
    end = (reason) => {
      isOver = true;
      resolve(signal?.aborted ? "CANCELLED" : reason);
    };
    fail = (error) => {
      isOver = true;
      reject(error);
    };
  });

  const input = { scenario: JSON.stringify(scenario), settings, warmStarts, deadline: deadlines.search };
  const islands = new Islands(input, operationCount, {
    onGeneration(messages) {
      if (isOver) return;
      state.add(messages);
      const reason = state.stopReason(operationCount) ?? (isOutOfGrace && state.best ? "TIME_LIMIT" : undefined);
      isUnreported = reason !== undefined && settlesSides;
      try {
        if (!isUnreported) onGeneration();
      } catch (error) {
        return fail(error);
      }
      if (reason) end(reason);
    },
    onDone: (reason) => end(reason ?? "TIME_LIMIT"),
    onFinished: (best) => handIn?.(best),
    onError: (error) => fail(error),
  });
  const endAfter = (milliseconds: number): void => {
    const timer = setTimeout(() => {
      islands.flush();
      // However short the time limit, the first schedule is waited for.
      isOutOfGrace = true;
      if (state.best || signal?.aborted) end("TIME_LIMIT");
    }, milliseconds);
    timers.push(timer);
  };
  const cancel = (): void => {
    islands.stop();
    endAfter(GRACE.CANCELLED);
    if (handIn) finishBy(0, GRACE.CANCELLED);
  };
  const at = (moment: number, act: () => void): void => {
    if (moment < Infinity) timers.push(setTimeout(act, Math.max(0, moment - Date.now())));
  };
  const finishBy = (deadline: number, grace: number): void => {
    at(deadline, () => {
      islands.stopEverything();
      // Counted from here, so that a busy main thread does not use up the grace.
      at(Date.now() + grace, () => state.best && handIn?.(state.best));
    });
  };
  const finish = (best: Incumbent, reason: StopReason): Promise<Incumbent> =>
    new Promise((resolve, reject) => {
      [handIn, fail] = [resolve, reject];
      const settles = settlesSides && reason !== "OPTIMAL" && reason !== "CANCELLED";
      // A first schedule that came this late is handed over as it is.
      if (Date.now() > deadlines.finish + MOST_DELAY) {
        if (settles) onUnsettled?.();
        return resolve(best);
      }
      if (settles) at(deadlines.finish, () => onUnsettled?.());
      islands.finish({
        best,
        isThorough: !briefFinish && (reason === "OPTIMAL" || reason === "STALLED"),
        settlesSides: settles,
      });
      if (reason === "CANCELLED") return finishBy(Date.now() + LEAST_FINISH, GRACE.CANCELLED);
      at(Math.max(deadlines.ties, Date.now() + LEAST_FINISH), () => islands.stopTies());
      finishBy(Math.max(deadlines.finish, Date.now() + LEAST_FINISH), GRACE.FINISH);
    });
  if (deadlines.search < Infinity) endAfter(Math.max(0, deadlines.search - Date.now() + GRACE.TIME_LIMIT));
  signal?.addEventListener("abort", cancel);
  try {
    const reason = await ended;
    const isBetter = state.best !== undefined && state.finishWith(await finish(state.best, reason));
    if (isBetter && !isUnreported) state.generations++;
    if (isBetter || isUnreported) onGeneration();
    return reason;
  } finally {
    signal?.removeEventListener("abort", cancel);
    for (const timer of timers) clearTimeout(timer);
    await islands.release();
  }
}

function hasTwoSides({ plan }: Scenario): boolean {
  return new Set(plan.factories.map(({ kind }) => kind)).size > 1;
}
