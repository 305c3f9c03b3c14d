import { once } from "node:events";
import { createServer, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { Webhook } from "standardwebhooks";
import { afterEach, beforeEach, expect, test } from "vitest";
import { startWebhooks } from "../../src/webhooks/dispatcher.ts";
import { addWebhook, findWebhook, removeWebhook } from "../../src/webhooks/receivers.ts";
import type { Json } from "../support/clients.ts";
import { killProcesses, runGreenshop, startWorkerProcess } from "../support/processes.ts";
import { examplePlan, startTestServer, type TestServer } from "../support/server.ts";
import { waitUntil } from "../support/wait.ts";

let server: TestServer;
let stops: (() => unknown)[];

beforeEach(async () => {
  server = await startTestServer({
    env: { GREENSHOP_WEBHOOK_RETRY_SECONDS: "1", GREENSHOP_WEBHOOK_TIMEOUT_SECONDS: "2" },
  });
  stops = [];
});
afterEach(async () => {
  await Promise.all([killProcesses(), ...stops.map((stop) => stop())]);
  await server.close();
});

/** On loopback. It answers 204, unless `answer` does otherwise. */
async function startReceiver(
  answer: (response: ServerResponse, index: number) => unknown = (response) => response.writeHead(204).end(),
) {
  const requests: { path?: string; headers: Json; body: string }[] = [];
  const receiver = createServer(async (request, response) => {
    const index = requests.push({ path: request.url, headers: request.headers, body: await text(request) }) - 1;
    answer(response, index);
  });
  await once(receiver.listen(0, "127.0.0.1"), "listening");
  stops.push(() => receiver.close().closeAllConnections());
  return {
    url: `http://127.0.0.1:${(receiver.address() as AddressInfo).port}/hook`,
    requests,
    got: (count: number) => waitUntil(() => requests.length >= count && requests, `${count} requests`),
  };
}

const verified = (secret: string, { body, headers }: Json): Json => new Webhook(secret).verify(body, headers);
const solveToy = async (label?: string) => server.solve({ planId: await server.createPlan(examplePlan()), label });
const jobCount = async () =>
  (await server.services.database.pool.query("SELECT FROM pgboss.job WHERE name = 'greenshop-webhooks'")).rowCount;

test("the operator adds, tests, lists and removes a webhook, and a running worker sends it signed messages", async () => {
  const env = { DATABASE_URL: server.services.database.url };
  const webhooks = (...args: string[]) => runGreenshop(["webhooks", ...args], env);
  await solveToy("Before the webhook");
  const [receiver] = await Promise.all([startReceiver(), startWorkerProcess(env)]);
  const secret = (await webhooks("add", "erp", receiver.url)).stdout.trim();
  expect(await webhooks("test", "erp")).toMatchObject({ code: 0 });

  const runId = await solveToy("Mönday");
  await receiver.got(2);
  const { plan } = await server.mutate("publishRun", { runId }, "plan { id }");
  const data = {
    runId,
    planId: plan.id,
    label: "Mönday",
    status: "COMPLETED",
    planVersion: 1,
    cost: { total: 278_195 },
  };
  expect((await receiver.got(3)).map((request) => verified(secret, request))).toMatchObject([
    { type: "webhook.test" },
    { type: "run.ended", timestamp: expect.stringMatching(/^\d{4}-.*Z$/), data },
    { type: "run.published", data },
  ]);
  expect(() => verified(secret, { ...receiver.requests[1], body: "{}" })).toThrow(/signature/);

  const { stdout } = await webhooks("list");
  expect(stdout).toMatch(/erp\n.*\/hook\n.*run.ended, run.published\n.*delivered/);
  expect(stdout).not.toContain(secret);
  expect(await webhooks("remove", "erp")).toMatchObject({ code: 0 });
  expect(await webhooks("test", "erp")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("No webhook is named"),
  });
});

test("a redirect and a silence are failures, and the same message is tried until it is taken", async () => {
  const { database } = server.services;
  const receiver = await startReceiver((response, index) => {
    if (index === 0) response.writeHead(307, { location: "/elsewhere" }).end();
    if (index === 2) response.end("thanks");
  });
  const secret = await addWebhook(database, "erp", receiver.url);
  stops.push(startWebhooks(server.services));
  await solveToy();
  for (const failure of [/307, and redirects are not followed/, /no answer came within 2 s/, /^null$/]) {
    await waitUntil(
      async () => failure.test(String((await findWebhook(database, "erp")).lastFailure)),
      String(failure),
    );
  }
  const { requests } = receiver;
  expect(requests.map(({ path }) => path)).toEqual(["/hook", "/hook", "/hook"]);
  expect(new Set(requests.map(({ headers, body }) => headers["webhook-id"] + body)).size).toBe(1);
  expect(verified(secret, requests[2]).type).toBe("run.ended");
  expect(await jobCount()).toBe(0);
});

test("what happened while nobody was sending is sent once by two processes, to those who asked for it", async () => {
  const { database } = server.services;
  const [all, some, down] = await Promise.all([
    startReceiver(),
    startReceiver(),
    startReceiver((response) => response.writeHead(500).end()),
  ]);
  await addWebhook(database, "all", all.url);
  await addWebhook(database, "some", some.url, ["run.published"]);
  await addWebhook(database, "down", down.url, ["run.published"]);
  const runIds = [await solveToy(), await solveToy(), await solveToy()];
  await server.mutate("publishRun", { runId: runIds[1] });

  stops.push(startWebhooks(server.services), startWebhooks(server.services));
  await Promise.all([all.got(4), some.got(1), down.got(1)]);
  await removeWebhook(database, "down");
  await waitUntil(async () => (await jobCount()) === 0);
  const told = ({ requests }: typeof all) =>
    requests
      .map(({ body }) => JSON.parse(body))
      .map(({ type, data }) => `${type} ${data.runId}`)
      .sort();
  expect(told(all)).toEqual([...runIds.map((id) => `run.ended ${id}`), `run.published ${runIds[1]}`]);
  expect(told(some)).toEqual([`run.published ${runIds[1]}`]);
});

test("a bad address, name or event is refused", async () => {
  const { database } = server.services;
  const { url } = await startReceiver();
  await addWebhook(database, "erp", url);
  await expect(addWebhook(database, "erp", url)).rejects.toThrow("exists");
  await expect(addWebhook(database, "a\nb", url)).rejects.toThrow("control characters");
  await expect(addWebhook(database, "new", url.replace("http", "ftp"))).rejects.toThrow("begins with https://");
  await expect(addWebhook(database, "new", url.replace("//", "//user:word@"))).rejects.toThrow("cannot have a user");
  await expect(addWebhook(database, "new", url, ["run.started"])).rejects.toThrow(
    "The events are run.ended and run.published",
  );
});
