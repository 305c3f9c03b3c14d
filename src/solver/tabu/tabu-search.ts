import type { Solution } from "../kernel/solution.ts";
import type { Workspace } from "../search-context.ts";
import { isMakespanOnly, LongestPaths, later } from "./longest-paths.ts";

/** The cells of the table of forbidden orders, as a power of two. Two pairs seldom share one, and it does no harm. */
const TABLE_BITS = 16;
/** Steps between two looks at the stop signal. */
const BATCH = 8;
/** The most places that a move spans on its lane. Estimating one takes as many steps. */
const MOST_PLACES = 128;

/** Whether it takes annealing's place. Each step visits the whole graph, so a very large plan is better annealed. */
export function suitsTabuSearch({ problem, parameters: { mechanisms, tabu } }: Workspace): boolean {
  return mechanisms.tabu && problem.operationCount <= tabu.mostOperations && isMakespanOnly(problem);
}

/**
 * Tabu search for the makespan. It moves operations of a critical path to the ends of their block, or a block's ends
 * inside it (N7, of Zhang and others, 2007), or to their best place on another lane (Mastrolilli and Gambardella, 2000).
 * Each step takes the move with the best estimate (Balas and Vazacopoulos, 1998) that undoes no recent one.
 */
export class TabuSearch {
  /** Those that were estimated. */
  moveCount = 0;
  private readonly graph: LongestPaths;
  private readonly path: Int32Array;
  /** The operations that a move reorders, in their new order, and their estimated starts. */
  private readonly segment: Int32Array;
  private readonly starts: Float64Array;
  /** The step until which one operation may not return ahead of another, and until which an option may not return. */
  private readonly orderUntil = new Int32Array(2 ** TABLE_BITS);
  private readonly optionUntil: Int32Array;
  private step = 0;
  private record = 0;
  /** The best allowed move so far in this step, and any one of the forbidden, in case all are. */
  private readonly chosen = { operation: -1, option: 0, previous: 0, rank: Infinity, ties: 0 };
  private readonly fallback = { operation: -1, option: 0, previous: 0, ties: 0 };

  constructor(private readonly workspace: Workspace) {
    const { operationCount, optionCount } = workspace.problem;
    this.graph = new LongestPaths(workspace.problem);
    this.path = new Int32Array(operationCount);
    this.segment = new Int32Array(operationCount);
    this.starts = new Float64Array(operationCount);
    this.optionUntil = new Int32Array(optionCount);
  }

  get visitCount(): number {
    return this.graph.visitCount;
  }

  /** Overwrites `solution` with the best seen while estimating so many moves. Its cost is left for the decoder. */
  improve(solution: Solution, moveCount: number): void {
    const { graph, chosen, fallback } = this;
    graph.load(solution);
    this.record = graph.makespan;
    this.orderUntil.fill(0);
    this.optionUntil.fill(0);
    const lastMove = this.moveCount + moveCount;
    for (this.step = 1; this.moveCount++ < lastMove; this.step++) {
      if (this.step % BATCH === 0 && this.workspace.shouldStop()) return;
      this.choose();
      const { operation, option, previous } = chosen.operation >= 0 ? chosen : fallback;
      if (operation < 0) return;
      this.forbidUndoing(operation, option, previous);
      if (!graph.move(operation, option, previous) || graph.makespan >= this.record) continue;
      this.record = graph.makespan;
      graph.save(solution);
    }
  }

  private choose(): void {
    const { graph, path, chosen, fallback } = this;
    const { lanePrevious } = graph.arcs;
    const { firstOption } = graph.problem;
    chosen.operation = fallback.operation = -1;
    chosen.rank = Infinity;
    fallback.ties = 0;
    const length = graph.criticalPath(path, this.workspace.random);
    for (let last = 0, first = 0; last < length; last = ++first) {
      while (first + 1 < length && lanePrevious[path[first]] === path[first + 1]) first++;
      if (first > last) this.reorderBlock(first, last);
    }
    for (let index = 0; index < length; index++) {
      const operation = path[index];
      for (let option = firstOption[operation]; option < firstOption[operation + 1]; option++)
        if (option !== graph.options[operation]) this.relocate(operation, option);
    }
  }

  /** `first` and `last` are indexes of the path, which runs backwards. */
  private reorderBlock(first: number, last: number): void {
    const { end, tail, seconds } = this.graph;
    // A new front gains nothing in a block that starts at hour 0, nor a new back in one that ends the schedule.
    const hasFront = end[this.path[first]] > seconds[this.path[first]];
    const hasBack = tail[this.path[last]] > seconds[this.path[last]];
    if (first === last + 1) {
      if (hasFront || hasBack) this.postpone(first, last);
      return;
    }
    for (let inner = last + 1; inner < first; inner++) {
      if (hasFront) this.advance(inner, first);
      if (hasFront && inner < first - 1) this.postpone(first, inner);
      if (hasBack) this.postpone(inner, last);
      if (hasBack && inner > last + 1) this.advance(last, inner);
    }
    if (!hasFront && !hasBack) return;
    this.postpone(first, last);
    this.advance(last, first);
  }

