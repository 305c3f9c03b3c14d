import type { Problem } from "../kernel/problem.ts";
import { Axis, ROWS_PER_AXIS } from "./axis.ts";
import type { Pools } from "./pools.ts";
import { RowMemory } from "./row-loops.ts";
import { exactTickOf } from "./slot-length.ts";

/**
 * How times are fitted to the slots.
 * - `down`: every real schedule maps to one on the grid that costs no more, which a lower bound needs.
 * - `fluid`: times go to the nearest slot, and work uses exactly its own duration of them. It finds true prices.
 * - `whole`: the same, but work uses whole slots, so that routes can fit together with no overlap.
 */
export type Rounding = "down" | "fluid" | "whole";

/** The most trips and waits of different lengths whose arrivals are kept. */
const MOST_LAGS = 48;

/** Open time cut into equal slots, on one axis for each calendar. Jobs pass between machines on the common axis. */
export class Grid {
  readonly memory: RowMemory;
  readonly axes: Axis[];
  readonly common: Axis;
  /** The cells in a row. Work that starts on the grid may end up to `slotCount` past it. */
  readonly stride: number;
  /** Whether some best schedule starts all its work exactly on the slots. */
  readonly isExact: boolean;
  // By option, on its own axis.
  readonly axisOf: Axis[];
  /** It uses so many whole slots and such a fraction of the next. */
  readonly whole: Int32Array;
  readonly fraction: Float64Array;
  /** The slots from its start until its job can go on. */
  readonly slots: Int32Array;
  readonly firstSlot: Int32Array;
  private readonly arrivals = new Map<number, Int32Array>();
  private readonly spareArrivals: Int32Array;

  /** `spareRows` is the room in `memory` for the grid's users. */
  constructor(
    problem: Problem,
    readonly pools: Pools,
    readonly slotSeconds: number,
    readonly rounding: Rounding,
    spareRows: number,
  ) {
    const { calendars, calendarOf, horizonSeconds, openSeconds } = pools;
    const { optionLane, optionSeconds, optionRelease, optionCount } = problem;
    this.stride = 2 * (Math.floor(openSeconds / slotSeconds) + 3);
    this.memory = new RowMemory(spareRows + ROWS_PER_AXIS * calendars.length + MOST_LAGS + 1, this.stride);
    const axisOn = (index: number, common?: Axis): Axis =>
      new Axis(calendars[index], slotSeconds, horizonSeconds, this.offset, this.memory, common);
    this.common = axisOn(0);
    this.axes = calendars.map((_, index) => (index === 0 ? this.common : axisOn(index, this.common)));
    this.isExact = exactTickOf(problem, horizonSeconds + slotSeconds) % slotSeconds === 0;
    this.spareArrivals = this.memory.slots(this.stride);

    this.axisOf = [];
    this.whole = new Int32Array(optionCount);
    this.fraction = new Float64Array(optionCount);
    this.slots = new Int32Array(optionCount);
    this.firstSlot = new Int32Array(optionCount);
    for (let option = 0; option < optionCount; option++) {
      const axis = this.axes[calendarOf[optionLane[option]]];
      const exact = Math.min(axis.slotCount, optionSeconds[option] / slotSeconds);
      const used = rounding === "whole" && exact >= 0.5 ? Math.round(exact) : exact;
      this.axisOf.push(axis);
      this.whole[option] = Math.floor(used);
      this.fraction[option] = used % 1;
      this.slots[option] = rounding === "down" || exact === 0 ? Math.floor(exact) : Math.max(1, Math.round(exact));
      this.firstSlot[option] = axis.slotAt(optionRelease[option]);
    }
  }

  /** What is added to a time in slots before it is rounded down. */
  get offset(): number {
    return this.rounding === "down" ? 0 : 0.5;
  }

  /** The common slot in which a job arrives that leaves when `slot` is reached, and takes `lag` seconds. */
  arrival(slot: number, lag: number): number {
    return lag === 0 ? slot : Math.max(slot, this.common.slotAt(this.common.reachedAt[slot] + lag));
  }

  /** A table of `arrival`, good from `from` to `to` until the next call. */
  arrivalsAfter(lag: number, from: number, to: number): Int32Array {
    const known = this.arrivals.get(lag);
    if (known) return known;
    const isKept = this.arrivals.size < MOST_LAGS;
    const table = isKept ? this.memory.slots(this.stride) : this.spareArrivals;
    for (let slot = isKept ? 0 : from; slot <= (isKept ? this.common.slotCount : to); slot++)
      table[slot] = this.arrival(slot, lag);
    if (isKept) this.arrivals.set(lag, table);
    return table;
  }
}
