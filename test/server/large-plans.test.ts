import { afterAll, beforeAll, expect, test } from "vitest";
import { isLarge } from "../../src/runs/run.ts";
import { collect, type Json, overHttp, overSse, overWebSocket } from "../support/clients.ts";
import { metricIn } from "../support/processes.ts";
import { examplePlan, startTestServer, type TestServer } from "../support/server.ts";
import { waitUntil } from "../support/wait.ts";

let server: TestServer;
let planId: string;
/** Those of the main thread. The thread for large plans has connections of its own. */
let statements: string[] = [];

const MACHINES = Array.from({ length: 12 }, (_, index) => `Machine number ${index}`);
const job = (index: number, machines = MACHINES) => ({
  name: `J${index}`,
  dueHour: 10 * index,
  latePenaltyPerHour: 1,
  operations: [1, 2, 3, 4].map((step) => ({
    name: `O${step}`,
    options: machines.map((machine, number) => ({ machine, hours: 1 + ((index + step * number) % 7) })),
  })),
});
const largePlan = (jobs = Array.from({ length: 400 }, (_, index) => job(index))) => ({
  name: "Large ✓",
  carbonTaxPerTonne: 0,
  factories: [
    {
      name: "Own",
      kind: "IN_HOUSE",
      machines: MACHINES.map((name) => ({ name, energySource: "SOLAR", powerKw: 1, costPerHour: 1 })),
    },
  ],
  jobs,
});

beforeAll(async () => {
  server = await startTestServer({ onStatement: (sql) => statements.push(sql) });
  planId = await server.createPlan(largePlan());
});
afterAll(() => server.close());

const CREATE =
  "mutation ($input: PlanInput!) { createPlan(input: $input) { plan { name jobs { totalCount } } userErrors { code path } } }";
const touched = (tables: RegExp) => statements.filter((sql) => tables.test(sql));

test.each([
  ["HTTP", overHttp],
  ["SSE", overSse],
  ["WebSocket", overWebSocket],
])("over %s, a large request is carried out on another thread, with the same faults", async (_, transport) => {
  const send = async (input: object) => (await collect(transport(server.url, CREATE, { input })))[0];
  const plan = largePlan(largePlan().jobs.slice(0, 80));
  statements = [];
  expect(await send(plan)).toEqual({
    data: { createPlan: { plan: { name: "Large ✓", jobs: { totalCount: 80 } }, userErrors: [] } },
  });
  expect(touched(/plans/)).toEqual([]);
  expect((await send({ ...plan, jobs: [...plan.jobs, job(0)] })).data.createPlan.userErrors).toMatchObject([
    { code: "DUPLICATE_NAME" },
  ]);
  expect((await send({ ...plan, carbonTaxPerTonne: "much" })).errors).toMatchObject([
    { message: expect.stringContaining("input.carbonTaxPerTonne"), locations: [{ line: 1, column: 11 }] },
  ]);
});

test("a large body may come in chunks, be malformed, or be a subscription's", async () => {
  const post = (text: string, headers = {}) =>
    fetch(`${server.url}/graphql`, {
      method: "POST",
      headers: { "content-type": "application/json", ...headers },
      body: new Blob([text]).stream(),
      duplex: "half",
    } as Json);
  const padding = " ".repeat(200_000);
  const query = "query ($first: Int) { plans(first: $first) { __typename } }";
  for (const space of ["", padding]) {
    expect(
      (await (await post(JSON.stringify({ query, variables: { first: 1 } }) + space)).json()).data.plans,
    ).toBeTruthy();
    expect((await post(JSON.stringify({ query, variables: { first: 9999 } }) + space)).status).toBe(400);
    expect((await (await post(`{${space}`)).json()).errors[0].message).toMatch(/invalid JSON/);
  }
  const subscription = {
    query: "subscription ($after: String!) { runEvents(after: $after) { kind } }",
    variables: { after: "x" },
  };
  expect(await (await post(JSON.stringify(subscription) + padding, { accept: "text/event-stream" })).text()).toMatch(
    "must be an event's",
  );
});

