import { sum } from "../../plan/document/amounts.ts";
import type { Problem } from "../kernel/problem.ts";
import { Axis, ROWS_PER_AXIS } from "./axis.ts";
import type { Pools } from "./pools.ts";
import { RouterMemory, roomFor } from "./router-memory.ts";
import { exactTickOf } from "./slot-length.ts";

/**
 * How times are fitted to the slots.
 * - `down`: every real schedule maps to one on the grid that costs no more, which a lower bound needs.
 * - `fluid`: times go to the nearest slot, and work uses exactly its own duration of them. It finds true prices.
 * - `whole`: the same, but work uses whole slots, so that routes can fit together with no overlap.
 */
export type Rounding = "down" | "fluid" | "whole";

/** The arrays in a grid's memory by option, by operation or job, and by axis or trip. There are at most so many of each. */
const MOST_TABLES = { byOption: 24, byOperation: 12, others: 12 };

/** Open time cut into equal slots, on one axis for each calendar. Jobs pass between machines on the common axis. */
export class Grid {
  readonly memory: RouterMemory;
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

  /** `spareBytes` gives the room in `memory` for the tables by slot of the grid's users. */
  constructor(
    problem: Problem,
    readonly pools: Pools,
    readonly slotSeconds: number,
    readonly rounding: Rounding,
    spareBytes: (stride: number) => number,
  ) {
    const { calendars, calendarOf, horizonSeconds, openSeconds } = pools;
    const { optionLane, optionSeconds, optionRelease, optionCount } = problem;
    this.stride = 2 * (Math.floor(openSeconds / slotSeconds) + 3);
    const stretchCounts = calendars.map((calendar) => calendar.closedStretches(horizonSeconds).length + 2);
    this.memory = new RouterMemory(
      spareBytes(this.stride) +
        sum(stretchCounts, (count) => roomFor(ROWS_PER_AXIS, this.stride) + roomFor(2, count)) +
        roomFor(MOST_TABLES.byOption, optionCount) +
        roomFor(MOST_TABLES.byOperation, problem.operationCount + 1) +
        roomFor(MOST_TABLES.others, Math.max(calendars.length, problem.travelCost.length)),
    );
    const axisOn = (index: number, common?: Axis): Axis =>
      new Axis(calendars[index], slotSeconds, horizonSeconds, this.offset, this.memory, common);
    this.common = axisOn(0);
    this.axes = calendars.map((_, index) => (index === 0 ? this.common : axisOn(index, this.common)));
    this.isExact = exactTickOf(problem, horizonSeconds + slotSeconds) % slotSeconds === 0;

    this.axisOf = [];
    this.whole = this.memory.integers(optionCount);
    this.fraction = this.memory.numbers(optionCount);
    this.slots = this.memory.integers(optionCount);
    this.firstSlot = this.memory.integers(optionCount);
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
}
