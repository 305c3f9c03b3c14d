import type {
  ChartJobFragment,
  ChartMachineFragment,
  ChartOperationFragment,
  ChartTripFragment,
} from "../../api/generated/operations.ts";
import { PlanClock } from "../../words/clock.ts";
import type { Schedule } from "../schedule.ts";

/** Heights are in rem, so that the chart grows with the text on a large screen. */
const FACTORY_HEIGHT = 1.75;
const ROOMY_HEIGHT = 2.125;
const DENSE_HEIGHT = 1.5;
const MOST_ROOMY_MACHINES = 20;
/** Of each level of an unlimited machine. Its levels get thinner once they would pass the greatest height. */
const LEVEL_HEIGHT = 1.75;
const GREATEST_HEIGHT = 12;
const ONE_SECOND = 1 / 3600;

export interface Stretch {
  startHour: number;
  endHour: number;
}

interface Placed extends Stretch {
  /** The same in each version of a schedule. */
  id: string;
  job: Job;
  lane: Lane;
  /** Its place in its job. A trip lies half-way between two operations. */
  position: number;
}

export interface Bar extends Placed {
  operation: ChartOperationFragment;
  /** The stretches in which it is worked on: several if it pauses. */
  pieces: Stretch[];
  /** The stretches in which its machine changes over to it, at the last moment. */
  changeover: Stretch[];
}

export interface Trip extends Placed {
  trip: ChartTripFragment;
}

export type Item = Bar | Trip;

export interface Job extends ChartJobFragment {
  steps: Item[];
}

/** A machine's row of operations, or a factory's heading row, which holds the trips that arrive there. */
export interface Lane {
  top: number;
  height: number;
  factory: ChartMachineFragment["factory"];
  machine?: ChartMachineFragment;
  /** By start. */
  items: Item[];
}

export interface Chart {
  schedule: Schedule;
  clock: PlanClock;
  lanes: Lane[];
  height: number;
  /** Of the lanes, in characters. */
  longestName: number;
  jobs: Map<string, Job>;
  items: Map<string, Item>;
}

export function pauses({ startHour, endHour, hours }: ChartOperationFragment): boolean {
  return endHour - startHour > hours + ONE_SECOND;
}

function workedPieces(operation: ChartOperationFragment, closed: Stretch[]): Stretch[] {
  if (!pauses(operation)) return [operation];
  const { startHour, endHour } = operation;
  const gaps = closed.filter((stretch) => stretch.startHour < endHour && stretch.endHour > startHour);
  return [startHour, ...gaps.map((gap) => gap.endHour)]
    .map((start, index) => ({ startHour: start, endHour: gaps[index]?.startHour ?? endHour }))
    .filter((piece) => piece.endHour > piece.startHour);
}

function changeoverPieces({ changeover, startHour }: ChartOperationFragment, closed: Stretch[]): Stretch[] {
  const pieces: Stretch[] = [];
  let [left, endHour] = [changeover?.hours ?? 0, startHour];
  for (
    let index = left > 0 ? closed.findLastIndex((gap) => gap.startHour < startHour) : -1;
    left > ONE_SECOND;
    index--
  ) {
    const hours = Math.min(left, endHour - (closed[index]?.endHour ?? -Infinity));
    if (hours > 0) pieces.push({ startHour: endHour - hours, endHour });
    left -= Math.max(0, hours);
    endHour = closed[index]?.startHour;
  }
  return pieces;
}

const MOST_SINGLE_STOPS = 4;

/** The downtime that is worth marking. A plan without dates writes each night as downtime, and that is only closed time. */
export function stopsOf({ downtime, closedStretches }: ChartMachineFragment): Stretch[] {
  return downtime.length > MOST_SINGLE_STOPS && 2 * downtime.length > closedStretches.length ? [] : downtime;
}

export function barId(job: string, position: number): string {
  return `${position} ${job}`;
}

/** A job with less to spare than this is at risk. */
export const LEAST_SPARE_HOURS = 2;

export function isAtRisk({ late, dueHour, completionHour }: ChartJobFragment): boolean {
  return !late && dueHour !== null && dueHour - completionHour < LEAST_SPARE_HOURS;
}

