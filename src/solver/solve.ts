import { machinesOf } from "../plan/document/lists.ts";
import type { Schedule } from "../plan/document/schedule.ts";
import { InputError, throwFaults } from "../plan/faults/fault.ts";
import { describeOperation } from "../plan/faults/fault-list.ts";
import { checkedSchedule, withBound } from "../plan/referee/price.ts";
import type { Scenario } from "../plan/scenario/scenario.ts";
import { toHours } from "../plan/time/clock.ts";
import type { SolveResult, StopReason } from "./options.ts";
import { checkSearch } from "./refusals.ts";
import { type SearchOptions, type Settings, withDefaults } from "./settings.ts";
import { Islands } from "./threads/islands.ts";
import type { Incumbent } from "./threads/messages.ts";
import { SearchState } from "./threads/search-state.ts";
import { deadlinesOf } from "./time-plan.ts";

/** Milliseconds that the threads get to hand in their last work, before they are ended without it. */
const GRACE = { CANCELLED: 60, TIME_LIMIT: 300, FINISH: 250 };
/** Milliseconds that the finish gets if it begins late, and the delay from which it is left out. */
const LEAST_FINISH = 50;
const MOST_DELAY = 1000;

/** Searches on worker threads, and returns a schedule that the plain cost function has checked. */
export async function solveScenario(scenario: Scenario, options: SearchOptions = {}): Promise<SolveResult> {
  throwFaults(checkSearch(scenario, options));
  options.signal?.throwIfAborted();
  const settings = withDefaults(options);
  const began = performance.now();
  const elapsedSeconds = (): number => Math.round(performance.now() - began) / 1000;
  const state = new SearchState(settings);
  // The referee takes long over a large plan, and the result is often the schedule that progress has just shown.
  let checked: { best: Incumbent; schedule: Schedule } | undefined;
  const scheduleAt = (best: Incumbent, lowerBound: number | undefined): Schedule => {
    if (!checked || !isSameSchedule(checked.best, best)) checked = { best, schedule: scheduleOf(scenario, best) };
    return withBound(checked.schedule, lowerBound);
  };

  const stopReason = await search(scenario, settings, options, state, () => {
    const { best, lowerBound, generations } = state;
    if (!best) return;
    options.onProgress?.({
      generation: generations,
      best: best.cost,
      ...(lowerBound !== undefined && { lowerBound }),
      elapsedSeconds: elapsedSeconds(),
      schedule: () => scheduleAt(best, lowerBound),
    });
  });
  if (!state.best) throw stopReason === "CANCELLED" ? options.signal?.reason : missedPin(scenario, state);
  const { operations, ...summary } = scheduleAt(state.best, state.lowerBound);
  const { algorithm, seed, threads } = settings;
  const { generations, evaluations } = state;
  return {
    ...summary,
    algorithm,
    stopReason,
    seed,
    threads,
    generations,
    evaluations,
    elapsedSeconds: elapsedSeconds(),
    warnings: scenario.warnings ?? [],
    operations,
  };
}

/** Runs the islands until a stop rule, the clock or the signal ends them. Then one of them finishes the best schedule. */
async function search(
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
    at(deadline, () => islands.stopEverything());
    at(Math.max(deadline, Date.now()) + grace, () => state.best && handIn?.(state.best));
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
  if (deadlines.search < Infinity) endAfter(deadlines.search - Date.now() + GRACE.TIME_LIMIT);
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
    await islands.terminate();
  }
}

function hasTwoSides({ plan }: Scenario): boolean {
  return new Set(plan.factories.map(({ kind }) => kind)).size > 1;
}

function isSameSchedule(one: Incumbent, other: Incumbent): boolean {
  return one.machines.every(
    (machine, index) => machine === other.machines[index] && one.start[index] === other.start[index],
  );
}

function scheduleOf(scenario: Scenario, { machines, start, end }: Incumbent): Schedule {
  const { jobs } = scenario.plan;
  const machineNames = machinesOf(scenario.plan).map(({ name }) => name);
  const placements = jobs
    .flatMap((job) => job.operations.map(({ name }) => ({ job: job.name, operation: name })))
    .map(({ job, operation }, index) => ({
      job,
      operation,
      machine: machineNames[machines[index]],
      startHour: toHours(start[index]),
      endHour: toHours(end[index]),
    }));
  return checkedSchedule(scenario, placements);
}

function missedPin({ plan }: Scenario, { misplaced = 0, isImpossible }: SearchState): InputError {
  const { job, operation, path } = plan.jobs.flatMap((job, jobIndex) =>
    job.operations.map((operation, step) => ({
      job,
      operation,
      path: ["jobs", `${jobIndex}`, "operations", `${step}`],
    })),
  )[misplaced];
  const name = describeOperation(job.name, operation.name);
  if (operation.pin?.startHour === undefined && operation.pin?.startsAt === undefined) {
    return new InputError([{ code: "DOES_NOT_FIT", message: `No open time was found for ${name}.`, path }]);
  }
  const message = isImpossible
    ? `It is impossible to keep every pin. The nearest schedule misses that of ${name}. Move or remove a pin.`
    : `A schedule that keeps every pin may exist, but none was found. The nearest misses that of ${name}. Search for longer, or move or remove a pin.`;
  return new InputError([{ code: "PIN_CONFLICT", message, path: [...path, "pin"] }]);
}
