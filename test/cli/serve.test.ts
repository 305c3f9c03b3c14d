import { once } from "node:events";
import { existsSync } from "node:fs";
import { chmod, readFile, rm, writeFile } from "node:fs/promises";
import { type AddressInfo, createServer } from "node:net";
import { join } from "node:path";
import { afterEach, expect, onTestFinished, test } from "vitest";
import { withCluster } from "../../src/store/embedded/cluster.ts";
import { blankDatabaseUrl, freshDataDir } from "../support/database.ts";
import { killProcesses, post, runGreenshop, startServerProcess, startWorkerProcess } from "../support/processes.ts";
import { waitUntil } from "../support/wait.ts";

afterEach(killProcesses);

const CONTENTS = "{ plans { totalCount } runs { nodes { id status schedule { cost { total } } } } }";
const isRunning = (dataDir: string) => withCluster(dataDir, (cluster) => cluster.isRunning());

test("a first start solves an example; its data lasts, can be backed up, and Ctrl-C leaves nothing running", async () => {
  const [dataDir, restoredDir] = [await freshDataDir(), await freshDataDir()];
  const first = await startServerProcess(["--data-dir", dataDir]);
  await waitUntil(() => first.output.stdout.includes("Try the API"));
  const contents = await post(first.url, CONTENTS);
  expect(contents).toMatchObject({ plans: { totalCount: 2 }, runs: { nodes: [{ status: "COMPLETED" }] } });
  expect(first.output.stdout).toContain(`${first.url}/runs/${contents.runs.nodes[0].id}`);
  expect(first.output.stdout).toContain(join(dataDir, "postgres"));

  const file = join(await freshDataDir(), "backup.gz");
  expect((await runGreenshop(["backup", file, "--data-dir", dataDir])).stdout).toContain("2 plans and 1 run");
  expect(await post(first.url, CONTENTS)).toEqual(contents);
  expect((await first.stop("SIGINT")).code).toBe(0);
  expect((await runGreenshop(["restore", file, "--data-dir", restoredDir])).code).toBe(0);
  expect([await isRunning(dataDir), await isRunning(restoredDir)]).toEqual([false, false]);

  await Promise.all(
    [dataDir, restoredDir].map(async (folder) => {
      const server = await startServerProcess(["--data-dir", folder]);
      expect(await post(server.url, CONTENTS)).toEqual(contents);
      await server.stop();
    }),
  );
});

test("of two servers on one data folder one is refused; Postgres is revived, and stops with its last user", async () => {
  const dataDir = await freshDataDir();
  const start = () => startServerProcess(["--data-dir", dataDir, "--no-worker"]);
  const outcomes = await Promise.allSettled([start(), start()]);
  const [server] = outcomes.filter((outcome) => outcome.status === "fulfilled").map(({ value }) => value);
  const refusals = outcomes.filter((outcome) => outcome.status === "rejected").map(({ reason }) => reason.message);
  expect(refusals).toEqual([expect.stringContaining(`Another Greenshop server is using the data folder ${dataDir}`)]);
  expect((await post(server.url, CONTENTS)).plans.totalCount).toBe(2);

  await withCluster(dataDir, (cluster) => cluster.stop("immediate"));
  await server.logged("Reconnected");
  expect((await post(server.url, CONTENTS)).plans.totalCount).toBe(2);

  const worker = await startWorkerProcess({ GREENSHOP_DATA_DIR: dataDir });
  await server.stop();
  expect(await isRunning(dataDir)).toBe(true);
  await worker.stop();
  expect(await isRunning(dataDir)).toBe(false);
});

test("servers that start at once on an outside database migrate it once, and add no examples", async () => {
  const env = { DATABASE_URL: await blankDatabaseUrl(), GREENSHOP_DATA_DIR: join(await freshDataDir(), "unused") };
  const servers = await Promise.all([startServerProcess([], env), startServerProcess([], env)]);
  const logs = await Promise.all(servers.map((server) => server.logged("Database ready")));
  expect(logs.filter(({ migrated }) => migrated.length > 0)).toHaveLength(1);
  for (const { url } of servers) expect((await post(url, CONTENTS)).plans.totalCount).toBe(0);
  expect(existsSync(env.GREENSHOP_DATA_DIR)).toBe(false);
});

test("a start that fails says why and stops its Postgres, and the next one still shows the example", async () => {
  const dataDir = await freshDataDir();
  const squatter = createServer().listen(0, "127.0.0.1");
  await once(squatter, "listening");
  onTestFinished(() => void squatter.close());
  const port = String((squatter.address() as AddressInfo).port);
  const { code, stderr } = await runGreenshop(["serve", "--port", port, "--data-dir", dataDir]);
  expect([code, await isRunning(dataDir)]).toEqual([1, false]);
  expect(stderr).toContain(port);
  expect(stderr).not.toContain("    at ");

  const server = await startServerProcess(["--data-dir", dataDir]);
  await waitUntil(() => server.output.stdout.includes("Solving"));
  expect((await server.stop()).code).toBe(0);

  await writeFile(join(dataDir, "postgres/PG_VERSION"), "17\n");
  await expect(withCluster(dataDir, (cluster) => cluster.start())).rejects.toThrow("made by Postgres 17");
  await rm(dataDir, { recursive: true });
});

test("a database that refuses the password is named by its variable, and the password is not shown", async () => {
  const url = new URL(await blankDatabaseUrl());
  url.password = "hunter2";
  const { code, stderr } = await runGreenshop(["worker"], { DATABASE_URL: url.href });
  expect([code, stderr]).toEqual([1, expect.stringMatching(/^Cannot connect.*DATABASE_URL.*authentication failed/)]);
  expect(stderr).not.toContain("hunter2");
});

test.runIf(process.getuid?.() === 0)(
  "under root, data in a private folder moves to where Postgres can reach it",
  async () => {
    const dataDir = await freshDataDir();
    await chmod(dataDir, 0o700);
    const folder = await withCluster(dataDir, async (cluster) => {
      await cluster.start();
      await cluster.stop();
      return cluster.folder;
    });
    const home = (await readFile(join(dataDir, "location"), "utf8")).trim();
    expect(folder).toBe(join(home, "postgres"));
    expect(await withCluster(dataDir, async (cluster) => cluster.folder)).toBe(folder);

    await rm(home, { recursive: true });
    await expect(isRunning(dataDir)).rejects.toThrow("which does not exist");
    await rm(dataDir, { recursive: true });
  },
);
