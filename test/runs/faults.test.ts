import { afterEach, expect, test } from "vitest";
import type { Run } from "../../src/runs/run.ts";
import { withCluster } from "../../src/store/embedded/cluster.ts";
import { migrate } from "../../src/store/migrations.ts";
import { freshDatabaseUrl, freshDataDir } from "../support/database.ts";
import { killProcesses, metricIn, post, startServerProcess, startWorkerProcess } from "../support/processes.ts";
import { ENDLESS, expectWholeHistory, reread, servicesForTest, startRun, waitForRun, watch } from "../support/runs.ts";
import { waitUntil } from "../support/wait.ts";

afterEach(killProcesses);

/** An endless run, watched from a server without a worker. */
async function watchedRun(overrides: Record<string, string> = {}) {
  const env = {
    DATABASE_URL: overrides.DATABASE_URL ?? (await freshDatabaseUrl()),
    GREENSHOP_WORKER_THREADS: "1",
    GREENSHOP_LEASE_SECONDS: "2",
    ...overrides,
  };
  const services = await servicesForTest(env, { worker: false });
  const run = await startRun(services, ENDLESS);
  const { events, ended } = await watch(services, run);
  return {
    env,
    services,
    run,
    events,
    ended,
    /** Waits until a generation comes after those that are stored now. */
    async goesOn() {
      const before = (await reread(services, run)).lastGeneration;
      await waitUntil(() => events.length > before, "another generation");
      return reread(services, run);
    },
    async expectWholeRun() {
      await services.runs.cancel(run.id);
      expectWholeHistory(await ended, "CANCELLED");
    },
  };
}

const isQueued = ({ status }: Run) => status === "QUEUED";

test("after kill -9 of a worker, another carries on from its best schedule with the time left", async () => {
  const { env, services, run, ended, goesOn } = await watchedRun();
  const first = await startWorkerProcess(env);
  await goesOn();
  await goesOn();
  await first.stop("SIGKILL");
  const { lastGeneration } = await waitForRun(services, run, isQueued);

  // As if it had died a second before its end.
  await services.prisma.run.updateMany({ data: { elapsedSeconds: 599 } });
  await startWorkerProcess(env);
  expectWholeHistory(await ended, "COMPLETED");
  const end = await reread(services, run);
  expect(end).toMatchObject({ stopReason: "TIME_LIMIT", best: (await services.runs.schedule(end))?.cost });
  expect(end.lastGeneration).toBeGreaterThan(lastGeneration);
});

test("after kill -9 of a server, its next start adopts the embedded Postgres and carries the run on", async () => {
  const dataDir = await freshDataDir();
  const DATABASE_URL = await withCluster(dataDir, (cluster) => cluster.start());
  await migrate(DATABASE_URL);
  const { env, goesOn, expectWholeRun } = await watchedRun({ DATABASE_URL });
  const start = () => startServerProcess(["--data-dir", dataDir], { ...env, DATABASE_URL: "" });
  const first = await start();
  await goesOn();
  await first.stop("SIGKILL");

  await start();
  await waitUntil(async () => (await goesOn()).attempts > 1);
  await expectWholeRun();
});

test("a worker that was paused and comes back cannot overwrite its successor", async () => {
  const { env, services, run, goesOn, expectWholeRun } = await watchedRun();
  const sleeper = await startWorkerProcess(env);
  await goesOn();
  sleeper.signal("SIGSTOP");
  await startWorkerProcess({ ...env, GREENSHOP_LEASE_SECONDS: "60" });
  const { attempts } = await waitForRun(services, run, (now) => now.attempts > 1);
  await goesOn();

  sleeper.signal("SIGCONT");
  await sleeper.logged("Run stopped");
  expect(await goesOn()).toMatchObject({ status: "RUNNING", attempts });
  await expectWholeRun();
});

test("a run whose workers keep dying ends as FAILED, with a reason and its best schedule", async () => {
  const { env, services, run, ended, goesOn } = await watchedRun({ GREENSHOP_CRASH_LIMIT: "2" });
  for (const crashes of [1, 2]) {
    const worker = await startWorkerProcess(env);
    await goesOn();
    await worker.stop("SIGKILL");
    await waitForRun(services, run, (now) => now.crashes >= crashes);
  }
  expectWholeHistory(await ended, "FAILED");
  const failed = await reread(services, run);
  expect(failed.failureReason).toBe("The run crashed 2 times. The last time, its worker stopped answering.");
  expect((await services.runs.schedule(failed))?.cost).toEqual(failed.best);
});

test("SIGTERM hands a run back without waiting for its lease, ahead of runs that have not started", async () => {
  const { env, services, run, goesOn, expectWholeRun } = await watchedRun({ GREENSHOP_LEASE_SECONDS: "3600" });
  const first = await startWorkerProcess(env);
  await goesOn();
  const later = await startRun(services, ENDLESS);
  const metrics = await (await fetch(`${first.url}/metrics`)).text();
  expect(["worker_busy_threads", "runs_queued"].map((name) => metricIn(metrics, `greenshop_${name}`))).toEqual([1, 1]);

  expect((await first.stop("SIGTERM")).code).toBe(0);
  expect(await reread(services, run)).toMatchObject({ status: "QUEUED", crashes: 0 });
  await startWorkerProcess(env);
  await goesOn();
  expect((await reread(services, later)).status).toBe("QUEUED");
  await expectWholeRun();
});

test("while Postgres is down requests fail clearly and processes live; then the run and its stream go on", async () => {
  const dataDir = await freshDataDir();
  const DATABASE_URL = await withCluster(dataDir, (cluster) => cluster.start());
  await migrate(DATABASE_URL);
  const { env, goesOn, expectWholeRun } = await watchedRun({ DATABASE_URL, GREENSHOP_LEASE_SECONDS: "10" });
  const processes = await Promise.all([startServerProcess(["--no-worker"], env), startWorkerProcess(env)]);
  const [server, worker] = processes;
  const health = (path: string) => Promise.all(processes.map(async ({ url }) => (await fetch(url + path)).status));
  const countRuns = () => post(server.url, "{ runs { totalCount } }");
  await goesOn();

  await withCluster(dataDir, (cluster) => cluster.stop("immediate"));
  await worker.logged("The search goes on");
  await expect(countRuns()).rejects.toMatchObject({ code: "DATABASE_UNAVAILABLE" });
  expect([await health("/health/live"), await health("/health/ready")]).toEqual([
    [200, 200],
    [503, 503],
  ]);
  expect((await fetch(`${worker.url}/metrics`)).status).toBe(200);

  await withCluster(dataDir, (cluster) => cluster.start());
  await waitUntil(async () => String(await health("/health/ready")) === "200,200");
  expect(await countRuns()).toEqual({ runs: { totalCount: 1 } });
  expect(await goesOn()).toMatchObject({ attempts: 1, crashes: 0 });
  await expectWholeRun();
  for (const { output } of processes) expect(JSON.stringify(output)).not.toContain(new URL(DATABASE_URL).password);
});
