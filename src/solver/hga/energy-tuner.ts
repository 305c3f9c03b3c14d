import { Decoder, isInvalid } from "../kernel/decoder.ts";
import { Kernel } from "../kernel/kernel.ts";
import { leastEnergyCost } from "../kernel/power.ts";
import { problemWith } from "../kernel/problem.ts";
import { copySolution, emptySolution, type Solution } from "../kernel/solution.ts";
import { leastCostOf } from "../kernel/tails.ts";
import { Annealer } from "../local-search/annealer.ts";
import { Retimer } from "../local-search/retimer.ts";
import type { Workspace } from "../search-context.ts";
import type { Individual } from "./population.ts";

/** The part of education that only a plan with hourly electricity needs. */
export class EnergyTuner {
  /** It leaves the electricity out, which makes it several times faster. */
  readonly unmetered: Annealer;
  /** Whether electricity is a small part of the cost, and of what a search can still save. */
  isMinor = false;
  private readonly retimer: Retimer;
  private readonly decoder: Decoder;
  private readonly leastCost: number;

  constructor(private readonly workspace: Workspace) {
    const { problem } = workspace;
    this.unmetered = new Annealer({
      ...workspace,
      problem: problemWith(problem, { power: undefined, cap: undefined }),
    });
    this.retimer = new Retimer(workspace);
    this.decoder = new Decoder(problem);
    this.leastCost = leastCostOf(problem);
  }

  /** Stretches of electricity priced so far. */
  get meterCount(): number {
    return this.retimer.meterCount;
  }

  /** The share of a child's annealing that ignores the electricity. A carbon cap must never be out of sight. */
  get unmeteredShare(): number {
    const { problem, parameters } = this.workspace;
    return this.isMinor && !problem.cap ? parameters.energy.unmeteredShare : 0;
  }

  weigh(solution: Solution): void {
    const { problem, parameters } = this.workspace;
    const cost = this.decoder.costOf(solution);
    const byTime = this.decoder.meter?.energyCost ?? 0;
    const whole = solution.options.reduce((sum, option) => sum + Math.abs(leastEnergyCost(problem, option)), byTime);
    const { minorShare } = parameters.energy;
    this.isMinor = byTime < minorShare * (cost - this.leastCost) && whole < minorShare * cost;
  }

  /** Waits that save little would stand in the way of moves that save more, so they are given up first. */
  improveUnmetered(solution: Solution, moveCount: number, hot: number, cold: number): void {
    const kernel = new Kernel(this.workspace.problem);
    for (const [operation, option] of solution.options.entries())
      solution.holds[operation] = Math.min(solution.holds[operation], kernel.usefulHold(option));
    this.unmetered.improve(solution, moveCount, hot, cold);
  }

  retimed(individual: Individual): Individual {
    const { problem, parameters } = this.workspace;
    if (isInvalid(individual.cost) || parameters.energy.childPasses === 0) return individual;
    const solution = copySolution(individual, emptySolution(problem));
    this.retimer.retime(solution, parameters.energy.childPasses);
    return this.decoder.decode(solution);
  }
}
