import { type Chart, type Item, nearestItem } from "./chart.ts";
import type { Move, Mover } from "./desk.ts";
import { onNextMachine, shifted } from "./moving.ts";

function inNextLane({ lanes }: Chart, from: Item, direction: 1 | -1): Item | undefined {
  const busy = lanes.filter(({ items }) => items.length > 0);
  const lane = busy[busy.indexOf(from.lane) + direction];
  return lane && nearestItem(lane, (from.startHour + from.endHour) / 2);
}

function beside(list: Item[], item: Item, direction: 1 | -1): Item | undefined {
  return list[list.indexOf(item) + direction];
}

/** Where each key takes the cursor. Undefined leaves it where it is. */
export const CURSOR_KEYS = new Map<string, (from: Item, chart: Chart) => Item | undefined>([
  ["ArrowRight", (from) => beside(from.lane.items, from, 1)],
  ["ArrowLeft", (from) => beside(from.lane.items, from, -1)],
  ["ArrowDown", (from, chart) => inNextLane(chart, from, 1)],
  ["ArrowUp", (from, chart) => inNextLane(chart, from, -1)],
  ["Home", (from) => from.lane.items[0]],
  ["End", (from) => from.lane.items.at(-1)],
  ["n", (from) => beside(from.job.steps, from, 1)],
  ["p", (from) => beside(from.job.steps, from, -1)],
]);

/** Where each key takes an operation that has been picked up. */
export const CARRIES = new Map<string, (chart: Chart, move: Move, mover: Mover, isShifted: boolean) => Move>([
  ["ArrowRight", (chart, move, _, toEdge) => shifted(chart, move, 1, toEdge)],
  ["ArrowLeft", (chart, move, _, toEdge) => shifted(chart, move, -1, toEdge)],
  ["ArrowDown", (chart, move, { machines }) => onNextMachine(chart, move, 1, machines)],
  ["ArrowUp", (chart, move, { machines }) => onNextMachine(chart, move, -1, machines)],
]);
