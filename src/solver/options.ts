import type { Cost, Schedule } from "../plan/document/schedule.ts";
import type { Warning } from "../plan/faults/warning.ts";

export const ALGORITHMS = ["HGA", "PAPER_HGA", "PAPER_GA", "MIP"] as const;
export type Algorithm = (typeof ALGORITHMS)[number];

export const STOP_REASONS = [
  "OPTIMAL",
  "GAP_REACHED",
  "TIME_LIMIT",
  "GENERATION_LIMIT",
  "STALLED",
  "CANCELLED",
] as const;
export type StopReason = (typeof STOP_REASONS)[number];

export const DEFAULT_TIME_LIMIT_SECONDS = 10;
export const MOST_GENERATIONS = 100_000;
export const MOST_THREADS = 256;

/** Settings of `PAPER_GA` and `PAPER_HGA`. Rates and shares run from 0 to 1. */
export interface PaperSettings {
  populationSize?: number;
  crossoverRate?: number;
  mutationRate?: number;
  eliteShare?: number;
  localSearchIterations?: number;
  similarityThreshold?: number;
}

/** How to search. Plain data, so a run can store it. */
export interface SearchSettings {
  /** Default `HGA`. */
  algorithm?: Algorithm;
  /** With neither limit, `HGA` and `MIP` get 10 s and the paper's algorithms their published generation counts. */
  timeLimitSeconds?: number;
  maxGenerations?: number;
  /** Default 1. */
  seed?: number;
  /** Default: all cores, or as many as a container's CPU quota allows. Only `HGA` uses more than one. */
  threads?: number;
  /** Stop once the cost is proven within this of the optimum. */
  targetGapPercent?: number;
  paper?: PaperSettings;
}

/** One generation's report. */
export interface Progress {
  /** Counts from 1, without gaps. */
  generation: number;
  /** Never rises, unless a `moveCost` makes fewer moves worth it. */
  best: Cost;
  /** Never falls. */
  lowerBound?: number;
  elapsedSeconds: number;
  /** Builds and checks the schedule that costs `best`. It takes time on a large plan, so call it only when needed. */
  schedule(): Schedule;
}

export interface SearchControls {
  onProgress?: (progress: Progress) => void;
  /** Aborting ends the search with its best schedule and `CANCELLED`. Before the first schedule, it rejects with the signal's reason. */
  signal?: AbortSignal;
}

export interface SolveResult extends Schedule {
  algorithm: Algorithm;
  stopReason: StopReason;
  seed: number;
  threads: number;
  generations: number;
  elapsedSeconds: number;
  /** Candidate moves or individuals weighed. */
  evaluations: number;
  /** What is worth knowing about the plan, its progress and the options. */
  warnings: Warning[];
}
