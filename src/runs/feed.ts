import type { Cost } from "../plan/document/schedule.ts";
import { refusal } from "../settings/refusal.ts";
import { isUuid } from "../store/ids.ts";
import type { Notifications } from "../store/notifications.ts";
import { bestOf, type GenerationRecord, hasEnded, noSuchRun, type Run, type RunStatus } from "./run.ts";
import { type ReaderParts, RunReader } from "./run-reader.ts";
import { Tap, type TapSource } from "./tap.ts";

/** What a stream gives. */
export interface StreamEvent {
  /** Events with the same key say the same, so one answer serves all who ask the same about them. */
  key: string;
}

export interface ProgressEvent extends StreamEvent {
  status: RunStatus;
  generation: number;
  best?: Cost;
  lowerBound?: number;
  elapsedSeconds: number;
  /** The run as it is now, shared by all subscribers. */
  run: Run;
}

/** Gives each subscriber a run's stored generations and then its end. All that a subscriber holds is a cursor. */
export class Feed {
  private readonly readers = new Map<string, RunReader>();
  private readonly taps = new Set<Tap<ProgressEvent>>();
  private readonly stopHearing: () => void;

  constructor(
    notifications: Notifications,
    private readonly parts: ReaderParts,
  ) {
    this.stopHearing = notifications.on("run", (runId) => {
      if (runId === undefined) for (const reader of this.readers.values()) reader.refresh();
      else this.readers.get(runId)?.refresh();
    });
  }

  get subscriberCount(): number {
    return this.taps.size;
  }

  get readerCount(): number {
    return this.readers.size;
  }

  async subscribe(runId: string, afterGeneration = 0, signal?: AbortSignal): Promise<Tap<ProgressEvent>> {
    if (afterGeneration < 0) throw refusal("INVALID_VALUE", "Must be 0 or more.", ["afterGeneration"]);
    if (!isUuid(runId)) throw noSuchRun();

    const reader = this.readers.get(runId) ?? new RunReader(runId, this.parts);
    const end = (): void => tap.end();
    const tap: Tap<ProgressEvent> = new Tap({
      step: stepsAfter(afterGeneration, reader, (last) => tap.end(last)),
      stop: () => {
        signal?.removeEventListener("abort", end);
        this.taps.delete(tap);
        reader.subscribers.delete(tap);
        if (reader.subscribers.size > 0) return;
        reader.close();
        this.readers.delete(runId);
      },
    });
    this.readers.set(runId, reader);
    this.taps.add(tap);
    reader.subscribers.add(tap);
    try {
      await reader.open();
      if (reader.run === null) throw noSuchRun();
    } catch (error) {
      end();
      throw error;
    }
    if (signal?.aborted) end();
    else signal?.addEventListener("abort", end);
    return tap;
  }

  close(): void {
    this.stopHearing();
    for (const tap of this.taps) tap.end();
  }
}

function stepsAfter(
  after: number,
  reader: RunReader,
  end: (last: ProgressEvent) => void,
): TapSource<ProgressEvent>["step"] {
  let cursor = after;
  function eventOf(record: GenerationRecord | undefined, run: Run, reading: number): ProgressEvent | undefined {
    // Without one, the history was pruned, or the run deleted, since the row was read.
    cursor = record?.number ?? run.lastGeneration;
    if (!record) return undefined;
    const { best, lowerBound, elapsedSeconds } = record;
    return {
      key: `${reading} ${cursor}`,
      status: "RUNNING",
      generation: cursor,
      best,
      lowerBound,
      elapsedSeconds,
      run,
    };
  }
  return () => {
    const { run, reading } = reader;
    if (!run) throw refusal("NOT_FOUND", "The run was deleted.", ["runId"]);
    if (cursor < run.lastGeneration && !run.prunedAt) {
      const known = reader.knownGeneration(cursor + 1);
      if (known) return eventOf(known, run, reading);
      return reader.generation(cursor + 1).then((record) => eventOf(record, run, reading));
    }
    if (hasEnded(run)) {
      const { status, lastGeneration: generation, lowerBound, elapsedSeconds } = run;
      end({
        key: `${reading} end`,
        status,
        generation,
        best: bestOf(run),
        lowerBound: lowerBound ?? undefined,
        elapsedSeconds,
        run,
      });
    }
    return undefined;
  };
}