function heightOf(levels: number, plainHeight: number): number {
  return levels > 1 ? Math.min(GREATEST_HEIGHT, levels * LEVEL_HEIGHT) : plainHeight;
}

export function layOut(schedule: Schedule): Chart {
  const machineHeight = schedule.machines.length > MOST_ROOMY_MACHINES ? DENSE_HEIGHT : ROOMY_HEIGHT;
  const lanes: Lane[] = [];
  const [factoryLanes, machineLanes] = [new Map<string, Lane>(), new Map<string, Lane>()];
  let height = 0;

  function addLane(factory: Lane["factory"], machine?: ChartMachineFragment): Lane {
    const own = machine ? heightOf(machine.stackSize, machineHeight) : FACTORY_HEIGHT;
    const lane: Lane = { top: height, height: own, factory, machine, items: [] };
    lanes.push(lane);
    (machine ? machineLanes : factoryLanes).set((machine ?? factory).name, lane);
    height += lane.height;
    return lane;
  }
  for (const machine of schedule.machines) {
    if (!factoryLanes.has(machine.factory.name)) addLane(machine.factory);
    addLane(machine.factory, machine);
  }

  const jobs = new Map<string, Job>(schedule.jobs.map((job) => [job.name, { ...job, steps: [] }]));
  const items = new Map<string, Item>();
  function place(item: Item): void {
    items.set(item.id, item);
    item.lane.items.push(item);
    item.job.steps.push(item);
  }
  for (const operation of schedule.operations) {
    const [job, lane] = [jobs.get(operation.job.name) as Job, machineLanes.get(operation.machine.name) as Lane];
    const { startHour, endHour } = operation;
    const position = job.steps.length;
    const closed = lane.machine?.closedStretches ?? [];
    const [pieces, changeover] = [workedPieces(operation, closed), changeoverPieces(operation, closed)];
    place({ id: barId(job.name, position), job, lane, position, startHour, endHour, operation, pieces, changeover });
  }
  for (const trip of schedule.trips) {
    const job = jobs.get(trip.job.name) as Job;
    // A job can be delivered to a factory that has no machines.
    const lane = factoryLanes.get(trip.to.name) ?? addLane(trip.to);
    const position = (trip.previousOperation?.position ?? -1) + 0.5;
    const [startHour, endHour] = [trip.departureHour, trip.arrivalHour];
    // A job that was sent away and must come back makes several trips between two operations.
    const earlier = job.steps.filter((step) => step.position === position).length;
    const id = `${position}${"+".repeat(earlier)} ${job.name}`;
    place({ id, job, lane, position, startHour, endHour, trip });
  }

  for (const lane of lanes) lane.items.sort((a, b) => a.startHour - b.startHour);
  for (const job of jobs.values()) job.steps.sort((a, b) => a.position - b.position);
  const longestName = lanes.reduce((most, { machine, factory }) => Math.max(most, (machine ?? factory).name.length), 0);
  return { schedule, clock: new PlanClock(schedule), lanes, height, longestName, jobs, items };
}

/** The strip of its lane that an item is drawn in, in rem. It is the whole lane, unless that stacks its bars. */
export function stripOf(item: Item): Pick<Lane, "top" | "height"> {
  const { top, height, machine } = item.lane;
  const share = height / (machine?.stackSize ?? 1);
  return { top: top + share * ("operation" in item ? item.operation.stackLevel : 0), height: share };
}

/** The lane's item that is nearest to an hour, if any is within `reach` hours. With `y`, only in the strip there. */
export function nearestItem(lane: Lane, hour: number, reach = Infinity, y?: number): Item | undefined {
  let nearest: Item | undefined;
  let least = reach;
  for (const item of lane.items) {
    const { top, height } = stripOf(item);
    if (y !== undefined && (y < top || y > top + height)) continue;
    const distance = Math.max(item.startHour - hour, hour - item.endHour, 0);
    // Trips overlap. Of those under the hour, the next to arrive is meant.
    const isBetter = distance === least ? !nearest || item.endHour < nearest.endHour : distance < least;
    if (isBetter) [nearest, least] = [item, distance];
  }
  return nearest;
}
