import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { randomPlan } from "../support/random-plan.ts";
import { examplePlan, startTestServer, type TestServer } from "../support/server.ts";

let server: TestServer;
let planId: string;
const statements: string[] = [];
const JOB_NAMES = ["100%", "a_b", "axb", "Öl-Pumpe", "ПОДШИПНИК", "(a.b)", "back\\slash"];

beforeAll(async () => {
  server = await startTestServer({ worker: false, onStatement: (sql) => statements.push(sql) });
  const toy = examplePlan();
  planId = await server.createPlan({ ...toy, jobs: JOB_NAMES.map((name) => ({ ...toy.jobs[0], name })) });
});
afterAll(() => server.close());

const names = ({ nodes }) => nodes.map(({ name }) => name);
const readPlan = async (fields: string) => (await server.data(`{ plan(id: "${planId}") { ${fields} } }`)).plan;

describe("filters", () => {
  test.each([
    ["machines(filter: { kind: SUBCONTRACTOR })", ["M3", "M4"]],
    ["machines(filter: { energySource: SOLAR })", ["M1", "M2"]],
    ['machines(filter: { kind: IN_HOUSE, name: "M2", energySource: null })', ["M2"]],
    ["factories(filter: { kind: IN_HOUSE })", ["Main plant"]],
    ['jobs(filter: { name: "öl-pumpe" })', []],
    ['jobs(filter: { name: "\\u0000" })', []],
  ])("%s, in a plan and across plans", async (field, expected) => {
    const selection = `list: ${field} { totalCount nodes { name } }`;
    for (const { list } of [await readPlan(selection), await server.data(`{ ${selection} }`)]) {
      expect([names(list), list.totalCount]).toEqual([expected, expected.length]);
    }
  });

  test.each([
    ["%", ["100%"]],
    ["a_b", ["a_b"]],
    ["A.B)", ["(a.b)"]],
    ["\\", ["back\\slash"]],
    ["öL-", ["Öl-Pumpe"]],
    ["шип", ["ПОДШИПНИК"]],
    ["\0", []],
    ["", JOB_NAMES],
  ])("nameContains takes %j as plain text in any case", async (nameContains, expected) => {
    const query = "query ($filter: JobFilter) { jobs(filter: $filter) { nodes { name } } }";
    expect(names((await server.data(query, { filter: { nameContains } })).jobs)).toEqual(expected);
  });
});

describe("pages", () => {
  const PAGE =
    "totalCount nodes { name } edges { cursor } pageInfo { hasNextPage hasPreviousPage startCursor endCursor }";
  const page = async (args: string) => (await readPlan(`jobs(${args}) { ${PAGE} }`)).jobs;

  test("go forward and backward", async () => {
    const first = await page("first: 4");
    const second = await page(`first: 4, after: "${first.pageInfo.endCursor}"`);
    expect([names(first), names(second)]).toEqual([JOB_NAMES.slice(0, 4), JOB_NAMES.slice(4)]);
    expect([first.pageInfo.hasNextPage, second.pageInfo.hasNextPage, second.totalCount]).toEqual([true, false, 7]);
    const back = await page(`last: 3, before: "${second.pageInfo.startCursor}"`);
    expect(names(back)).toEqual(JOB_NAMES.slice(1, 4));
    expect(back.pageInfo).toMatchObject({ hasPreviousPage: true, hasNextPage: true });
    expect(names(await page(`after: "${first.edges[0].cursor}", before: "${first.edges[2].cursor}"`))).toEqual(["a_b"]);
    expect((await page("first: 0")).pageInfo).toMatchObject({ hasNextPage: true, endCursor: null });
  });

  test("are cut for each parent", async () => {
    const { jobs } = await readPlan("jobs(first: 2) { nodes { operations(last: 2) { totalCount nodes { name } } } }");
    const operations = { totalCount: 3, nodes: [{ name: "O2" }, { name: "O3" }] };
    expect(jobs.nodes).toEqual([{ operations }, { operations }]);
  });

  test("skip nothing when what was read is deleted", async () => {
    const id = await server.createPlan(examplePlan());
    const query = `query ($id: ID!, $after: String) {
      plan(id: $id) { jobs(first: 1, after: $after) { nodes { id name } pageInfo { endCursor } } }
    }`;
    const { jobs } = (await server.data(query, { id })).plan;
    await server.mutate("deleteJob", { jobId: jobs.nodes[0].id });
    expect(names((await server.data(query, { id, after: jobs.pageInfo.endCursor })).plan.jobs)).toEqual(["J2"]);
  });

  test("of plans start with the newest", async () => {
    for (const name of ["p1", "p2", "p3"])
      await server.createPlan({ name, carbonTaxPerTonne: 0, factories: [], jobs: [] });
    const query = `query ($after: String) {
      plans(first: 2, after: $after, filter: { nameContains: "p" }) { nodes { name } pageInfo { endCursor } }
    }`;
    const { plans } = await server.data(query);
    const rest = (await server.data(query, { after: plans.pageInfo.endCursor })).plans;
    expect([names(plans), names(rest)]).toEqual([["p3", "p2"], ["p1"]]);
  });

  const cursor = (key: unknown) => `after: "${Buffer.from(JSON.stringify(key)).toString("base64url")}"`;

  test.each(["first: -1", "first: 1, last: 1", 'after: "?"', cursor([1]), cursor(["2027-13-01", "x"])])(
    "with %s are a clear error",
    async (args) => {
      const { errors } = await server.ask(`{ plans(${args}) { nodes { id } } }`);
      expect(errors).toMatchObject([{ extensions: { code: "BAD_REQUEST" } }]);
    },
  );
});

