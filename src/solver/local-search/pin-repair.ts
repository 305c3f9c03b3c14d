import { optionsOf, type Problem, problemWith, range } from "../kernel/problem.ts";
import { emptySolution, type Solution, solutionByTime } from "../kernel/solution.ts";
import type { Timing } from "../kernel/timing.ts";
import type { Random } from "../random.ts";
import type { Workspace } from "../search-context.ts";
import { DisjunctiveGraph } from "./disjunctive-graph.ts";
import { WarpKernel } from "./warp-kernel.ts";

/**
 * Moves work out of the way of the pins that a schedule misses, whatever that costs. It anneals at one temperature,
 * and a pin counts for more the longer it stays missed, as in the breakout method (Morris, 1993).
 */
export class PinRepair {
  moveCount = 0;
  private readonly problem: Problem;
  private readonly random: Random;
  private readonly kernel: WarpKernel;
  private readonly graph: DisjunctiveGraph;
  private readonly pins: number[];
  /** By operation: the start of its own or its job's next pin, or Infinity. */
  private readonly deadline: Float64Array;
  /** By lane: the free work that could run there. */
  private readonly candidates: [operation: number, option: number][][];

  /** `meanSeconds` is a typical duration. */
  constructor(
    private readonly workspace: Workspace,
    meanSeconds: number,
  ) {
    const { problem, random } = workspace;
    const { operationCount, jobOf, startIsPinned, firstOption, optionLane, optionRelease } = problem;
    this.problem = problem;
    this.random = random;
    this.kernel = new WarpKernel(problem, meanSeconds);
    this.graph = new DisjunctiveGraph(
      problemWith(problem, { makespanCostPerSecond: 0, power: undefined, cap: undefined }),
      this.kernel,
    );
    this.pins = range(0, operationCount).filter((operation) => startIsPinned[operation] === 1);
    this.deadline = new Float64Array(operationCount);
    this.candidates = problem.calendars.map(() => []);
    for (const operation of range(0, operationCount).reverse()) {
      const later = jobOf[operation + 1] === jobOf[operation] ? this.deadline[operation + 1] : Infinity;
      this.deadline[operation] = startIsPinned[operation] === 1 ? optionRelease[firstOption[operation]] : later;
      if (startIsPinned[operation] === 1) continue;
      for (const option of optionsOf(problem, operation)) this.candidates[optionLane[option]].push([operation, option]);
    }
  }

  /** The result has no cost yet, and may still miss a pin. With `tailsLast`, work that no pin waits for starts out last. */
  repair({ options, start, end }: Timing, mostMoves: number, tailsLast: boolean): Solution {
    const { problem, graph, deadline, pins } = this;
    const { weights } = this.kernel;
    const { rise, decay } = this.workspace.parameters.pins;
    const delay = tailsLast ? end.reduce((last, second) => Math.max(last, second), 0) : 0;
    const times = start.map((second, each) =>
      deadline[each] === Infinity ? second + delay : Math.min(second, deadline[each]),
    );
    for (const pin of pins) weights[options[pin]] = 1;
    graph.load(solutionByTime(problem, options, times));
    for (const until = this.moveCount + mostMoves; this.moveCount < until && !this.workspace.shouldStop(); ) {
      const missed = pins.filter((pin) => this.isMissed(pin));
      if (missed.length === 0) break;
      for (const pin of missed) this.workOn(pin);
      for (const pin of pins) {
        const weight = weights[options[pin]];
        weights[options[pin]] = this.isMissed(pin) ? weight + rise : 1 + (weight - 1) * decay;
      }
    }
    const solution = emptySolution(problem);
    graph.save(solution);
    return solution;
  }

  private isMissed(pin: number): boolean {
    return this.graph.start[pin] > this.deadline[pin];
  }

  private workOn(pin: number): void {
    const { graph, random, problem } = this;
    const { batch, heat, fillerShare } = this.workspace.parameters.pins;
    const hasChangeovers = problem.changeovers[problem.optionLane[graph.options[pin]]] !== undefined;
    for (let turn = 0; turn < batch && this.isMissed(pin); turn++, this.moveCount++) {
      const allowed = graph.cost + 1e-9 - heat * Math.log(1 - random.fraction());
      const isMade = hasChangeovers && random.chance(fillerShare) ? this.fill(pin) : this.clear(pin);
      if (isMade && graph.evaluate() <= allowed) graph.commit();
      else graph.rollBack();
    }
  }

