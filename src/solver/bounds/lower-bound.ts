import { Decoder, isInvalid, type TimedSolution } from "../kernel/decoder.ts";
import type { Problem } from "../kernel/problem.ts";
import { copySolution, emptySolution, type Solution } from "../kernel/solution.ts";
import { moveCostOf, withoutMoveCost } from "../kernel/steadiness.ts";
import { leastCostOf } from "../kernel/tails.ts";
import { makespanOf } from "../kernel/timing.ts";
import type { SearchParameters } from "../parameters.ts";
import { boundHolds } from "../support.ts";
import { proveOptimal } from "./enumeration.ts";
import { Lagrangian } from "./lagrangian.ts";
import { leastMakespan } from "./makespan.ts";

/** The best of the bounds that hold for a problem. */
export class LowerBound {
  /** Undefined until some schedule keeps its pins. Its multipliers also steer the search. */
  lagrangian: Lagrangian | undefined;
  /** The optimum of cost plus move cost, once enumeration has proven it. All other bounds leave the move cost out. */
  withMoves: number | undefined;
  /** Whether enumeration has shown that no schedule keeps every pin. */
  isImpossible = false;
  /** The part of the bound that the relaxation leaves out. */
  readonly makespanBound: number;
  private readonly problem: Problem;
  private provenBound: number;

  constructor(
    private readonly searched: Problem,
    private readonly parameters: SearchParameters,
  ) {
    const problem = withoutMoveCost(searched);
    this.problem = problem;
    const rate = boundHolds("makespan", problem) ? problem.makespanCostPerSecond : 0;
    this.makespanBound = rate && rate * leastMakespan(problem);
    this.provenBound = this.makespanBound + (boundHolds("tails", problem) ? leastCostOf(problem) : 0);
  }

  get value(): number {
    return Math.max(this.provenBound, this.makespanBound + (this.lagrangian?.bound ?? 0));
  }

  /** Tries to enumerate a tiny plan. Returns a solution no worse than `best`. */
  prove(best: Solution, mostTrials = Infinity): Solution {
    const { problem, searched } = this;
    const { enumeration } = this.parameters;
    const limits = { ...enumeration, mostTrials: Math.min(mostTrials, enumeration.mostTrials) };
    const solution = copySolution(best, emptySolution(problem));
    if (!boundHolds("enumeration", problem) || !proveOptimal(searched, limits, solution)) return solution;
    this.isImpossible = isInvalid(solution.cost);
    if (this.isImpossible) return solution;
    const cheapest = copySolution(solution, emptySolution(problem));
    if (searched !== problem) {
      this.withMoves = solution.cost;
      cheapest.cost = new Decoder(problem).costOf(solution);
      if (!proveOptimal(problem, limits, cheapest)) return solution;
    }
    this.provenBound = cheapest.cost;
    return solution;
  }

  /** Takes one subgradient step. False if there is nothing to gain from more. */
  raise(best: TimedSolution): boolean {
    const { problem } = this;
    if (!this.lagrangian && (!boundHolds("lagrangian", problem) || isInvalid(best.cost))) return false;
    this.lagrangian ??= new Lagrangian(problem, this.parameters.subgradient, best);
    if (this.lagrangian.isSettled) return false;
    const leftOut = problem.makespanCostPerSecond * makespanOf(problem, best) + moveCostOf(this.searched, best);
    const knownCost = best.cost - leftOut;
    if (knownCost - this.lagrangian.bound <= 1e-12 * best.cost) return false;
    this.lagrangian.iterate(knownCost);
    return true;
  }
}
