import type { Cost, Placement } from "../../plan/document/schedule.ts";
import type { Solution } from "../kernel/solution.ts";
import type { StopReason } from "../options.ts";
import type { GenerationProgress } from "../search-context.ts";
import type { Settings } from "../settings.ts";

/** What the threads have been told to stop. */
export const STOP = { nothing: 0, search: 1, ties: 2, everything: 3 };

export interface WorkerInput {
  /** As JSON, which crosses to a thread several times faster than objects do. */
  scenario: string;
  settings: Settings;
  warmStarts: Placement[][];
  island: number;
  /** Milliseconds since 1970, or Infinity. */
  deadline: number;
  /** One Int32, which holds one of `STOP`. */
  stopBuffer: SharedArrayBuffer;
  exchangeBuffer: SharedArrayBuffer;
}

/** A valid schedule. The arrays are by operation, in the plan's order; times are seconds. */
export interface Incumbent {
  cost: Cost;
  /** What its moves count for in the search. It is no part of `cost`. */
  moveCost: number;
  /** Operations that differ from a re-plan's earlier schedule. It decides between equal costs. */
  movedCount: number;
  solution: Solution;
  machines: Int32Array;
  start: Float64Array;
  end: Float64Array;
}

/** One island's share of a generation. */
export interface GenerationMessage extends GenerationProgress {
  kind: "generation";
  /** Only when it beats the island's last one. */
  incumbent?: Incumbent;
  /** An operation whose pin the island's best still misses. */
  misplaced?: number;
}

/** For a thread whose search has ended: the run's best, whichever island found it. */
export interface FinishRequest {
  best: Incumbent;
  /** Of the search for the best tie. */
  isThorough: boolean;
  /** Whether to take the decisions' alternatives that are cheaper. */
  settlesSides: boolean;
}

/** What a thread is told, in this order. Only one of a run's threads is told to finish. */
export type WorkerOrder = ({ kind: "search" } & WorkerInput) | ({ kind: "finish" } & FinishRequest) | { kind: "rest" };

export type RunMessage =
  GenerationMessage | { kind: "done"; reason: StopReason | undefined } | { kind: "finished"; best: Incumbent };

export type WorkerMessage = RunMessage | { kind: "resting"; heldBytes: number };
