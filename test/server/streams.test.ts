import { on, once } from "node:events";
import { request } from "node:http";
import { afterAll, beforeAll, expect, test } from "vitest";
import WebSocket from "ws";
import { createKey } from "../../src/store/keys.ts";
import { collect, overSse, overWebSocket, readEvents, webSocketClient } from "../support/clients.ts";
import { metricIn } from "../support/processes.ts";
import { examplePlan, PROGRESS, startTestServer, type TestServer } from "../support/server.ts";
import { waitUntil } from "../support/wait.ts";

let server: TestServer;
let planId: string;
let longRunId: string;
let eventsTaken = 0;

/** Together the events are several times what the sockets' own buffers hold. */
const GENERATIONS = 400;
const LONG_ALIAS = "x".repeat(100_000);
const LARGE_EVENTS = `subscription ($runId: ID!) { solveProgress(runId: $runId) { generation ${LONG_ALIAS}: status } }`;

beforeAll(async () => {
  server = await startTestServer({ worker: false });
  planId = await server.createPlan(examplePlan());
  longRunId = await server.startRun({ planId });
  const { prisma, runs } = server.services;
  const runId = longRunId.replace("run_", "");
  const data = Array.from({ length: GENERATIONS }, (_, index) => ({ runId, number: index + 1, elapsedSeconds: index }));
  await prisma.generation.createMany({ data });
  await prisma.run.update({ where: { id: runId }, data: { lastGeneration: GENERATIONS } });
  await runs.cancel(runId);

  const progress = runs.progress.bind(runs);
  runs.progress = async (...args) => {
    const events = await progress(...args);
    const take = events.take.bind(events);
    events.take = () => {
      const event = take();
      if (event) eventsTaken++;
      return event;
    };
    return events;
  };
});
afterAll(() => server.close());

const metric = async (name: string, of = server) => metricIn(await of.services.metrics.metrics(), name);

/** The count once it has risen, and has then stood still while the server answered many other requests. */
async function settled(count: () => number | Promise<number>) {
  await waitUntil(async () => (await count()) > 0);
  return waitUntil(async () => {
    const before = await count();
    for (let turn = 0; turn < 10; turn++) await server.data("{ __typename }");
    return (await count()) === before && before;
  });
}

async function openSocket(url = server.url) {
  const socket = new WebSocket(`${url.replace("http", "ws")}/graphql`, "graphql-transport-ws");
  await once(socket, "open");
  return socket;
}

async function stalledSocket() {
  const socket = await openSocket();
  socket.send(JSON.stringify({ type: "connection_init" }));
  await once(socket, "message");
  socket.pause();
  return socket;
}

/** Reads on until `count` operations are complete, and returns their results. */
async function resume(socket: WebSocket, count: number) {
  const messages = on(socket, "message");
  socket.resume();
  const results = [];
  let completed = 0;
  for await (const [data] of messages) {
    const { type, payload } = JSON.parse(data);
    if (type === "next") results.push(payload);
    else if (++completed === count) break;
  }
  socket.close();
  return results;
}

function expectWholeHistory(results) {
  const numbers = Array.from({ length: GENERATIONS }, (_, index) => index + 1);
  expect(results.map(({ data }) => data.solveProgress.generation)).toEqual([...numbers, GENERATIONS]);
}

test("a stalled WebSocket reader is sent no more than its socket holds, and still gets the end", async () => {
  eventsTaken = 0;
  const socket = await stalledSocket();
  const payload = { query: LARGE_EVENTS, variables: { runId: longRunId } };
  socket.send(JSON.stringify({ id: "1", type: "subscribe", payload }));
  expect(await settled(() => eventsTaken)).toBeLessThan(GENERATIONS / 2);
  expectWholeHistory(await resume(socket, 1));
});

test("so is a stalled SSE reader", async () => {
  eventsTaken = 0;
  const headers = { "content-type": "application/json", accept: "text/event-stream" };
  const body = JSON.stringify({ query: LARGE_EVENTS, variables: { runId: longRunId } });
  const [response] = await once(request(`${server.url}/graphql`, { method: "POST", headers }).end(body), "response");
  expect(await settled(() => eventsTaken)).toBeLessThan(GENERATIONS / 2);
  expectWholeHistory(await collect(readEvents(response)));
});

