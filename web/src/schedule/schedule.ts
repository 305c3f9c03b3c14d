import { keepPreviousData, type UseQueryResult, useQuery } from "@tanstack/react-query";
import {
  type ChartJobFragment,
  type ChartMachineFragment,
  type ChartOperationFragment,
  type ChartPageFragment,
  type ChartTripFragment,
  ScheduleChartDocument,
  type ScheduleTotalsFragment,
} from "../api/generated/operations.ts";
import { pollWhile } from "../api/queries.ts";
import { request, withLargestPage } from "../api/request.ts";

/** The pause between two readings of a schedule that is still improving. */
const REFRESH_MS = 700;

export interface Schedule extends ScheduleTotalsFragment {
  version: number;
  machines: ChartMachineFragment[];
  jobs: ChartJobFragment[];
  operations: ChartOperationFragment[];
  trips: ChartTripFragment[];
}

export interface ScheduleSource {
  /** Of a run or a sweep. */
  id: string;
  /** Picks a sweep's segment. */
  tax?: number;
  /** The schedule is read again until it is at least this new. 0 means that there is none yet. */
  version: number;
}

async function readSchedule({ id, tax, version }: ScheduleSource, signal: AbortSignal): Promise<Schedule> {
  const pages: ChartPageFragment[] = [];
  const after: Partial<Record<"machines" | "jobs" | "operations" | "trips", string>> = {};
  // The oldest page counts, so a schedule that was replaced between two pages is read again.
  let oldest = Infinity;
  for (let hasMore = true; hasMore; ) {
    const { node } = await withLargestPage((first) =>
      request(ScheduleChartDocument, { id, tax, first, ...after }, { signal }),
    );
    const page = node && ("schedule" in node ? node.schedule : "segment" in node && node.segment?.schedule);
    if (!page) throw new Error("The schedule is no longer there.");
    oldest = Math.min(oldest, "version" in node ? node.version : version);
    pages.push(page);
    hasMore = false;
    for (const list of ["machines", "jobs", "operations", "trips"] as const) {
      after[list] = page[list].pageInfo.endCursor ?? after[list];
      hasMore ||= page[list].pageInfo.hasNextPage;
    }
  }
  return {
    ...pages[0],
    version: oldest,
    machines: pages.flatMap(({ machines }) => machines.nodes),
    jobs: pages.flatMap(({ jobs }) => jobs.nodes),
    operations: pages.flatMap(({ operations }) => operations.nodes),
    trips: pages.flatMap(({ trips }) => trips.nodes),
  };
}

export function useSchedule(source: ScheduleSource): UseQueryResult<Schedule> {
  return useQuery({
    queryKey: ["schedule", source.id, source.tax],
    queryFn: ({ signal }) => readSchedule(source, signal),
    enabled: source.version > 0,
    staleTime: ({ state }) => ((state.data?.version ?? 0) < source.version ? 0 : Infinity),
    refetchInterval: ({ state }) => pollWhile((state.data?.version ?? 0) < source.version, state.error, REFRESH_MS),
    // The chart keeps its zoom, and stays full screen, while the next schedule is on its way.
    placeholderData: keepPreviousData,
    // Comparing thousands of operations with the last ones would cost more than it saves.
    structuralSharing: false,
    gcTime: 30_000,
  });
}
