import { getIntrospectionQuery } from "graphql";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { createKey, revokeKey } from "../../src/store/keys.ts";
import { type CallOptions, collect, overHttp, overSse, overWebSocket, type Transport } from "../support/clients.ts";
import { metricIn } from "../support/processes.ts";
import { examplePlan, PROGRESS, startTestServer, type TestServer } from "../support/server.ts";
import { waitUntil } from "../support/wait.ts";

/** The same cases of keys, origins and limits, over every transport. */

let open: TestServer;
let keyed: TestServer;
let planId: string;
/** It stays queued, so its streams are silent. */
let runId: string;
let keyCount = 0;

const REQUESTS_PER_MINUTE = 12;

beforeAll(async () => {
  open = await startTestServer({ worker: false, env: { GREENSHOP_ALLOWED_ORIGINS: "https://app.example.com" } });
  keyed = await startTestServer({
    worker: false,
    env: {
      GREENSHOP_MAX_BODY_BYTES: "100000",
      GREENSHOP_MAX_QUERY_COST: "100",
      GREENSHOP_MAX_SUBSCRIPTIONS: "2",
      GREENSHOP_MAX_REQUESTS_PER_MINUTE: String(REQUESTS_PER_MINUTE),
    },
  });
  planId = await keyed.createPlan(examplePlan());
  runId = await keyed.startRun({ planId });
  await newKey();
  await waitUntil(async () => (await keyed.ask("{ __typename }")).errors);
});
afterAll(() => Promise.all([open.close(), keyed.close()]));

async function newKey(readOnly = false) {
  const name = `key ${++keyCount}`;
  return { name, key: await createKey(keyed.services.prisma, name, readOnly) };
}

const subscriptionsOpen = (count: number) =>
  waitUntil(async () => metricIn(await keyed.services.metrics.metrics(), "greenshop_open_subscriptions") === count);

const repeat = (count: number, part: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => part(index)).join(" ");
const nest = (levels: number, outer: string, closing: string) => `${outer.repeat(levels)} id ${closing.repeat(levels)}`;

