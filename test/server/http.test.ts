import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { auditServer } from "graphql-http";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { startServer } from "../../src/server/server.ts";
import { createLogger } from "../../src/settings/logger.ts";
import { createKey, listKeys, revokeKey } from "../../src/store/keys.ts";
import { collect, overHttp, overSse, overWebSocket } from "../support/clients.ts";
import { metricIn } from "../support/processes.ts";
import { startRelay } from "../support/relay.ts";
import { examplePlan, PROGRESS, startTestServer, type TestServer } from "../support/server.ts";
import { openTestServices } from "../support/services.ts";
import { waitUntil } from "../support/wait.ts";

const folder = mkdtempSync(join(tmpdir(), "greenshop-dashboard-"));
const dashboardFolder = join(folder, "web");
let server: TestServer;

beforeAll(async () => {
  mkdirSync(join(dashboardFolder, "assets"), { recursive: true });
  writeFileSync(join(dashboardFolder, "index.html"), "<title>app</title>");
  writeFileSync(join(dashboardFolder, "assets/app.js"), "start()");
  writeFileSync(join(folder, "beside.txt"), "private");
  server = await startTestServer({ worker: false, dashboardFolder, env: { GREENSHOP_MAX_BODY_BYTES: "50000" } });
});
afterAll(async () => {
  await server.close();
  rmSync(folder, { recursive: true });
});

/** Unlike fetch, it sends the path and the Host header as they are given. A body goes in chunks, with no length. */
async function send(path: string, headers = {}, method = "GET", body = "", url = server.url) {
  const outgoing = request(url, { path, method, headers, agent: false });
  if (body) outgoing.write(body);
  const [response] = await once(outgoing.end(), "response");
  return { status: response.statusCode, headers: response.headers, body: await text(response) };
}

const QUERY = "/graphql?query={__typename}";
const JSON_TYPE = { "content-type": "application/json" };
const codesOf = (results) => results.map(({ errors }) => errors?.[0].extensions.code ?? "ok");

test("graphql-http's audit passes", async () => {
  const results = await auditServer({ url: `${server.url}/graphql` });
  expect(results.length).toBeGreaterThan(50);
  expect(results.filter(({ status }) => status !== "ok").map(({ name }) => name)).toEqual([]);
});

describe("a keyless server", () => {
  test.each([
    ["localhost:4000", 200],
    ["[::1]", 200],
    ["shop.example", 403],
    ["localhost.shop.example", 403],
    ["shop.example@localhost", 400],
  ])("answers the Host %s with %d", async (host, status) => {
    for (const path of [QUERY, "/", "/metrics"]) expect((await send(path, { host })).status).toBe(status);
  });

  test("checks the Host of a WebSocket upgrade", async () => {
    const headers = { host: "shop.example", origin: "http://shop.example" };
    expect(codesOf(await collect(overWebSocket(server.url, "{ __typename }", {}, { headers })))).toEqual(["FORBIDDEN"]);
  });

  test.each(["application/x-www-form-urlencoded", "multipart/form-data; boundary=x", "text/plain; application/json"])(
    "takes no form post as %s",
    async (type) => {
      expect((await send("/graphql", { "content-type": type }, "POST", "query={__typename}")).status).toBe(415);
    },
  );

  test("runs no mutation from a GET, and nothing for another site's image tag", async () => {
    expect((await send("/graphql?query=mutation{__typename}")).status).toBe(405);
    expect((await send(QUERY, { "sec-fetch-site": "cross-site", "sec-fetch-dest": "image" })).status).toBe(403);
  });

  test("lets only an allowed origin read its answers", async () => {
    const preflight = (origin: string) =>
      send("/graphql", { origin, "access-control-request-headers": "authorization" }, "OPTIONS");
    expect((await preflight("http://localhost:5173")).headers).toMatchObject({
      "access-control-allow-origin": "http://localhost:5173",
      "access-control-allow-headers": "authorization",
    });
    expect((await preflight("https://other.example")).headers).not.toHaveProperty("access-control-allow-origin");
  });
});

test("a request that offers an upgrade to HTTP/2 is answered as it is", async () => {
  const headers = { ...JSON_TYPE, connection: "Upgrade", upgrade: "h2c" };
  const { body } = await send("/graphql", headers, "POST", JSON.stringify({ query: "{ __typename }" }));
  expect(JSON.parse(body)).toEqual({ data: { __typename: "Query" } });
});

test("a body that states no length is held to the limit too", async () => {
  const body = JSON.stringify({ query: "{ __typename }", variables: { padding: "x".repeat(50_000) } });
  expect((await send("/graphql", JSON_TYPE, "POST", body)).status).toBe(413);
});

test("a subscription that does not accept a stream is refused, and holds no place", async () => {
  const runId = await server.startRun({ planId: await server.createPlan(examplePlan()) });
  const body = JSON.stringify({ query: PROGRESS, variables: { runId } });
  expect((await send("/graphql", { ...JSON_TYPE, accept: "application/json" }, "POST", body)).status).toBe(406);
  await waitUntil(async () => metricIn((await send("/metrics")).body, "greenshop_open_subscriptions") === 0);
});