  /** Weighs putting one operation of the path just behind a later one. */
  private postpone(index: number, behind: number): void {
    const { graph, path, segment } = this;
    const { jobNext, lanePrevious, laneNext } = graph.arcs;
    const operation = path[index];
    const target = path[behind];
    if (graph.tail[target] < graph.tail[jobNext[operation]] || target === jobNext[operation]) return;
    const count = index - behind;
    if (count > MOST_PLACES) return;
    for (let place = 0; place < count; place++) segment[place] = path[index - 1 - place];
    segment[count] = operation;
    const estimate = this.estimate(count + 1, lanePrevious[operation], laneNext[target]);
    if (estimate > this.chosen.rank) return;
    let isTabu = false;
    for (let place = 0; place < count && !isTabu; place++)
      isTabu = this.orderUntil[cellOf(segment[place], operation)] > this.step;
    this.consider(operation, graph.options[operation], target, estimate, estimate, isTabu);
  }

  /** Weighs putting one operation of the path just ahead of an earlier one. */
  private advance(index: number, ahead: number): void {
    const { graph, path, segment } = this;
    const { jobPrevious, lanePrevious, laneNext } = graph.arcs;
    const operation = path[index];
    const target = path[ahead];
    if (graph.end[target] < graph.end[jobPrevious[operation]] || target === jobPrevious[operation]) return;
    const count = ahead - index;
    if (count > MOST_PLACES) return;
    segment[0] = operation;
    for (let place = 1; place <= count; place++) segment[place] = path[ahead + 1 - place];
    const estimate = this.estimate(count + 1, lanePrevious[target], laneNext[operation]);
    if (estimate > this.chosen.rank) return;
    let isTabu = false;
    for (let place = 1; place <= count && !isTabu; place++)
      isTabu = this.orderUntil[cellOf(operation, segment[place])] > this.step;
    this.consider(operation, graph.options[operation], lanePrevious[target], estimate, estimate, isTabu);
  }

  /** The longest path through the segment, if it stood between these two nodes. */
  private estimate(count: number, previous: number, next: number): number {
    const { segment, starts } = this;
    const { end, tail, seconds, lead, lag, arcs } = this.graph;
    this.moveCount++;
    let free = end[previous];
    for (let place = 0; place < count; place++) {
      const operation = segment[place];
      starts[place] = later(free, end[arcs.jobPrevious[operation]] + lead[operation]);
      free = starts[place] + seconds[operation];
    }
    let longest = free + tail[next];
    for (let place = 0; place < count; place++) {
      const operation = segment[place];
      longest = later(longest, starts[place] + seconds[operation] + lag[operation] + tail[arcs.jobNext[operation]]);
    }
    return longest;
  }

  /** Weighs the operation's best place on another lane. */
  private relocate(operation: number, option: number): void {
    const { graph } = this;
    const { end, tail, arcs, problem } = graph;
    const { laneNext } = arcs;
    this.moveCount++;
    const seconds = problem.optionSeconds[option];
    const ready = end[arcs.jobPrevious[operation]] + graph.leadOn(operation, option);
    const rest = tail[arcs.jobNext[operation]] + graph.lagOn(operation, option);
    // Shorter work leaves room for later moves, which the longest path does not show.
    const load = this.workspace.parameters.tabu.loadShare * (seconds - graph.seconds[operation]);
    if (ready + seconds + rest + load > this.chosen.rank) return;
    let node = arcs.head(problem.optionLane[option]);
    while (arcs.isOperation(laneNext[node]) && end[laneNext[node]] <= ready) node = laneNext[node];
    let previous = node;
    let least = Infinity;
    // No place up to the first work whose tail is shorter than the job's own can close a cycle.
    for (; ; node = laneNext[node]) {
      const length = later(ready, end[node]) + seconds + later(rest, tail[laneNext[node]]);
      if (length < least) {
        least = length;
        previous = node;
      }
      if (tail[laneNext[node]] <= rest) break;
    }
    const estimate = later(least, end[arcs.lanePrevious[operation]] + tail[laneNext[operation]]);
    this.consider(operation, option, previous, estimate, estimate + load, this.optionUntil[option] > this.step);
  }

  private consider(
    operation: number,
    option: number,
    previous: number,
    estimate: number,
    rank: number,
    isTabu: boolean,
  ): void {
    const { chosen, fallback } = this;
    const isAllowed = !isTabu || estimate < this.record;
    if (isAllowed && rank > chosen.rank) return;
    if (isAllowed && rank < chosen.rank) {
      chosen.rank = rank;
      chosen.ties = 0;
    }
    const move = isAllowed ? chosen : fallback;
    if (++move.ties > 1 && this.workspace.random.below(move.ties) > 0) return;
    move.operation = operation;
    move.option = option;
    move.previous = previous;
  }

  private forbidUndoing(operation: number, option: number, previous: number): void {
    const { arcs, options } = this.graph;
    const { random, parameters } = this.workspace;
    const { orderTenure, optionTenure } = parameters.tabu;
    if (option !== options[operation]) {
      this.optionUntil[options[operation]] = this.step + optionTenure * (1 + random.fraction()) + 1;
      return;
    }
    const until = this.step + orderTenure * (1 + random.fraction()) + 1;
    if (arcs.isOperation(previous) && arcs.position[previous] > arcs.position[operation]) {
      for (let node = previous; node !== operation; node = arcs.lanePrevious[node])
        this.orderUntil[cellOf(operation, node)] = until;
    } else {
      for (let node = arcs.laneNext[previous]; node !== operation; node = arcs.laneNext[node])
        this.orderUntil[cellOf(node, operation)] = until;
    }
  }
}

/** Where the table keeps the order in which `first` comes ahead of `second`. */
function cellOf(first: number, second: number): number {
  return (Math.imul(first, 0x9e3779b1) + Math.imul(second, 0x85ebca6b)) >>> (32 - TABLE_BITS);
}
