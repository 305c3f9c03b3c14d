import { type GraphQLInputObjectType, getNamedType } from "graphql";
import { afterAll, beforeAll, expect, test } from "vitest";
import { schema } from "../../src/resolvers/index.ts";
import type { Json } from "../support/clients.ts";
import { examplePlan, startTestServer, type TestServer } from "../support/server.ts";

let server: TestServer;
beforeAll(async () => {
  server = await startTestServer();
});
afterAll(() => server.close());

const STATE = `query ($id: ID!) { plan(id: $id) { version jobs(first: 1) { nodes {
  id name dueHour latePenaltyPerHour operations { nodes { id name pin { machine { name } } } }
} } } }`;

async function storedToy() {
  const planId = await server.createPlan(examplePlan());
  const read = async () => {
    const { version, jobs } = (await server.data(STATE, { id: planId })).plan;
    return { version, job: jobs.nodes[0], step: jobs.nodes[0].operations.nodes[0] };
  };
  return { planId, read, ...(await read()) };
}

const codes = (list: Json[]) => list.map(({ code }) => code);

test("every mutation that changes a stored plan takes an expected version", () => {
  const without = Object.values(schema.getMutationType()?.getFields() ?? {})
    .filter(({ args }) => !(getNamedType(args[0].type) as GraphQLInputObjectType).getFields().expectedVersion)
    .map(({ name }) => name);
  expect(without.sort()).toEqual(
    "cancelRun cancelSweep copyPlan createPlan deleteRun deleteSweep publishRun searchDecision solve startSweep updateRun".split(
      " ",
    ),
  );
});

test("of edits that expect the same version, one is stored and the others hear CONFLICT", async () => {
  const { planId, job, read, version } = await storedToy();
  expect(version).toBe(1);
  const edit = (dueHour: number) =>
    server.mutate("updateJob", { jobId: job.id, dueHour, expectedVersion: 1 }, "job { dueHour }");
  const answers = await Promise.all([31, 32, 33, 34].map(edit));
  expect(answers.flatMap(({ userErrors }) => userErrors)).toMatchObject(
    Array(3).fill({ code: "CONFLICT", path: ["expectedVersion"] }),
  );
  expect(await read()).toMatchObject({ version: 2, job: answers.find((answer) => answer.job).job });

  const file = { fileName: "jobs.csv", contentBase64: btoa("job,operation,machine,hours,costPerHour\nJ9,O1,M1,2,5\n") };
  for (const [name, input] of Object.entries({
    deletePlan: { planId },
    upsertJobs: { planId, jobs: [] },
    importPlan: { mergeIntoPlanId: planId, ...file },
  })) {
    expect(codes((await server.mutate(name, { ...input, expectedVersion: 1 })).userErrors), name).toEqual(["CONFLICT"]);
  }
  expect((await read()).version).toBe(2);
});

test("the version stays when an edit is refused or changes nothing", async () => {
  const { planId, job, read } = await storedToy();
  await server.mutate("updateJob", { jobId: job.id, dueHour: job.dueHour });
  await server.mutate("upsertJobs", { planId, jobs: examplePlan().jobs });
  expect((await server.mutate("updateJob", { jobId: job.id, name: "J2" })).userErrors).not.toEqual([]);
  expect((await read()).version).toBe(1);
});

test("an upsert keeps what it does not mention if it is asked to, and else says that it took a pin", async () => {
  const { planId, step, read } = await storedToy();
  await server.mutate("updateOperation", { operationId: step.id, pin: { machine: "M2" } });
  const { name, operations } = examplePlan().jobs[0];
  const upsert = (job: object, keepUnmentioned: boolean) =>
    server.mutate("upsertJobs", { planId, jobs: [{ name, ...job }], keepUnmentioned }, "warnings { code }");

  const kept = {
    job: { dueHour: 44, latePenaltyPerHour: 5000 },
    step: { id: step.id, pin: { machine: { name: "M2" } } },
  };
  for (const job of [{ dueHour: 44 }, { operations }]) {
    expect(await upsert(job, true)).toEqual({ userErrors: [], warnings: [] });
    expect(await read()).toMatchObject(kept);
  }
  await upsert({ dueHour: null, latePenaltyPerHour: null }, true);
  expect(await read()).toMatchObject({ ...kept, job: { dueHour: null } });

  expect(codes((await upsert({ operations }, false)).warnings)).toEqual(["PIN_RELEASED"]);
  expect((await read()).step.pin).toBeNull();
});

test("a run says whether its plan has changed since, and keeps a label", async () => {
  const { planId, job } = await storedToy();
  const runId = await server.solve({ planId, label: "Monday" });
  const read = async () => (await server.data(`{ run(id: "${runId}") { label planVersion planChanged } }`)).run;
  expect(await read()).toEqual({ label: "Monday", planVersion: 1, planChanged: false });
  await server.mutate("publishRun", { runId });
  await server.mutate("updateRun", { runId });
  expect(await read()).toEqual({ label: "Monday", planVersion: 1, planChanged: false });

  await server.mutate("updateJob", { jobId: job.id, dueHour: 21 });
  await server.mutate("updateRun", { runId, label: null });
  expect(await read()).toEqual({ label: null, planVersion: 1, planChanged: true });
  for (const label of ["", "a\0b", "x".repeat(201)]) {
    expect((await server.mutate("updateRun", { runId, label })).userErrors).toMatchObject([{ path: ["label"] }]);
    expect((await server.mutate("solve", { planId, label })).userErrors).toMatchObject([{ path: ["label"] }]);
  }
});
