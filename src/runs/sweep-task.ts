import type { SweepSegment, SweepSettings } from "../decisions/curve.ts";
import { DEFAULT_SWEEP_SECONDS, sweep } from "../decisions/sweep.ts";
import { knownSchedules } from "./known-schedules.ts";
import type { Run } from "./run.ts";
import type { Outcome, TaskInput } from "./task.ts";

export function sweepSettingsOf(run: Run): SweepSettings {
  return run.settings as unknown as SweepSettings;
}

/** Each of a sweep's steps is stored as a generation. A later attempt starts from the stored curve. */
export async function sweepTask(input: TaskInput): Promise<Outcome> {
  const { run, runs, threads, recorder, signal, overtime } = input;
  const settings = sweepSettingsOf(run);
  const stored = await runs.segments(run);
  const allowed = settings.timeLimitSeconds ?? DEFAULT_SWEEP_SECONDS;
  const timeLimitSeconds = stored.length > 0 ? allowed - run.elapsedSeconds : allowed;
  if (timeLimitSeconds < 0.001) return { stopReason: "TIME_LIMIT" };

  let recorded = keyOf(stored);
  const scenario = await runs.scenario(run);
  const known = stored.length > 0 ? [] : await knownSchedules(input, scenario, settings);
  const { segments, stopReason } = await sweep(scenario, {
    ...settings,
    threads,
    timeLimitSeconds: Math.max(0.001, timeLimitSeconds - (recorder.elapsedSeconds - run.elapsedSeconds)),
    known,
    warmStarts: stored.map(({ schedule }) => schedule.operations),
    signal: AbortSignal.any([signal, overtime]),
    onProgress: ({ segments }) => {
      const key = keyOf(segments);
      recorder.add({}, key === recorded ? undefined : () => ({ segments }));
      recorded = key;
    },
  });
  return {
    stopReason: stopReason === "CANCELLED" ? "TIME_LIMIT" : stopReason,
    result: keyOf(segments) === recorded ? undefined : { segments },
  };
}

/** A curve that has not changed is not written again. */
function keyOf(segments: SweepSegment[]): string {
  return segments.map(({ costWithoutTax, carbonKg }) => `${costWithoutTax} ${carbonKg}`).join();
}
