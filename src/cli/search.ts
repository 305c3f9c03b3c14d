import { type Decisions, describeDecisions } from "../decisions/decisions.ts";
import { explain } from "../decisions/explain.ts";
import { movedOperations } from "../plan/compare.ts";
import type { Scenario } from "../plan/scenario.ts";
import type { Schedule } from "../plan/schedule.ts";
import type { SearchSettings } from "../solver/options.ts";
import { solveScenario } from "../solver/solve.ts";
import { progressLine } from "./progress-line.ts";
import type { ScheduleDocument } from "./summary.ts";
import { printable } from "./terminal.ts";

/** What shells report for a process that Ctrl-C ended. */
export const INTERRUPTED = 130;
/** Under npm or npx, one Ctrl-C arrives twice: from the terminal, and passed on by the parent. */
const ECHO_MILLISECONDS = 1000;

/** The first Ctrl-C aborts the signal that `work` gets. A second ends the process. */
export async function untilInterrupted<Value>(
  work: (signal: AbortSignal) => Promise<Value>,
): Promise<Value | undefined> {
  const stopper = new AbortController();
  let stoppedAt: number | undefined;
  const stop = (): void => {
    stoppedAt ??= performance.now();
    if (performance.now() - stoppedAt > ECHO_MILLISECONDS) process.exit(INTERRUPTED);
    stopper.abort();
  };
  process.on("SIGINT", stop).on("SIGTERM", stop);
  try {
    return await work(stopper.signal);
  } catch (error) {
    if (stopper.signal.aborted && error === stopper.signal.reason) return undefined;
    throw error;
  } finally {
    // After a Ctrl-C the handler stays, so that its echo cannot end the process before the result is out.
    if (!stopper.signal.aborted) process.off("SIGINT", stop).off("SIGTERM", stop);
  }
}

/** Solves with a progress line. Undefined if Ctrl-C came before the first schedule. */
export function searchFor(
  scenario: Scenario,
  settings: SearchSettings,
  withReasons: boolean,
): Promise<ScheduleDocument | undefined> {
  return untilInterrupted(async (signal) => {
    const line = progressLine(process.stderr);
    try {
      const result = await solveScenario(scenario, { ...settings, signal, onProgress: line.update });
      return {
        ...result,
        moved: scenario.previous && movedOperations(scenario.previous, result.operations),
        decisions: withReasons && !signal.aborted ? await findReasons(scenario, result, signal) : undefined,
      };
    } finally {
      line.erase();
    }
  });
}

/** Whatever happens here, the schedule is kept. */
async function findReasons(
  scenario: Scenario,
  schedule: Schedule,
  signal: AbortSignal,
): Promise<Decisions | undefined> {
  try {
    return describeDecisions(scenario.plan, schedule, await explain(scenario, schedule, { signal }));
  } catch (error) {
    if (!signal.aborted) console.error(printable(`Note: the reasons could not be found: ${(error as Error).message}`));
    return undefined;
  }
}
