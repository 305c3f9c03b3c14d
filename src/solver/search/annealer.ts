import { emptySolution, type Problem, type Solution } from "../problem.ts";
import type { Random } from "../random.ts";
import { Estimate } from "./estimate.ts";
import { Graph, later } from "./graph.ts";
import { Slack } from "./slack.ts";

const E = (k: string, d: number) => (process.env[k] ? Number(process.env[k]) : d);
const PSWAP = E("PSWAP", 0.4),
  PEJ = E("PEJ", 0.2),
  PSAME = E("PSAME", 0.25),
  NEUTRAL = E("NEU", 1);
const LOG = Float64Array.from({ length: 4096 }, (_, index) => -Math.log((index + 0.5) / 4096));

export class Annealer {
  readonly graph: Graph;
  readonly slack: Slack;
  readonly estimate: Estimate;
  readonly best: Solution;
  readonly hint: Int32Array;
  readonly picks: Int32Array;
  problem: Problem;
  random: Random;
  allowed = 0;
  stats = { tried: 0, evaluated: 0, accepted: 0, neutral: 0, visited: 0, back: 0 };
  constructor(problem: Problem, random: Random) {
    this.problem = problem;
    this.random = random;
    this.graph = new Graph(problem);
    this.slack = new Slack(this.graph);
    this.estimate = new Estimate(this.graph, this.slack);
    this.best = emptySolution(problem);
    this.hint = new Int32Array(problem.optionCount);
    this.picks = new Int32Array(problem.operationCount * 32);
  }
  setWeights(weights: Float64Array) {
    const { firstOption, operationCount } = this.problem;
    for (let op = 0; op < operationCount; op++) {
      let total = 0;
      for (let o = firstOption[op]; o < firstOption[op + 1]; o++) total += weights[o];
      let o = firstOption[op],
        sum = weights[o];
      const off = this.random.fraction();
      for (let k = 0; k < 32; k++) {
        while (sum < (total * (k + off)) / 32 && o + 1 < firstOption[op + 1]) sum += weights[++o];
        this.picks[op * 32 + k] = o;
      }
    }
  }
  load(s: Solution) {
    this.graph.load(s);
    this.slack.updateAll();
    this.graph.save(this.best);
  }

  run(moves: number, temperature: number): void {
    const { random, problem, graph } = this;
    for (let move = 0; move < moves; move++) {
      const operation = random.below(problem.operationCount);
      const bits = random.bits();
      this.allowed = temperature * LOG[bits & 4095];
      const kind = ((bits >> 17) & 8191) / 8192;
      const option = kind < PSAME ? graph.option[operation] : this.picks[operation * 32 + ((bits >> 12) & 31)];
      if (option === graph.option[operation]) this.shift(operation);
      else if (kind > 1 - PSWAP) this.swap(operation, option);
      else if (kind > 1 - PSWAP - PEJ) this.eject(operation, option);
      else this.relocate(operation, option);
    }
    this.stats.tried += moves;
  }

  /** A lane node near a random time in the operation's window. */
  private locate(operation: number, option: number, offset: number): number {
    const { graph, problem, slack } = this;
    const { end, start } = graph;
    const { laneNext, lanePrevious, jobNext } = graph.links;
    const count = problem.operationCount;
    const ready = graph.jobReady(operation, option);
    const next = jobNext[operation];
    const until =
      next < count ? slack.latestEnd[next] - end[next] + start[next] - graph.travel[next] : slack.latestEnd[operation];
    const span = later(0, Math.min(until, end[operation] + 40 * 3600) - ready - problem.optionSeconds[option]);
    const time = 2 * (ready + offset + (this.random.fraction() - 0.15) * 1.4 * (span + problem.optionSeconds[option]));
    const lane = problem.optionLane[option];
    let node = this.hint[option];
    if (node >= count || problem.optionLane[graph.option[node]] !== lane) node = count + lane;
    while (node < count && start[node] + end[node] > time) node = lanePrevious[node];
    for (let n = laneNext[node]; n < count && start[n] + end[n] <= time; n = laneNext[n]) node = n;
    this.hint[option] = node;
    return node;
  }

  private relocate(operation: number, option: number): void {
    const { graph, estimate } = this;
    const { lanePrevious, laneNext } = graph.links;
    const previous = this.locate(operation, option, 0);
    const left = lanePrevious[operation];
    estimate.reset();
    estimate.follow(laneNext[operation], graph.option[left], graph.end[left]);
    estimate.follow(
      laneNext[previous],
      option,
      estimate.place(operation, option, graph.option[previous], graph.end[previous]),
    );
    if (estimate.change > this.allowed) return;
    graph.detach(operation);
    this.decide(graph.attach(operation, option, previous));
  }

