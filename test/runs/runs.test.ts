import { randomUUID } from "node:crypto";
import { describe, expect, test } from "vitest";
import { priceSchedule } from "../../src/plan/referee/price.ts";
import { bestOf, whatIfsOf } from "../../src/runs/run.ts";
import { startWorker } from "../../src/runs/worker.ts";
import { createPlan } from "../../src/store/plans/create.ts";
import { freshDatabaseUrl, query } from "../support/database.ts";
import { machineShopPlan, toyPlan } from "../support/example-plans.ts";
import {
  ENDLESS,
  expectWholeHistory,
  faultsOf,
  hardPlan,
  metric,
  reread,
  servicesForTest,
  startRun,
  waitForRun,
  watch,
} from "../support/runs.ts";
import { waitUntil } from "../support/wait.ts";

const NO_WORKER = [{}, { worker: false }] as const;

describe("asking for a run", () => {
  test("it waits as QUEUED, and solves the plan as it was, though that is edited and deleted", async () => {
    const services = await servicesForTest(...NO_WORKER);
    const run = await startRun(services, {}, toyPlan());
    expect(run.status).toBe("QUEUED");
    await services.prisma.plan.updateMany({ data: { carbonTaxPerTonne: 0 } });
    await services.prisma.plan.deleteMany();

    const worker = startWorker(services);
    const ended = await waitForRun(services, run);
    await worker.stop();
    expect(ended).toMatchObject({ status: "COMPLETED", planId: null, planName: "toy", attempts: 1 });
    const schedule = await services.runs.schedule(ended);
    expect(Number(schedule?.cost.carbon) / Number(schedule?.carbonKg)).toBeCloseTo(65);
    const findings = await services.runs.explanations.findings(await services.runs.startingPoint(run.id, []));
    expect(findings.obstacles).toBe(".........");
  });

  test("concurrent requests on two servers with one key make one run and one job", async () => {
    const first = await servicesForTest(...NO_WORKER);
    const second = await servicesForTest({ DATABASE_URL: first.database.url }, { worker: false });
    const planId = (await createPlan(first, toyPlan())).planId;
    const runs = await Promise.all(
      Array.from({ length: 24 }, (_, index) =>
        index % 2
          ? first.runs.solve({ planId, idempotencyKey: "order 7", settings: { seed: 2, maxGenerations: 5 } })
          : second.runs.solve({ planId, idempotencyKey: "order 7", settings: { maxGenerations: 5, seed: 2 } }),
      ),
    );
    expect(new Set(runs.map(({ id }) => id)).size).toBe(1);
    expect(await query(first.database.url, "SELECT data FROM pgboss.job")).toEqual([{ data: { runId: runs[0].id } }]);
  });

  test("a retry gets its run after the plan is gone, and another request cannot have its key", async () => {
    const { runs, prisma } = await servicesForTest(...NO_WORKER);
    const request = {
      planId: (await createPlan({ prisma }, toyPlan())).planId,
      settings: {},
      idempotencyKey: "__proto__",
    };
    const { id } = await runs.solve(request);
    expect(await faultsOf(runs.solve({ ...request, settings: { seed: 9 } }))).toEqual(["CONFLICT idempotencyKey"]);
    await prisma.plan.deleteMany();
    expect((await runs.solve(request)).id).toBe(id);
  });

  test("all that is wrong with it is said at once, and nothing is stored", async () => {
    const { runs, prisma } = await servicesForTest({ GREENSHOP_MAX_TIME_LIMIT_SECONDS: "60" }, { worker: false });
    const planId = (await createPlan({ prisma }, toyPlan())).planId;
    const settings = { timeLimitSeconds: 61, maxGenerations: 0 };
    const own = ["INVALID_VALUE idempotencyKey", "LIMIT_EXCEEDED timeLimitSeconds", "INVALID_VALUE maxGenerations"];
    expect(await faultsOf(runs.solve({ planId, settings, idempotencyKey: "a\0" }))).toEqual(own);
    expect(
      await faultsOf(runs.solve({ planId, settings, idempotencyKey: "", whatIfs: { excludedMachines: ["M9"] } })),
    ).toEqual(["UNKNOWN_NAME excludedMachines.0", ...own]);
    for (const unknown of ["toy", randomUUID()]) {
      expect(await faultsOf(runs.solve({ planId: unknown, settings: {} }))).toEqual(["NOT_FOUND planId"]);
      const startFrom = { runId: unknown };
      expect(await faultsOf(runs.solve({ planId, settings: {}, startFrom }))).toEqual(["NOT_FOUND startFrom.runId"]);
    }
    expect(await prisma.run.count()).toBe(0);
  });

  test("the queue's limit holds against concurrent requests, and cancelling makes room", async () => {
    const { runs, prisma } = await servicesForTest({ GREENSHOP_MAX_QUEUED_RUNS: "3" }, { worker: false });
    const request = { planId: (await createPlan({ prisma }, toyPlan())).planId, settings: {} };
    const faults = await Promise.all(Array.from({ length: 8 }, () => faultsOf(runs.solve(request))));
    expect(faults.flat()).toEqual(Array(5).fill("LIMIT_EXCEEDED"));
    await runs.cancel((await prisma.run.findFirstOrThrow()).id);
    expect(await faultsOf(runs.solve(request))).toEqual([]);
  });

  test("a re-plan keeps what has started, and outlives the run it started from", async () => {
    const services = await servicesForTest();
    const first = await waitForRun(services, await startRun(services, {}, toyPlan()));
    const started = (await services.runs.schedule(first))?.operations.filter(({ startHour }) => startHour < 5) ?? [];
    const second = await services.runs.solve({
      planId: first.planId as string,
      settings: { maxGenerations: 3 },
      whatIfs: { carbonTaxPerTonne: 300_000 },
      startFrom: { runId: first.id, nowHour: 5 },
    });
    expect([second.startedFromId, whatIfsOf(second)]).toEqual([first.id, { carbonTaxPerTonne: 300_000, nowHour: 5 }]);
    await services.runs.delete(first.id);
    const schedule = await services.runs.schedule(await waitForRun(services, second));
    expect(started.length).toBeGreaterThan(0);
    expect(schedule?.operations).toEqual(expect.arrayContaining(started));
  });

  test("times are right on a Postgres whose own time zone is not UTC", async () => {
    const url = await freshDatabaseUrl();
    await query(url, `ALTER DATABASE ${new URL(url).pathname.slice(1)} SET TimeZone = 'Asia/Tokyo'`);
    const services = await servicesForTest({ DATABASE_URL: url }, { worker: false });
    const { createdAt, finishedAt } = await services.runs.cancel((await startRun(services, {}, toyPlan())).id);
    for (const time of [createdAt, finishedAt]) expect(Math.abs(Number(time) - Date.now())).toBeLessThan(3_600_000);
  });
});

