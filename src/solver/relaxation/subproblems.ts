import type { Problem } from "../kernel/problem.ts";
import type { Rounding } from "./grid.ts";
import { HeadsAndTails } from "./heads-and-tails.ts";
import type { Pools } from "./pools.ts";
import { RelaxedSchedule } from "./relaxed-schedule.ts";
import { CELL, type RowLoops } from "./row-loops.ts";
import { mostRows, StateSpace } from "./state-space.ts";

/** What calling a loop costs, in cells. */
const CALL = 48;
const TABLES = 3;
const SCRATCH_ROWS = 5;

/**
 * Solves the relaxation's subproblems: one job's cheapest route when every slot costs its multiplier and other jobs
 * are not in the way. It is a dynamic program over operation, factory and slot, from the job's end backwards (Chen,
 * Chu and Proth, 1998).
 */
export class Subproblems extends RelaxedSchedule {
  /** Table cells filled so far. */
  work = 0;
  readonly headsAndTails: HeadsAndTails;
  private readonly states: StateSpace;
  private readonly loops: RowLoops;
  private readonly rowLength: number;
  // By row of the state space and common slot.
  /** The least cost of the rest of the job if the step starts there, and the option that gives it. */
  private readonly values: Float64Array;
  private readonly choices: Float64Array;
  /** The same cost if the job arrives there, and may wait. */
  private readonly least: Float64Array;
  /** The addresses of those tables, of the multipliers, and of rows for the step that is being filled in. */
  private readonly at: Record<"values" | "choices" | "least" | "multipliers" | Scratch, number>;

  constructor(problem: Problem, pools: Pools, slotSeconds: number, rounding: Rounding) {
    const rows = mostRows(problem);
    super(problem, pools, slotSeconds, rounding, TABLES * Math.ceil(rows / 2) + SCRATCH_ROWS);
    const { memory } = this.grid;
    this.headsAndTails = new HeadsAndTails(problem, this.grid);
    this.states = new StateSpace(this, this.headsAndTails, rows);
    this.loops = memory.loops;
    this.rowLength = this.stride / 2;
    this.values = memory.numbers(rows * this.rowLength);
    this.choices = memory.numbers(rows * this.rowLength);
    this.least = memory.numbers(rows * this.rowLength);
    const scratch = (): number => memory.numbers(this.stride).byteOffset;
    this.at = {
      values: this.values.byteOffset,
      choices: this.choices.byteOffset,
      least: this.least.byteOffset,
      multipliers: this.multipliers.byteOffset,
      onward: scratch(),
      ownOnward: scratch(),
      ownValues: scratch(),
      ownChoices: scratch(),
      prices: scratch(),
    };
  }

  /**
   * Reroutes a job and returns its cost with multipliers; Infinity, changing nothing, if there is no way. A quick search
   * keeps within `reach` slots of the present route, and to options that cost at most `margin` more than the present one.
   */
  route(job: number, reach = Infinity, margin = Infinity): number {
    const { firstRow } = this.states;
    const first = this.problem.firstOperation[job];
    const count = this.problem.firstOperation[job + 1] - first;
    this.states.fit(job, reach, margin, this.lateCost(job, first + count - 1));
    for (let step = count - 1; step >= 0; step--) {
      for (let row = firstRow[step]; row < firstRow[step + 1]; row++)
        this.fillRow(first + step, step, row, step === count - 1);
    }
    return this.trace(first, count);
  }

  /**
   * What no route of the job undercuts, with multipliers. The present route narrows the search, and need not be one that
   * this grid allows: what lies outside the search costs more than that route would.
   */
  cheapestCost(job: number): number {
    return Math.min(this.route(job), this.states.costOutside);
  }

  /** On the job's present route. */
  private lateCost(job: number, last: number): number {
    const option = this.options[last];
    const { opensAt, slotCount } = this.grid.axisOf[option];
    const slots = Math.ceil(this.problem.optionSeconds[option] / this.grid.slotSeconds);
    const end = opensAt[this.startSlots[last] + Math.min(slotCount, slots)];
    const beyond = Math.max(0, slots - slotCount) * this.grid.slotSeconds;
    return this.headsAndTails.rate[job] * Math.max(0, end + beyond - this.problem.optionDue[option]);
  }