  private swap(operation: number, option: number): void {
    const { graph, estimate, problem } = this;
    const { lanePrevious, laneNext } = graph.links;
    const other = this.locate(operation, option, problem.optionSeconds[option] / 2);
    if (other >= problem.operationCount) return;
    const lane = problem.optionLane[graph.option[operation]];
    let otherOption = problem.firstOption[other];
    const last = problem.firstOption[other + 1];
    while (otherOption < last && problem.optionLane[otherOption] !== lane) otherOption++;
    if (otherOption === last) return;
    const left = lanePrevious[operation];
    const previous = lanePrevious[other];
    estimate.reset();
    estimate.follow(
      laneNext[operation],
      otherOption,
      estimate.place(other, otherOption, graph.option[left], graph.end[left]),
    );
    estimate.follow(
      laneNext[other],
      option,
      estimate.place(operation, option, graph.option[previous], graph.end[previous]),
    );
    if (estimate.change > this.allowed) return;
    graph.detach(operation);
    graph.detach(other);
    this.decide(graph.attach(operation, option, previous) && graph.attach(other, otherOption, left));
  }

  private eject(operation: number, option: number): void {
    const { graph, estimate, problem } = this;
    const { lanePrevious, laneNext } = graph.links;
    const other = this.locate(operation, option, problem.optionSeconds[option] / 2);
    if (other >= problem.operationCount) return;
    const otherOption = this.picks[other * 32 + (this.random.bits() & 31)];
    const target = this.locate(other, otherOption, 0);
    const left = lanePrevious[operation];
    const previous = lanePrevious[other];
    if (target === other || target === previous || target === operation || target === left) return;
    estimate.reset();
    estimate.follow(laneNext[operation], graph.option[left], graph.end[left]);
    estimate.follow(
      laneNext[target],
      otherOption,
      estimate.place(other, otherOption, graph.option[target], graph.end[target]),
    );
    estimate.follow(
      laneNext[other],
      option,
      estimate.place(operation, option, graph.option[previous], graph.end[previous]),
    );
    if (estimate.change > this.allowed) return;
    graph.detach(operation);
    graph.detach(other);
    this.decide(graph.attach(operation, option, previous) && graph.attach(other, otherOption, target));
  }

  private shift(operation: number): void {
    const { graph, estimate, problem } = this;
    const { lanePrevious, laneNext } = graph.links;
    const { option, end } = graph;
    const bits = this.random.bits();
    const steps = Math.clz32(bits) - 1;
    const count = problem.operationCount;
    let previous: number;
    estimate.reset();
    if (bits & 1) {
      let lastOption = option[lanePrevious[operation]];
      let lastEnd = end[lanePrevious[operation]];
      previous = operation;
      for (let step = 0; step < steps; step++) {
        previous = laneNext[previous];
        if (previous >= count) return;
        lastEnd = estimate.place(previous, option[previous], lastOption, lastEnd);
        lastOption = option[previous];
      }
      estimate.follow(
        laneNext[previous],
        option[operation],
        estimate.place(operation, option[operation], lastOption, lastEnd),
      );
    } else {
      previous = lanePrevious[operation];
      for (let step = 0; step < steps; step++) {
        if (previous >= count) return;
        previous = lanePrevious[previous];
      }
      let lastEnd = estimate.place(operation, option[operation], option[previous], end[previous]);
      let lastOption = option[operation];
      for (let node = laneNext[previous]; node !== operation; node = laneNext[node]) {
        lastEnd = estimate.place(node, option[node], lastOption, lastEnd);
        lastOption = option[node];
      }
      estimate.follow(laneNext[operation], lastOption, lastEnd);
    }
    if (estimate.change > this.allowed) return;
    graph.detach(operation);
    this.decide(graph.attach(operation, option[operation], previous));
  }

  current = 0;
  private decide(isAcyclic: boolean): void {
    const { graph, stats } = this;
    if (!isAcyclic) {
      graph.rollBack();
      return;
    }
    const before = this.current;
    const cost = graph.evaluate();
    stats.evaluated++;
    stats.visited += graph.visitedCount;
    if (cost - before > this.allowed) {
      graph.rollBack();
      return;
    }
    stats.accepted++;
    if (Math.abs(cost - before) < 1e-6) stats.neutral++;
    this.slack.update();
    stats.back += this.slack.visitedCount;
    graph.commit();
    this.current = cost;
    if (cost < this.best.cost - 1e-6) graph.save(this.best);
  }
}
