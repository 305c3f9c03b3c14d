import type { Problem } from "../kernel/problem.ts";
import type { SearchParameters } from "../parameters.ts";
import type { Random } from "../random.ts";
import type { Workspace } from "../search-context.ts";
import type { DisjunctiveGraph } from "./disjunctive-graph.ts";
import { Estimate } from "./estimate.ts";
import { OptionPicker } from "./option-picker.ts";
import type { Slack } from "./slack.ts";
import { WaitPicker } from "./wait-picker.ts";

/** The neighbourhood. It draws a random move of one or two operations, estimates it, and makes it on request. */
export class Moves {
  readonly picker: OptionPicker;
  /** The operations that moves begin from, if not all. */
  focus: Int32Array | undefined;
  private readonly problem: Problem;
  private readonly parameters: SearchParameters["annealing"];
  private readonly random: Random;
  private readonly estimate: Estimate;
  private readonly waits: WaitPicker | undefined;
  /** By option: the lane node found for it last time, which is usually near the next one. */
  private readonly hints: Int32Array;
  /** For each operation of the move drawn: itself, its new option and the node that it will follow. */
  private readonly steps = new Int32Array(6);
  /** At the index of each of those operations: its new hold. */
  private readonly holds = new Float64Array(6);
  private stepsLength = 0;

  constructor(
    { problem, parameters, random }: Workspace,
    private readonly graph: DisjunctiveGraph,
    private readonly slack: Slack,
  ) {
    this.problem = problem;
    this.parameters = parameters.annealing;
    this.random = random;
    this.estimate = new Estimate(graph, slack);
    this.picker = new OptionPicker(problem, random);
    this.waits = problem.power && graph.meter && new WaitPicker(graph, graph.meter, random);
    this.hints = new Int32Array(problem.optionCount);
  }

  /** The estimated change in cost of the move last drawn. */
  get change(): number {
    return this.estimate.change;
  }

  /** The estimate of all that the move saves somewhere, whatever it costs elsewhere. */
  get gain(): number {
    return this.estimate.gain;
  }

  /** False if the draw was no move. */
  draw(): boolean {
    const { random, problem } = this;
    const { criticalDraws, shiftShare, swapShare, ejectionShare } = this.parameters;
    let operation = this.anyOperation();
    this.estimate.reset();
    this.stepsLength = 0;
    if (this.waits !== undefined && this.mayWait(operation) && random.chance(this.parameters.waitShare))
      return this.rehold(operation, this.waits.anyHold(operation));
    for (let draw = 1; draw < criticalDraws && this.slack.urgency[operation] === 0; draw++)
      operation = this.anyOperation();
    if (problem.startIsPinned[operation] === 1) return false;
    if (problem.steadiness !== undefined && random.chance(this.parameters.holdShare)) {
      const { kernel, options, holds } = this.graph;
      return this.rehold(operation, holds[operation] > 0 ? 0 : kernel.usefulHold(options[operation]));
    }
    const kind = random.fraction();
    const option = this.picker.pick(operation);
    if (kind < shiftShare || option === this.graph.options[operation]) {
      const bits = random.bits();
      // Each further place is half as likely.
      const places = Math.clz32(bits) - 1;
      return (bits & 1) === 0 ? this.advance(operation, places) : this.postpone(operation, places);
    }
    if (kind < shiftShare + swapShare) return this.swap(operation, option);
    if (kind < shiftShare + swapShare + ejectionShare) return this.eject(operation, option);
    const previous = this.locate(operation, option, 0);
    this.closeGap(operation);
    this.put(operation, option, previous, this.graph.arcs.laneNext[previous]);
    return true;
  }

  /** Edits the graph. False if the move closes a cycle. */
  make(): boolean {
    const { graph, steps, stepsLength } = this;
    for (let at = 0; at < stepsLength; at += 3) {
      graph.detach(steps[at]);
      graph.holds[steps[at]] = this.holds[at];
    }
    for (let at = 0; at < stepsLength; at += 3)
      if (!graph.attach(steps[at], steps[at + 1], steps[at + 2])) return false;
    return true;
  }

  private anyOperation(): number {
    const { focus, random } = this;
    return focus === undefined ? random.below(this.problem.operationCount) : focus[random.below(focus.length)];
  }

  private mayWait(operation: number): boolean {
    return this.graph.kernel.mayWait(operation, this.graph.options[operation]);
  }

  /** In its place on its own lane, but under another hold. */
  private rehold(operation: number, hold: number): boolean {
    const { options, holds, arcs } = this.graph;
    if (hold === holds[operation]) return false;
    this.put(operation, options[operation], arcs.lanePrevious[operation], arcs.laneNext[operation], hold);
    return true;
  }

  /** Earlier on its own lane. */
  private advance(operation: number, places: number): boolean {
    const { options, end, arcs } = this.graph;
    let previous = arcs.lanePrevious[operation];
    for (let place = 0; place < places; place++) {
      if (!arcs.isOperation(previous)) return false;
      previous = arcs.lanePrevious[previous];
    }
    let last = operation;
    // Metered work takes over the wait of the work whose place it takes.
    const hold =
      this.graph.holds[this.waits !== undefined && this.mayWait(operation) ? arcs.laneNext[previous] : operation];
    let lastEnd =
      hold === this.graph.holds[operation]
        ? this.estimate.slide(operation, options[previous], end[previous])
        : this.estimate.place(operation, options[operation], hold, options[previous], end[previous]);
    for (let node = arcs.laneNext[previous]; node !== operation; last = node, node = arcs.laneNext[node]) {
      lastEnd = this.estimate.slide(node, options[last], lastEnd);
    }
    this.estimate.follow(arcs.laneNext[operation], options[last], lastEnd);
    this.addStep(operation, options[operation], previous, hold);
    return true;
  }

