import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { collect, overSse, overWebSocket } from "../support/clients.ts";
import { examplePlan, PROGRESS, startTestServer, type TestServer } from "../support/server.ts";
import { waitUntil } from "../support/wait.ts";

let server: TestServer;
let planId: string;

beforeAll(async () => {
  server = await startTestServer();
  planId = await server.createPlan(examplePlan());
});
afterAll(() => server.close());

const readRun = async (id: string, fields: string) =>
  (await server.data(`query ($id: ID!) { run(id: $id) { ${fields} } }`, { id })).run;

const eventsOf = async (stream) => (await collect<{ data }>(stream)).map(({ data }) => data.solveProgress);

/** It runs until it is cancelled. */
const ENDLESS = { algorithm: "PAPER_GA", maxGenerations: 100_000, paper: { populationSize: 2000 } };

describe("the toy, through the server and the graphql-ws client", () => {
  test.each([
    [65_000, 278_195, 2203],
    [150_000, 318_050, 247],
    [300_000, 355_100, 247],
  ])("at a tax of %d it costs %d and emits %d kg", async (carbonTaxPerTonne, total, carbonKg) => {
    const runId = await server.startRun({ planId, carbonTaxPerTonne });
    const events = await eventsOf(overWebSocket(server.url, PROGRESS, { runId }));
    expect(events.at(-1)).toMatchObject({ status: "COMPLETED", best: { total } });
    const { schedule } = await readRun(runId, "schedule { cost { total } carbonKg carbonTaxPerTonne }");
    expect(schedule).toEqual({ cost: { total }, carbonKg, carbonTaxPerTonne });
  });
});

describe("a run's progress", () => {
  let runId: string;
  let live: { status; generation; best }[];

  beforeAll(async () => {
    const paper = { populationSize: 20, mutationRate: 0.3 };
    runId = await server.startRun({ planId, algorithm: "PAPER_GA", maxGenerations: 30, seed: 7, paper });
    live = await eventsOf(overWebSocket(server.url, PROGRESS, { runId }));
  });

  test("has each generation once and in order, and then one final event", () => {
    const generations = Array.from({ length: 30 }, (_, index) => ["RUNNING", index + 1]);
    expect(live.map(({ status, generation }) => [status, generation])).toEqual([...generations, ["COMPLETED", 30]]);
  });

  test.each([
    ["WebSocket", overWebSocket],
    ["SSE", overSse],
  ])("is the same after the run, and resumes, over %s", async (_, transport) => {
    expect(await eventsOf(transport(server.url, PROGRESS, { runId }))).toEqual(live);
    expect(await eventsOf(transport(server.url, PROGRESS, { runId, afterGeneration: 28 }))).toEqual(live.slice(28));
  });

  test("can be paged as the run's generations", async () => {
    const { generations } = await readRun(runId, "generations(last: 2) { totalCount nodes { number best { total } } }");
    const nodes = live.slice(28, 30).map(({ generation, best }) => ({ number: generation, best }));
    expect(generations).toEqual({ totalCount: 30, nodes });
  });

  test("leaves a run that says how it was asked for and why it stopped", async () => {
    const fields = `algorithm stopReason failureReason queuePosition lastGeneration planName plan { id } best { total }
      settings { maxGenerations seed timeLimitSeconds paper { populationSize mutationRate crossoverRate } }
      whatIfs { allowOutsourcing excludedMachines carbonTaxPerTonne }`;
    expect(await readRun(runId, fields)).toEqual({
      algorithm: "PAPER_GA",
      stopReason: "GENERATION_LIMIT",
      failureReason: null,
      queuePosition: null,
      lastGeneration: 30,
      planName: "toy",
      plan: { id: planId },
      best: live[30].best,
      settings: {
        maxGenerations: 30,
        seed: 7,
        timeLimitSeconds: null,
        paper: { populationSize: 20, mutationRate: 0.3, crossoverRate: null },
      },
      whatIfs: { allowOutsourcing: true, excludedMachines: [], carbonTaxPerTonne: null },
    });
  });

  test.each([
    ["WebSocket", overWebSocket],
    ["SSE", overSse],
  ])("of an unknown run is an error over %s", async (_, transport) => {
    const results = await collect(transport(server.url, PROGRESS, { runId: planId }));
    expect(results).toMatchObject([{ errors: [{ extensions: { code: "NOT_FOUND" } }] }]);
  });
});

