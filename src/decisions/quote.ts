import type { Cost, Placement, Schedule } from "../plan/document/schedule.ts";
import type { Fault } from "../plan/faults/fault.ts";
import type { Warning } from "../plan/faults/warning.ts";
import type { JobReport } from "../plan/report/report.ts";
import type { Scenario } from "../plan/scenario/scenario.ts";
import { ThreadPool } from "../threads/pool.ts";
import { type Parcel, parcelOf, sizeOf } from "./threads/parcel.ts";

export const MOST_QUOTED_OPERATIONS = 500;

/** One way to do the new job, with nothing else moved. */
export interface Offer {
  job: JobReport;
  /** The job's own cost, and what it adds to the makespan's and to the other work's electricity. */
  addedCost: Cost;
  addedCarbonKg: number;
}

export interface Quote {
  /** With outsourcing allowed. */
  best: Offer;
  inHouse?: Offer;
  /** Why there is no `inHouse`. Paths start at `job`. */
  inHouseObstacles: Fault[];
  /** About the job. Their paths start there too. */
  warnings: Warning[];
}

export interface QuoteRequest extends Parcel {
  job: string;
}

/** The schedule is there only if the request had none. */
export interface QuoteAnswer {
  quote: Quote;
  schedule?: Schedule;
}

const quoters = new ThreadPool<QuoteRequest, QuoteAnswer>(import.meta.url, "threads/quoter", {
  threads: 2,
  waitingSize: 50_000,
  whenFull: "Too many quotes are waiting. Try again shortly.",
});

/** Keeps a thread ready, so that a quote need not wait for one to start. */
export function warmQuoter(): void {
  quoters.keepWarm();
}

/** Fits a job around a valid schedule, on another thread. Rejects with an InputError whose paths start at `job`. */
export async function quoteJob(
  scenario: Scenario,
  { operations }: { operations: readonly Placement[] },
  job: unknown,
  { signal }: { signal?: AbortSignal } = {},
): Promise<Quote> {
  const request = (): QuoteRequest => ({ ...parcelOf(scenario, operations), job: JSON.stringify(job ?? null) });
  return (await quoters.run(sizeOf(operations), request, signal)).quote;
}

/** The same around the scenario's earlier schedule, as that can still go from now. It also gives that schedule. */
export async function quoteAround(
  scenario: Scenario,
  job: unknown,
  { signal }: { signal?: AbortSignal } = {},
): Promise<Required<QuoteAnswer>> {
  const request = (): QuoteRequest => ({
    scenario: JSON.stringify(scenario),
    operations: "null",
    job: JSON.stringify(job ?? null),
  });
  return (await quoters.run(sizeOf(scenario.previous ?? []), request, signal)) as Required<QuoteAnswer>;
}
