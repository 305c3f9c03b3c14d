import { type Cost, mapCost } from "../plan/document/cost.ts";
import type { InputError } from "../plan/faults/fault.ts";
import type { WhatIfs } from "../plan/scenario/scenario.ts";
import { refusal } from "../settings/refusal.ts";
import type { SearchSettings } from "../solver/options.ts";
import type { Run, RunStatus } from "../store/generated/client.ts";

export type { Run, RunStatus };

/** The version of the JSON documents that this release stores with a run. */
export const FORMAT_VERSION = 2;

/** A run's what-ifs as they were asked for. The run it started from is its `startedFromId`. */
export type RunWhatIfs = Omit<WhatIfs, "startFrom">;

export interface GenerationRecord {
  number: number;
  /** A sweep's steps have none. */
  best?: Cost;
  lowerBound?: number;
  elapsedSeconds: number;
}

export function hasEnded({ status }: Pick<Run, "status">): boolean {
  return status !== "QUEUED" && status !== "RUNNING";
}

/** About a thousand operations. Parsing, refereeing or reporting on more would hold a thread up noticeably. */
export const LONGEST_LIGHT_SCENARIO = 600_000;

export function isLarge({ scenarioLength }: Pick<Run, "scenarioLength">): boolean {
  return scenarioLength > LONGEST_LIGHT_SCENARIO;
}

export function settingsOf(run: Run): SearchSettings {
  return run.settings as SearchSettings;
}

export function whatIfsOf(run: Run): RunWhatIfs {
  return run.whatIfs as RunWhatIfs;
}

/** A part that is newer than the run was not charged, and so is 0. */
export function readCost(stored: Partial<Cost>): Cost {
  return mapCost((field) => stored[field] ?? 0);
}

export function bestOf(row: Pick<Run, "best">): Cost | undefined {
  return row.best ? readCost(row.best as Partial<Cost>) : undefined;
}

export function noSuchRun(path = ["runId"]): InputError {
  return refusal("NOT_FOUND", "There is no such run.", path);
}

export function stillRunning(path = ["runId"]): InputError {
  return refusal("INVALID_VALUE", "This run's schedule may still change. Wait for its end, or cancel it.", path);
}
