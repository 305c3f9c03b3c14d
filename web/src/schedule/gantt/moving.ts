import type { Bar, Chart, Item, Lane } from "./chart.ts";
import type { Move } from "./desk.ts";

const GRID_HOURS = 0.25;
const ONE_SECOND = 1 / 3600;

/** Work that is only assumed to be under way can still be put off. */
export function isMovable(item: Item | undefined): item is Bar {
  return item !== undefined && "operation" in item && !item.operation.reported && !item.operation.finished;
}

export function pickUp({ id, job, operation, startHour }: Bar): Move {
  return { barId: id, job: job.name, operation: operation.name, machine: operation.machine.name, startHour };
}

export function laneOf({ lanes }: Chart, { machine }: Move): Lane | undefined {
  return lanes.find((lane) => lane.machine?.name === machine);
}

/** The starts that a planner most likely means, in order: now, an opening, or hard against other work. */
function edgesFor(chart: Chart, move: Move): number[] {
  const [lane, bar] = [laneOf(chart, move), chart.items.get(move.barId)];
  const others = lane?.items.filter((item) => item !== bar) ?? [];
  const before = bar?.job.steps[bar.job.steps.indexOf(bar) - 1];
  return [
    chart.schedule.nowHour,
    ...(before ? [before.endHour + ("operation" in before ? before.operation.waitHours : 0)] : []),
    ...others.flatMap(({ startHour, endHour }) => [startHour, endHour]),
    ...(lane?.machine?.closedStretches ?? []).map(({ endHour }) => endHour),
  ].sort((one, other) => one - other);
}

/** Quarters of an hour on the wall clock, though hour 0 may lie between two. */
function onGrid({ clock }: Chart, hour: number, round: (steps: number) => number): number {
  const offset = ((clock.origin?.minute ?? 0) / 60 + (clock.origin?.second ?? 0) / 3600) % GRID_HOURS;
  return Math.max(0, round((hour + offset) / GRID_HOURS) * GRID_HOURS - offset);
}

/** To an edge that `isNear` its start, or else to the grid. */
export function snapped(chart: Chart, move: Move, isNear: (hour: number) => boolean): Move {
  const distance = (hour: number): number => Math.abs(hour - move.startHour);
  const [edge] = edgesFor(chart, move)
    .filter(isNear)
    .sort((one, other) => distance(one) - distance(other));
  return { ...move, startHour: edge ?? onGrid(chart, move.startHour, Math.round) };
}

/** By one step of the grid, and over closed time. With `toEdge`, to the next edge. */
export function shifted(chart: Chart, move: Move, direction: 1 | -1, toEdge: boolean): Move {
  const isAhead = (hour: number): boolean => direction * (hour - move.startHour) > ONE_SECOND;
  const edges = toEdge ? edgesFor(chart, move).filter(isAhead) : [];
  const step = (from: number): number =>
    onGrid(chart, from + direction * ONE_SECOND, direction > 0 ? Math.ceil : Math.floor);
  const hour = edges.at(direction > 0 ? 0 : -1) ?? step(move.startHour);
  const closed = laneOf(chart, move)?.machine?.closedStretches.find(
    ({ startHour, endHour }) => startHour <= hour && hour < endHour,
  );
  if (!closed) return { ...move, startHour: hour };
  return { ...move, startHour: direction > 0 ? closed.endHour : step(closed.startHour) };
}

export function onNextMachine(chart: Chart, move: Move, direction: 1 | -1, allowed: Set<string> | undefined): Move {
  const names = chart.schedule.machines
    .map(({ name }) => name)
    .filter((name) => name === move.machine || (allowed?.has(name) ?? true));
  return { ...move, machine: names[names.indexOf(move.machine) + direction] ?? move.machine };
}
