import { NEVER } from "../kernel/problem.ts";
import { STEADY_SECONDS } from "../kernel/steadiness.ts";
import type { DisjunctiveGraph } from "./disjunctive-graph.ts";
import { Worklist } from "./worklist.ts";

/**
 * The graph's backward pass, from the due times: what it would cost to end each operation earlier or later. It plays
 * the part of tails in a makespan search, so that a move can be estimated in constant time.
 */
export class Slack {
  /** Cost per second of moving this end: the summed penalties of the late jobs whose critical path runs through it. */
  readonly urgency: Float64Array;
  /** The latest end that adds no cost, and what each second beyond it costs at least. */
  readonly latestEnd: Float64Array;
  readonly overrunRate: Float64Array;
  /** The latest start that gives that end. */
  readonly latestStart: Float64Array;
  /** Operations visited by the last update. */
  visitedCount = 0;
  private readonly worklist: Worklist;
  private makespan = 0;
  /** The one last operation whose path carries the makespan's cost. */
  private closer = -1;

  constructor(private readonly graph: DisjunctiveGraph) {
    const { nodeCount } = graph.arcs;
    this.urgency = new Float64Array(nodeCount);
    this.latestEnd = new Float64Array(nodeCount).fill(NEVER);
    this.latestStart = new Float64Array(nodeCount).fill(NEVER);
    this.overrunRate = new Float64Array(nodeCount);
    this.worklist = new Worklist(graph.arcs);
  }

  updateAll(): void {
    for (let operation = 0; operation < this.graph.problem.operationCount; operation++) this.worklist.add(operation);
    this.propagate();
  }

  /** Follows an evaluated edit. Call it before the graph commits. */
  update(): void {
    const { graph, worklist } = this;
    const { visited, detached } = graph;
    const { jobPrevious, lanePrevious } = graph.arcs;
    for (let at = 0; at < graph.detachedLength; at += 4) worklist.add(detached[at + 2]);
    for (let index = 0; index < graph.visitedCount; index++) {
      const operation = visited[index];
      worklist.add(operation);
      worklist.add(jobPrevious[operation]);
      worklist.add(lanePrevious[operation]);
    }
    this.propagate();
  }

  private propagate(): void {
    const { graph, worklist, urgency, latestEnd, latestStart, overrunRate } = this;
    const { problem, kernel, options, start, end, travel } = graph;
    const { jobPrevious, jobNext, lanePrevious, laneNext, none } = graph.arcs;
    const { optionLateRate, optionDue, makespanCostPerSecond, operationCount, hasPlainLanes, steadiness } = problem;
    if (makespanCostPerSecond > 0) this.followMakespan();
    let count = 0;
    for (let operation = worklist.takeLast(); operation >= 0; operation = worklist.takeLast()) {
      count++;
      const ends = end[operation];
      let flow = 0;
      let latest = NEVER;
      let rate = optionLateRate[options[operation]];
      if (rate > 0) {
        const due = optionDue[options[operation]];
        if (ends > due) flow = rate;
        latest = Math.max(ends, due);
      }
      if (steadiness !== undefined) {
        // The move cost is a step, which is taken here as spread over an hour.
        const spare = steadiness.stayUntil[options[operation]] - start[operation];
        if (spare >= 0 && ends + spare < latest) {
          latest = ends + spare;
          rate = steadiness.charge[options[operation]] / STEADY_SECONDS;
        }
      }
      const inJob = jobNext[operation];
      if (inJob !== none) {
        if (ends + travel[inJob] >= start[inJob]) flow += urgency[inJob];
        const limit = latestStart[inJob] - travel[inJob];
        if (limit < latest) {
          latest = limit;
          rate = overrunRate[inJob];
        }
      } else if (makespanCostPerSecond > 0) {
        if (operation === this.closer) flow += makespanCostPerSecond;
        const limit = this.makespan - problem.optionDelivery[options[operation]];
        if (limit < latest) {
          latest = limit;
          rate = makespanCostPerSecond;
        }
      }
      const inLane = laneNext[operation];
      if (inLane < operationCount) {
        const changeover = hasPlainLanes ? 0 : kernel.changeoverSeconds(options[operation], options[inLane]);
        const free = start[inLane] - changeover;
        // Where both arcs are tight, the job's alone carries the urgency.
        if (ends >= free && end[jobPrevious[inLane]] + travel[inLane] < start[inLane]) flow += urgency[inLane];
        const limit = latestStart[inLane] - changeover;
        if (limit < latest) {
          latest = limit;
          rate = overrunRate[inLane];
        }
      }
      const begin = kernel.latestStart(options[operation], latest);
      if (flow === urgency[operation] && latest === latestEnd[operation] && begin === latestStart[operation]) continue;
      latestStart[operation] = begin;
      urgency[operation] = flow;
      latestEnd[operation] = latest;
      overrunRate[operation] = rate;
      worklist.add(jobPrevious[operation]);
      worklist.add(lanePrevious[operation]);
    }
    this.visitedCount = count;
  }

  private followMakespan(): void {
    const { problem, kernel, end, options, makespan } = this.graph;
    if (this.closer >= 0) this.worklist.add(this.closer);
    for (let job = 1; job <= problem.jobCount; job++) {
      const operation = problem.firstOperation[job] - 1;
      if (makespan !== this.makespan) this.worklist.add(operation);
      if (kernel.completion(options[operation], end[operation]) === makespan) this.closer = operation;
    }
    this.worklist.add(this.closer);
    this.makespan = makespan;
  }
}