  /** Later on its own lane. */
  private postpone(operation: number, places: number): boolean {
    const { options, end, arcs } = this.graph;
    let last = arcs.lanePrevious[operation];
    let lastEnd = end[last];
    let node = arcs.laneNext[operation];
    for (let place = 0; place < places; place++, last = node, node = arcs.laneNext[node]) {
      if (!arcs.isOperation(node)) return false;
      lastEnd = this.estimate.slide(node, options[last], lastEnd);
    }
    this.estimate.follow(node, options[operation], this.estimate.slide(operation, options[last], lastEnd));
    this.addStep(operation, options[operation], last);
    return true;
  }

  /** Trades places with an operation on another lane. */
  private swap(operation: number, option: number): boolean {
    const { problem, graph } = this;
    const { lanePrevious, laneNext } = graph.arcs;
    const other = this.locate(operation, option, 0.5);
    if (other >= problem.operationCount) return false;
    const lane = problem.optionLane[graph.options[operation]];
    for (let otherOption = problem.firstOption[other]; otherOption < problem.firstOption[other + 1]; otherOption++) {
      if (problem.optionLane[otherOption] !== lane) continue;
      this.put(operation, option, lanePrevious[other], laneNext[other]);
      this.put(other, otherOption, lanePrevious[operation], laneNext[operation]);
      return true;
    }
    return false;
  }

  /** Takes the place of an operation on another lane, which moves on to a third place. */
  private eject(operation: number, option: number): boolean {
    const { lanePrevious, laneNext } = this.graph.arcs;
    const other = this.locate(operation, option, 0.5);
    if (other >= this.problem.operationCount) return false;
    const otherOption = this.picker.pick(other);
    const target = this.locate(other, otherOption, 0);
    const next = laneNext[target];
    if (target === other || next === other || target === operation || next === operation) return false;
    this.closeGap(operation);
    this.put(operation, option, lanePrevious[other], laneNext[other]);
    this.put(other, otherOption, target, next);
    return true;
  }

  private closeGap(operation: number): void {
    const { options, end, arcs } = this.graph;
    const previous = arcs.lanePrevious[operation];
    this.estimate.follow(arcs.laneNext[operation], options[previous], end[previous]);
  }

  /** Work that changes machine leaves its wait for electricity behind. Under a move cost, it is held on its old one. */
  private holdOn(operation: number, option: number): number {
    const isPlain = this.problem.steadiness === undefined && this.waits === undefined;
    return isPlain ? this.graph.holds[operation] : this.graph.kernel.usefulHold(option);
  }

  private holdBetween(operation: number, option: number, previous: number, next: number): number {
    const hold = this.holdOn(operation, option);
    if (this.waits === undefined || this.graph.kernel.drawnKw(option) === 0) return hold;
    return Math.max(hold, this.waits.holdBetween(operation, option, previous, next));
  }

  private put(
    operation: number,
    option: number,
    previous: number,
    next: number,
    hold = this.holdBetween(operation, option, previous, next),
  ): void {
    const { graph, estimate } = this;
    estimate.follow(
      next,
      option,
      estimate.place(operation, option, hold, graph.options[previous], graph.end[previous]),
    );
    this.addStep(operation, option, previous, hold);
  }

  private addStep(operation: number, option: number, previous: number, hold = this.graph.holds[operation]): void {
    this.holds[this.stepsLength] = hold;
    this.steps[this.stepsLength++] = operation;
    this.steps[this.stepsLength++] = option;
    this.steps[this.stepsLength++] = previous;
  }

  /**
   * The last node of the option's lane that is half done at a random time in and around the operation's window.
   * `delay`, in the option's durations, moves the window.
   */
  private locate(operation: number, option: number, delay: number): number {
    const { graph, problem } = this;
    const { start, end } = graph;
    const { laneNext, lanePrevious, jobNext } = graph.arcs;
    const { operationCount, optionLane } = problem;
    const { latestEnd, latestStart } = this.slack;
    const seconds = problem.optionSeconds[option];
    const ready = graph.readyOn(operation, option, this.holdOn(operation, option));
    const next = jobNext[operation];
    const needed = next < operationCount ? latestStart[next] - graph.travel[next] : latestEnd[operation];
    const limit = end[operation] + this.parameters.lookAhead * seconds;
    const width = Math.max(seconds, Math.min(needed, limit) - ready);
    const twiceTime = 2 * (ready + delay * seconds + (1.4 * this.random.fraction() - 0.2) * width);
    let node = this.hints[option];
    if (node >= operationCount || optionLane[graph.options[node]] !== optionLane[option])
      node = operationCount + optionLane[option];
    while (node < operationCount && start[node] + end[node] > twiceTime) node = lanePrevious[node];
    for (
      let after = laneNext[node];
      after < operationCount && start[after] + end[after] <= twiceTime;
      after = laneNext[after]
    )
      node = after;
    this.hints[option] = node;
    return node;
  }
}