describe("the dashboard", () => {
  test.each(["/", "/runs/run_0192", "/plans/a/jobs?page=2"])("is served at %s under a strict policy", async (path) => {
    const { status, body, headers } = await send(path);
    expect([status, body]).toEqual([200, "<title>app</title>"]);
    expect(headers["content-security-policy"]).toMatch(/^default-src 'none'; script-src 'self'; /);
    expect(headers["content-security-policy"]).not.toContain("unsafe");
  });

  test("serves its own files and no others", async () => {
    const script = await send("/assets/app.js", { range: "bytes=5-2" });
    expect([script.body, script.headers["content-type"]]).toEqual(["start()", "text/javascript"]);
    expect((await send("/assets/gone.js")).status).toBe(404);
    for (const path of ["/../beside.txt", "/%2e%2e/beside.txt", "/..%2fbeside.txt", "/%00", "//", "/%"]) {
      const { status, body } = await send(path);
      expect([status < 500, body.includes("private")]).toEqual([true, false]);
    }
  });
});

test("metrics count requests and operations", async () => {
  await server.data("{ __typename }");
  const { body } = await send("/metrics");
  expect(body).toMatch(/^greenshop_http_request_seconds_count\{route="graphql",status="200"\} \d+$/m);
  expect(body).toMatch(/^greenshop_graphql_operations_total\{type="query",transport="http"\} \d+$/m);
});

test("without a key the server refuses to listen beyond loopback, and says how to make one", async () => {
  await expect(startTestServer({ worker: false, env: { GREENSHOP_HOST: "0.0.0.0" } })).rejects.toThrow(
    /loopback only.*greenshop keys create/,
  );
});

test("a port that is in use is a clear error", async () => {
  const env = { GREENSHOP_PORT: new URL(server.url).port };
  await expect(startTestServer({ worker: false, env })).rejects.toThrow(/another program is using that port/);
});

describe("once there is a key", () => {
  const lines: string[] = [];
  let keyed: { url: string; close(): Promise<void> };
  let services: TestServer["services"];
  let key: string;
  const get = (path: string, headers = {}) => send(path, headers, "GET", "", keyed.url);

  beforeAll(async () => {
    services = await openTestServices({}, { worker: false });
    key = await createKey(services.prisma, "erp", false);
    const logger = createLogger("debug", { write: (line) => lines.push(line) });
    keyed = await startServer({ ...services, logger }, dashboardFolder);
  });
  afterAll(async () => {
    await keyed.close();
    await services.close();
  });

  test("data needs it, and pages and health do not", async () => {
    for (const path of [QUERY, "/metrics", "/downloads/plan.schema.json"]) {
      expect(await get(path)).toMatchObject({ status: 401, headers: { "www-authenticate": "Bearer" } });
      expect((await get(path, { authorization: `Bearer ${key}` })).status).toBe(200);
    }
    for (const path of ["/", "/health/live", "/health/ready"]) expect((await get(path)).status).toBe(200);
  });

  test("the server answers to any host name, and to the pages that it served there", async () => {
    const headers = { authorization: `Bearer ${key}`, host: "shop.example" };
    expect((await get(QUERY, { ...headers, origin: "https://shop.example" })).status).toBe(200);
    expect((await get(QUERY, { ...headers, origin: "https://shop.example:8443" })).status).toBe(403);
  });

  test("neither the database nor the log holds it, or a request's data", async () => {
    const query = 'query Lookup { plan(id: "confidential") { id } }';
    await get(`/graphql?query=${encodeURIComponent(query)}`, { authorization: `Bearer ${key}` });
    await collect(overWebSocket(keyed.url, query, {}, { key }));
    const logged = await waitUntil(() => {
      const found = lines.map((line) => JSON.parse(line)).filter(({ operationName }) => operationName === "Lookup");
      return found.length === 2 && found;
    });
    expect(logged).toMatchObject([
      { transport: "http", key: "erp", status: 200 },
      { transport: "websocket", key: "erp" },
    ]);
    const everything = lines.join() + JSON.stringify(await listKeys(services.prisma));
    for (const secret of [key.slice(4), "confidential"]) expect(everything).not.toContain(secret);
  });

  test("a fault of the server's own goes to the log, and nothing of it to the client", async () => {
    await services.prisma.$executeRaw`ALTER TABLE factories RENAME TO misplaced`;
    for (const transport of [overHttp, overSse, overWebSocket]) {
      const results = await collect(transport(keyed.url, "{ factories { totalCount } }", {}, { key }));
      expect(codesOf(results)).toEqual(["INTERNAL_SERVER_ERROR"]);
      expect(JSON.stringify(results)).not.toMatch(/relation|prisma|\.ts/i);
    }
    expect(lines.join()).toContain("does not exist");
  });

  test("revoking the last key does not open the server up", async () => {
    await revokeKey(services.prisma, "erp");
    await waitUntil(async () => (await get(QUERY, { authorization: `Bearer ${key}` })).status === 401);
    expect((await get(QUERY)).status).toBe(401);
  });
});

test("while Postgres is away, requests fail clearly and the server lives", async () => {
  const relay = await startRelay(server.services.database.url);
  const cutOff = await startTestServer({
    worker: false,
    env: { DATABASE_URL: relay.url, GREENSHOP_LOG_LEVEL: "silent" },
  });
  try {
    relay.close();
    for (const transport of [overHttp, overSse, overWebSocket]) {
      const results = await collect(transport(cutOff.url, "{ plans { totalCount } }"));
      expect(codesOf(results)).toEqual(["DATABASE_UNAVAILABLE"]);
    }
    const statuses = ["/graphql?query={plans{totalCount}}", "/health/ready", "/health/live", "/metrics"].map(
      async (path) => (await send(path, {}, "GET", "", cutOff.url)).status,
    );
    expect(await Promise.all(statuses)).toEqual([503, 503, 200, 200]);
  } finally {
    await cutOff.close();
  }
});
