import { expect, onTestFinished, test } from "vitest";
import { type Ending, storeBatch } from "../../src/runs/batch.ts";
import type { Run } from "../../src/runs/run.ts";
import type { Services } from "../../src/runs/services.ts";
import { freshDatabaseUrl } from "../support/database.ts";
import { toyPlan } from "../support/example-plans.ts";
import { startRelay } from "../support/relay.ts";
import { expectWholeHistory, metric, reread, servicesForTest, startRun, waitForRun, watch } from "../support/runs.ts";
import { waitUntil } from "../support/wait.ts";

const THE_END: Ending = { status: "COMPLETED", stopReason: "TIME_LIMIT" };

/** Takes a run as a worker would, so that the test decides when generations are stored. */
async function holdRun(env: Record<string, string> = {}) {
  const services = await servicesForTest({ GREENSHOP_LEASE_SECONDS: "600", ...env }, { worker: false });
  await startRun(services, {}, toyPlan());
  const run = (await services.queue.claim(() => 1))?.run as Run;
  let number = 0;
  const store = (count: number, ending?: Ending) => {
    const generations = Array.from({ length: count }, () => ({ number: ++number, elapsedSeconds: number }));
    return storeBatch(services.database.pool, run, 600, { generations, elapsedSeconds: number, ending });
  };
  return { services, run, store };
}

const feedReads = (services: Services) => metric(services, "greenshop_feed_reads_total");

test("subscribing before, during or after a run, on any server, gives the same history", async () => {
  const server = await servicesForTest({}, { worker: false });
  const run = await startRun(server, { timeLimitSeconds: 1.5 });
  const before = await watch(server, run);
  const other = await servicesForTest({ DATABASE_URL: server.database.url });
  await waitUntil(() => before.events.length > 0);
  const during = await watch(other, run);

  const history = await before.ended;
  expectWholeHistory(history, "COMPLETED");
  expect(await during.ended).toEqual(history);
  expect(await (await watch(server, run)).ended).toEqual(history);
  expect(await (await watch(server, run, 1)).ended).toEqual(history.slice(1));
  expect(await (await watch(server, run, 1_000_000)).ended).toEqual(history.slice(-1));
});

test("300 subscribers cause no more reads than one", async () => {
  async function readsFor(subscribers: number) {
    const { services, run, store } = await holdRun();
    await store(1);
    const watchers = await Promise.all(Array.from({ length: subscribers }, () => watch(services, run)));
    for (let batch = 1; batch <= 10; batch++) {
      await store(30, batch === 10 ? THE_END : undefined);
      await waitUntil(() => watchers.every(({ events }) => events.length > batch * 30));
    }
    for (const { ended } of watchers) expect((await ended).length).toBe(302);
    return feedReads(services);
  }
  // The notices of the claim and of the first batch may each come before or after the subscribing.
  expect(await readsFor(300)).toBeLessThanOrEqual((await readsFor(1)) + 2);
});

test("a stalled subscriber holds up nobody, and then reads what has left the shared pages", async () => {
  const { services, run, store } = await holdRun();
  const stalled = await services.runs.progress(run.id);
  const quick = await watch(services, run);
  await store(1);
  expect((await stalled.next()).value.generation).toBe(1);
  await store(9999, THE_END);
  expectWholeHistory(await quick.ended, "COMPLETED");

  const readsBefore = await feedReads(services);
  const numbers = [];
  for await (const { generation } of stalled) numbers.push(generation);
  expect(numbers).toEqual([...Array.from({ length: 9999 }, (_, index) => index + 2), 10_000]);
  expect(await feedReads(services)).toBeGreaterThan(readsBefore);
});

test("streams that are dropped while a run is silent end at once and leave nothing", async () => {
  const services = await servicesForTest({}, { worker: false });
  const run = await startRun(services, {}, toyPlan());
  const leaving = new AbortController();
  const aborted = await services.runs.progress(run.id, 0, leaving.signal);
  const returned = await Promise.all(Array.from({ length: 199 }, () => services.runs.progress(run.id)));
  const waits = [aborted, ...returned.slice(1)].map((stream) => stream.next());
  expect(await metric(services, "greenshop_feed_subscribers")).toBe(200);

  leaving.abort();
  await Promise.all(returned.map((stream) => stream.return?.()));
  expect((await Promise.all(waits)).every(({ done }) => done)).toBe(true);
  expect(await metric(services, "greenshop_feed_subscribers")).toBe(0);
  expect(await metric(services, "greenshop_feed_readers")).toBe(0);
});

test.each(["dropListeners", "stallListeners"] as const)("a stream catches up after %s", async (fault) => {
  const url = await freshDatabaseUrl();
  const relay = await startRelay(url);
  onTestFinished(relay.close);
  const { run, store } = await holdRun({ DATABASE_URL: url });
  const behindRelay = await servicesForTest({ DATABASE_URL: relay.url }, { worker: false });
  const { events, ended } = await watch(behindRelay, run);
  await store(3);
  await waitUntil(() => events.length === 3);

  relay[fault]();
  await store(4, THE_END);
  expectWholeHistory(await ended, "COMPLETED");
  expect(events.length).toBe(8);
  expect(await behindRelay.isReady()).toBe(true);
});

test("an attempt that has lost its run can store nothing", async () => {
  const { services, run, store } = await holdRun();
  expect(await store(2)).toBe(true);
  await services.queue.release(run);
  expect(await store(1)).toBe(false);
  const successor = await services.queue.claim(() => 1);

  expect(await store(1, THE_END)).toBe(false);
  expect(await services.queue.release(run)).toBeUndefined();
  expect(await reread(services, run)).toEqual(successor?.run);
  expect(await services.prisma.generation.count()).toBe(2);
});

test("a batch that is sent again, as after a lost answer, is stored once", async () => {
  const { services, run } = await holdRun();
  const generations = [1, 2, 3].map((number) => ({ number, elapsedSeconds: number }));
  for (const count of [2, 3, 2]) {
    await storeBatch(services.database.pool, run, 600, {
      generations: generations.slice(0, count),
      elapsedSeconds: count,
    });
  }
  expect(await reread(services, run)).toMatchObject({ lastGeneration: 3, elapsedSeconds: 3 });
  expect(await services.prisma.generation.count()).toBe(3);
});

test("old histories are pruned only by the setting, and their runs keep the schedule and the last event", async () => {
  const services = await servicesForTest();
  const old = await waitForRun(services, await startRun(services, {}, toyPlan()));
  await services.prisma.run.updateMany({ data: { finishedAt: new Date(Date.now() - 3 * 86_400_000) } });
  const recent = await waitForRun(services, await startRun(services, {}, toyPlan()));
  const DATABASE_URL = services.database.url;
  await (await servicesForTest({ DATABASE_URL }, { worker: false })).close();
  const history = await (await watch(services, old)).ended;
  expectWholeHistory(history, "COMPLETED");

  const pruner = await servicesForTest({ DATABASE_URL, GREENSHOP_KEEP_GENERATIONS_DAYS: "2" }, { worker: false });
  const pruned = await waitForRun(pruner, old, ({ prunedAt }) => prunedAt !== null);
  expect(await (await watch(pruner, old)).ended).toEqual(history.slice(-1));
  expect((await pruner.runs.schedule(pruned))?.cost).toEqual(old.best);
  expect(await pruner.prisma.generation.count()).toBe(recent.lastGeneration);
});
