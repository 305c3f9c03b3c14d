import { FAMILIES } from "./families.ts";
import { groupBy, type Run, type SolvedRun, solvedOnly } from "./results.ts";
import type { Solved } from "./trial.ts";

const NOTHING = "–";

export function mean(values: number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[Math.floor((sorted.length - 1) / 2)] + sorted[Math.floor(sorted.length / 2)]) / 2;
}

export function percentAbove(value: number, base: number): number {
  return value === base ? 0 : (100 * (value - base)) / base;
}

/** The cost above the run's own bound, in percent of the cost. */
export function gapOf({ cost, lowerBound = Number.NaN }: Solved): number {
  return -percentAbove(lowerBound, cost);
}

export function cheapest(runs: SolvedRun[]): number {
  return Math.min(...runs.map(({ solved }) => solved.cost));
}

/** A problem without a best known cost is measured against the cheapest of `all`. */
export function bestKnown({ problem, reference }: Run, all: Run[]): number {
  return reference.bestKnown ?? cheapest(solvedOnly(all).filter((run) => run.problem === problem));
}

export function distances(runs: SolvedRun[], all: Run[]): number[] {
  return runs.map((run) => percentAbove(run.solved.cost, bestKnown(run, all)));
}

export function movesPerSecond(runs: SolvedRun[]): number {
  return mean(
    runs.flatMap(({ solved }) => (solved.evaluations === undefined ? [] : solved.evaluations / solved.seconds)),
  );
}

export function byFamily<T extends Run>(runs: T[]): [string, T[]][] {
  const rank = (family: string): number => FAMILIES.findIndex(({ name }) => name === family);
  return [...groupBy(runs, "family")].sort(([one], [other]) => rank(one) - rank(other));
}

export function percent(value: number): string {
  return Number.isFinite(value) ? `${Number(value.toFixed(2)) === 0 ? "0.00" : value.toFixed(2)}%` : NOTHING;
}

export function figure(value: number, unit = ""): string {
  return Number.isFinite(value) ? value.toLocaleString("en", { maximumSignificantDigits: 3 }) + unit : NOTHING;
}

/** How many runs there were, and what became of those that gave no schedule. */
export function tally(runs: Run[]): string {
  const failures = runs.flatMap(({ failure }) => failure ?? []);
  const counts = [...new Set(failures)].map((kind) => `${failures.filter((each) => each === kind).length} ${kind}`);
  const solved = runs.length - failures.length;
  return [...(solved > 0 ? [solved] : []), ...counts].join(", ");
}

export function markdownTable(headings: string[], rows: string[][]): string {
  return [headings, headings.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}
