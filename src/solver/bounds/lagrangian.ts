import { SECONDS_PER_DAY } from "../../plan/time/clock.ts";
import type { TimedSolution } from "../kernel/decoder.ts";
import { jobTerms, NEVER, type Problem, range } from "../kernel/problem.ts";
import { copyTiming, type Timing } from "../kernel/timing.ts";
import type { SearchParameters } from "../parameters.ts";
import { Random } from "../random.ts";
import { ROWS_PER_AXIS } from "../relaxation/axis.ts";
import { Congestion, secondValueOf } from "../relaxation/congestion.ts";
import { Pools } from "../relaxation/pools.ts";
import { mostRows } from "../relaxation/router.ts";
import { exactTickOf, meanSeconds, slotLength } from "../relaxation/slot-length.ts";
import { Subproblems } from "../relaxation/subproblems.ts";

/** The grid grows by no more than this to hold work that waits for cheaper electricity. */
const MOST_WAITING_SECONDS = 14 * SECONDS_PER_DAY;
/** The most cells of a grid: for all operations, which is a pass's time, and for the tables that it keeps in memory. */
const MOST_CELLS = { routed: 8e7, kept: 1.5e6 };
/** What moving one cell's multiplier costs, in cells of the router. */
const WORK_PER_CELL = 16;

/**
 * A lower bound from Lagrangian relaxation of "one operation at a time" (Chen, Chu and Proth, 1998). Each slot of a
 * pool has a multiplier, each job takes its cheapest route alone, and the routes' costs less what all capacity is worth
 * bound every schedule. Changeovers and the makespan are left out, which can only lower the bound.
 *
 * The multipliers are found on a coarse grid, in cycles of ever shorter steps. Each cycle ends with one pass on a fine
 * grid, which proves the bound.
 */
export class Lagrangian {
  /** Between two steps, its multipliers are the mean of the last steps'. */
  readonly subproblems: Subproblems;
  /** It has the multipliers that proved `bound`. */
  readonly proof: Subproblems;
  bound = 0;
  /** Whether more steps would add next to nothing. */
  isSettled = false;
  private readonly congestion: Congestion;
  private readonly mean: Float64Array;
  private readonly smoothed: Float64Array;
  private readonly jobs: Int32Array;
  private readonly random = new Random(1);
  private readonly timing: Timing;
  /** The quick routes' neighbourhood, in slots and in money. */
  private readonly reach: number;
  private readonly margin: number;
  /** The least unit of a step, in money for a slot. */
  private readonly slotValue: number;
  /** The share of a slot's excess that its neighbour feels. */
  private readonly spread: number;
  /** Cycle -1 is a proof with no multipliers. It settles a plan whose jobs are not in each other's way. */
  private cycle: number;
  private stepInCycle = 0;
  private stepCount = 0;

  /** `start` is a schedule that keeps its pins. Its length sets the horizon. */
  constructor(
    problem: Problem,
    private readonly parameters: SearchParameters["subgradient"],
    start: TimedSolution,
  ) {
    const { operationCount } = problem;
    const usual = horizonOf(start);
    const lastDue = problem.jobDue.reduce((last, due) => (due < NEVER ? Math.max(last, due) : last), 0);
    const stretched = Math.max(usual, Math.min(1.1 * lastDue, parameters.mostStretch * usual));
    const horizon = Math.max(stretched, Math.min(lastWaitOf(problem), usual + MOST_WAITING_SECONDS));
    const pools = new Pools(problem, horizon);
    const mean = meanSeconds(problem, start.options);
    const keptRows = mostRows(problem) + pools.members.length + ROWS_PER_AXIS * pools.calendars.length;
    const affordable = Math.min(MOST_CELLS.routed / operationCount, MOST_CELLS.kept / keptRows);
    const tick = exactTickOf(problem, horizon);
    const lengthFor = (mostSlots: number, slotsPerOperation: number): number =>
      slotLength(
        problem,
        Math.max(pools.openSeconds / Math.max(16, Math.min(mostSlots, affordable)), mean / slotsPerOperation),
        tick,
      );
    const fine = lengthFor(parameters.mostProofSlots, parameters.proofSlotsPerOperation);
    const resolution = parameters.slotsPerOperation * Math.max(1, parameters.smallPlan / operationCount) ** 0.5;
    const isSmall = (pools.openSeconds / fine) * operationCount <= parameters.mostFineCells;
    const coarse = isSmall ? fine : Math.max(fine, lengthFor(parameters.mostSlots, resolution));
    this.proof = new Subproblems(problem, pools, fine, "down");
    this.subproblems = new Subproblems(problem, pools, coarse, isSmall ? "down" : "fluid");
    this.congestion = new Congestion(this.subproblems, 0.5, -Infinity);
    this.mean = new Float64Array(this.subproblems.cellCount);
    this.smoothed = new Float64Array(this.subproblems.stride);
    this.jobs = Int32Array.from(range(0, problem.jobCount));
    this.timing = copyTiming(start);
    this.reach = Math.ceil((parameters.timeReach * mean) / coarse);
    this.margin =
      (parameters.costMargin * start.options.reduce((sum, option) => sum + problem.optionCost[option], 0)) /
      operationCount;
    this.slotValue = parameters.leastUnit * coarse * secondValueOf(problem, start);
    this.spread = Math.exp(-coarse / (parameters.smoothingReach * mean));
    this.cycle = operationCount > parameters.smallPlan ? 0 : -1;
    this.subproblems.adopt(start);
    this.congestion.count();
  }

  /** Those that are complete. */
  get cycleCount(): number {
    return Math.max(0, this.cycle);
  }