describe("a worker", () => {
  test("takes no more runs than it has threads for, in the order they came", async () => {
    const services = await servicesForTest({ GREENSHOP_WORKER_THREADS: "2" });
    const runs = [];
    for (const threads of [1, 2, 1]) runs.push(await startRun(services, { ...ENDLESS, threads }));
    for (const [turn, run] of runs.entries()) {
      await waitForRun(services, run, ({ lastGeneration }) => lastGeneration > 0);
      const waiting = await services.prisma.run.findMany({ where: { status: "QUEUED" }, orderBy: { id: "asc" } });
      expect(waiting.map(({ id }) => id)).toEqual(runs.slice(turn + 1).map(({ id }) => id));
      expect(await metric(services, "greenshop_worker_busy_threads")).toBe([1, 2, 1][turn]);
      await services.runs.cancel(run.id);
    }
  });

  test("ends a run without a time limit at the server's own", async () => {
    const services = await servicesForTest({ GREENSHOP_MAX_TIME_LIMIT_SECONDS: "2" });
    const run = await waitForRun(services, await startRun(services, { maxGenerations: 100_000 }));
    // On a very slow machine there may be no schedule yet.
    if (run.status === "FAILED") expect(run.failureReason).toMatch(/time that the server allows/);
    else expect(run).toMatchObject({ status: "COMPLETED", stopReason: "TIME_LIMIT" });
  });

  test("fails a run whose search keeps throwing, and shows no internals", async () => {
    const services = await servicesForTest({ GREENSHOP_LOG_LEVEL: "silent" }, { worker: false });
    const run = await startRun(services, {}, toyPlan());
    await services.prisma.runScenario.updateMany({ data: { scenario: { plan: null } } });
    const worker = startWorker(services);
    const events = await (await watch(services, run)).ended;
    await worker.stop();
    expect(events).toMatchObject([{ status: "FAILED", generation: 0 }]);
    expect((await reread(services, run)).failureReason).toBe(
      "The run crashed 3 times. The last time, the search failed with an error that is in the worker's log.",
    );
  });

  test("that takes over a run searches only the generations that are left", async () => {
    const services = await servicesForTest(...NO_WORKER);
    const run = await startRun(services, { maxGenerations: 100_000 });
    const { ended } = await watch(services, run);
    const first = startWorker(services);
    await waitForRun(services, run, ({ lastGeneration }) => lastGeneration > 0);
    await first.stop();
    const { status, crashes, lastGeneration } = await reread(services, run);
    expect([status, crashes]).toEqual(["QUEUED", 0]);

    await services.prisma.run.updateMany({ data: { settings: { maxGenerations: lastGeneration + 2 } } });
    const second = startWorker(services);
    expectWholeHistory(await ended, "COMPLETED");
    await second.stop();
    const expected = { lastGeneration: lastGeneration + 2, stopReason: "GENERATION_LIMIT", attempts: 2 };
    expect(await reread(services, run)).toMatchObject(expected);
  });

  test("that takes over a capped run keeps the cap, however little of the search is left", async () => {
    const services = await servicesForTest(...NO_WORKER);
    const { planId } = await createPlan(services, machineShopPlan());
    const run = await services.runs.solve({ planId, settings: ENDLESS, whatIfs: { carbonCapKg: 2200 } });
    const first = startWorker(services);
    await waitForRun(services, run, ({ lastGeneration }) => lastGeneration > 0);
    await first.stop();
    const before = await reread(services, run);
    expect(before.status).toBe("QUEUED");

    await services.prisma.run.updateMany({ data: { settings: { maxGenerations: before.lastGeneration + 1 } } });
    const second = startWorker(services);
    const ended = await waitForRun(services, run);
    await second.stop();
    expect(ended).toMatchObject({ status: "COMPLETED", attempts: 2 });
    const schedule = await services.runs.schedule(ended);
    expect(schedule.carbonKg).toBeLessThanOrEqual(2200);
    expect(schedule.cost.total).toBeLessThanOrEqual(bestOf(before).total);
  });

  test("that takes over a sweep goes on from its stored curve", async () => {
    const services = await servicesForTest(...NO_WORKER);
    const settings = { fromTaxPerTonne: 0, toTaxPerTonne: 5000, timeLimitSeconds: 3 };
    const run = await services.runs.sweep({ planId: (await createPlan(services, hardPlan())).planId, settings });
    const { ended } = await watch(services, run);
    const first = startWorker(services);
    await waitForRun(services, run, ({ lastGeneration }) => lastGeneration > 0);
    await first.stop();
    const [before] = await services.runs.segments(await reread(services, run));

    const second = startWorker(services);
    expectWholeHistory(await ended, "COMPLETED");
    await second.stop();
    const after = await services.runs.segments(await reread(services, run));
    expect([after[0].fromTaxPerTonne, after.at(-1)?.toTaxPerTonne]).toEqual([0, 5000]);
    expect(after[0].costWithoutTax).toBeLessThanOrEqual(before.costWithoutTax);
  });

  test("that takes over a run with no time left ends it with the stored schedule", async () => {
    const services = await servicesForTest(...NO_WORKER);
    const run = await startRun(services, ENDLESS);
    const first = startWorker(services);
    await waitForRun(services, run, ({ lastGeneration }) => lastGeneration > 0);
    await first.stop();
    const { best, lastGeneration } = await services.prisma.run.update({
      where: { id: run.id },
      data: { elapsedSeconds: 600 },
    });
    const second = startWorker(services);
    const ended = await waitForRun(services, run);
    await second.stop();
    expect(ended).toMatchObject({ status: "COMPLETED", stopReason: "TIME_LIMIT", best, lastGeneration });
  });
});

