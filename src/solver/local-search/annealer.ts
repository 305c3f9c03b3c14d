import type { Solution } from "../kernel/solution.ts";
import type { Workspace } from "../search-context.ts";
import { DisjunctiveGraph } from "./disjunctive-graph.ts";
import { Moves } from "./moves.ts";
import type { OptionPicker } from "./option-picker.ts";
import { Slack } from "./slack.ts";

/** Moves at one temperature, and between two looks at the stop signal. */
const BATCH = 500;
/** Moves that are drawn to find a typical rise. */
const SAMPLE = 4000;
/** Draws from the exponential distribution, tabulated because a logarithm costs as much as a move. */
const EXPONENTIAL = Float64Array.from({ length: 4096 }, (_, index) => -Math.log((index + 0.5) / 4096));

/**
 * The local search: simulated annealing on the disjunctive graph (van Laarhoven, Aarts and Lenstra, 1992). The rise
 * that a move may cause is drawn first, so that the estimate turns most moves down before the graph is touched.
 */
export class Annealer {
  moveCount = 0;
  /** Operations whose times or slack were worked out again. */
  visitCount = 0;
  private readonly graph: DisjunctiveGraph;
  private readonly slack: Slack;
  private readonly moves: Moves;

  constructor(private readonly workspace: Workspace) {
    this.graph = new DisjunctiveGraph(workspace.problem);
    this.slack = new Slack(this.graph);
    this.moves = new Moves(workspace, this.graph, this.slack);
  }

  get picker(): OptionPicker {
    return this.moves.picker;
  }

  /** Stretches of electricity priced so far. */
  get meterCount(): number {
    return this.graph.meter?.work ?? 0;
  }

  /** From now on, moves begin only from these operations. */
  focusOn(operations: Int32Array | undefined): void {
    this.moves.focus = operations;
  }

  /** Cools from `hot` to `cold`, and overwrites `solution` with the best seen. Temperatures are in money. */
  improve(solution: Solution, moveCount: number, hot: number, cold: number): void {
    this.load(solution);
    solution.cost = this.graph.cost;
    const batches = Math.max(8, Math.ceil(moveCount / BATCH));
    for (let batch = 0; batch < batches && !this.workspace.shouldStop(); batch++) {
      const progress = batch / (batches - 1);
      this.run(solution, Math.ceil(moveCount / batches), hot && hot * (cold / hot) ** progress, 1 - progress ** 2);
    }
  }

  /** The rise in cost that `share` of the worsening moves from here stay under: the plan's own scale of money. */
  typicalRise(solution: Solution, share: number): number | undefined {
    this.load(solution);
    const rises: number[] = [];
    for (let draw = 0; draw < SAMPLE; draw++) {
      if (this.moves.draw() && this.moves.change > 1e-12 * this.graph.cost) rises.push(this.moves.change);
    }
    this.moveCount += SAMPLE;
    return rises.sort((one, other) => one - other)[Math.floor(share * rises.length)];
  }

  private load(solution: Solution): void {
    this.graph.load(solution);
    this.slack.updateAll();
  }

  /** At a carbon cap, a search for money alone would be stuck. So the `credit` share of a kg's price pays for saving one. */
  private run(best: Solution, moveCount: number, temperature: number, credit: number): void {
    const { graph, slack, moves } = this;
    const { meter } = graph;
    const { random } = this.workspace;
    let cost = graph.cost;
    let credited = meter === undefined ? 0 : credit * meter.unusedCapCost;
    // Rounding must not pass for an improvement.
    let record = best.cost * (1 - 1e-12);
    let visits = 0;
    const isCapped = graph.problem.cap !== undefined;
    for (let move = 0; move < moveCount; move++) {
      const allowed = temperature * EXPONENTIAL[random.bits() & 4095];
      if (!moves.draw() || moves.change > allowed) continue;
      let rise = moves.make() ? graph.evaluate(isCapped ? Infinity : allowed + moves.gain) - cost : Infinity;
      if (meter !== undefined) rise -= credit * meter.unusedCapCost - credited;
      visits += graph.visitedCount;
      if (!(rise <= allowed)) {
        graph.rollBack();
        continue;
      }
      slack.update();
      visits += slack.visitedCount;
      graph.commit();
      cost = graph.cost;
      if (meter !== undefined) credited = credit * meter.unusedCapCost;
      if (cost < record) {
        graph.save(best);
        record = cost * (1 - 1e-12);
      }
    }
    this.moveCount += moveCount;
    this.visitCount += visits;
  }
}
