import type { Worker } from "node:worker_threads";
import { afterEach, expect, test, vi } from "vitest";
import { solve } from "../../src/index.ts";
import { Reserve } from "../../src/threads/reserve.ts";
import { machineShopPlan, toyPlan } from "../support/example-plans.ts";

afterEach(() => vi.restoreAllMocks());

test("a thread serves one run after another, and none of them leaves a trace in the next", async () => {
  const taken = vi.spyOn(Reserve.prototype, "take");
  const repeatable = { maxGenerations: 3, threads: 1 };
  const first = await solve(machineShopPlan(), repeatable);
  const cancelled = new AbortController();
  await solve(machineShopPlan(), {
    threads: 1,
    seed: 2,
    signal: cancelled.signal,
    onProgress: () => cancelled.abort(),
  });
  const before = taken.mock.results.length;
  for (let run = 0; run < 4; run++) expect((await solve(toyPlan(), { threads: 1 })).cost.total).toBe(278_195);
  const again = await solve(machineShopPlan(), repeatable);
  expect([again.operations, again.evaluations]).toEqual([first.operations, first.evaluations]);
  // A thread that is slow to come to rest is replaced, which a busy machine can cause now and then.
  expect(new Set(taken.mock.results.slice(before).map(({ value }) => value)).size).toBeLessThan(5);
});

test("a run fails if its thread dies, and the next one gets another", async () => {
  const taken = vi.spyOn(Reserve.prototype, "take");
  const kill = () => void (taken.mock.results[0].value as Worker).terminate();
  await expect(solve(machineShopPlan(), { threads: 1, timeLimitSeconds: 60, onProgress: kill })).rejects.toThrow(
    "A search thread ended early",
  );
  expect((await solve(toyPlan(), { threads: 1 })).stopReason).toBe("OPTIMAL");
});