  /** Other work just before the pin can do away with a long changeover. */
  private fill(pin: number): boolean {
    const { graph } = this;
    const candidates = this.candidates[this.problem.optionLane[graph.options[pin]]];
    if (candidates.length === 0) return false;
    const [operation, option] = candidates[this.random.below(candidates.length)];
    if (graph.readyOn(operation, option, 0) >= this.deadline[pin]) return false;
    graph.detach(operation);
    return graph.attach(operation, option, graph.arcs.lanePrevious[pin]);
  }

  /** Moves something that makes the pin late, or something that stands where that could go. */
  private clear(pin: number): boolean {
    const { graph, random } = this;
    const { detourShare, ejectionShare } = this.workspace.parameters.pins;
    let operation = this.culprit(pin);
    if (operation >= 0 && random.chance(detourShare)) operation = this.locate(operation, this.pick(operation));
    if (!this.isFree(operation)) return false;
    const option = this.pick(operation);
    const other = this.locate(operation, option);
    if (other === operation) return false;
    if (this.isFree(other) && random.chance(ejectionShare)) return this.eject(operation, option, other);
    graph.detach(operation);
    return graph.attach(operation, option, other);
  }

  /** Takes the place of `other`, which goes to the one that this leaves or to a third. */
  private eject(operation: number, option: number, other: number): boolean {
    const { graph } = this;
    const { optionLane } = this.problem;
    const [left, taken] = [graph.arcs.lanePrevious[operation], graph.arcs.lanePrevious[other]];
    if (taken === operation) return false;
    const otherOption = this.pick(other);
    const canSwap = optionLane[otherOption] === optionLane[graph.options[operation]] && left !== other;
    graph.detach(operation);
    graph.detach(other);
    if (!graph.attach(operation, option, taken)) return false;
    return graph.attach(
      other,
      otherOption,
      canSwap && this.random.chance(0.5) ? left : this.locate(other, otherOption),
    );
  }

  private isFree(node: number): boolean {
    return this.problem.startIsPinned[node] === 0;
  }

  private pick(operation: number): number {
    const { firstOption } = this.problem;
    return firstOption[operation] + this.random.below(firstOption[operation + 1] - firstOption[operation]);
  }

  /** Any free operation on the critical path to the pin, or -1 if there is none. */
  private culprit(pin: number): number {
    const { graph, kernel } = this;
    const { options, end } = graph;
    let chosen = -1;
    for (let node = pin, count = 1; ; count++) {
      const [inJob, inLane] = [graph.arcs.jobPrevious[node], graph.arcs.lanePrevious[node]];
      const byLane = kernel.laneReady(options[node], options[inLane], end[inLane]);
      node = byLane > graph.readyAfter(node, end[inJob]) ? inLane : inJob;
      if (!this.isFree(node)) return chosen;
      if (this.random.below(count) === 0) chosen = node;
    }
  }

  /** The last node of the option's lane that is half done at a random time in which the operation could run. */
  private locate(operation: number, option: number): number {
    const { graph, random } = this;
    const { start, end, arcs } = graph;
    // Now and then it looks past its job's neighbouring steps, which would then have to move too.
    const from = random.chance(0.8) ? graph.readyOn(operation, option, 0) : start[arcs.jobPrevious[operation]];
    let until = this.deadline[operation];
    if (until === Infinity) until = 2 * end[operation] + 1;
    else if (random.chance(0.5)) until = Math.min(until, end[arcs.jobNext[operation]]);
    const twiceTime = 2 * (from + (random.chance(0.2) ? 0 : random.fraction()) * Math.max(0, until - from));
    let node = arcs.head(this.problem.optionLane[option]);
    for (
      let next = arcs.laneNext[node];
      arcs.isOperation(next) && start[next] + end[next] <= twiceTime;
      next = arcs.laneNext[next]
    )
      node = next;
    return node;
  }
}