describe("cancelling and deleting", () => {
  test("a cancelled run keeps the valid schedule of its last generation, and frees its threads", async () => {
    const services = await servicesForTest();
    const run = await startRun(services, ENDLESS);
    const { ended } = await watch(services, run);
    const live = await waitForRun(services, run, ({ lastGeneration }) => lastGeneration > 1);
    expect((await services.runs.schedule(live))?.cost.total).toBeLessThanOrEqual(bestOf(live)?.total ?? 0);

    const cancelled = await services.runs.cancel(run.id);
    expect(cancelled).toMatchObject({ status: "CANCELLED", stopReason: "CANCELLED" });
    const events = await ended;
    expectWholeHistory(events, "CANCELLED");
    const { faults, schedule } = priceSchedule(hardPlan(), (await services.runs.schedule(cancelled))?.operations ?? []);
    expect([faults, schedule?.cost.total]).toEqual([[], expect.closeTo(events.at(-2)?.best?.total ?? 0, 2)]);

    await waitUntil(async () => (await metric(services, "greenshop_worker_busy_threads")) === 0);
    expect(await services.runs.cancel(run.id)).toEqual(cancelled);
  });

  test("a waiting run that is cancelled never starts, and one that has ended stays as it is", async () => {
    const services = await servicesForTest(...NO_WORKER);
    const cancelled = await services.runs.cancel((await startRun(services, ENDLESS)).id);
    const worker = startWorker(services);
    const completed = await waitForRun(services, await startRun(services, {}, toyPlan()));
    await worker.stop();
    expect(await reread(services, cancelled)).toMatchObject({ status: "CANCELLED", attempts: 0, startedAt: null });
    expect(await services.runs.cancel(completed.id)).toEqual(completed);
  });

  test("deleting a live run stops it, ends its streams and leaves no rows", async () => {
    const services = await servicesForTest();
    const run = await startRun(services, ENDLESS);
    const { events, ended } = await watch(services, run);
    const faults = faultsOf(ended);
    await waitUntil(() => events.length > 0);
    await services.runs.delete(run.id);
    expect(await faults).toEqual(["NOT_FOUND runId"]);
    await waitUntil(async () => (await metric(services, "greenshop_worker_busy_threads")) === 0);
    const { generation, runSchedule, runScenario } = services.prisma;
    expect(await Promise.all([generation.count(), runSchedule.count(), runScenario.count()])).toEqual([0, 0, 0]);
    for (const id of [run.id, "nonsense"]) {
      expect(await faultsOf(services.runs.delete(id))).toEqual(["NOT_FOUND runId"]);
      expect(await faultsOf(services.runs.cancel(id))).toEqual(["NOT_FOUND runId"]);
      expect(await faultsOf(services.runs.progress(id))).toEqual(["NOT_FOUND runId"]);
    }
  });
});
