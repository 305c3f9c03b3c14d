import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { pruneEvents } from "../../src/store/events.ts";
import { collect, type Json, overSse, overWebSocket, type Transport } from "../support/clients.ts";
import { metricIn } from "../support/processes.ts";
import { examplePlan, startTestServer, type TestServer } from "../support/server.ts";
import { waitUntil } from "../support/wait.ts";

/** Whatever is done through `acting` is heard through `hearing`. */
let acting: TestServer;
let hearing: TestServer;
let listening: AbortController[] = [];

beforeAll(async () => {
  acting = await startTestServer();
  hearing = await startTestServer({ worker: false, env: { DATABASE_URL: acting.services.database.url } });
});
afterEach(async () => {
  for (const controller of listening) controller.abort();
  listening = [];
  await waitUntil(async () => (await metric("open_subscriptions")) === 0);
});
afterAll(() => Promise.all([acting.close(), hearing.close()]));

const now = async (): Promise<string> => (await acting.data("{ eventCursor }")).eventCursor;
const metric = async (name: string) => metricIn(await hearing.services.metrics.metrics(), `greenshop_${name}`);

function listen(field: string, transport: Transport = overWebSocket, variables?: object, declared = "") {
  const events: Json[] = [];
  const leaving = new AbortController();
  listening.push(leaving);
  (async () => {
    const results = transport(hearing.url, `subscription ${declared} { event: ${field} }`, variables, {
      signal: leaving.signal,
    });
    for await (const { data, errors } of results) events.push(errors ?? data.event);
  })().catch(() => {});
  return (count: number) => waitUntil(() => events.length >= count && events, `${count} events of ${field}`);
}

const rename = (planId: string, name: string) => acting.mutate("updatePlan", { planId, name });

test.each([
  ["WebSocket", overWebSocket],
  ["SSE", overSse],
])(
  "the life of a plan and its run is heard on another server over %s, and again from any cursor",
  async (_, transport) => {
    const after = await now();
    const plans = (cursor: string) =>
      listen(`planChanged(after: "${cursor}") { cursor kind version planId }`, transport);
    const runs = (cursor: string) => listen(`runEvents(after: "${cursor}") { cursor kind status runId }`, transport);
    const [heardOfPlans, heardOfRuns] = [plans(after), runs(after)];

    const planId = await acting.createPlan(examplePlan());
    await heardOfPlans(1);
    await rename(planId, "Renamed");
    const runId = await acting.solve({ planId });
    await acting.mutate("publishRun", { runId });
    await acting.mutate("deletePlan", { planId });
    await acting.mutate("deleteRun", { runId });

    const [changes, steps] = [await heardOfPlans(4), await heardOfRuns(5)];
    expect(changes.map(({ kind, version }) => `${kind} ${version}`)).toEqual([
      "CREATED 1",
      "EDITED 2",
      "PUBLISHED 2",
      "DELETED 2",
    ]);
    expect(steps.map(({ kind, status }) => `${kind} ${status}`)).toEqual([
      "QUEUED QUEUED",
      "STARTED RUNNING",
      "ENDED COMPLETED",
      "PUBLISHED COMPLETED",
      "DELETED COMPLETED",
    ]);
    expect([changes[3].planId, steps[4].runId]).toEqual([planId, runId]);
    expect(await plans(changes[1].cursor)(2)).toEqual(changes.slice(2));
    expect(await runs(steps[0].cursor)(4)).toEqual(steps.slice(1));
    const ended = listen(
      `runEvents(after: "${after}", runId: "${runId}", kinds: [ENDED]) { kind run { id } }`,
      transport,
    );
    expect(await ended(1)).toEqual([{ kind: "ENDED", run: null }]);
  },
);

test("edits through two servers at once are each heard once and in order, by one who is far behind too", async () => {
  const [planId, other] = [await acting.createPlan(examplePlan()), await acting.createPlan(examplePlan())];
  const since = (version: number) => listen(`planChanged(planId: "${planId}", afterVersion: ${version}) { version }`);
  const heard = since(1);
  const edits = Array.from({ length: 24 }, (_, index) =>
    [acting, hearing][index % 2].mutate("updatePlan", { planId: index % 3 ? planId : other, name: `Name ${index}` }),
  );
  await Promise.all(edits);
  // More than a server keeps in memory.
  const bump = `UPDATE plans SET version = version + 1 WHERE id = '${planId.slice("plan_".length)}';`;
  await acting.services.database.pool.query(bump.repeat(1200));
  const all = Array.from({ length: 1216 }, (_, index) => ({ version: index + 2 }));
  expect(await heard(1216)).toEqual(all);
  expect(await since(5)(1212)).toEqual(all.slice(4));
});

test("subscribers who ask the same share one execution, and those who ask otherwise do not", async () => {
  const planId = await acting.createPlan(examplePlan());
  const executions = await metric("subscription_executions_total");
  const field = `planChanged(planId: "${planId}", after: $after) { plan { name jobs(first: $first) { nodes { name } } } }`;
  const cursor = await now();
  const listeners = Array.from({ length: 12 }, (_, index) => {
    const variables = { after: index % 2 ? cursor : cursor.padStart(9, "0"), first: index < 9 ? 1 : 2 };
    return listen(field, index % 3 ? overWebSocket : overSse, variables, "($after: String, $first: Int)");
  });
  await waitUntil(async () => (await metric("open_subscriptions")) === 12);
  await rename(planId, "Shared");
  const answers = await Promise.all(listeners.map(async (heard) => (await heard(1))[0].plan));
  expect(answers.map(({ name, jobs }) => `${name} ${jobs.nodes.length}`)).toEqual([
    ...Array(9).fill("Shared 1"),
    ...Array(3).fill("Shared 2"),
  ]);
  expect((await metric("subscription_executions_total")) - executions).toBe(2);
});

test("a point that cannot be gone on from is refused, and never skipped over", async () => {
  const planId = await acting.createPlan(examplePlan());
  const old = await now();
  for (const name of ["Second", "Third", "Fourth"]) await rename(planId, name);
  const { pool } = acting.services.database;
  await pruneEvents(pool);
  expect(await listen(`planChanged(planId: "${planId}", after: "${old}") { version }`)(3)).toHaveLength(3);
  await pool.query("UPDATE events SET occurred_at = now() - interval '8 days'");
  await pruneEvents(pool);

  const refusal = async (field: string) =>
    (await collect(overWebSocket(hearing.url, `subscription { ${field} { cursor } }`)))[0].errors?.[0];
  expect((await refusal(`planChanged(after: "${old}")`)).message).toMatch(/kept for 7 days/);
  for (const [field, code] of [
    [`planChanged(planId: "${planId}", afterVersion: 2)`, "CONFLICT"],
    [`planChanged(planId: "${planId}", afterVersion: 9)`, "INVALID_VALUE"],
    ["planChanged(afterVersion: 1)", "INVALID_VALUE"],
    ['runEvents(after: "99999999")', "CONFLICT"],
    ['runEvents(after: "soon")', "INVALID_VALUE"],
    [`runEvents(runId: "${planId}")`, "NOT_FOUND"],
  ]) {
    expect((await refusal(field)).extensions.code, field).toBe(code);
  }
  const heard = listen(`planChanged(planId: "${planId}", afterVersion: 3) { version }`);
  await rename(planId, "Fifth");
  expect(await heard(2)).toEqual([{ version: 4 }, { version: 5 }]);
});
