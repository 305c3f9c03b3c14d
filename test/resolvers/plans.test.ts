import { afterAll, beforeAll, expect, test } from "vitest";
import { withRoutings } from "../../src/plan/document/expand.ts";
import { PLAN_LIMITS } from "../../src/plan/validation/size.ts";
import { snapshotPlan } from "../../src/store/plans/read.ts";
import { IN_OWN_TERMS, randomPlan } from "../support/random-plan.ts";
import { examplePlan, startTestServer, type TestServer } from "../support/server.ts";

let server: TestServer;

beforeAll(async () => {
  server = await startTestServer({ worker: false });
});
afterAll(() => server.close());

const stored = (planId: string) => snapshotPlan(server.services, planId.replace("plan_", ""));
const faultsOf = ({ userErrors }) => userErrors.map(({ code, path }) => `${code} ${path.join(".")}`);

/** An empty optional list has no rows, and reads back as absent. */
const withoutEmptyLists = (plan: object) =>
  JSON.parse(JSON.stringify(plan), (key, value) =>
    ["routes", "downtime", "shifts", "changeovers"].includes(key) && value.length === 0 ? undefined : value,
  );

test("the examples and random plans are stored as they were given, with a routing in each job", async () => {
  for (const plan of [
    examplePlan(),
    examplePlan("machine-shop"),
    ...[1, 2, 3, 4, 5, 6].map((seed) => randomPlan(seed, { features: seed > 2 ? IN_OWN_TERMS : undefined })),
  ]) {
    expect(await stored(await server.createPlan(plan))).toEqual(withoutEmptyLists(withRoutings(plan)));
  }
});

test("names stay text, in any script", async () => {
  const names = ["__proto__", "旋盤 ①", "مخرطة", "'; DROP TABLE jobs; --", '{"a",\\b}', "NULL", "🏭", " 007 "];
  const plan = {
    name: "constructor",
    carbonTaxPerTonne: 0.1 + 0.2,
    factories: [
      {
        name: "toString",
        kind: "IN_HOUSE",
        machines: names.map((name) => ({ name, energySource: "WIND", powerKw: 1e-7 })),
      },
    ],
    jobs: names.map((name) => ({
      name,
      dueHour: -3,
      operations: [{ name, family: name, options: [{ machine: name, hours: 0.25, costPerHour: 0 }] }],
    })),
  };
  expect(await stored(await server.createPlan(plan))).toEqual(plan);
});

test("a bad plan gets all its faults at once, and nothing is stored", async () => {
  const count = async () => (await server.data("{ plans { totalCount } machines { totalCount } }")) as object;
  const before = await count();
  const plan = examplePlan();
  plan.name = "nul\0";
  plan.factories[0].machines[1].powerKw = -1;
  plan.jobs[1].name = "J1";
  plan.jobs[0].operations[0].options[0].machine = "M9";
  plan.jobs[2].operations[1].options = [];
  plan.routes?.pop();
  const payload = await server.mutate("createPlan", plan, "plan { id }");
  expect(payload.plan).toBeNull();
  expect(faultsOf(payload).sort()).toEqual([
    "DUPLICATE_NAME jobs.1.name",
    "INVALID_VALUE factories.0.machines.1.powerKw",
    "INVALID_VALUE name",
    expect.stringMatching(/^MISSING_ROUTE/),
    "NO_OPTION jobs.2.operations.1.options",
    "UNKNOWN_NAME jobs.0.operations.0.options.0.machine",
  ]);
  expect(await count()).toEqual(before);
});

test.each([
  ["an unknown field", (json: string) => json.replace('"dueHour"', '"dueHours"'), /input\.jobs\[0\].*"dueHours"/],
  ["a number that is not finite", (json: string) => json.replace(":60}", ":1e999}"), /machines\[0\]\.powerKw/],
])("%s is a malformed request, whose error has its path", async (_, spoil, message) => {
  const query = "mutation ($input: PlanInput!) { createPlan(input: $input) { plan { id } } }";
  const body = spoil(JSON.stringify({ query, variables: { input: examplePlan() } }));
  const headers = { "content-type": "application/json" };
  const { data, errors } = await (await fetch(`${server.url}/graphql`, { method: "POST", headers, body })).json();
  expect(data).toBeUndefined();
  expect(errors[0].message).toMatch(message);
});

test("a plan past the size limit is refused", async () => {
  const machines = Array.from({ length: PLAN_LIMITS.machines + 1 }, (_, index) => ({
    name: `M${index}`,
    energySource: "GAS",
    powerKw: 1,
  }));
  const plan = { name: "vast", carbonTaxPerTonne: 0, factories: [{ name: "F", kind: "IN_HOUSE", machines }], jobs: [] };
  expect(faultsOf(await server.mutate("createPlan", plan))).toEqual(["LIMIT_EXCEEDED factories"]);
});

test("a copy has the same parts, and its own life", async () => {
  const planId = await server.createPlan(examplePlan());
  const { plan } = await server.mutate("copyPlan", { planId, name: "copy" }, "plan { id }");
  expect(await server.mutate("deletePlan", { planId }, "deletedId")).toEqual({ deletedId: planId, userErrors: [] });
  expect(await stored(plan.id)).toEqual({ ...examplePlan(), name: "copy" });
  expect(await server.data("query ($planId: ID!) { plan(id: $planId) { id } }", { planId })).toEqual({ plan: null });
  for (const name of ["copyPlan", "deletePlan", "updatePlan"]) {
    expect(faultsOf(await server.mutate(name, { planId }))).toEqual(["NOT_FOUND planId"]);
  }
});

test("a plan with shipping and pins can be deleted whole", async () => {
  const planId = await server.createPlan(randomPlan(3, { jobs: 12 }));
  expect((await server.mutate("deletePlan", { planId })).userErrors).toEqual([]);
});