test("node finds an object of any type, and nothing for any other id", async () => {
  const runId = await server.startRun({ planId });
  const plan = await readPlan(`routes { nodes { id from { id } } }
    operations { nodes { id job { id } options { nodes { id machine { id } } } } }`);
  const [[route], [operation]] = [plan.routes.nodes, plan.operations.nodes];
  const [option] = operation.options.nodes;
  const find = async (id: string) =>
    (await server.data("query ($id: ID!) { node(id: $id) { __typename id } }", { id })).node;
  const ids = {
    Plan: planId,
    Run: runId,
    Route: route.id,
    Factory: route.from.id,
    Job: operation.job.id,
    Operation: operation.id,
    Option: option.id,
    Machine: option.machine.id,
  };
  for (const [__typename, id] of Object.entries(ids)) expect(await find(id)).toEqual({ __typename, id });
  for (const id of ["", "plan_1", "plan_\0", planId.replace("plan", "job")]) expect(await find(id)).toBeNull();
  expect(await server.data(`{ plan(id: "${runId}") { id } }`)).toEqual({ plan: null });
});

describe("the number of SQL statements does not grow with the rows", () => {
  async function countStatements(work: () => Promise<unknown>) {
    statements.length = 0;
    await work();
    return statements.length;
  }

  test("in a nested query", async () => {
    const query = `query ($name: String) { plans(first: 5, filter: { name: $name }) { nodes {
      runs { totalCount nodes { queuePosition plan { name } generations(first: 1) { totalCount } } }
      factories { nodes { machines { totalCount nodes { shifts { days } downtime { endHour } changeovers { hours } } } } }
      jobs { nodes { operations { totalCount nodes {
        job { name } options { nodes { hours machine { name factory { name } } } }
      } } } }
    } } }`;
    for (const [name, plans, jobs] of [
      ["small", 1, 1],
      ["large", 3, 40],
    ] as const) {
      for (let seed = 1; seed <= plans; seed++) {
        await server.startRun({
          planId: await server.createPlan({ ...randomPlan(seed, { jobs, features: [] }), name }),
        });
      }
    }
    const small = await countStatements(() => server.data(query, { name: "small" }));
    expect(small).toBeGreaterThan(10);
    expect(await countStatements(() => server.data(query, { name: "large" }))).toBe(small);
  });

  test("in storing a plan", async () => {
    const store = (jobs: number) => countStatements(() => server.createPlan(randomPlan(1, { jobs, features: [] })));
    expect(await store(60)).toBe(await store(2));
  });
});
