import { compact } from "../construction/construct.ts";
import { reachPins } from "../construction/reach-pins.ts";
import { Decoder, isInvalid } from "../kernel/decoder.ts";
import { copySolution, emptySolution, holdMetered, type Solution, solutionByTime } from "../kernel/solution.ts";
import { holdSteady, STEADY_SECONDS } from "../kernel/steadiness.ts";
import type { Timing } from "../kernel/timing.ts";
import { Annealer } from "../local-search/annealer.ts";
import { PinRepair } from "../local-search/pin-repair.ts";
import type { Recipe } from "../parameters.ts";
import { meanSeconds } from "../relaxation/slot-length.ts";
import type { Subproblems } from "../relaxation/subproblems.ts";
import type { Workspace } from "../search-context.ts";
import { suitsTabuSearch, TabuSearch } from "../tabu/tabu-search.ts";
import { SECONDS_PER } from "./effort.ts";
import { EnergyTuner } from "./energy-tuner.ts";
import type { Individual } from "./population.ts";

/** Turns a child's rough, overlapping times into a feasible individual at a local optimum. */
export class Educator {
  readonly annealer: Annealer;
  readonly decoder: Decoder;
  /** It takes annealing's place where only the makespan counts. */
  readonly tabu: TabuSearch | undefined;
  /** A small rise in cost for this plan. It is the unit of temperatures. */
  moneyScale = 0;
  private pinRepair: PinRepair | undefined;
  private readonly energy: EnergyTuner | undefined;

  constructor(private readonly workspace: Workspace) {
    this.annealer = new Annealer(workspace);
    this.decoder = new Decoder(workspace.problem);
    this.tabu = suitsTabuSearch(workspace) ? new TabuSearch(workspace) : undefined;
    this.energy = workspace.problem.power && new EnergyTuner(workspace);
  }

  get repairMoveCount(): number {
    return this.pinRepair?.moveCount ?? 0;
  }

  get moveCount(): number {
    return this.annealer.moveCount + (this.energy?.unmetered.moveCount ?? 0) + (this.tabu?.moveCount ?? 0);
  }

  /** The annealing and repair done so far, as time. Unlike the clock, it is the same on every run. */
  get workSeconds(): number {
    const { annealer, energy, moveCount } = this;
    const visitCount = annealer.visitCount + (energy?.unmetered.visitCount ?? 0);
    const metering = (annealer.meterCount + (energy?.meterCount ?? 0)) * SECONDS_PER.meter;
    return (
      this.repairMoveCount * SECONDS_PER.repair +
      moveCount * SECONDS_PER.move +
      visitCount * SECONDS_PER.visit +
      (this.tabu?.visitCount ?? 0) * SECONDS_PER.path +
      metering
    );
  }

  /** A schedule that keeps every pin if one is found, whatever it costs. */
  keepPins(): Individual {
    const routed = reachPins(this.workspace);
    return this.repaired(routed, this.workspace.parameters.pins.searchMoves, true);
  }

  /** Takes the money scale from the moves round a decent solution. */
  calibrate(solution: Solution): void {
    const { riseShare } = this.workspace.parameters.annealing;
    this.energy?.weigh(solution);
    // Nearly every move changes the electricity a little, which would otherwise set the scale however little it matters.
    const unmetered = this.energy?.isMinor ? this.energy.unmetered.typicalRise(solution, riseShare) : undefined;
    this.moneyScale = unmetered ?? this.annealer.typicalRise(solution, riseShare) ?? this.moneyScale;
  }

  /** `moves` are for the whole child. The multipliers of `guide` say which options are worth trying. */
  educate(child: Timing, { moves, heat }: Pick<Recipe, "moves" | "heat">, guide?: Subproblems): Individual {
    const { problem, parameters, random } = this.workspace;
    const { heatRange, lastHeat } = parameters.annealing;
    // Ordering by midpoints settles an overlap with the least shifting.
    const midpoints = child.start.map((start, operation) => start + child.end[operation]);
    const ordered = solutionByTime(problem, child.options, midpoints);
    holdMetered(problem, holdSteady(problem, ordered, child.start, STEADY_SECONDS / 2), child.start);
    const dense = this.compacted(ordered);
    const start = this.repaired(dense, parameters.pins.childMoves, false, child);
    if (moves === 0) return start;
    const improved = copySolution(start, emptySolution(problem));
    if (this.tabu) {
      this.tabu.improve(improved, moves);
    } else {
      this.favourOptions(start, guide);
      const hot = heat * this.moneyScale * heatRange ** (2 * random.fraction() - 1);
      this.anneal(improved, moves, hot, lastHeat * this.moneyScale);
    }
    // To the annealer a missed pin is only dear, and a large saving can outweigh it.
    const compacted = this.compacted(improved);
    const result = this.energy?.retimed(compacted) ?? compacted;
    return isInvalid(result.cost) && !isInvalid(start.cost) ? start : result;
  }

  /** `moves` are for each operation. `intended` has the times that were meant, before missed pins pushed them back. */
  private repaired(
    individual: Individual,
    moves: number,
    tailsLast: boolean,
    intended: Timing = individual,
  ): Individual {
    if (!isInvalid(individual.cost)) return individual;
    const { problem } = this.workspace;
    this.pinRepair ??= new PinRepair(this.workspace, meanSeconds(problem, individual.options));
    const solution = this.pinRepair.repair(intended, moves * problem.operationCount, tailsLast);
    const result = this.compacted(holdSteady(problem, solution, intended.start, STEADY_SECONDS / 2));
    return result.cost < individual.cost ? result : individual;
  }

  private anneal(solution: Solution, moves: number, hot: number, cold: number): void {
    const share = this.energy?.unmeteredShare ?? 0;
    const warm = share > 0 && hot > 0 ? hot * (cold / hot) ** share : hot;
    if (share > 0) this.energy?.improveUnmetered(solution, share * moves, hot, warm);
    this.annealer.improve(solution, (1 - share) * moves, warm, cold);
  }

  /** Filling gaps almost always helps, but round pins and changeovers it can do harm. */
  private compacted(solution: Solution): Individual {
    const dense = this.decoder.decode(compact(this.workspace.problem, solution));
    const plain = this.decoder.decode(solution);
    return dense.cost <= plain.cost ? dense : plain;
  }

  private favourOptions({ options, start }: Timing, guide: Subproblems | undefined): void {
    const { optionCost, optionSeconds, optionFactory, makespanCostPerSecond, steadiness } = this.workspace.problem;
    const { optionSpread, loadShare } = this.workspace.parameters.annealing;
    if (this.moneyScale === 0) return;
    const spread = optionSpread * this.moneyScale;
    const costOf = (operation: number, option: number): number => {
      const cost = guide
        ? guide.relaxedCost(option, guide.grid.axisOf[option].slotAt(start[operation]))
        : optionCost[option];
      const trips = optionFactory[option] === optionFactory[options[operation]] ? 0 : spread;
      const move = steadiness && steadiness.stayUntil[option] < 0 ? steadiness.charge[option] : 0;
      return cost + move + trips + loadShare * makespanCostPerSecond * optionSeconds[option];
    };
    this.annealer.picker.favour(costOf, spread);
    if (this.energy?.unmeteredShare) this.energy.unmetered.picker.favour(costOf, spread);
  }
}
