import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { afterEach, expect, test, vi } from "vitest";
import { Reserve } from "../../src/threads/reserve.ts";

let started: Worker[] = [];
const reserveOf = (script = "setInterval(() => {}, 1e6)") =>
  new Reserve(() => started[started.push(new Worker(script, { eval: true })) - 1]);

afterEach(async () => {
  vi.useRealTimers();
  await Promise.all(started.map((worker) => worker.removeAllListeners("exit").terminate()));
  started = [];
});

test("a warm thread is there before it is asked for, outlasts any rest, and is replaced when it is ended", async () => {
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  const reserve = reserveOf();
  reserve.keepWarm(1);
  expect(started).toHaveLength(1);
  vi.advanceTimersByTime(3_600_000);
  expect(reserve.take()).toBe(started[0]);
  await reserve.end(started[0]);
  expect(started).toHaveLength(2);
  expect(reserve.take()).toBe(started[1]);
});

test("threads beyond the warm ones end after their rest", async () => {
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  const reserve = reserveOf();
  reserve.keepWarm(1);
  for (const worker of [reserve.take(), reserve.take()]) await reserve.rest(worker, 0);
  vi.advanceTimersByTime(3_600_000);
  await once(started[0], "exit");
  expect([reserve.take(), started.length]).toEqual([started[1], 2]);
});

test("a thread that cannot even start is not started again and again", async () => {
  reserveOf("throw new Error('Broken')").keepWarm(1);
  started[0].ref();
  await new Promise((resolve) => started[0].on("exit", resolve));
  expect(started).toHaveLength(1);
});
