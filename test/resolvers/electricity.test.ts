import { join } from "node:path";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { rowId } from "../../src/schema/core/ids.ts";
import { backUp } from "../../src/store/backup/backup.ts";
import { restore } from "../../src/store/backup/restore.ts";
import { snapshotPlan } from "../../src/store/plans/read.ts";
import { job, operation, places, row, smallPlan } from "../plan/small-plan.ts";
import { collect, overWebSocket } from "../support/clients.ts";
import { blankDatabaseUrl, freshDataDir, query } from "../support/database.ts";
import { startTestServer, type TestServer } from "../support/server.ts";

let server: TestServer;
let statements: string[] = [];

beforeAll(async () => {
  server = await startTestServer({ onStatement: (sql) => statements.push(sql) });
});
afterAll(() => server.close());

const readsValues = () => statements.some((sql) => sql.includes("step_values"));
const flat = (value: number) => ({ stepHours: 1, values: [value] });
const CARBON = { kgCo2PerKwh: flat(0.4) };

/** One job of two hours on the Mill, which draws 20 kW. */
async function store(electricity?: object, mill = {}) {
  const plan = smallPlan([job("A", [operation("Cut", { Mill: 2 })])], mill);
  Object.assign(plan.factories[0], { electricity });
  const planId = await server.createPlan(plan);
  const factories = async (fields: string) =>
    (await server.data(`query ($planId: ID!) { plan(id: $planId) { factories { nodes { ${fields} } } } }`, { planId }))
      .plan.factories.nodes;
  const stored = async () => (await snapshotPlan(server.services, rowId("Plan", planId)))?.factories[0].electricity;
  return { planId, factoryId: (await factories("id"))[0].id, factories, stored };
}

test("a year of quarter hours is one row, is read only when asked for, and survives a backup", async () => {
  const values = Array.from({ length: 35_040 }, (_, step) => Math.sin(step + 1) / 3);
  const { factoryId, factories } = await store({ ...CARBON, pricePerKwh: { stepHours: 0.25, values } });

  statements = [];
  expect(await factories("electricity { pricePerKwh { valueCount } solarKw { valueCount } }")).toEqual([
    { electricity: { pricePerKwh: { valueCount: 35_040 }, solarKw: null } },
    { electricity: null },
  ]);
  expect(readsValues()).toBe(false);
  expect((await factories("electricity { pricePerKwh { values } }"))[0].electricity.pricePerKwh.values).toEqual(values);
  // So large an answer is worked out on another thread, whose statements are not seen here.
  await factories("electricity { kgCo2PerKwh { values } }");
  expect(readsValues()).toBe(true);

  statements = [];
  await server.mutate("updateFactory", { factoryId, name: "Works" });
  expect(statements.filter((sql) => /(UPDATE|INTO|DELETE FROM) series/.test(sql))).toEqual([]);

  const [file, url] = [join(await freshDataDir(), "backup.gz"), await blankDatabaseUrl()];
  await backUp(server.services.database.url, file);
  await restore(url, file);
  expect(await query(url, "SELECT step_values FROM series WHERE field = 'pricePerKwh'")).toEqual([
    { step_values: values },
  ]);
});

test("values that would make an answer too large are refused unread", async () => {
  await store({ kgCo2PerKwh: { stepHours: 1, values: Array(10_001).fill(0) } });
  // With so low a limit, the main thread has the last word.
  const env = { DATABASE_URL: server.services.database.url, GREENSHOP_MAX_QUERY_COST: "10000" };
  const strict = await startTestServer({ env, worker: false, onStatement: (sql) => statements.push(sql) });
  onTestFinished(strict.close);
  statements = [];
  const query = "{ plans(first: 1) { nodes { factories { nodes { electricity { kgCo2PerKwh { values } } } } } } }";
  await expect(strict.data(query)).rejects.toThrow("more than 10000 values");
  expect(readsValues()).toBe(false);
});

test("edits set, change, keep and remove a factory's electricity", async () => {
  const { factoryId, stored } = await store();
  const edit = async (name: string, input: object) =>
    places((await server.mutate(name, { factoryId, ...input })).userErrors);

  expect(await edit("updateElectricity", { pricePerKwh: flat(0.2) })).toEqual(["INVALID_VALUE kgCo2PerKwh"]);
  await edit("updateFactory", { electricity: { ...CARBON, solarKw: flat(5), solarPricePerKwh: 0.08 } });
  await edit("updateFactory", { name: "Works" });
  await edit("updateElectricity", { pricePerKwh: flat(-0.2) });
  await edit("updateElectricity", { solarKw: flat(6) });
  expect(await stored()).toEqual({ ...CARBON, pricePerKwh: flat(-0.2), solarKw: flat(6), solarPricePerKwh: 0.08 });

  expect(await edit("updateElectricity", { solarKw: flat(-1) })).toEqual(["INVALID_VALUE solarKw.values.0"]);
  await edit("updateElectricity", { solarKw: null, solarPricePerKwh: null });
  expect(await stored()).toEqual({ ...CARBON, pricePerKwh: flat(-0.2) });
  await edit("updateFactory", { electricity: CARBON });
  expect(await stored()).toEqual(CARBON);
  await edit("updateFactory", { electricity: null });
  expect(await stored()).toBeUndefined();
});