  private fillRow(operation: number, step: number, row: number, isLast: boolean): void {
    const { problem, states, loops, at } = this;
    const base = row * this.rowLength;
    const from = states.earliest[step];
    const to = states.latest[step];
    const isOpenEnded = to === this.grid.common.slotCount;
    loops.fill(at.values + CELL * base, from, to, Infinity);
    if (!isLast) this.fillOnward(step, row, from, to);
    for (let option = states.firstCandidate[row]; option >= 0; option = states.nextCandidate[option]) {
      this.offerOption(operation, option, CELL * base, from, to, isLast);
      const beyond = isOpenEnded ? this.headsAndTails.costBeyond(problem.jobOf[operation], option) : Infinity;
      if (beyond < this.values[base + to]) {
        this.values[base + to] = beyond;
        this.choices[base + to] = option;
      }
    }
    loops.leastOnward(at.least + CELL * base, at.values + CELL * base, from, to);
    this.work += CALL + ((to - from) >> 1);
  }

  /** By common slot: the least cost of what follows, if the step ends there in the row's factory. */
  private fillOnward(step: number, row: number, from: number, to: number): void {
    const { problem, grid, states, loops, at } = this;
    const { slotCount, isAlwaysOpen } = grid.common;
    const wait = problem.optionWait[states.firstCandidate[row]];
    const least = states.earliest[step + 1];
    // The slot after a window is one in which the job comes too late.
    const most = Math.min(slotCount, states.latest[step + 1] + 1);
    for (let next = states.firstRow[step + 1]; next < states.firstRow[step + 2]; next++) {
      const trip = states.factory[row] * problem.factoryCount + states.factory[next];
      const lag = wait + problem.travelSeconds[trip];
      const cost = problem.travelCost[trip];
      const source = at.least + CELL * next * this.rowLength;
      const isFirst = next === states.firstRow[step + 1] ? 1 : 0;
      if (lag === 0 || isAlwaysOpen) {
        loops.followShift(at.onward, source, grid.arrival(0, lag), from, to, least, most, cost, isFirst);
      } else {
        const map = grid.arrivalsAfter(lag, from, to).byteOffset;
        loops.followMap(at.onward, source, map, from, to, least, most, cost, isFirst);
      }
      this.work += (CALL + to - from) >> 1;
    }
  }

  /** Lowers the row at this byte of the tables wherever starting the option is cheaper. */
  private offerOption(operation: number, option: number, row: number, from: number, to: number, isLast: boolean): void {
    const { problem, grid, loops, at } = this;
    const axis = grid.axisOf[option];
    const { fromCommon, slotCount, isCommon } = axis;
    const slots = grid.slots[option];
    const lowest = Math.max(fromCommon[from], grid.firstSlot[option]);
    let highest = to === grid.common.slotCount ? slotCount - 1 : Math.min(slotCount - 1, fromCommon[to] - slots);
    if (problem.startIsPinned[operation] === 1) highest = Math.min(highest, grid.firstSlot[option]);
    if (highest < lowest) return;

    let onward = at.ownOnward;
    if (isLast) {
      this.fillLateness(problem.jobOf[operation], option, lowest, highest);
    } else if (isCommon && highest + slots <= to) {
      onward = at.onward + CELL * slots;
    } else {
      const map = axis.toCommon.byteOffset + Int32Array.BYTES_PER_ELEMENT * slots;
      loops.followMap(onward, at.onward, map, lowest, highest, from, to, 0, 1);
    }
    const values = isCommon ? at.values + row : at.ownValues;
    const choices = isCommon ? at.choices + row : at.ownChoices;
    if (!isCommon) loops.fill(values, fromCommon[from], fromCommon[to], Infinity);
    const prices = this.pricesOf(option, lowest, highest);
    const { steadiness } = problem;
    const cost = problem.optionCost[option];
    const charged = steadiness ? cost + steadiness.charge[option] : cost;
    this.offerStarts(operation, option, charged, values, choices, prices, onward, lowest, highest);
    if (steadiness && steadiness.stayUntil[option] >= 0) {
      const first = Math.max(lowest, axis.slotAt(steadiness.stayFrom[option]));
      const last = Math.min(highest, axis.slotAt(steadiness.stayUntil[option]));
      this.offerStarts(operation, option, cost, values, choices, prices, onward, first, last);
    }
    if (!isCommon) loops.adopt(at.values + row, at.choices + row, values, fromCommon.byteOffset, from, to, option);
    this.work += (isCommon ? 1 : 2) * (CALL + to - from);
  }

