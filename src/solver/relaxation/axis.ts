import { ALWAYS_OPEN, type Calendar } from "../../plan/time/calendar.ts";
import { subtractStretches } from "../../plan/time/stretch.ts";
import type { RouterMemory } from "./router-memory.ts";

/** The arrays that an axis keeps in its memory. */
export const ROWS_PER_AXIS = 4;

/**
 * One calendar's open time, cut into equal slots. Nights and weekends take no slots, and work that pauses over them
 * takes as many wherever it starts.
 */
export class Axis {
  /** Slot `slotCount` stands for all later time, which is free and never crowded. */
  readonly slotCount: number;
  /** By slot, to twice `slotCount`: when it begins, and when the one before it ends. Closed time lies between the two. */
  readonly opensAt: Float64Array;
  readonly reachedAt: Float64Array;
  /** By slot of the common axis: this axis's slot at that moment. */
  readonly fromCommon: Int32Array;
  /** By slot, to twice `slotCount`: the common axis's slot when this one is reached. */
  readonly toCommon: Int32Array;
  /** When each of the calendar's open stretches begins. The last has no end. */
  readonly stretchOpensAt: Float64Array;
  /** The open seconds before each stretch, and then Infinity. */
  readonly stretchEdges: Float64Array;
  readonly isCommon: boolean;

  /** `offset` is 0 to round down, and 0.5 to round to the nearest. The common axis is open whenever any other is. */
  constructor(
    readonly calendar: Calendar,
    readonly slotSeconds: number,
    horizonSeconds: number,
    private readonly offset: number,
    memory: RouterMemory,
    given?: Axis,
  ) {
    const common = given ?? this;
    this.isCommon = common === this;
    this.slotCount = Math.floor(calendar.openBetween(0, horizonSeconds) / slotSeconds) + 1;
    const open = subtractStretches([{ start: 0, end: Infinity }], calendar.closedStretches(horizonSeconds));
    this.stretchOpensAt = Float64Array.from(open, ({ start }) => start);
    const edges = new Float64Array(open.length + 1);
    for (const [index, { start, end }] of open.entries()) edges[index + 1] = edges[index] + (end - start);
    this.stretchEdges = edges;
    const length = 2 * this.slotCount + 1;
    this.opensAt = memory.numbers(length);
    this.reachedAt = memory.numbers(length);
    for (let slot = 0, index = 0; slot < length; slot++) {
      const second = slot * slotSeconds;
      while (edges[index + 1] <= second) index++;
      const into = second - edges[index];
      this.opensAt[slot] = open[index].start + into;
      this.reachedAt[slot] = into > 0 ? this.opensAt[slot] : (open[index - 1]?.end ?? 0);
    }
    this.fromCommon = memory.integers(common.slotCount + 1);
    this.toCommon = memory.integers(length);
    for (let slot = 0; slot <= common.slotCount; slot++)
      this.fromCommon[slot] = this.isCommon ? slot : this.slotAt(common.opensAt[slot], 0);
    for (let slot = 0; slot < length; slot++)
      this.toCommon[slot] = this.isCommon ? Math.min(slot, this.slotCount) : common.slotAt(this.reachedAt[slot]);
  }

  get isAlwaysOpen(): boolean {
    return this.calendar === ALWAYS_OPEN;
  }

  /** At most `slotCount`. Closed time belongs to the slot that follows it. */
  slotAt(second: number, offset = this.offset): number {
    const open = this.isAlwaysOpen ? second : this.calendar.openBetween(0, second);
    return Math.max(0, Math.min(this.slotCount, Math.floor(open / this.slotSeconds + offset)));
  }
}
