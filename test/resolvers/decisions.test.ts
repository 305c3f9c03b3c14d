import readSheets from "read-excel-file/node";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { localId } from "../../src/schema/core/ids.ts";
import { createKey } from "../../src/store/keys.ts";
import { TOY_OPTIMUM } from "../decisions/cases.ts";
import { job, operation, smallPlan } from "../plan/small-plan.ts";
import { collect, type Json, overSse, overWebSocket } from "../support/clients.ts";
import { ENDLESS, hardPlan } from "../support/runs.ts";
import { examplePlan, startTestServer, type TestServer } from "../support/server.ts";
import { waitUntil } from "../support/wait.ts";

let server: TestServer;
let planId: string;
let runId: string;

beforeAll(async () => {
  server = await startTestServer();
  planId = await server.createPlan(examplePlan());
  runId = await server.solve({ planId });
});
afterAll(() => server.close());

const read = async (id: string, fields: string) =>
  (
    await server.data(
      `query ($id: ID!) { node(id: $id) { ... on ${id.startsWith("run") ? "Run" : "Sweep"} { ${fields} } } }`,
      { id },
    )
  ).node;
const places = ({ userErrors }: Json) => userErrors.map(({ code, path }: Json) => `${code} ${path.join(".")}`);

const QUOTE = `query ($input: QuoteJobInput!) { quoteJob(input: $input) {
  quote { best { outsourced completionHour addedCost { total } } inHouse { outsourced } inHouseObstacles { path } }
  userErrors { code path }
} }`;
const jobOn = (machine: string) => ({
  name: "New",
  operations: [{ name: "O", options: [{ machine, hours: 1, costPerHour: 5 }] }],
});
const quote = async (input: object, key?: string) => (await server.data(QUOTE, { input }, { key })).quoteJob;

test("the workbook's work orders have the API's figures", async () => {
  const steps = [operation("Cast", { Press: 2 }), operation("Bore", { Mill: 1 }), operation("Coat", { Press: 3 })];
  const planId = await server.createPlan(smallPlan([job("A", steps, { deliverTo: "Home" })]));
  const id = await server.solve({ planId });
  const { schedule } = await read(
    id,
    "schedule { workOrders { nodes { hours carbonKg cost { total machine carbon transport } } } }",
  );
  const [{ hours, carbonKg, cost }] = schedule.workOrders.nodes;

  const download = await fetch(`${server.url}/downloads/runs/${id}/schedule.xlsx`);
  const sheets = await readSheets(Buffer.from(await download.arrayBuffer()));
  const [headings, ...rows] = sheets.find(({ sheet }) => sheet === "Work orders").data;
  const cell = (label: string, heading: string) => rows.find((row) => row[0] === label)?.[headings.indexOf(heading)];
  expect(["Hours", "Cost", "kg CO2e"].map((heading) => cell("Total", heading))).toEqual([hours, cost.total, carbonKg]);
  expect(["Machine cost", "Carbon tax", "Transport"].map((label) => cell(label, "Cost"))).toEqual([
    cost.machine,
    cost.carbon,
    cost.transport,
  ]);
});

