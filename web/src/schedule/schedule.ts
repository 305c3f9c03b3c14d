import { keepPreviousData, type UseQueryResult, useQuery } from "@tanstack/react-query";
import {
  type ChartElectricityFragment,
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

export type Meter = ChartElectricityFragment & { factory: string };

export interface Schedule extends ScheduleTotalsFragment {
  machines: ChartMachineFragment[];
  jobs: ChartJobFragment[];
  operations: ChartOperationFragment[];
  trips: ChartTripFragment[];
  /** Of each factory that has electricity by the hour. */
  meters: Meter[];
}

export interface ScheduleSource {
  /** Of a run or a sweep. */
  id: string;
  /** Picks a sweep's segment. */
  tax?: number;
  /** The schedule is read again until it is at least this new. 0 means that there is none yet. */
  version: number;
}

const LISTS = ["machines", "jobs", "operations", "trips"] as const;

type PageRequest = { first: number; isFirst: boolean } & Partial<Record<(typeof LISTS)[number], string>>;

export async function readPages(readPage: (request: PageRequest) => Promise<ChartPageFragment>): Promise<Schedule> {
  const pages: ChartPageFragment[] = [];
  const after: Omit<PageRequest, "first" | "isFirst"> = {};
  for (let hasMore = true; hasMore; ) {
    const page = await withLargestPage((first) => readPage({ first, isFirst: pages.length === 0, ...after }));
    pages.push(page);
    for (const list of LISTS) after[list] = page[list].pageInfo.endCursor ?? after[list];
    hasMore = LISTS.some((list) => page[list].pageInfo.hasNextPage);
  }
  const factories = pages[0].factories?.nodes ?? [];
  return {
    ...pages[0],
    meters: factories.flatMap(({ name, electricity }) => (electricity ? { ...electricity, factory: name } : [])),
    machines: pages.flatMap(({ machines }) => machines.nodes),
    jobs: pages.flatMap(({ jobs }) => jobs.nodes),
    operations: pages.flatMap(({ operations }) => operations.nodes),
    trips: pages.flatMap(({ trips }) => trips.nodes),
  };
}

type Versioned = Schedule & { version: number };

async function readSchedule({ id, tax, version }: ScheduleSource, signal: AbortSignal): Promise<Versioned> {
  // The oldest page counts, so a schedule that was replaced between two pages is read again.
  let oldest = Infinity;
  const schedule = await readPages(async (wanted) => {
    const { node } = await request(ScheduleChartDocument, { id, tax, ...wanted }, { signal });
    const page = node && ("schedule" in node ? node.schedule : "segment" in node && node.segment?.schedule);
    if (!page) throw new Error("The schedule is no longer there.");
    oldest = Math.min(oldest, "version" in node ? node.version : version);
    return page;
  });
  return { ...schedule, version: oldest };
}

export function useSchedule(source: ScheduleSource): UseQueryResult<Versioned> {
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
