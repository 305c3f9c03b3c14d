import { readFileSync } from "node:fs";
import { ApolloClient, gql, HttpLink, InMemoryCache } from "@apollo/client";
import { Client, fetchExchange } from "@urql/core";
import { cacheExchange } from "@urql/exchange-graphcache";
import { afterAll, afterEach, beforeAll, expect, test, vi } from "vitest";
import { packagePath } from "../../src/settings/package.ts";
import type { Json } from "../support/clients.ts";
import { examplePlan, startTestServer, type TestServer } from "../support/server.ts";
import { waitUntil } from "../support/wait.ts";

const settings = JSON.parse(readFileSync(packagePath("cache-settings.json"), "utf8"));

let server: TestServer;
let planId: string;
let runId: string;

beforeAll(async () => {
  server = await startTestServer();
  planId = await server.createPlan(examplePlan("machine-shop"));
  runId = await server.solve({ planId, maxGenerations: 3 });
  await server.mutate("publishRun", { runId });
});
afterAll(() => server.close());
afterEach(() => vi.restoreAllMocks());

const ofSchedule = (fields: string) => `query ($id: ID!) { run(id: $id) { id schedule { id ${fields} } } }`;

const EVERYTHING = `query ($id: ID!) { run(id: $id) { id best { total } settings { seed }
  generations { nodes { id number best { total } } }
  plan { id publications { nodes { id publishedAt } } machines { edges { cursor node { id shifts { startTime } } } } }
  schedule { id version cost { total } emissions { inHouseKg }
    operations { totalCount pageInfo { endCursor } nodes { id name startHour job { id name } machine { id name }
      decision { id scope reason alternative { costDifference { total } operations { name } } block { id scope } } } }
    jobs { nodes { id name cost { total } decision { id scope } trips { nodes { id departureHour } } } }
    factories { nodes { id name machines { nodes { id name closedStretches { startHour } } } } }
    workOrders { nodes { id hours lines { nodes { id hours inboundTrip { id departureHour } } } } }
    machineValues { nodes { id name } } subcontractorWorths { nodes { id operationCount } }
} } }`;

function apollo(options?: object) {
  const requests = { count: 0 };
  const counted: typeof fetch = (...request) => {
    requests.count++;
    return fetch(...request);
  };
  const link = new HttpLink({ uri: `${server.url}/graphql`, fetch: counted });
  const client = new ApolloClient({ link, cache: new InMemoryCache(options) });
  const ask = async (text: string, id = runId, fetchPolicy: Json = "cache-first"): Promise<Json> =>
    (await client.query({ query: gql(text), variables: { id }, fetchPolicy })).data;
  return { ask, requests };
}

const plainly = (data: Json) =>
  JSON.parse(JSON.stringify(data, (key, value) => (key === "__typename" ? undefined : value)));

test("the published settings are those of this schema (npm run schema)", async () => {
  expect(await (await fetch(`${server.url}/downloads/cache-settings.json`)).json()).toEqual(settings);
});

test.each([
  ["Apollo's default cache", undefined, ["cost { total }", "makespanHours"]],
  [
    "the published settings",
    settings.apollo,
    ["cost { total }", "cost { machine }", "jobs { totalCount }", "jobs { nodes { id name } }"],
  ],
])("with %s, queries of one schedule do not evict each other", async (_, options, selections) => {
  const { ask, requests } = apollo(options);
  for (const fields of [...selections, ...selections]) await ask(ofSchedule(fields));
  expect(requests.count).toBe(selections.length);
});

test("Apollo and Graphcache give back from their caches what the server gave, without a warning", async () => {
  const warn = vi.spyOn(console, "warn");
  const expected = await server.data(EVERYTHING, { id: runId });
  expect(expected.run.schedule.workOrders.nodes).not.toEqual([]);

  const { ask } = apollo(settings.apollo);
  await ask(EVERYTHING);
  expect(plainly(await ask(EVERYTHING, runId, "cache-only"))).toEqual(expected);

  const keys = Object.fromEntries(settings.embeddedTypes.map((name: string) => [name, () => null]));
  const urql = new Client({ url: `${server.url}/graphql`, exchanges: [cacheExchange({ keys }), fetchExchange] });
  await urql.query(EVERYTHING, { id: runId });
  expect(plainly((await urql.query(EVERYTHING, { id: runId }, { requestPolicy: "cache-only" })).data)).toEqual(
    expected,
  );
  expect(warn.mock.calls).toEqual([]);
});

test("the cache never shows one schedule's version beside another's cost", async () => {
  const id = await server.startRun({ planId, algorithm: "PAPER_GA", timeLimitSeconds: 60, maxGenerations: 100_000 });
  const { ask } = apollo(settings.apollo);
  const BOTH = ofSchedule("version cost { total }");
  const first = await waitUntil(async () => (await ask(BOTH, id, "network-only")).run.schedule);
  // As a worker does when it has found another schedule.
  await server.mutate("cancelRun", { runId: id });
  await server.services.database.pool.query(
    `WITH changed AS (UPDATE runs SET result_version = result_version + 1 WHERE id = $1)
     UPDATE run_schedules SET schedule = jsonb_set(schedule::jsonb, '{cost,total}', '1') WHERE run_id = $1`,
    [id.slice("run_".length)],
  );
  const { version } = (await ask(ofSchedule("version"), id, "network-only")).run.schedule;
  expect(version).toBeGreaterThan(first.version);
  expect((await ask(BOTH, id)).run.schedule).toMatchObject({ version, cost: { total: 1 } });
  expect(await server.data(`{ schedule(id: "${first.id}") { id } }`)).toEqual({ schedule: null });
});

test("the schedules that runs and sweeps keep are found by their ids, on any server", async () => {
  const toyId = await server.createPlan(examplePlan());
  const { sweep } = await server.mutate(
    "startSweep",
    { planId: toyId, fromTaxPerTonne: 0, toTaxPerTonne: 100_000 },
    "sweep { id }",
  );
  const { segments } = await waitUntil(async () => {
    const found = (
      await server.data(`{ sweep(id: "${sweep.id}") { finishedAt segments { schedule { id carbonKg } } } }`)
    ).sweep;
    return found.finishedAt && found;
  });
  const poorId = await server.solve({ planId, algorithm: "PAPER_GA", maxGenerations: 1 });
  const { improvement, ...own } = (
    await server.data(ofSchedule("carbonKg improvement { schedule { id carbonKg } }"), { id: poorId })
  ).run.schedule;
  const kept = [own, improvement.schedule, ...segments.map(({ schedule }: Json) => schedule)];
  expect(new Set(kept.map(({ id }) => id)).size).toBe(kept.length);

  const other = await startTestServer({ worker: false, env: { DATABASE_URL: server.services.database.url } });
  const FIND =
    "query ($id: ID!) { schedule(id: $id) { id carbonKg } node(id: $id) { id ... on Schedule { carbonKg } } }";
  try {
    for (const schedule of kept) expect(await other.data(FIND, schedule)).toEqual({ schedule, node: schedule });
    for (const id of [runId, "schedule_", `${own.id}0`]) expect((await other.data(FIND, { id })).schedule).toBeNull();
  } finally {
    await other.close();
  }
});
