import type { Meter } from "../kernel/meter.ts";
import type { DisjunctiveGraph } from "./disjunctive-graph.ts";
import type { Slack } from "./slack.ts";

/** Adds up what a move would do to the cost from its direct neighbours' slack, without touching the graph. */
export class Estimate {
  /** The work's own costs, and shifts of operations on late jobs' critical paths. */
  private linear = 0;
  /** The worst overrun of slack. Overruns often reach the same job, so they are not summed. */
  private overrun = 0;
  /** The terms of `linear` that lower the cost, as a positive sum. */
  gain = 0;

  constructor(
    private readonly graph: DisjunctiveGraph,
    private readonly slack: Slack,
  ) {}

  get change(): number {
    return this.linear + this.overrun;
  }

  reset(): void {
    this.linear = 0;
    this.overrun = 0;
    this.gain = 0;
  }

  /** Counts an operation that keeps its option and comes to follow the option `previous`. Returns its end. */
  slide(operation: number, previous: number, previousEnd: number): number {
    const { graph } = this;
    const { kernel } = graph;
    const { jobPrevious, jobNext, none } = graph.arcs;
    const option = graph.options[operation];
    const ready = graph.readyAfter(operation, graph.end[jobPrevious[operation]]);
    const start = kernel.earliestStart(option, ready, previous, previousEnd);
    const end = kernel.endAfter(option, start);
    if (kernel.costVaries(option)) {
      this.count(
        kernel.costAt(option, start, end) - kernel.costAt(option, graph.start[operation], graph.end[operation]),
      );
    }
    if (graph.meter !== undefined) this.redraw(graph.meter, operation, option, start, end);
    const next = jobNext[operation];
    if (next === none) this.complete(operation, option, end);
    else this.continueJob(operation, next, graph.readyAfter(next, end));
    return end;
  }

  /** The same for an operation that may take another option or hold. */
  place(operation: number, option: number, hold: number, previous: number, previousEnd: number): number {
    const { graph } = this;
    const { kernel, options } = graph;
    const { jobPrevious, jobNext, none } = graph.arcs;
    const start = kernel.earliestStart(option, graph.readyOn(operation, option, hold), previous, previousEnd);
    const end = kernel.endAfter(option, start);
    const next = jobNext[operation];
    const inbound = kernel.tripCost(options[jobPrevious[operation]], option);
    const outbound = next === none ? 0 : kernel.tripCost(option, options[next]);
    this.count(kernel.costAt(option, start, end) + inbound + outbound - graph.costAround(operation));
    if (graph.meter !== undefined) this.redraw(graph.meter, operation, option, start, end);
    if (next === none) this.complete(operation, option, end);
    else this.continueJob(operation, next, kernel.jobReady(options[next], option, end, graph.holds[next]));
    return end;
  }

  /** Counts a lane's next node, which stays as it is but now follows the option `previous`. */
  follow(node: number, previous: number, previousEnd: number): void {
    const { graph } = this;
    if (node >= graph.problem.operationCount) return;
    this.shift(node, graph.readyAfter(node, graph.end[graph.arcs.jobPrevious[node]]), previous, previousEnd);
  }

  private count(change: number): void {
    this.linear += change;
    if (change < 0) this.gain -= change;
  }

  private redraw(meter: Meter, operation: number, option: number, start: number, end: number): void {
    const { graph } = this;
    if (option === graph.options[operation] && start === graph.start[operation]) return;
    const before = meter.slopeOf(graph.options[operation], graph.start[operation], graph.end[operation]);
    this.count(meter.slopeOf(option, start, end) - before);
  }

  private continueJob(operation: number, next: number, ready: number): void {
    const { options, end, arcs } = this.graph;
    const inLane = arcs.lanePrevious[next] === operation ? arcs.lanePrevious[operation] : arcs.lanePrevious[next];
    this.shift(next, ready, options[inLane], end[inLane]);
  }

  private complete(operation: number, option: number, end: number): void {
    const { problem, kernel, makespan } = this.graph;
    if (problem.makespanCostPerSecond === 0) return;
    const beyond = kernel.completion(option, end) - makespan;
    if (beyond > 0 || this.slack.urgency[operation] > 0) this.count(problem.makespanCostPerSecond * beyond);
  }

  private shift(operation: number, ready: number, previous: number, previousEnd: number): void {
    const { graph, slack } = this;
    const option = graph.options[operation];
    const end = graph.kernel.endAfter(option, graph.kernel.earliestStart(option, ready, previous, previousEnd));
    const urgency = slack.urgency[operation];
    if (urgency > 0) this.count(urgency * (end - graph.end[operation]));
    else this.overrun = Math.max(this.overrun, slack.overrunRate[operation] * (end - slack.latestEnd[operation]));
  }
}