describe.each<[string, Transport]>([
  ["HTTP", overHttp],
  ["SSE", overSse],
  ["WebSocket", overWebSocket],
])("over %s", (_, transport) => {
  /** "ok", or the code of the refusal. */
  async function outcome(server: TestServer, options: CallOptions, query = "{ __typename }", variables = {}) {
    const [{ data, errors }] = await collect(transport(server.url, query, variables, options));
    if (errors) expect(data).toBeUndefined();
    return errors?.[0].extensions.code ?? "ok";
  }

  describe("keys", () => {
    test("none is needed until one is made", async () => {
      expect(await outcome(open, {})).toBe("ok");
      expect(await outcome(keyed, {})).toBe("UNAUTHENTICATED");
      expect(await outcome(keyed, {}, PROGRESS, { runId })).toBe("UNAUTHENTICATED");
    });

    test("a key works from when it is made until it is revoked", async () => {
      const { name, key } = await newKey();
      expect(await outcome(keyed, { key })).toBe("ok");
      expect(await outcome(keyed, { headers: { authorization: `bearer ${key}` } })).toBe("ok");
      expect(await outcome(keyed, { key: `${key}x` })).toBe("UNAUTHENTICATED");
      await revokeKey(keyed.services.prisma, name);
      await waitUntil(async () => (await outcome(keyed, { key })) === "UNAUTHENTICATED");
    });

    test("a read-only key reads and cannot mutate", async () => {
      const mutation = `mutation { updatePlan(input: { planId: "${planId}", name: "toy" }) { plan { id } } }`;
      const reader = await newKey(true);
      expect(await outcome(keyed, reader, "{ plans { totalCount } }")).toBe("ok");
      expect(await outcome(keyed, reader, mutation)).toBe("FORBIDDEN");
      expect(await outcome(keyed, await newKey(), mutation)).toBe("ok");
      const said = async ({ key }) => (await keyed.data("{ readOnly }", {}, { key })).readOnly;
      expect([await said(reader), await said(await newKey())]).toEqual([true, false]);
    });
  });

  describe("origins", () => {
    test.each([
      ["http://localhost:5173", "ok"],
      ["http://127.0.0.1:3000", "ok"],
      ["http://[::1]:3000", "ok"],
      ["https://app.example.com", "ok"],
      ["http://app.example.com", "FORBIDDEN"],
      ["https://other.example", "FORBIDDEN"],
      ["http://localhost.other.example", "FORBIDDEN"],
      ["http://127.0.0.1.other.example", "FORBIDDEN"],
      ["null", "FORBIDDEN"],
    ])("a page at %s is %s", async (origin, expected) => {
      expect(await outcome(open, { headers: { origin } })).toBe(expected);
    });

    test("a key does not excuse a foreign origin", async () => {
      expect(await outcome(keyed, { ...(await newKey()), headers: { origin: "https://other.example" } })).toBe(
        "FORBIDDEN",
      );
    });
  });

  describe("limits", () => {
    const doubling = repeat(40, (index) => `fragment F${index} on Query { ...F${index + 1} ...F${index + 1} }`);

    test.each([
      ["depth", `{ plan(id: "") { ${nest(7, "jobs(first: 1) { nodes { plan {", "} } }")} } }`],
      ["depth that would overflow the parser", nest(20_000, "{ a ", "}")],
      ["aliases", `{ ${repeat(101, (index) => `a${index}: __typename`)} }`],
      ["repeated fields", `{ ${repeat(1000, () => "__typename")} }`],
      ["fragments that multiply", `{ ...F0 } ${doubling} fragment F40 on Query { plans { totalCount } }`],
      ["tokens", `{ plan(id: [${"1 ".repeat(100_001)}]) { id } }`],
      ["page size", "{ plans(first: 5001) { totalCount } }"],
      ["page size in a variable", "query ($size: Int) { plans(last: $size) { totalCount } }"],
      ["page size in a default", "query ($other: Int = 9999) { plans(first: $other) { totalCount } }"],
      ["cost", `{ plan(id: "") { ${nest(4, "jobs { nodes { plan {", "} } }")} } }`],
      [
        "cost of a subscription",
        `subscription { solveProgress(runId: "") { run { plan { ${nest(4, "jobs { nodes { plan {", "} } }")} } } } }`,
      ],
    ])("a query past the limit on %s is refused", async (_, query) => {
      expect(await outcome(open, {}, query, { size: 1_000_000 })).toBe("LIMIT_EXCEEDED");
    });

    test("introspection and a dashboard's largest pages are within them", async () => {
      expect(await outcome(open, {}, getIntrospectionQuery({ descriptions: true, inputValueDeprecation: true }))).toBe(
        "ok",
      );
      const gantt = `{
        run(id: "") { schedule { machines(first: 1000) { nodes { name closedStretches { startHour endHour }
          operations(first: 5000) { nodes { name startHour endHour job { name late trips { nodes { departureHour } } } } }
        } } } }
        plan(id: "") { jobs(first: 5000) { nodes { name operations(first: 1000) { nodes { name
          options(first: 1000) { nodes { id hours costPerHour machine { name factory { name } } } }
        } } } } }
      }`;
      expect(await outcome(open, {}, gantt)).toBe("ok");
    });

    test("an answer that turns out too large is refused whole", async () => {
      const options = (fields: string) =>
        `{ plan(id: "${planId}") { operations { nodes { options { nodes { ${fields} } } } } } }`;
      const caller = await newKey();
      expect(await outcome(keyed, caller, options("id"))).toBe("ok");
      expect(await outcome(keyed, caller, options("id hours costPerHour"))).toBe("LIMIT_EXCEEDED");
    });

    test("so is a request that is too large", async () => {
      const query = "query ($id: ID!) { plan(id: $id) { id } }";
      const caller = await newKey();
      expect(await outcome(keyed, caller, query, { id: "x".repeat(90_000) })).toBe("ok");
      expect(await outcome(keyed, caller, query, { id: "x".repeat(100_000) })).toBe("REQUEST_ENTITY_TOO_LARGE");
    });

    test("each key has its own request rate", async () => {
      const caller = await newKey();
      const outcomes = await Promise.all(Array.from({ length: REQUESTS_PER_MINUTE + 1 }, () => outcome(keyed, caller)));
      expect(outcomes.filter((each) => each !== "ok")).toEqual(["RATE_LIMITED"]);
      expect(await outcome(keyed, await newKey())).toBe("ok");
    });
  });

  if (transport === overHttp) return;

  test("subscriptions are limited for each key, and a dropped one frees its place", async () => {
    const caller = await newKey(true);
    const dropping = new AbortController();
    const held = [1, 2].map(() =>
      collect(transport(keyed.url, PROGRESS, { runId }, { ...caller, signal: dropping.signal })).catch(() => {}),
    );
    await subscriptionsOpen(2);
    expect(await outcome(keyed, caller, PROGRESS, { runId })).toBe("RATE_LIMITED");
    dropping.abort();
    await Promise.all(held);
    await subscriptionsOpen(0);
    expect(await outcome(keyed, caller, PROGRESS, { runId: planId })).toBe("NOT_FOUND");
    await subscriptionsOpen(0);
  });

  test("revoking a key ends its streams and no others", async () => {
    const callers = [await newKey(), await newKey()];
    const streams = callers.map((caller) => collect(transport(keyed.url, PROGRESS, { runId }, caller)));
    await subscriptionsOpen(2);
    for (const [index, { name }] of callers.entries()) {
      await revokeKey(keyed.services.prisma, name);
      expect(await streams[index]).toMatchObject([{ errors: [{ extensions: { code: "UNAUTHENTICATED" } }] }]);
      await subscriptionsOpen(1 - index);
    }
  });
});
