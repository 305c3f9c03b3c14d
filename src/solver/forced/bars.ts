import { type Problem, problemWith } from "../kernel/problem.ts";

/** A barred option costs this many times as much as the whole schedule. */
const PENALTY = 1e6;

/**
 * A problem in which options can be barred and allowed again. A bar is a prohibitive cost, so that the grids and
 * searches that were built for the problem go on serving. A bound stays valid, and a result must pass `keeps`.
 */
export class Bars {
  readonly problem: Problem;
  private barred: readonly number[] = [];

  constructor(
    private readonly given: Problem,
    private readonly scheduleCost: number,
  ) {
    this.problem = problemWith(given, { optionCost: given.optionCost.slice() });
  }

  /** Bars these options and no others. */
  set(barred: readonly number[]): void {
    const { optionCost } = this.problem;
    for (const option of this.barred) optionCost[option] = this.given.optionCost[option];
    for (const option of barred) optionCost[option] += PENALTY * (1 + this.scheduleCost);
    this.barred = barred;
  }

  /** Whether none of these options is barred. */
  keeps(options: Int32Array): boolean {
    return options.every((option) => this.problem.optionCost[option] === this.given.optionCost[option]);
  }
}