describe("decisions", () => {
  test("on the toy, J3 goes to M4, and saves what a run with it pinned in-house costs more", async () => {
    const { schedule } = await read(
      runId,
      `schedule { blockDecisions { nodes { scope job { name decision { reason } } operations { machine { name } decision { block { scope } } }
        subcontractors { name } reason alternative { costDifference { total } carbonKgDifference } } } }`,
    );
    expect(schedule.blockDecisions.nodes).toEqual([
      {
        scope: "BLOCK",
        job: { name: "J3", decision: { reason: "CHEAPER" } },
        operations: Array(3).fill({ machine: { name: "M4" }, decision: { block: { scope: "BLOCK" } } }),
        subcontractors: [{ name: "Subcontractor 2" }],
        reason: "CHEAPER",
        alternative: { costDifference: { total: 10_730 }, carbonKgDifference: 2 },
      },
    ]);
    const pinned = examplePlan();
    for (const step of pinned.jobs[2].operations) step.pin = { machine: "M2" };
    const forced = await server.solve({ planId: await server.createPlan(pinned) });
    expect(await read(forced, "best { total }")).toEqual({ best: { total: 278_195 + 10_730 } });
    const inHouse = await server.solve({ planId, allowOutsourcing: false });
    expect(
      await read(
        inHouse,
        "schedule { cost { total } carbonKg decisions(filter: { reason: EXCLUDED }) { totalCount } }",
      ),
    ).toEqual({
      schedule: { cost: { total: 297_055 }, carbonKg: 2203 - 1956, decisions: { totalCount: 9 } },
    });
  });

  test("are stored with a completed run", async () => {
    const row = await server.services.prisma.runSchedule.findUnique({ where: { runId: localId("Run", runId) } });
    expect(row?.decisions).toMatchObject({ version: 1, obstacles: "........." });
  });

  test.each([
    ['decisions(filter: { job: "J1" })', 3],
    ['decisions(filter: { factory: "Main plant" })', 6],
    ['decisions(filter: { job: "J1", outcome: OUTSOURCED })', 0],
    ["jobDecisions(filter: { outcome: IN_HOUSE, reason: null })", 2],
    ['jobDecisions(filter: { factory: "Subcontractor 2", reason: CHEAPER })', 1],
    ['workOrders(filter: { factory: "Subcontractor 2" })', 1],
    ['workOrders(filter: { factory: "__proto__" })', 0],
  ])("%s picks %d", async (field, totalCount) => {
    expect(await read(runId, `schedule { list: ${field} { totalCount } }`)).toEqual({
      schedule: { list: { totalCount } },
    });
  });

  test("are worked out for a planner's own schedule, unless it breaks rules", async () => {
    const reasons = async (operations: object[]) => {
      const query = `query ($input: PriceScheduleInput!) { priceSchedule(input: $input) { schedule { jobDecisions { nodes { reason } } } } }`;
      const { priceSchedule } = await server.data(query, { input: { planId, operations } });
      return priceSchedule.schedule.jobDecisions.nodes.map(({ reason }: Json) => reason);
    };
    expect((await reasons(TOY_OPTIMUM))[2]).toBe("AVOIDS_LATENESS");
    expect(await reasons(TOY_OPTIMUM.map((each) => ({ ...each, startHour: 0 })))).toEqual(
      Array(3).fill("RULES_BROKEN"),
    );
  });

  test("are worked out for a live run, which cannot be quoted on until it is cancelled", async () => {
    const live = await server.startRun({ planId: await server.createPlan(hardPlan()), ...ENDLESS });
    const { schedule } = await waitUntil(async () => {
      const run = await read(live, "status schedule { jobDecisions { nodes { explanation } } }");
      return run.schedule && run.status === "RUNNING" && run;
    });
    expect(schedule.jobDecisions.nodes[29].explanation).toMatch(/^Job "J30" /);
    expect(places(await quote({ runId: live, job: jobOn("M1") }))).toEqual(["INVALID_VALUE runId"]);
    await server.mutate("cancelRun", { runId: live });
    expect((await quote({ runId: live, job: jobOn("M1") })).quote.best.outsourced).toBe(false);
  });
});

