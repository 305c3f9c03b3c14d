import { setImmediate as nextTurn } from "node:timers/promises";
import type { Cost } from "../plan/document/schedule.ts";
import { refusal } from "../settings/refusal.ts";
import { isUuid } from "../store/ids.ts";
import type { Notifications } from "../store/notifications.ts";
import { bestOf, hasEnded, noSuchRun, type Run, type RunStatus } from "./run.ts";
import { type ReaderParts, RunReader } from "./run-reader.ts";
import { Bell, stoppable } from "./timing.ts";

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

/** A subscriber that is catching up lets the rest of the process work after this many events. */
const EVENTS_A_TURN = 16;

/** Gives each subscriber a run's stored generations and then its end. All that a subscriber holds is a cursor. */
export class Feed {
  private readonly readers = new Map<string, RunReader>();
  private readonly stops = new Set<() => void>();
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
    return this.stops.size;
  }

  get readerCount(): number {
    return this.readers.size;
  }

  async subscribe(
    runId: string,
    afterGeneration = 0,
    signal?: AbortSignal,
  ): Promise<AsyncIterableIterator<ProgressEvent>> {
    if (afterGeneration < 0) throw refusal("INVALID_VALUE", "Must be 0 or more.", ["afterGeneration"]);
    if (!isUuid(runId)) throw noSuchRun();

    const reader = this.readers.get(runId) ?? new RunReader(runId, this.parts);
    const bell = new Bell();
    const stop = (): void => {
      if (!this.stops.delete(stop)) return;
      signal?.removeEventListener("abort", stop);
      reader.subscribers.delete(bell);
      bell.ring();
      if (reader.subscribers.size > 0) return;
      reader.close();
      this.readers.delete(runId);
    };
    this.readers.set(runId, reader);
    this.stops.add(stop);
    reader.subscribers.add(bell);
    try {
      await reader.open();
      if (reader.run === null) throw noSuchRun();
    } catch (error) {
      stop();
      throw error;
    }
    if (signal?.aborted) stop();
    else signal?.addEventListener("abort", stop);

    return stoppable(readEvents(reader, bell, afterGeneration, stop), stop);
  }

  close(): void {
    this.stopHearing();
    for (const stop of this.stops) stop();
  }
}

async function* readEvents(
  reader: RunReader,
  bell: Bell,
  after: number,
  stop: () => void,
): AsyncGenerator<ProgressEvent> {
  let cursor = after;
  let inARow = 0;
  try {
    while (reader.subscribers.has(bell)) {
      const { run, reading } = reader;
      if (!run) throw refusal("NOT_FOUND", "The run was deleted.", ["runId"]);

      if (cursor < run.lastGeneration && !run.prunedAt) {
        const record = reader.knownGeneration(cursor + 1) ?? (await reader.generation(cursor + 1));
        if (record) {
          const { number, best, lowerBound, elapsedSeconds } = record;
          cursor = number;
          const key = `${reading} ${number}`;
          yield { key, status: "RUNNING", generation: number, best, lowerBound, elapsedSeconds, run };
          if (++inARow % EVENTS_A_TURN === 0) await nextTurn();
        } else {
          // The history was pruned, or the run deleted, since the row was read.
          cursor = run.lastGeneration;
        }
      } else if (hasEnded(run)) {
        const { status, lastGeneration: generation, lowerBound, elapsedSeconds } = run;
        const key = `${reading} end`;
        yield { key, status, generation, best: bestOf(run), lowerBound: lowerBound ?? undefined, elapsedSeconds, run };
        return;
      } else {
        inARow = 0;
        await bell.wait();
      }
    }
  } finally {
    stop();
  }
}
