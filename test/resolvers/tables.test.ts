import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { schema } from "../../src/resolvers/index.ts";
import type { Json } from "../support/clients.ts";
import { startTestServer, type TestServer } from "../support/server.ts";

let server: TestServer;
let planId: string;
let runId: string;

/** Each has the unlimited machine for 10 hours. The clocks go forward on 28 March. */
const DUE = {
  "order 10": { dueHour: 4 },
  "Order 9": { dueAt: "2027-03-28T12:00" },
  Éclair: {},
  zinc: { dueAt: "2027-03-27T07:00Z" },
  "order 009b": { dueHour: 35 },
  Fan: {},
};

beforeAll(async () => {
  server = await startTestServer();
  const machines = [{ name: "Oven", energySource: "SOLAR", powerKw: 1, costPerHour: 1, unlimited: true }];
  const operations = [{ name: "Bake", options: [{ machine: "Oven", hours: 10 }] }];
  planId = await server.createPlan({
    name: "Bakery",
    carbonTaxPerTonne: 0,
    startsAt: "2027-03-27T00:00",
    timeZone: "Europe/Berlin",
    factories: [{ name: "Own", kind: "IN_HOUSE", machines }],
    jobs: Object.entries(DUE).map(([name, due]) => ({ name, ...due, latePenaltyPerHour: 1, operations })),
  });
  runId = await server.solve({ planId, label: "Week 10" });
});
afterAll(() => server.close());

const PAGE = "nodes { name } pageInfo { hasNextPage hasPreviousPage startCursor endCursor }";
const ofPlan = async (args: string) =>
  (await server.data(`{ plan(id: "${planId}") { jobs(${args}) { ${PAGE} } } }`)).plan.jobs;
const ofSchedule = async (args: string) =>
  (await server.data(`{ run(id: "${runId}") { schedule { jobs(${args}) { ${PAGE} } } } }`)).run.schedule.jobs;
const namesIn = ({ nodes }: Json) => nodes.map(({ name }: Json) => name);

describe.each([
  ["a plan's jobs", ofPlan],
  ["a schedule's jobs", ofSchedule],
])("%s", (_, list) => {
  /** One at a time from each end, which must give the same. */
  async function paged(args: string) {
    const [forwards, backwards]: string[][] = [[], []];
    for (
      let page = await list(`${args}, first: 1`);
      ;
      page = await list(`${args}, first: 1, after: "${page.pageInfo.endCursor}"`)
    ) {
      forwards.push(...namesIn(page));
      if (!page.pageInfo.hasNextPage) break;
    }
    for (
      let page = await list(`${args}, last: 1`);
      ;
      page = await list(`${args}, last: 1, before: "${page.pageInfo.startCursor}"`)
    ) {
      backwards.unshift(...namesIn(page));
      if (!page.pageInfo.hasPreviousPage) break;
    }
    expect(backwards).toEqual(forwards);
    return forwards;
  }

  test("sort by name as people read it", async () => {
    const names = ["Éclair", "Fan", "Order 9", "order 009b", "order 10", "zinc"];
    expect(await paged("orderBy: { field: NAME }")).toEqual(names);
    expect(await paged("orderBy: { field: NAME, direction: DESC }")).toEqual(names.toReversed());
  });

  test("sort by due time however it was given, with those that have none last", async () => {
    const rising = await paged("orderBy: { field: DUE }");
    expect(rising).toEqual(["order 10", "zinc", "Order 9", "order 009b", "Éclair", "Fan"]);
    const falling = await paged("orderBy: { field: DUE, direction: DESC }");
    expect(falling.slice(2, 4)).toEqual(["zinc", "order 10"]);
    expect(falling.slice(4).sort()).toEqual(["Fan", "Éclair"]);
  });

  test.each([
    ["dueFromHour: 8, dueUntilHour: 35", ["zinc"]],
    ['dueFromAt: "2027-03-28T12:00"', ["Order 9", "order 009b"]],
    ['dueFromAt: "2027-03-28T10:01Z"', []],
    ['dueUntilAt: "2027-03-28"', ["order 10", "zinc"]],
    ['dueUntilAt: "2027-03-27T08:00+01:00"', ["order 10"]],
  ])("are picked by %s", async (filter, names) => {
    expect(namesIn(await list(`filter: { ${filter} }`))).toEqual(names);
  });

  test("refuse a date that is none, and a cursor of another order", async () => {
    await expect(list('filter: { dueFromAt: "tomorrow" }')).rejects.toThrow("dueFromAt must be a date-time");
    const after = `after: "${(await list("first: 1, orderBy: { field: NAME }")).pageInfo.endCursor}"`;
    await expect(list(after)).rejects.toThrow("in this order");
    await expect(list(`${after}, orderBy: { field: NAME, direction: DESC }`)).rejects.toThrow("in this order");
  });
});

test("a schedule's jobs are picked and sorted by lateness", async () => {
  expect(namesIn(await ofSchedule("filter: { late: true }, orderBy: { field: TARDINESS }"))).toEqual([
    "zinc",
    "order 10",
  ]);
  expect(namesIn(await ofSchedule("filter: { minTardinessHours: 3 }"))).toEqual(["order 10"]);
});

test("runs are picked by several statuses and by label, and sorted", async () => {
  await server.solve({ planId, label: "week 9" });
  const cancelled = await server.solve({ planId });
  await server.services.database.pool.query(
    "UPDATE runs SET status = 'CANCELLED', stop_reason = 'CANCELLED', best = NULL WHERE id = $1",
    [cancelled.slice("run_".length)],
  );
  const labels = async (args: string) =>
    (await server.data(`{ runs(${args}) { nodes { label } } }`)).runs.nodes.map(({ label }: Json) => label);
  expect(await labels("filter: { statuses: [CANCELLED, COMPLETED] }")).toEqual([null, "week 9", "Week 10"]);
  expect(await labels("filter: { statuses: [CANCELLED, FAILED] }")).toEqual([null]);
  expect(await labels('filter: { labelContains: "WEEK 1" }')).toEqual(["Week 10"]);
  expect(await labels("orderBy: { field: LABEL }")).toEqual(["week 9", "Week 10", null]);
  expect(await labels("orderBy: { field: TOTAL_COST, direction: DESC }")).toEqual(["week 9", "Week 10", null]);
});

test("every list can be paged in each of its orders", async () => {
  const owners = {
    Query: "LIST",
    Plan: `plan(id: "${planId}") { LIST }`,
    Schedule: `run(id: "${runId}") { schedule { LIST } }`,
  };
  let count = 0;
  for (const [type, around] of Object.entries(owners)) {
    for (const { name, args } of Object.values<Json>((schema.getType(type) as Json).getFields())) {
      const order = args.find((argument: Json) => argument.name === "orderBy");
      for (const { name: field } of order?.type.getFields().field.type.ofType.getValues() ?? []) {
        const ask = (more: string) =>
          server.data(
            `{ ${around.replace("LIST", `${name}(first: 1, orderBy: { field: ${field} } ${more}) { edges { cursor } }`)} }`,
          );
        const cursorIn = (data: Json) => JSON.stringify(data).match(/"cursor":(".*?")/)?.[1];
        const first = cursorIn(await ask(""));
        if (!first) continue;
        expect(cursorIn(await ask(`after: ${first}`)), `${type}.${name} ${field}`).not.toBe(first);
        count++;
      }
    }
  }
  expect(count).toBeGreaterThan(35);
});
