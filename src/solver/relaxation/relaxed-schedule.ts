import type { Problem } from "../kernel/problem.ts";
import type { Timing } from "../kernel/timing.ts";
import { Grid, type Rounding } from "./grid.ts";
import type { Pools } from "./pools.ts";
import { roomFor } from "./router-memory.ts";
import { SlotPrices } from "./slot-prices.ts";

/** Every job's route through pools and slots, overlapping or not, and a multiplier on each slot of each pool. */
export class RelaxedSchedule {
  readonly grid: Grid;
  /**
   * What using a slot costs, at `pool * stride + slot`. It is zero from the pool's `slotCounts` on, and in one last row
   * that stands for all the lanes that are not shared.
   */
  readonly multipliers: Float64Array;
  /** Laid out alike: how many of the pool's lanes are there to be used. */
  readonly capacities: Float64Array;
  readonly stride: number;
  /** The cells before that last row. */
  readonly cellCount: number;
  /** By pool. */
  readonly slotCounts: number[];
  /** By option: where its pool's row begins. */
  readonly rows: Int32Array;
  /** Only with electricity by the hour. */
  readonly prices: SlotPrices | undefined;
  // By operation.
  readonly options: Int32Array;
  /** On its option's axis. */
  readonly startSlots: Int32Array;

  constructor(
    readonly problem: Problem,
    pools: Pools,
    slotSeconds: number,
    rounding: Rounding,
    spareBytes: (stride: number) => number = () => 0,
  ) {
    const { members, poolOf, calendarOf, calendars, freeFrom } = pools;
    const priceRows = calendars.length * (problem.power?.curves.length ?? 0);
    const bytes = (stride: number): number => spareBytes(stride) + roomFor(members.length + 1 + priceRows, stride);
    const grid = new Grid(problem, pools, slotSeconds, rounding, bytes);
    this.grid = grid;
    this.stride = grid.stride;
    this.cellCount = members.length * this.stride;
    this.multipliers = grid.memory.numbers(this.cellCount + this.stride);
    this.capacities = new Float64Array(this.cellCount);
    this.slotCounts = members.map((lanes, pool) => {
      const axis = grid.axes[calendarOf[lanes[0]]];
      for (const lane of lanes.filter((each) => freeFrom[each] < Infinity)) {
        for (let slot = axis.slotAt(freeFrom[lane], 0); slot < axis.slotCount; slot++)
          this.capacities[pool * this.stride + slot]++;
      }
      return axis.slotCount;
    });
    this.rows = problem.optionLane.map((lane) => poolOf[lane] * this.stride);
    this.prices = problem.power && new SlotPrices(problem, problem.power, grid);
    this.options = grid.memory.integers(problem.operationCount);
    this.startSlots = grid.memory.integers(problem.operationCount);
  }

  /** What all capacity is worth at these multipliers, the roofs' included. The routes' costs less this are a bound. */
  get credit(): number {
    const { multipliers, capacities } = this;
    let credit = this.prices?.credit ?? 0;
    for (let cell = 0; cell < capacities.length; cell++) credit += multipliers[cell] * capacities[cell];
    return credit;
  }

  /** Takes the routes from a schedule. */
  adopt({ options, start }: Timing): void {
    this.options.set(options);
    for (let operation = 0; operation < options.length; operation++)
      this.startSlots[operation] = this.grid.axisOf[options[operation]].slotAt(start[operation]);
  }

  /** Overwrites `timing` with the routes. */
  save(timing: Timing): Timing {
    const { options, startSlots, grid } = this;
    timing.options.set(options);
    for (let operation = 0; operation < options.length; operation++) {
      const { opensAt, reachedAt } = grid.axisOf[options[operation]];
      timing.start[operation] = opensAt[startSlots[operation]];
      timing.end[operation] = Math.max(timing.start[operation], reachedAt[this.endSlot(operation)]);
    }
    return timing;
  }

  /** Adds `weight` times the multipliers of another grid over the same horizon, to a table laid out like these. */
  addMultipliers(other: RelaxedSchedule, table: Float64Array, weight: number): void {
    const ratio = this.grid.slotSeconds / other.grid.slotSeconds;
    for (const [pool, [lane]] of this.grid.pools.members.entries()) {
      const theirs = other.grid.pools.poolOf[lane];
      const [row, theirRow, theirCount] = [pool * this.stride, theirs * other.stride, other.slotCounts[theirs]];
      for (let slot = 0; slot < this.slotCounts[pool]; slot++) {
        const [from, to] = [slot * ratio, Math.min(theirCount, (slot + 1) * ratio)];
        for (let at = Math.floor(from); at < to; at++)
          table[row + slot] += weight * other.multipliers[theirRow + at] * (Math.min(to, at + 1) - Math.max(from, at));
      }
    }
  }

  /** What the multipliers put on a shared lane's time between two moments. */
  valueBetween(lane: number, from: number, to: number): number {
    const { pools, slotSeconds } = this.grid;
    const pool = pools.poolOf[lane];
    const [first, last] = [from, to].map((second) =>
      Math.min(this.slotCounts[pool], pools.calendars[pools.calendarOf[lane]].openBetween(0, second) / slotSeconds),
    );
    let value = 0;
    for (let slot = Math.floor(first); slot < last; slot++)
      value += this.multipliers[pool * this.stride + slot] * (Math.min(last, slot + 1) - Math.max(first, slot));
    return value;
  }

  /** On its option's axis. It may lie past `slotCount`. */
  endSlot(operation: number): number {
    return this.startSlots[operation] + this.grid.slots[this.options[operation]];
  }
}