test("a plan past the limit is refused by its count alone", async () => {
  const jobs: Json[] = [{ name: "Long", operations: Array(50_001).fill({ unheardOf: 1 }) }];
  const refusal = [{ code: "LIMIT_EXCEEDED", message: expect.stringContaining("50001 operations"), path: ["jobs"] }];
  expect((await server.mutate("createPlan", largePlan(jobs))).userErrors).toEqual(refusal);
  expect((await server.mutate("upsertJobs", { planId, jobs })).userErrors).toEqual(refusal);
  const file = {
    fileName: "plan.json",
    contentBase64: Buffer.from(JSON.stringify(largePlan(jobs))).toString("base64"),
  };
  expect((await server.mutate("importPlan", file)).userErrors).toMatchObject([{ code: "LIMIT_EXCEEDED" }]);
});

test("a small edit stays on the main thread, and is made once although its answer is worked out on the other", async () => {
  statements = [];
  const fields = "plan { version operations(first: 2000) { nodes { name } } }";
  const { plan, userErrors } = await server.mutate("createJob", { planId, job: job(400) }, fields);
  expect([userErrors, plan.version, plan.operations.nodes.length]).toEqual([[], 2, 1604]);
  expect(touched(/INSERT INTO "?operations/)).toHaveLength(1);
});

test("several mutations in one request each answer with the state that they left", async () => {
  const small = await server.createPlan(examplePlan());
  const rename = (name: string) =>
    `${name}: updatePlan(input: { planId: "${small}", name: "${name}" }) { plan { name } }`;
  const data = await server.data(
    `mutation { ${rename("a")} ${rename("b")} copyPlan(input: { planId: "${planId}" }) { plan { version } } }`,
  );
  expect(data).toEqual({ a: { plan: { name: "a" } }, b: { plan: { name: "b" } }, copyPlan: { plan: { version: 1 } } });
});

test("a large plan is frozen, solved, read, streamed, published and downloaded without the main thread loading it", async () => {
  statements = [];
  const { run } = await server.mutate("solve", { planId, timeLimitSeconds: 60 }, "run { id }");
  const stream = `subscription { solveProgress(runId: "${run.id}") { status run { schedule { jobs { totalCount } } } } }`;
  for await (const { data } of overWebSocket(server.url, stream)) {
    expect(data.solveProgress.run.schedule.jobs.totalCount).toBeGreaterThan(399);
    if (data.solveProgress.status === "RUNNING") await server.mutate("cancelRun", { runId: run.id });
  }
  expect((await server.mutate("publishRun", { runId: run.id }, "run { inForce status }")).run).toEqual({
    inForce: true,
    status: "CANCELLED",
  });
  const download = async (path: string) => (await fetch(`${server.url}/downloads/${path}`)).json();
  expect((await download(`plans/${planId}/plan.json`)).jobs[7]).toMatchObject(job(7));
  expect((await download(`runs/${run.id}/schedule.json`)).operations.length).toBeGreaterThan(1599);
  expect(touched(/run_scenarios|run_schedules|picked_options/)).toEqual([]);
  expect(isLarge(await server.services.prisma.run.findFirstOrThrow())).toBe(true);
  const metric = async (name: string) => metricIn(await server.services.metrics.metrics(), `greenshop_${name}`);
  await waitUntil(async () => (await metric("worker_busy_threads")) === 0);
  expect(await metric("generations_stored_total")).toBeGreaterThan(0);
});

test("a worker that stops hands a large run back, and a thread that dies costs one attempt", async () => {
  const own = await startTestServer();
  const next = await startTestServer({ worker: false, env: { DATABASE_URL: own.services.database.url } });
  try {
    await own.startRun({ planId: await own.createPlan(largePlan()), timeLimitSeconds: 60 });
    const row = () => next.services.prisma.run.findFirstOrThrow();
    await waitUntil(async () => (await row()).lastGeneration > 0);
    await (own.services.heavy as Json).worker.terminate();
    const { lastGeneration } = await waitUntil(async () => ((await row()).attempts === 2 ? row() : undefined));
    await waitUntil(async () => (await row()).lastGeneration > lastGeneration);
    await own.close();
    expect(await row()).toMatchObject({ status: "QUEUED", crashes: 1 });
  } finally {
    await Promise.all([own.close(), next.close()]);
  }
});
