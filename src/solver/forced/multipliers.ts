import type { Lagrangian } from "../bounds/lagrangian.ts";
import { LowerBound } from "../bounds/lower-bound.ts";
import { SECONDS_PER } from "../hga/effort.ts";
import type { TimedSolution } from "../kernel/decoder.ts";
import { type Problem, range } from "../kernel/problem.ts";
import type { SearchParameters } from "../parameters.ts";
import type { Subproblems } from "../relaxation/subproblems.ts";

/** The multipliers round a finished schedule. They stay as they are, so one job can be priced again by itself. */
export class Multipliers {
  /** Those that can steer a search. Undefined if the relaxation does not hold for the plan. */
  readonly relaxed: Subproblems | undefined;
  /** No schedule costs less. */
  readonly bound: number;
  private readonly lagrangian: Lagrangian | undefined;
  /** What the routes and the multipliers of its proof add up to. */
  private readonly value: number;
  /** By job. */
  private readonly routeCosts: number[];

  /** It takes subgradient steps for at most `seconds` of work. Nothing may be barred meanwhile. */
  constructor(problem: Problem, parameters: SearchParameters, schedule: TimedSolution, seconds: number) {
    const lowerBound = new LowerBound(problem, parameters);
    const hasTime = (): boolean => (lowerBound.lagrangian?.work ?? 0) * SECONDS_PER.cell < seconds;
    while (lowerBound.raise(schedule) && hasTime());
    this.lagrangian = lowerBound.lagrangian;
    this.relaxed = this.lagrangian?.subproblems;
    const proof = this.lagrangian?.proveNow();
    this.routeCosts = proof ? range(0, problem.jobCount).map((job) => proof.cheapestCost(job)) : [];
    const credit = proof?.credit ?? Infinity;
    this.value = this.routeCosts.reduce((total, cost) => total + cost, lowerBound.makespanBound - credit);
    this.bound = Math.max(lowerBound.value, Number.isFinite(this.value) ? this.value : 0);
  }

  get workSeconds(): number {
    return (this.lagrangian?.work ?? 0) * SECONDS_PER.cell;
  }

  /**
   * What the bars on one job's options add to its cheapest route. That is an estimate of what they add to the cheapest
   * schedule, and with the relaxation's value it is a proven `bound`. Afterwards, lift the bars and call `reread`.
   */
  underBars(job: number): { estimate: number; bound: number } {
    this.reread(job);
    const rise = (this.lagrangian?.proof.cheapestCost(job) ?? Infinity) - this.routeCosts[job];
    if (!Number.isFinite(rise + this.value)) return { estimate: 0, bound: this.bound };
    return { estimate: rise, bound: Math.max(this.bound, this.value + rise) };
  }

  reread(job: number): void {
    this.lagrangian?.proof.headsAndTails.readCosts(job);
  }
}
