import { MachineQueueDocument, type MachineQueueQuery, type QueuedWorkFragment } from "../api/generated/operations.ts";
import { accepted, request, withLargestPage } from "../api/request.ts";
import type { Question } from "../day/outlook.ts";
import type { Stretch } from "../schedule/gantt/chart.ts";

/** Work that nobody has reported stays in the queue for this long after its planned end. */
const PATIENT_HOURS = 12;

export interface Queue {
  nowHour: number;
  down?: Stretch;
  /** Reported as started. */
  running: QueuedWorkFragment[];
  waiting: QueuedWorkFragment[];
  /** The latest first. Some of it may be only taken as done. */
  earlier: QueuedWorkFragment[];
}

/** An operator who is an hour behind must still find the next job at the top, though the schedule takes it as done. */
function sortOut(operations: QueuedWorkFragment[], nowHour: number): Pick<Queue, "running" | "waiting" | "earlier"> {
  const lastReported = operations.findLastIndex(({ reported }) => reported);
  const isOver = ({ reported, finished, endHour }: QueuedWorkFragment, index: number): boolean =>
    finished && (reported || index < lastReported || endHour < nowHour - PATIENT_HOURS);
  const open = operations.filter((work, index) => !isOver(work, index));
  return {
    running: open.filter(({ reported }) => reported),
    waiting: open.filter(({ reported }) => !reported),
    earlier: operations.filter(isOver).reverse(),
  };
}

/** Null if there is no such machine. */
export async function readQueue({ input }: Question, machine: string, signal: AbortSignal): Promise<Queue | null> {
  const operations: QueuedWorkFragment[] = [];
  for (let after: string | null = null; ; ) {
    const read = (first: number): Promise<MachineQueueQuery> =>
      request(MachineQueueDocument, { input, machine, first, after }, { signal });
    const { outlook } = await withLargestPage(read);
    const { nowHour = 0, machines } = accepted(outlook).schedule ?? {};
    const found = machines?.nodes[0];
    if (!found) return null;
    operations.push(...found.operations.nodes);
    after = found.operations.pageInfo.endCursor;
    if (found.operations.pageInfo.hasNextPage) continue;
    const down = found.downtime.find(({ startHour, endHour }) => startHour <= nowHour && nowHour < endHour);
    return { nowHour, down, ...sortOut(operations, nowHour) };
  }
}
