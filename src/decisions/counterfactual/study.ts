import type { Placement } from "../../plan/document/schedule.ts";
import type { Scenario } from "../../plan/scenario/scenario.ts";
import { type TimedPlan, timePlan } from "../../plan/time/timed-plan.ts";
import { compile } from "../../solver/kernel/compile.ts";
import { Decoder, type TimedSolution } from "../../solver/kernel/decoder.ts";
import type { Problem } from "../../solver/kernel/problem.ts";
import { emptySolution } from "../../solver/kernel/solution.ts";
import { moveCostOf, withMoveCost } from "../../solver/kernel/steadiness.ts";
import { readPrevious, readTiming } from "../../solver/kernel/timing.ts";
import { outsideMachines, Sides } from "../../solver/sides/sides.ts";

/** A valid schedule as the solver sees it, for others to be compared with. */
export class Study {
  readonly timed: TimedPlan;
  /** With a re-plan's move cost, as the run had it. */
  readonly problem: Problem;
  readonly sides: Sides;
  readonly schedule: TimedSolution;
  /** Without the move cost. */
  readonly cost: number;
  private readonly decoder: Decoder;

  /** `work` stands in for the usual effort on each operation's quick alternatives. */
  constructor({ plan, previous, moveCost }: Scenario, placements: readonly Placement[], work?: number) {
    const timed = timePlan(plan);
    const plain = compile(timed);
    this.timed = timed;
    this.problem = previous && moveCost ? withMoveCost(plain, readPrevious(timed, plain, previous), moveCost) : plain;
    this.sides = new Sides(this.problem, outsideMachines(timed), readTiming(timed, plain, placements), work);
    this.decoder = new Decoder(this.problem);
    this.schedule = this.inGraph();
    this.cost = this.costOf(this.schedule);
  }

  /** What the baseline's graph holds at this moment. */
  inGraph(): TimedSolution {
    const solution = emptySolution(this.problem);
    this.sides.baseline.graph.save(solution);
    return this.decoder.decode(solution);
  }

  costOf(solution: TimedSolution): number {
    return solution.cost - moveCostOf(this.problem, solution);
  }

  /** A proven bound as a difference from the schedule, with a margin for rounding. */
  leastDifference(bound: number): number {
    return Math.floor(1e6 * (bound - this.cost - 1e-11 * this.cost) + 0.1) / 1e6;
  }
}