test("a metered machine says so, and keeps its factory from losing the electricity that it has no factor without", async () => {
  const { factoryId, factories } = await store(CARBON, { energySource: "GRID" });
  const machines = (await factories("machines { nodes { metered effectiveKgCo2PerKwh } }")).flatMap(
    (each) => each.machines.nodes,
  );
  expect(machines.map(Object.values)).toEqual([
    [true, 0],
    [true, 0],
    [false, 0.85],
  ]);
  const { userErrors } = await server.mutate("updateFactory", { factoryId, electricity: null });
  expect(userErrors).toMatchObject([{ message: expect.stringContaining("must state its kgCo2PerKwh") }]);
});

test("a roll keeps the prices in place, and a new start says that it moves them", async () => {
  const { planId } = await store({ ...CARBON, pricePerKwh: { stepHours: 12, values: [1, 2, 3] } });
  const moved = await server.mutate("updatePlan", { planId, startsAt: "2027-03-02T08:00" }, "warnings { code }");
  expect(moved.warnings).toEqual([{ code: "HOURS_MOVED" }]);
  await server.mutate("rollPlan", { planId, toHour: 23 });
  const { priceSchedule } = await server.data(
    "query ($input: PriceScheduleInput!) { priceSchedule(input: $input) { schedule { cost { energy } } } }",
    { input: { planId, operations: [row("A", "Cut", "Mill", 0, 2)] } },
  );
  expect(priceSchedule.schedule.cost.energy).toBe(20 * (2 + 3));
});

const BRIEFLY = { maxGenerations: 3, threads: 1 };

async function runOf(id: string, fields: string) {
  return (await server.data(`query ($id: ID!) { run(id: $id) { ${fields} } }`, { id })).run;
}

/** Two hours cost 20 and emit 16 kg from hour 0, and cost 60 and emit 4 kg from hour 2. */
const CHEAP_OR_CLEAN = {
  kgCo2PerKwh: { stepHours: 2, values: [0.4, 0.1] },
  pricePerKwh: { stepHours: 2, values: [0.5, 1.5] },
};

test("a run keeps its cap and what that cost, a quote knows of it, and a re-plan does not inherit it", async () => {
  const { planId } = await store(CHEAP_OR_CLEAN);
  const fields = "whatIfs { carbonCapKg } best { energy } schedule { carbonCap { capKg } }";
  const runId = await server.solve({ planId, ...BRIEFLY, carbonCapKg: 4 });
  expect(await runOf(runId, fields)).toEqual({
    whatIfs: { carbonCapKg: 4 },
    best: { energy: 60 },
    schedule: { carbonCap: { capKg: 4 } },
  });

  const { quoteJob } = await server.data(
    "query ($input: QuoteJobInput!) { quoteJob(input: $input) { warnings { message } } }",
    { input: { runId, nowHour: 0, job: job("B", [operation("Cut", { Lathe: 2 })]) } },
  );
  expect(quoteJob.warnings).toEqual([{ message: expect.stringContaining("carbon cap of 4 kg") }]);

  expect(await runOf(await server.solve({ planId, ...BRIEFLY, startFrom: { runId } }), fields)).toEqual({
    whatIfs: { carbonCapKg: null },
    best: { energy: 20 },
    schedule: { carbonCap: null },
  });
  const stricter = await server.solve({ planId, ...BRIEFLY, startFrom: { runId }, carbonCapKg: 3 });
  expect(await runOf(stricter, "status failureReason schedule { cost { total } }")).toEqual({
    status: "FAILED",
    failureReason: expect.stringMatching(/carbon cap of 3 kg.* 4 kg/),
    schedule: null,
  });
  expect(places((await server.mutate("solve", { planId, carbonCapKg: -1 })).userErrors)).toEqual([
    "INVALID_VALUE carbonCapKg",
  ]);
});

test("a total and a bound below zero are stored and streamed as they are", async () => {
  const { planId } = await store({ kgCo2PerKwh: flat(0), pricePerKwh: flat(-2) });
  const runId = await server.startRun({ planId, ...BRIEFLY });
  const fields = "best { total } lowerBound gapPercent";
  const subscription = `subscription ($runId: ID!) { solveProgress(runId: $runId) { ${fields} } }`;
  const events = (await collect(overWebSocket(server.url, subscription, { runId }))).map(
    ({ data }) => data.solveProgress,
  );
  const expected = { best: { total: -60 }, lowerBound: expect.closeTo(-60), gapPercent: expect.closeTo(0) };
  expect([events.at(-1), await runOf(runId, fields)]).toEqual([expected, expected]);
});