  /** Table cells filled so far. */
  get work(): number {
    return this.subproblems.work + this.proof.work;
  }

  /** `knownCost` is that of any schedule, without its makespan. */
  iterate(knownCost: number): void {
    const { firstCycle, cycleGrowth, firstStep, stepFall, lastShare, leastGain, mostCycles } = this.parameters;
    const length = this.cycle < 0 ? 0 : firstCycle * cycleGrowth ** this.cycle;
    if (length > 0) this.step(firstStep * stepFall ** this.cycle * lastShare ** (this.stepInCycle / length));
    if (++this.stepInCycle < length) return;
    const before = this.bound;
    this.prove();
    const isGaining = this.bound - before > leastGain * (knownCost - before);
    this.isSettled = (this.cycle >= this.parameters.informativeAfter && !isGaining) || this.cycle + 1 >= mostCycles;
    this.cycle++;
    this.stepInCycle = 0;
  }

  /** Proves what the steps of an unfinished cycle have gained. */
  proveNow(): Subproblems {
    if (this.stepInCycle > 0) this.prove();
    return this.proof;
  }

  /**
   * Reroutes the jobs in turn, each shunning what the others have overbooked, so that they do not all jump to the same
   * cheap slots. Each multiplier then moves by a share of itself, since a bottleneck's are a hundred times another's.
   */
  private step(share: number): void {
    const { subproblems, congestion, jobs, mean } = this;
    const { crowding, fullEvery, smoothing, averaging, roofStep } = this.parameters;
    const { history, penalty, excess } = congestion;
    const { capacities, stride, slotCounts, prices } = subproblems;
    for (let pool = 0; pool < slotCounts.length; pool++) {
      const size = Math.sqrt(subproblems.grid.pools.members[pool].length);
      for (let cell = pool * stride; cell < pool * stride + slotCounts[pool]; cell++)
        penalty[cell] = (crowding * share * (this.slotValue + history[cell])) / size;
      congestion.reprice(pool);
    }
    this.random.shuffle(jobs);
    for (const job of jobs) {
      congestion.add(job, -1);
      if ((this.stepCount + job) % fullEvery === 0) subproblems.route(job);
      else subproblems.route(job, this.reach, this.margin);
      congestion.add(job, 1);
    }
    for (let pool = 0; pool < slotCounts.length; pool++) {
      const row = pool * stride;
      this.smooth(row, slotCounts[pool]);
      for (let cell = row; cell < row + slotCounts[pool]; cell++) {
        const direction = Math.min(excess[cell], 1 + 3 * capacities[cell]) + smoothing * this.smoothed[cell - row];
        history[cell] = Math.max(0, history[cell] + (penalty[cell] / crowding) * direction);
        mean[cell] += averaging * (history[cell] - mean[cell]);
      }
    }
    subproblems.multipliers.set(mean);
    prices?.adjust(subproblems.options, subproblems.startSlots, roofStep / Math.sqrt(this.stepCount + 1));
    subproblems.addWork((WORK_PER_CELL * subproblems.cellCount) / 2 + (prices?.cellCount ?? 0));
    this.stepCount++;
  }

  /** A queue lifts the price of a whole busy spell. Slot by slot, that would take hundreds of steps to spread. */
  private smooth(row: number, count: number): void {
    const { smoothed, spread } = this;
    const { history, excess } = this.congestion;
    const { capacities } = this.subproblems;
    let felt = 0;
    for (let slot = 0, cell = row; slot < count; slot++, cell++) {
      const own = history[cell] > 0 || excess[cell] > 0 ? Math.min(excess[cell], 1 + 3 * capacities[cell]) : 0;
      felt = spread * felt + (1 - spread) * own;
      smoothed[slot] = felt;
    }
    felt = 0;
    for (let slot = count - 1; slot >= 0; slot--) {
      felt = spread * felt + (1 - spread) * smoothed[slot];
      smoothed[slot] = felt;
    }
  }

  /** Only routes that ignore each other prove a bound. */
  private prove(): void {
    const { proof, subproblems } = this;
    const before = { multipliers: proof.multipliers.slice(), shares: proof.prices?.shares() };
    proof.multipliers.fill(0);
    proof.addMultipliers(subproblems, proof.multipliers, 1);
    if (subproblems.prices) proof.prices?.adopt(subproblems.prices.shares());
    proof.adopt(subproblems.save(this.timing));
    const value = range(0, this.jobs.length).reduce((sum, job) => sum + proof.cheapestCost(job), -proof.credit);
    if (value > this.bound && value < Infinity) {
      this.bound = value;
      return;
    }
    proof.multipliers.set(before.multipliers);
    if (before.shares) proof.prices?.adopt(before.shares);
  }
}

/** About the latest that work would wait for its electricity: a day into its lateness, or for as long as it may. */
function lastWaitOf(problem: Problem): number {
  const { power, firstOperation, firstOption } = problem;
  return range(0, power ? problem.jobCount : 0).reduce((last, job) => {
    const { dueSecond, rate } = jobTerms(problem, job);
    const lastHold = power?.lastHold[firstOption[firstOperation[job]]] ?? 0;
    return Math.max(last, Math.min(lastHold, rate > 0 ? dueSecond + SECONDS_PER_DAY : NEVER));
  }, 0);
}

/** A little past the schedule's end, but not so far past most of it that a few distant jobs would coarsen the grid. */
function horizonOf({ end }: Timing): number {
  const ends = end.toSorted();
  return 1 + Math.min(1.1 * ends[ends.length - 1], 3 * ends[Math.floor(0.9 * ends.length)]);
}