test("a live run shows its best schedule, and keeps it when cancelled twice", async () => {
  const runId = await server.startRun({ planId, ...ENDLESS });
  const stream = overWebSocket(server.url, PROGRESS, { runId });
  await stream.next();
  const during = await waitUntil(async () => {
    const run = await readRun(runId, "status schedule { cost { total } }");
    return run.schedule && run;
  });
  expect(during.status).toBe("RUNNING");

  const fields = "run { status stopReason schedule { cost { total } } }";
  const { run } = await server.mutate("cancelRun", { runId }, fields);
  expect(run).toMatchObject({ status: "CANCELLED", stopReason: "CANCELLED" });
  expect(run.schedule.cost.total).toBeLessThanOrEqual(during.schedule.cost.total);
  expect(await server.mutate("cancelRun", { runId }, fields)).toEqual({ run, userErrors: [] });
  expect((await eventsOf(stream)).at(-1)).toMatchObject({ status: "CANCELLED", best: run.schedule.cost });
});

test("each event reads the plan afresh", async () => {
  const ownPlanId = await server.createPlan(examplePlan());
  const runId = await server.startRun({ planId: ownPlanId, ...ENDLESS });
  const query = "subscription ($runId: ID!) { solveProgress(runId: $runId) { run { plan { name } } } }";
  const stream = overSse(server.url, query, { runId });
  expect((await stream.next()).value.data.solveProgress.run.plan.name).toBe("toy");
  await server.mutate("updatePlan", { planId: ownPlanId, name: "renamed" });
  await server.mutate("cancelRun", { runId });
  expect((await eventsOf(stream)).at(-1).run.plan.name).toBe("renamed");
});

test("a retried request gets the same run", async () => {
  const input = { planId, idempotencyKey: "order-17" };
  expect(await server.startRun(input)).toBe(await server.startRun({ ...input, seed: null }));
});

test.each([
  ["an unknown plan", { planId: "nonsense" }, [["NOT_FOUND", "planId"]]],
  ["a negative tax", { carbonTaxPerTonne: -1 }, [["INVALID_VALUE", "carbonTaxPerTonne"]]],
  ["an unknown machine", { excludedMachines: ["M9"] }, [["UNKNOWN_NAME", "excludedMachines.0"]]],
  ["an unknown earlier run", { startFrom: { runId: "run_1" } }, [["NOT_FOUND", "startFrom.runId"]]],
  ["too long a time", { timeLimitSeconds: 100_000 }, [["LIMIT_EXCEEDED", "timeLimitSeconds"]]],
  [
    "two bad settings",
    { timeLimitSeconds: -1, maxGenerations: 0 },
    [
      ["INVALID_VALUE", "timeLimitSeconds"],
      ["INVALID_VALUE", "maxGenerations"],
    ],
  ],
])("solving with %s is a user error", async (_, input, expected) => {
  const { run, userErrors } = await server.mutate("solve", { planId, ...input }, "run { id }");
  expect(run).toBeNull();
  expect(userErrors.map(({ code, path }) => [code, path.join(".")])).toEqual(expected);
});

test("a plan with no jobs can be stored and not solved", async () => {
  const emptyId = await server.createPlan({ ...examplePlan(), jobs: [] });
  expect((await server.mutate("solve", { planId: emptyId })).userErrors).toMatchObject([{ code: "NO_JOBS" }]);
});

test("waiting runs say their place, and can be cancelled and deleted", async () => {
  const idle = await startTestServer({ worker: false });
  try {
    const input = { planId: await idle.createPlan(examplePlan()) };
    const [first, second] = [await idle.startRun(input), await idle.startRun(input)];
    const queued = async () =>
      (await idle.data("{ runs(filter: { status: QUEUED }) { nodes { id queuePosition schedule { carbonKg } } } }"))
        .runs.nodes;
    expect(await queued()).toEqual([
      { id: second, queuePosition: 2, schedule: null },
      { id: first, queuePosition: 1, schedule: null },
    ]);
    await idle.mutate("cancelRun", { runId: first });
    expect(await queued()).toMatchObject([{ id: second, queuePosition: 1 }]);

    const stream = collect(overWebSocket(idle.url, PROGRESS, { runId: second }));
    expect(await idle.mutate("deleteRun", { runId: second }, "deletedId")).toEqual({
      deletedId: second,
      userErrors: [],
    });
    expect(await stream).toMatchObject([{ errors: [{ extensions: { code: "NOT_FOUND" } }] }]);
    expect((await idle.mutate("deleteRun", { runId: second })).userErrors).toMatchObject([{ code: "NOT_FOUND" }]);
  } finally {
    await idle.close();
  }
});
