import type { Logger } from "../settings/logger.ts";
import type { StopReason } from "../solver/options.ts";
import type { Database } from "../store/database.ts";
import type { Result } from "./batch.ts";
import type { Claim } from "./queue.ts";
import type { Recorder } from "./recorder.ts";
import type { Runs } from "./runs.ts";

export interface TaskInput extends Claim {
  runs: Runs;
  database: Database;
  recorder: Recorder;
  logger: Logger;
  /** Aborts when the attempt has lost the run or must hand it back. What the task returns after that is not used. */
  signal: AbortSignal;
  /** Aborts when the run has had all the time that the server allows. The task ends with what it has. */
  overtime: AbortSignal;
}

export interface Outcome {
  stopReason: StopReason;
  /** Left out if it is the one that the recorder was given last, which may still be waiting to be stored. */
  result?: Result;
}

/** One attempt at one kind of run. It carries on from what earlier attempts stored. */
export type Task = (input: TaskInput) => Promise<Outcome>;
