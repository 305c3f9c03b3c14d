import { createClient } from "graphql-sse";
import { afterAll, beforeAll, expect, test } from "vitest";
import { collect, post } from "../support/clients.ts";
import { examplePlan, PROGRESS, startTestServer, type TestServer } from "../support/server.ts";

let server: TestServer;
let planId: string;
beforeAll(async () => {
  server = await startTestServer();
  planId = await server.createPlan(examplePlan("machine-shop"));
});
afterAll(() => server.close());

const PAST_LIMITS = [
  [/depth/, `{ plans { nodes { ${"jobs { nodes { plan { ".repeat(7)} id ${"} } } ".repeat(7)} } } }`],
  [/aliases/, `{ ${Array.from({ length: 101 }, (_, index) => `a${index}: __typename`).join(" ")} }`],
  [/A page of/, "{ plans(first: 9999) { totalCount } }"],
] as const;

test.each([
  [/"\$runId" of required type/, PROGRESS],
  [/"\$id" of required type/, "query ($id: ID!) { plan(id: $id) { id } }"],
  [/Cannot query field/, "subscription { nothing }"],
  ...PAST_LIMITS,
])("the graphql-sse client is given the error %s in its stream", async (message, query) => {
  const client = createClient({ url: `${server.url}/graphql`, retryAttempts: 0 });
  expect(await collect(client.iterate({ query }))).toMatchObject([
    { errors: [{ message: expect.stringMatching(message) }] },
  ]);
});

test.each(PAST_LIMITS)("the refusal %s has status 400, whichever JSON is accepted", async (message, query) => {
  for (const accept of ["application/json", "*/*", "application/graphql-response+json"]) {
    const response = await post(server.url, { query }, { headers: { accept } });
    const { errors } = await response.json();
    expect([response.status, errors[0].extensions]).toEqual([400, { code: "LIMIT_EXCEEDED" }]);
    expect(errors[0].message).toMatch(message);
  }
});

test("answers and downloads are compressed for a client that takes it, and streams are not", async () => {
  const query = "{ jobs { nodes { id name operations { nodes { id name } } } } }";
  const plain = await post(server.url, { query }, { headers: { "accept-encoding": "identity" } });
  expect(plain.headers.get("content-encoding")).toBeNull();
  const expected = await plain.json();
  for (const encoding of ["gzip", "br"]) {
    const headers = { "accept-encoding": encoding };
    const answer = await post(server.url, { query }, { headers });
    expect([answer.headers.get("content-encoding"), answer.headers.get("vary")]).toEqual([
      encoding,
      "Origin, Accept-Encoding",
    ]);
    expect(await answer.json()).toEqual(expected);
    const download = await fetch(`${server.url}/downloads/plans/${planId}/plan.json`, { headers });
    expect([download.headers.get("content-encoding"), (await download.json()).name]).toEqual([
      encoding,
      examplePlan("machine-shop").name,
    ]);
    const stream = await post(server.url, { query }, { headers: { ...headers, accept: "text/event-stream" } });
    expect(stream.headers.get("content-encoding")).not.toBe(encoding);
    await stream.text();
  }
});
