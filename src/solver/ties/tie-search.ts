import { copySolution, emptySolution, type Solution } from "../kernel/solution.ts";
import { Moves } from "../local-search/moves.ts";
import { Slack } from "../local-search/slack.ts";
import { meanSeconds } from "../relaxation/slot-length.ts";
import type { Workspace } from "../search-context.ts";
import type { TieGraph } from "./tie-graph.ts";
import { CHANGEOVER, COMPLETION, compareTies, costTolerance, LATE } from "./tie-meter.ts";

/** What drawing a move and undoing it cost, in operations visited. */
const WORK_PER_DRAW = 6;
/** Moves between two looks at the stop signal. */
const BATCH = 100;

/**
 * Simulated annealing among the schedules of one cost. It takes the criteria in turn: while it works on one, the
 * weightier ones may only improve, and the lighter ones are free.
 */
export class TieSearch {
  private readonly slack: Slack;
  private readonly moves: Moves;
  private readonly best: Solution;
  private readonly bestTotals: Float64Array;
  private readonly meanSeconds: number;
  private work = 0;

  /** `ties` must have `start` loaded. */
  constructor(
    private readonly workspace: Workspace,
    private readonly ties: TieGraph,
    start: Solution,
  ) {
    const { problem } = workspace;
    this.slack = new Slack(ties.graph);
    this.moves = new Moves(workspace, ties.graph, this.slack);
    this.best = copySolution(start, emptySolution(problem));
    this.bestTotals = ties.totals.slice();
    this.meanSeconds = meanSeconds(problem, start.options);
    // An option at another price can be part of a tie only together with a second change, which is rare.
    const { optionCost } = problem;
    this.moves.picker.favour(
      (operation, option) => Number(optionCost[option] !== optionCost[start.options[operation]]),
      0.3,
    );
  }

  /** `work` is in operations visited. */
  run(work: number): Solution {
    const stages = [LATE, CHANGEOVER, COMPLETION];
    for (const [index, criterion] of stages.entries()) {
      const open = stages.slice(index).filter((each) => this.canGain(each));
      if (open[0] === criterion) this.anneal(criterion, (work - this.work) / open.length);
    }
    return this.best;
  }

  /** Lateness that has a penalty is part of the cost, and so seldom differs in a tie. Any stage takes such a gain. */
  private canGain(criterion: number): boolean {
    if (criterion !== LATE) return this.bestTotals[criterion] > 0;
    const { problem, kernel, options, end } = this.ties.graph;
    return problem.jobDue.some((due, job) => {
      const last = problem.firstOperation[job + 1] - 1;
      const isFree = problem.optionLateRate[options[last]] === 0 && problem.startIsPinned[last] === 0;
      return isFree && kernel.completion(options[last], end[last]) > due;
    });
  }

  private anneal(criterion: number, work: number): void {
    const { ties, workspace } = this;
    const { heat, lastHeat } = workspace.parameters.ties;
    const scale = criterion === CHANGEOVER ? this.meanChangeover() : this.meanSeconds;
    this.slack.updateAll();
    const began = this.work;
    while (this.work < began + work && this.bestTotals[criterion] > 0 && !workspace.shouldStop()) {
      const temperature = scale * heat * (lastHeat / heat) ** ((this.work - began) / work);
      for (let move = 0; move < BATCH; move++) this.tryMove(criterion, temperature);
    }
    ties.load(this.best);
  }

  private tryMove(criterion: number, temperature: number): void {
    const { ties, moves, slack } = this;
    const { graph, totals, edited } = ties;
    const { random, parameters } = this.workspace;
    const { cost } = graph;
    this.work += WORK_PER_DRAW;
    const isMade = random.chance(parameters.ties.jobShare)
      ? this.slideJob(criterion)
      : moves.draw() && Math.abs(moves.change) <= costTolerance(cost) && moves.make();
    const isAccepted =
      isMade &&
      ties.isTie(cost) &&
      (compareTies(edited, 0, totals, criterion) ||
        edited[criterion] - totals[criterion] + temperature * Math.log(1 - random.fraction())) <= 0;
    this.work += graph.visitedCount;
    if (!isAccepted) {
      graph.rollBack();
      return;
    }
    slack.update();
    this.work += slack.visitedCount;
    ties.commit();
    if (compareTies(totals, 0, this.bestTotals) >= 0) return;
    graph.save(this.best);
    this.bestTotals.set(totals);
  }

  /** Takes a whole job ahead of other work or behind it, which its operations cannot do one at a time. */
  private slideJob(criterion: number): boolean {
    const { problem, random } = this.workspace;
    const { graph } = this.ties;
    const { arcs, options, start } = graph;
    const anchor = random.below(problem.operationCount);
    const seconds = this.slideOf(anchor, criterion);
    if (seconds === 0) return false;
    const job = problem.jobOf[anchor];
    const [from, to] = [problem.firstOperation[job], problem.firstOperation[job + 1]];
    for (let operation = from; operation < to; operation++) {
      if (problem.startIsPinned[operation] === 0) graph.detach(operation);
    }
    const startOf = (node: number): number => start[node] + (node >= from && node < to ? seconds : 0);
    for (let operation = from; operation < to; operation++) {
      if (problem.startIsPinned[operation] === 1) continue;
      let previous = arcs.lanePrevious[arcs.head(problem.optionLane[options[operation]])];
      while (arcs.isOperation(previous) && startOf(previous) > startOf(operation))
        previous = arcs.lanePrevious[previous];
      this.work += WORK_PER_DRAW;
      if (!graph.attach(operation, options[operation], previous)) return false;
    }
    return true;
  }

  /** The seconds that take an operation just past one of its lane's others: for changeovers, one of its own family. */
  private slideOf(operation: number, criterion: number): number {
    const { problem, random, parameters } = this.workspace;
    const { arcs, options, start } = this.ties.graph;
    const direction = random.chance(0.5) ? 1 : -1;
    const onward = direction > 0 ? arcs.laneNext : arcs.lanePrevious;
    const isPassedOver = (node: number): boolean =>
      criterion === CHANGEOVER && problem.optionFamily[options[node]] !== problem.optionFamily[options[operation]];
    let [node, places] = [operation, Math.floor(parameters.ties.farthestSlide ** random.fraction())];
    while (places > 0) {
      node = onward[node];
      if (!arcs.isOperation(node)) return 0;
      if (!isPassedOver(node)) places--;
    }
    return start[node] - start[operation] + direction / 2;
  }

  private meanChangeover(): number {
    const all = this.workspace.problem.changeovers.flatMap((lane) => [...(lane?.seconds.filter(Boolean) ?? [])]);
    return all.reduce((sum, seconds) => sum + seconds / all.length, 0);
  }
}