  /** By start slot of a job's last operation. The part of a slot that it overhangs is counted exactly. */
  private fillLateness(job: number, option: number, lowest: number, highest: number): void {
    const { problem, grid } = this;
    const { opensAt, reachedAt, slotCount } = grid.axisOf[option];
    const whole = Math.min(slotCount, Math.floor(problem.optionSeconds[option] / grid.slotSeconds));
    const rest = problem.optionSeconds[option] - whole * grid.slotSeconds;
    const moments = (rest > 0 ? opensAt : reachedAt).byteOffset + CELL * whole;
    const rate = this.headsAndTails.rate[job];
    this.loops.lateness(this.at.ownOnward, moments, problem.optionDue[option] - rest, rate, lowest, highest);
  }

  /** The address of the option's price for each slot, with its electricity. */
  private pricesOf(option: number, lowest: number, highest: number): number {
    const { prices, at } = this;
    const multipliers = at.multipliers + CELL * this.rows[option];
    if (!prices?.isMetered(option)) return multipliers;
    const last = highest + this.grid.whole[option] + 1;
    this.loops.combine(at.prices, multipliers, prices.rowOf(option).byteOffset, prices.kwOf(option), lowest, last);
    this.work += (CALL + last - lowest) >> 1;
    return at.prices;
  }

  /** Work that cannot pause starts only where it fits into an open stretch. */
  private offerStarts(
    operation: number,
    option: number,
    cost: number,
    values: number,
    choices: number,
    prices: number,
    onward: number,
    lowest: number,
    highest: number,
  ): void {
    const { problem, grid, loops } = this;
    const { slotSeconds } = grid;
    const axis = grid.axisOf[option];
    const [whole, fraction, seconds] = [grid.whole[option], grid.fraction[option], problem.optionSeconds[option]];
    // Real work starts anywhere in its slot.
    const slides = grid.rounding === "down" && !grid.isExact && seconds > 0 ? 1 : 0;
    const isFree = problem.optionResumable[option] === 1 || seconds === 0 || problem.startIsPinned[operation] === 1;
    if (isFree || axis.isAlwaysOpen) {
      loops.offer(values, choices, prices, onward, lowest, highest, whole, fraction, slides, cost, option);
      return;
    }
    for (let index = axis.stretchAfter((lowest - 1) * slotSeconds); index < axis.stretches.length; index++) {
      const { start, end } = axis.stretches[index];
      const first = Math.max(lowest, Math.floor(start / slotSeconds + grid.offset));
      const last = Math.min(highest, Math.floor((end - seconds) / slotSeconds + grid.offset));
      if (first > highest) return;
      if (end - start < seconds || last < first) continue;
      loops.offer(values, choices, prices, onward, first, last, whole, fraction, slides, cost, option);
      this.work += CALL >> 1;
    }
  }

  /** Follows the filled table forwards, and stores the route. */
  private trace(first: number, count: number): number {
    const { grid, states, values, least, rowLength, options } = this;
    let total = Infinity;
    let ready = 0;
    for (let step = 0; step < count; step++) {
      const previous = step === 0 ? -1 : options[first + step - 1];
      let lowest = Infinity;
      let base = 0;
      let slot = 0;
      for (let row = states.firstRow[step]; row < states.firstRow[step + 1]; row++) {
        const option = states.firstCandidate[row];
        const arrival = Math.max(states.earliest[step], grid.arrival(ready, this.kernel.tripSeconds(previous, option)));
        if (arrival > states.latest[step]) continue;
        const value = this.kernel.tripCost(previous, option) + least[row * rowLength + arrival];
        if (value >= lowest) continue;
        lowest = value;
        base = row * rowLength;
        slot = arrival;
      }
      if (lowest === Infinity) return lowest;
      if (step === 0) total = lowest;
      while (values[base + slot] > least[base + slot]) slot++;
      const option = this.choices[base + slot] | 0;
      const axis = grid.axisOf[option];
      options[first + step] = option;
      this.startSlots[first + step] = slot === grid.common.slotCount ? axis.slotCount : axis.fromCommon[slot];
      ready = Math.max(states.earliest[step], axis.toCommon[this.endSlot(first + step)]);
      if (slot === grid.common.slotCount) ready = slot;
      ready = Math.min(ready, states.latest[step]);
    }
    return total;
  }
}

type Scratch = "onward" | "ownOnward" | "ownValues" | "ownChoices" | "prices";