describe("sweeps", () => {
  const PROGRESS =
    "subscription ($id: ID!, $after: Int) { sweepProgress(sweepId: $id, afterStep: $after) { status step } }";
  const start = (input: object) =>
    server.mutate("startSweep", { planId, fromTaxPerTonne: 0, toTaxPerTonne: 300_000, ...input }, "sweep { id }");

  test("the toy has three segments, each with its schedule and decisions, and its stream can be resumed", async () => {
    const { id } = (await start({ timeLimitSeconds: 600, idempotencyKey: "toy" })).sweep;
    const events = (await collect(overWebSocket(server.url, PROGRESS, { id }))).map(({ data }) => data.sweepProgress);
    const steps = events.slice(1).map((_, index) => ({ status: "RUNNING", step: index + 1 }));
    expect(events).toEqual([...steps, { status: "COMPLETED", step: steps.length }]);
    const resumed = await collect(overSse(server.url, PROGRESS, { id, after: 2 }));
    expect(resumed.map(({ data }) => data.sweepProgress)).toEqual(events.slice(2));
    expect((await start({ timeLimitSeconds: 600, idempotencyKey: "toy" })).sweep).toEqual({ id });

    const { segments } = await read(
      id,
      `segments { fromTaxPerTonne toTaxPerTonne carbonKg costWithoutTax machines { name }
        schedule { carbonTaxPerTonne cost { total } jobDecisions { nodes { outcome alternative { costDifference { total } } } } } }`,
    );
    expect(segments).toMatchObject([
      { fromTaxPerTonne: 0, toTaxPerTonne: expect.closeTo(27_977.3, 1), carbonKg: 4848, costWithoutTax: 61_000 },
      { toTaxPerTonne: expect.closeTo(74_642.1, 1), carbonKg: 2203, costWithoutTax: 135_000 },
      { toTaxPerTonne: 300_000, carbonKg: 247, costWithoutTax: 281_000, machines: [{ name: "M2" }, { name: "M1" }] },
    ]);
    const picks = "inside: segmentAt(taxPerTonne: 65000) { carbonKg } outside: segmentAt(taxPerTonne: -1) { carbonKg }";
    expect(await read(id, picks)).toEqual({ inside: { carbonKg: 2203 }, outside: null });
    const { carbonTaxPerTonne: tax, cost, jobDecisions } = segments[1].schedule;
    expect(cost.total).toBeCloseTo(135_000 + 2.203 * tax);
    expect(jobDecisions.nodes[2].alternative.costDifference.total).toBeCloseTo(146_000 - 1.956 * tax);
  });

  test("one that is cancelled keeps its curve, is listed apart from runs, and can be deleted", async () => {
    const hardId = await server.createPlan(hardPlan());
    const { id } = (await start({ planId: hardId, timeLimitSeconds: 600 })).sweep;
    await waitUntil(async () => (await read(id, "lastStep")).lastStep > 0);
    const cancel = () => server.mutate("cancelSweep", { sweepId: id }, "sweep { status segments { toTaxPerTonne } }");
    const { sweep } = await cancel();
    expect([sweep.status, sweep.segments.at(-1).toTaxPerTonne]).toEqual(["CANCELLED", 300_000]);
    expect((await cancel()).sweep).toEqual(sweep);

    const lists = `query ($id: ID!) { plan(id: $id) { runs { totalCount } sweeps { nodes { id } } }
      sweeps(filter: { status: CANCELLED }) { nodes { id } } }`;
    const nodes = [{ id }];
    expect(await server.data(lists, { id: hardId })).toEqual({
      plan: { runs: { totalCount: 0 }, sweeps: { nodes } },
      sweeps: { nodes },
    });
    expect(await server.mutate("deleteSweep", { sweepId: id }, "deletedId")).toEqual({ deletedId: id, userErrors: [] });
    expect(await read(id, "status")).toBeNull();
    const [{ errors }] = await collect(overWebSocket(server.url, PROGRESS, { id }));
    expect(errors).toMatchObject([{ message: "There is no such sweep.", extensions: { code: "NOT_FOUND" } }]);
  });

  test("bad requests are refused by path, and a run is no sweep", async () => {
    expect(places(await start({ toTaxPerTonne: -1, fromTaxPerTonne: -2 }))).toEqual([
      "INVALID_VALUE fromTaxPerTonne",
      "INVALID_VALUE toTaxPerTonne",
    ]);
    expect(places(await start({ excludedFactories: ["Nowhere"] }))).toEqual(["UNKNOWN_NAME excludedFactories.0"]);
    expect(places(await server.mutate("deleteSweep", { sweepId: runId.replace("run", "sweep") }))).toEqual([
      "NOT_FOUND sweepId",
    ]);
  });
});

describe("quotes", () => {
  test("faults have their path in the input", async () => {
    expect(places(await quote({ runId, job: jobOn("M9") }))).toEqual([
      "UNKNOWN_NAME job.operations.0.options.0.machine",
    ]);
    expect(places(await quote({ runId: planId, job: jobOn("M1") }))).toEqual(["NOT_FOUND runId"]);
  });

  // Last, since the server asks for a key from here on.
  test("a read-only key may ask, many times at once, and nothing is stored", async () => {
    const { prisma } = server.services;
    const counts = () => Promise.all([prisma.job.count(), prisma.run.count()]);
    const before = await counts();
    const key = await createKey(prisma, "sales", true);
    const answers = await Promise.all(Array.from({ length: 12 }, () => quote({ runId, job: jobOn("M4") }, key)));
    const best = { outsourced: true, completionHour: 16, addedCost: { total: 5 + 136 * 65 } };
    const expected = { best, inHouse: null, inHouseObstacles: [{ path: ["job", "operations", "0"] }] };
    expect(answers).toEqual(Array(12).fill({ quote: expected, userErrors: [] }));
    expect(await counts()).toEqual(before);
  });
});
