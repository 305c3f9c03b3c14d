import { execFileSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { chown, stat } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { afterEach, expect, onTestFinished, test } from "vitest";
import { createLogger } from "../../src/settings/logger.ts";
import { withParameters } from "../../src/store/database-url.ts";
import { withCluster } from "../../src/store/embedded/cluster.ts";
import { migrate, readMigrations } from "../../src/store/migrations.ts";
import { reachOutside } from "../../src/store/outside.ts";
import { blankDatabaseUrl, freshDatabaseUrl, freshDataDir, query } from "../support/database.ts";
import { killProcesses, runGreenshop } from "../support/processes.ts";
import { lacks, startPgBouncer } from "../support/programs.ts";
import { startRelay } from "../support/relay.ts";
import { ENDLESS, expectWholeHistory, reread, servicesForTest, startRun, watch } from "../support/runs.ts";
import { examplePlan, startTestServer } from "../support/server.ts";
import { waitUntil } from "../support/wait.ts";

afterEach(killProcesses);

const reach = async (url: string) => (await reachOutside(url, createLogger("silent"))).url;
const nameOf = (url: string) => new URL(url).pathname.slice(1);
const schemasWithPlans = async (url: string) =>
  (await query(url, "SELECT schemaname FROM pg_tables WHERE tablename = 'plans' ORDER BY 1")).map(
    (row) => row.schemaname,
  );

/** Starts as `serve` does. */
async function serve(given: string) {
  const url = await reach(given);
  await migrate(url);
  const server = await startTestServer({ env: { DATABASE_URL: url } });
  onTestFinished(server.close);
  return server;
}

async function expectToWork(given: string) {
  const server = await serve(given);
  const id = await server.solve({ planId: await server.createPlan(examplePlan()), maxGenerations: 2 });
  await server.mutate("publishRun", { runId: id });
  const { runs } = await server.data("{ runs { nodes { id status inForce createdAt plan { jobs { totalCount } } } } }");
  expect(runs.nodes).toMatchObject([{ id, status: "COMPLETED", inForce: true }]);
  expect(Math.abs(Date.parse(runs.nodes[0].createdAt) - Date.now())).toBeLessThan(600_000);
  expect(await server.services.isReady()).toBe(true);
  return server;
}

/** A user with no rights but to log in. */
async function plainUser() {
  const admin = await blankDatabaseUrl();
  const user = `Shop-${randomBytes(4).toString("hex")}`;
  await query(admin, `CREATE ROLE "${user}" LOGIN PASSWORD 'secret'`);
  return { admin, user, url: Object.assign(new URL(admin), { username: user, password: "secret" }).href };
}

test("a user who owns only the schema of their name can run, back up and restore", async () => {
  const [{ admin, user, url }, other] = [await plainUser(), await blankDatabaseUrl()];
  await query(admin, `CREATE SCHEMA AUTHORIZATION "${user}"`);
  await expectToWork(url);
  expect(await schemasWithPlans(admin)).toEqual([user]);

  const file = join(await freshDataDir(), "backup.gz");
  expect((await runGreenshop(["backup", file], { DATABASE_URL: url })).stdout).toContain("1 plan and 1 run");
  const restored = await runGreenshop(["restore", file], { DATABASE_URL: `${other}?schema=second` });
  expect(restored.stdout).toContain("1 plan and 1 run");
  expect(await schemasWithPlans(other)).toEqual(["second"]);
});

test("two installations in one database, each with its ?schema=, share no plans and no queue", async () => {
  const url = await blankDatabaseUrl();
  await expectToWork(url);
  await expectToWork(`${url}?schema=Trial`);
  expect(await schemasWithPlans(url)).toEqual(["Trial", "public"]);
  await expect(reach(`${url}?schema=a.b`)).rejects.toThrow('cannot use the schema "a.b"');
});

test("data stays where it is: under a ?schema= that release 1 ignored, and when a user's schema is made later", async () => {
  const url = await blankDatabaseUrl();
  await migrate(url, readMigrations().slice(0, 1));
  for (let start = 0; start < 2; start++) await migrate(await reach(`${url}?schema=ignored`));
  await query(url, "CREATE SCHEMA postgres");
  await migrate(await reach(url));
  expect(await schemasWithPlans(url)).toEqual(["public"]);
});

test("each missing right is named with its cure, and following the cures gives a working database", async () => {
  const { admin, url } = await plainUser();
  const cures = [];
  while (cures.length < 4) {
    const { code, stderr } = await runGreenshop(["keys", "list"], { DATABASE_URL: url });
    if (code === 0) break;
    expect(stderr).not.toContain("    at ");
    cures.push(/administrator run: (.*)/.exec(stderr)?.[1] as string);
    await query(admin, cures[cures.length - 1]);
  }
  expect(cures).toEqual([expect.stringMatching(/^GRANT.*"public"/), expect.stringMatching(/^CREATE SCHEMA "pgboss"/)]);
});

test("the server's own settings for dates, floats, zones and isolation change nothing", async () => {
  const url = await blankDatabaseUrl();
  const settings = [
    "DateStyle = 'SQL, DMY'",
    "TimeZone = 'Asia/Tokyo'",
    "IntervalStyle = iso_8601",
    "extra_float_digits = -10",
    "default_transaction_isolation = serializable",
  ];
  for (const setting of settings) await query(url, `ALTER DATABASE ${nameOf(url)} SET ${setting}`);
  const server = await expectToWork(url);
  const { plan } = await server.mutate(
    "createPlan",
    { ...examplePlan(), carbonTaxPerTonne: 1 / 3 },
    "plan { carbonTaxPerTonne }",
  );
  expect(plan.carbonTaxPerTonne).toBe(1 / 3);
});

test.skipIf(lacks("pgbouncer"))(
  "PgBouncer works in session mode, and transaction mode is refused before any lock",
  async () => {
    const url = await blankDatabaseUrl();
    const { code, stderr } = await runGreenshop(["serve", "--port", "0"], {
      DATABASE_URL: await startPgBouncer(url, "transaction"),
    });
    expect([code, stderr]).toEqual([1, expect.stringContaining("PgBouncer in transaction")]);
    const locks =
      "SELECT FROM pg_locks JOIN pg_database ON oid = database WHERE locktype = 'advisory' AND datname = $1";
    expect(await query(url, locks, [nameOf(url)])).toEqual([]);
    await expectToWork(await startPgBouncer(url, "session"));
  },
);

test("a process whose notices do not arrive is not ready, although its statements work", async () => {
  const relay = await startRelay(await freshDatabaseUrl());
  onTestFinished(relay.close);
  const services = await servicesForTest({ DATABASE_URL: relay.url, GREENSHOP_LOG_LEVEL: "silent" }, { worker: false });
  expect(await services.isReady()).toBe(true);
  relay.stallListeners();
  expect(await services.isReady()).toBe(false);
  await waitUntil(services.isReady);
});

test("a database that is read-only for longer than a lease is an outage, and no crash", async () => {
  const url = await freshDatabaseUrl();
  const admin = new URL("postgres", url).href;
  const env = { DATABASE_URL: url, GREENSHOP_LEASE_SECONDS: "2", GREENSHOP_LOG_LEVEL: "silent" };
  const server = await startTestServer({ env });
  onTestFinished(server.close);
  const { services } = server;
  const run = await startRun(services, ENDLESS);
  const { events, ended } = await watch(services, run);
  await waitUntil(() => events.length > 0);

  await query(admin, `ALTER DATABASE ${nameOf(url)} SET default_transaction_read_only = on`);
  await query(admin, "SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = $1", [nameOf(url)]);
  await sleep(3000);
  expect(await services.isReady()).toBe(false);
  const refused = await server.ask("mutation ($input: PlanInput!) { createPlan(input: $input) { plan { id } } }", {
    input: examplePlan(),
  });
  expect(refused.errors?.[0].extensions.code).toBe("DATABASE_UNAVAILABLE");
  await expect(migrate(url)).rejects.toThrow("read-only");

  // The sessions that are open stay read-only, like those to a primary that has become a standby.
  await query(admin, `ALTER DATABASE ${nameOf(url)} RESET default_transaction_read_only`);
  const before = events.length;
  await waitUntil(() => events.length > before);
  await waitUntil(services.isReady);
  expect(await reread(services, run)).toMatchObject({ status: "RUNNING", crashes: 0, attempts: 1 });
  await waitUntil(() => services.runs.cancel(run.id).catch(() => false));
  expectWholeHistory(await ended, "CANCELLED");
});

test.skipIf(lacks("openssl"))("sslmode means what it does in psql", async () => {
  const dataDir = await freshDataDir();
  const { url, certificate } = await withCluster(dataDir, async (cluster) => {
    await cluster.start();
    await cluster.stop();
    const [key, certificate] = ["server.key", "server.crt"].map((name) => join(cluster.folder, name));
    const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj /CN=elsewhere";
    execFileSync("openssl", [...request.split(" "), "-keyout", key, "-out", certificate], { stdio: "ignore" });
    const { uid, gid } = await stat(cluster.folder);
    await chown(key, uid, gid);
    return { url: await cluster.start(["ssl=on"]), certificate };
  });
  onTestFinished(() => withCluster(dataDir, (cluster) => cluster.stop()));
  const isEncrypted = async (base: string, parameters: Record<string, string>) =>
    (
      await query(
        await reach(withParameters(base, parameters)),
        "SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()",
      )
    )[0].ssl;

  expect(await isEncrypted(url, { sslmode: "require" })).toBe(true);
  expect(await isEncrypted(url, { sslmode: "prefer" })).toBe(true);
  expect(await isEncrypted(url, { sslmode: "disable" })).toBe(false);
  expect(await isEncrypted(url, { sslmode: "verify-ca", sslrootcert: certificate })).toBe(true);
  await expect(isEncrypted(url, { sslmode: "verify-full" })).rejects.toThrow("sslrootcert=FILE");
  await expect(isEncrypted(url, { sslmode: "verify-full", sslrootcert: certificate })).rejects.toThrow(
    "does not match",
  );

  const plain = await blankDatabaseUrl();
  expect(await isEncrypted(plain, { sslmode: "prefer" })).toBe(false);
  await expect(isEncrypted(plain, { sslmode: "require" })).rejects.toThrow("does not support SSL");
});
