import type { ChartMachineFragment } from "../../api/generated/operations.ts";
import { type Stretch, stopsOf } from "./chart.ts";

/** What is left of a fold, in hours. A subcontractor's work within it can still be seen and pointed at. */
const FOLDED_HOURS = 0.75;
const SHORTEST_FOLD_HOURS = 3;
/** A machine that is closed for less of the time, such as a furnace, does not keep the shop's hours. */
const LEAST_CLOSED_SHARE = 0.15;

function overlapOf(one: Stretch[], other: Stretch[]): Stretch[] {
  const both: Stretch[] = [];
  for (let [here, there] = [0, 0]; here < one.length && there < other.length; ) {
    const startHour = Math.max(one[here].startHour, other[there].startHour);
    const endHour = Math.min(one[here].endHour, other[there].endHour);
    if (endHour > startHour) both.push({ startHour, endHour });
    if (one[here].endHour < other[there].endHour) here++;
    else there++;
  }
  return both;
}

function lengthOf(stretches: Stretch[]): number {
  return stretches.reduce((sum, { startHour, endHour }) => sum + endHour - startHour, 0);
}

/** The nights, weekends and holidays of the in-house machines, if at least half of them have such. A breakdown is not one. */
export function closedTime(machines: ChartMachineFragment[], makespanHours: number): Stretch[] {
  const own = machines.filter(({ factory }) => factory.kind === "IN_HOUSE");
  const calendars = own
    .filter((machine) => {
      const stopped = overlapOf(machine.closedStretches, stopsOf(machine));
      return lengthOf(machine.closedStretches) - lengthOf(stopped) > LEAST_CLOSED_SHARE * makespanHours;
    })
    .map(({ closedStretches }) => closedStretches);
  if (calendars.length === 0 || 2 * calendars.length < own.length) return [];
  return calendars.reduce(overlapOf).filter((stretch) => lengthOf([stretch]) >= SHORTEST_FOLD_HOURS);
}

/** Places hours along the chart. Without folds, an hour's position is that hour. */
export class Timeline {
  /** The start and the end of each fold in turn, as hours and as positions. */
  private readonly hours: number[] = [];
  private readonly positions: number[] = [];

  constructor(readonly folds: Stretch[] = []) {
    let saved = 0;
    for (const { startHour, endHour } of folds) {
      this.hours.push(startHour, endHour);
      this.positions.push(startHour - saved, startHour - saved + FOLDED_HOURS);
      saved += endHour - startHour - FOLDED_HOURS;
    }
  }

  at(hour: number): number {
    return translate(hour, this.hours, this.positions);
  }

  hourAt(position: number): number {
    return translate(position, this.positions, this.hours);
  }

  /** The fold that an hour lies within. Its two ends are outside it. */
  foldOf(hour: number): Stretch | undefined {
    const passed = countUpTo(hour, this.hours);
    return passed % 2 === 1 && hour > this.hours[passed - 1] ? this.folds[(passed - 1) / 2] : undefined;
  }
}

function countUpTo(value: number, rising: number[]): number {
  let [low, high] = [0, rising.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (rising[middle] <= value) low = middle + 1;
    else high = middle;
  }
  return low;
}

function translate(value: number, from: number[], to: number[]): number {
  const last = countUpTo(value, from) - 1;
  if (last < 0) return value;
  const slope = last % 2 === 0 ? (to[last + 1] - to[last]) / (from[last + 1] - from[last]) : 1;
  return to[last] + (value - from[last]) * slope;
}
