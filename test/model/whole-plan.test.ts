import { afterAll, beforeAll, expect, test } from "vitest";
import { z } from "zod";
import { writePlan } from "../../src/formats/write-files.ts";
import { planSchema } from "../../src/plan/document/plan-schema.ts";
import { rowId } from "../../src/schema/core/ids.ts";
import { snapshotWithIds } from "../../src/store/plans/read.ts";
import { Renames } from "../../src/store/plans/renames.ts";
import { read } from "../formats/files.ts";
import { startTestServer, type TestServer } from "../support/server.ts";
import { WHOLE_PLAN, WHOLE_PLAN_QUERY } from "./whole-plan.ts";

let server: TestServer;

beforeAll(async () => {
  server = await startTestServer({ worker: false });
});
afterAll(() => server.close());

const stored = (id: string) => snapshotWithIds(server.services, rowId("Plan", id));

/** The paths of the validator's fields that none of `values` has. */
function missingFields(schema, values, path = "plan"): string[] {
  if (values.length === 0) return [path];
  if (schema instanceof z.ZodOptional) return missingFields(schema.unwrap(), values, path);
  if (schema instanceof z.ZodArray) return missingFields(schema.element, values.flat(), path);
  if (!(schema instanceof z.ZodObject)) return [];
  return Object.entries(schema.shape).flatMap(([field, inner]) => {
    const given = values.flatMap((value) => value[field] ?? []);
    return missingFields(inner, given, `${path}.${field}`);
  });
}

/** An answer of the API with pages as lists, links as names, and nothing that is only a default. */
function asDocument(answer: object) {
  return JSON.parse(JSON.stringify(answer), (field, value) => {
    if (field === "quantity" && value === 1) return undefined;
    if (value === null || value === false || value.length === 0) return undefined;
    return value.nodes ?? (Object.keys(value).join() === "name" ? value.name : value);
  });
}

test("a plan with every field comes back equal from the database, the API and each file format", async () => {
  expect(missingFields(planSchema, [WHOLE_PLAN]), "missing from WHOLE_PLAN").toEqual([]);

  const id = await server.createPlan(WHOLE_PLAN);
  expect((await stored(id))?.plan).toStrictEqual(WHOLE_PLAN);

  const answer = asDocument((await server.data(WHOLE_PLAN_QUERY, { id })).plan);
  expect(missingFields(planSchema, [answer]), "missing from the answer to WHOLE_PLAN_QUERY").toEqual([]);
  expect(answer).toEqual(WHOLE_PLAN);

  for (const ending of ["json", "csv", "xlsx"] as const) {
    const { plan, notices } = await read(await writePlan(WHOLE_PLAN, ending), {}, `other.${ending}`);
    expect({ plan, notices }, ending).toEqual({ plan: WHOLE_PLAN, notices: [] });
  }
});

test("every mention of a part follows its new name, in the plan and in an earlier copy", async () => {
  const id = await server.createPlan(WHOLE_PLAN);
  const before = await stored(id);
  const lists = ["factories", "machines", "workCentres", "products"].map((list) => `${list} { nodes { id name } }`);
  const query = `query ($id: ID!) { plan(id: $id) { ${lists.join(" ")} } }`;
  const { factories, machines, workCentres, products } = (await server.data(query, { id })).plan;
  const renamed = (text: string) => text.replaceAll("Old", "New");
  for (const { id, name } of factories.nodes)
    await server.mutate("updateFactory", { factoryId: id, name: renamed(name) });
  for (const { id, name } of machines.nodes)
    await server.mutate("updateMachine", { machineId: id, name: renamed(name) });
  const earlier = new Renames(before?.partIds, (await stored(id))?.partIds).plan(WHOLE_PLAN);
  expect(earlier).toEqual((await stored(id))?.plan);
  for (const { id, name } of workCentres.nodes)
    await server.mutate("updateWorkCentre", { workCentreId: id, name: renamed(name) });
  for (const { id, name } of products.nodes)
    await server.mutate("updateProduct", { productId: id, name: renamed(name) });

  const after = await stored(id);
  const expected = JSON.parse(renamed(JSON.stringify(WHOLE_PLAN)));
  expect(after?.plan).toEqual(expected);
  expect((await server.data(query, { id })).plan.workCentres.nodes).toEqual([
    { ...workCentres.nodes[0], name: "New mills" },
  ]);
});
