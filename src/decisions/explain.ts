import { availableParallelism } from "node:os";
import type { Scenario } from "../plan/scenario.ts";
import type { Placement } from "../plan/schedule.ts";
import type { Findings } from "./findings.ts";
import { type Parcel, parcelOf, sizeOf } from "./threads/parcel.ts";
import { ThreadPool } from "./threads/pool.ts";

const explainers = new ThreadPool<Parcel, string>("explainer", {
  // With two, a small schedule need not wait for a large one.
  threads: Math.max(2, Math.min(4, availableParallelism() >> 1)),
  waitingSize: 200_000,
  whenFull: "Too many schedules are waiting to be explained. Ask for fewer at once, or try again shortly.",
});

/** Searches, on another thread, for what the other side would cost. */
export async function explain(
  scenario: Scenario,
  { operations }: { operations: readonly Placement[] },
  { signal }: { signal?: AbortSignal } = {},
): Promise<Findings> {
  return JSON.parse(await explainers.run(sizeOf(operations), () => parcelOf(scenario, operations), signal));
}
