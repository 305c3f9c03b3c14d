import type { Placement } from "../plan/document/schedule.ts";
import {
  type Algorithm,
  DEFAULT_TIME_LIMIT_SECONDS,
  type PaperSettings,
  type SearchControls,
  type SearchSettings,
} from "./options.ts";
import { type ParameterChanges, parametersSchema, type SearchParameters } from "./parameters.ts";
import { threadCountOf } from "./threads/thread-count.ts";

/** What the project's own code may ask of a search, beyond what users can. */
export interface SearchOptions extends SearchSettings, SearchControls {
  /** Schedules to start from. The result costs no more than the cheapest valid one. */
  warmStarts?: Placement[][];
  /** Whether `HGA` ends early once more search is pointless. By default it does only when no limit is given. */
  stopWhenStalled?: boolean;
  /** Whether ties get only a brief search, even if the run has time left, and the sides are not settled. */
  briefFinish?: boolean;
  /** The seconds of the time limit that have passed before the call. */
  secondsUsed?: number;
  /** Is called if the time limit ends the run before its sides are settled. */
  onUnsettled?: () => void;
  /** For benchmarks and tests. */
  parameters?: ParameterChanges;
}

/** Search settings with the defaults filled in. */
export interface Settings {
  algorithm: Algorithm;
  /** Infinity for none. */
  timeLimitSeconds: number;
  /** As the caller gave it. Without one, a search may fit its effort to the clock, and so need not repeat exactly. */
  maxGenerations: number | undefined;
  seed: number;
  threads: number;
  targetGapPercent: number;
  stopWhenStalled: boolean;
  paper: PaperSettings;
  parameters: SearchParameters;
}

export function isPaperAlgorithm(algorithm: Algorithm | undefined): boolean {
  return algorithm === "PAPER_GA" || algorithm === "PAPER_HGA";
}

export function withDefaults(given: SearchOptions): Settings {
  const algorithm = given.algorithm ?? "HGA";
  const maxGenerations = given.maxGenerations ?? undefined;
  const isUnlimited = maxGenerations === undefined && (given.timeLimitSeconds ?? undefined) === undefined;
  // The MIP's generations are its improvements, which may never come.
  const needsClock = algorithm === "MIP" || (isUnlimited && algorithm === "HGA");
  return {
    algorithm,
    timeLimitSeconds: given.timeLimitSeconds ?? (needsClock ? DEFAULT_TIME_LIMIT_SECONDS : Infinity),
    maxGenerations,
    seed: given.seed ?? 1,
    threads: threadCountOf(given),
    targetGapPercent: given.targetGapPercent ?? 0,
    stopWhenStalled: algorithm === "HGA" && (given.stopWhenStalled ?? isUnlimited),
    paper: given.paper ?? {},
    parameters: parametersSchema.parse(given.parameters),
  };
}