test("a WebSocket client that asks and does not read is made to wait", async () => {
  const socket = await stalledSocket();
  const payload = { query: `{ plan(id: "${planId}") { operations { nodes { ${LONG_ALIAS}: name } } } }` };
  const count = 60;
  for (let id = 0; id < count; id++) socket.send(JSON.stringify({ id: String(id), type: "subscribe", payload }));
  const started = () => metric('greenshop_graphql_operations_total{type="query",transport="websocket"}');
  expect(await settled(started)).toBeLessThan(count / 2);
  expect(await resume(socket, count)).toHaveLength(count);
});

test("bad operations do not close their WebSocket, and silent streams do not hold it up", async () => {
  const runId = await server.startRun({ planId });
  const client = webSocketClient(server.url);
  let connections = 0;
  client.on("connected", () => connections++);
  const streams = Array.from({ length: 20 }, () => collect(client.iterate({ query: PROGRESS, variables: { runId } })));
  const badOperations = [
    { query: "{" },
    { query: "" },
    { query: "{ nothing }" },
    { query: "{ plans(first: 99999) { totalCount } }" },
    { query: "query A { __typename } query B { __typename }" },
    { query: "query A { __typename }", operationName: "B" },
    { query: "{ ...F } fragment F on Query { ...F }" },
    { query: PROGRESS, variables: { runId: true } },
    { query: PROGRESS, variables: { runId, afterGeneration: -1 } },
    { query: "subscription { __typename }" },
  ];
  for (const operation of [...badOperations, ...badOperations]) {
    await expect(collect(client.iterate(operation))).rejects.toMatchObject([
      { message: expect.not.stringMatching(/^Unexpected error/) },
    ]);
  }
  await server.mutate("cancelRun", { runId });
  for (const stream of streams)
    expect(await stream).toMatchObject([{ data: { solveProgress: { status: "CANCELLED" } } }]);
  expect(connections).toBe(1);
  await client.dispose();
});

test("a stream that its client completes frees its place while the socket stays open", async () => {
  const runId = await server.startRun({ planId });
  const client = webSocketClient(server.url);
  const stop = client.subscribe({ query: PROGRESS, variables: { runId } }, { next() {}, error() {}, complete() {} });
  await waitUntil(async () => (await metric("greenshop_open_subscriptions")) === 1);
  stop();
  await waitUntil(async () => (await metric("greenshop_open_subscriptions")) === 0);
  expect(await metric("greenshop_open_websockets")).toBe(1);
  await client.dispose();
});

test("the last of a burst of pings gets its pong", async () => {
  const socket = await stalledSocket();
  const pongs: string[] = [];
  socket.on("pong", (data) => pongs.push(String(data))).resume();
  for (const round of ["a", "b"]) {
    for (let number = 1; number <= 50; number++) socket.ping(round + number);
    await waitUntil(() => pongs.at(-1) === `${round}50`);
  }
  socket.close();
});

test("a WebSocket that sends much before its connection_init is dropped", async () => {
  const socket = await openSocket();
  socket.on("error", () => {}).send("x".repeat(1_000_000));
  const code = await new Promise((resolve) => socket.once("close", resolve));
  expect(code).toBe(1006);
});

test("a server that stops cuts its streams without completing them, so that clients resume", async () => {
  const other = await startTestServer({ worker: false, env: { DATABASE_URL: server.services.database.url } });
  const runId = await server.startRun({ planId });
  const streams = Promise.allSettled(
    [overWebSocket, overSse].map((transport) => collect(transport(other.url, PROGRESS, { runId }))),
  );
  await waitUntil(async () => (await metric("greenshop_open_subscriptions", other)) === 2);
  await other.close();
  expect(await streams).toMatchObject([{ status: "rejected", reason: { code: 1001 } }, { status: "rejected" }]);
});

test("the first key ends the streams that were opened without one", async () => {
  const runId = await server.startRun({ planId });
  const streams = [overWebSocket, overSse].map((transport) => collect(transport(server.url, PROGRESS, { runId })));
  await waitUntil(async () => (await metric("greenshop_open_subscriptions")) === 2);
  await createKey(server.services.prisma, "first", false);
  for (const stream of streams)
    expect(await stream).toMatchObject([{ errors: [{ extensions: { code: "UNAUTHENTICATED" } }] }]);
});
