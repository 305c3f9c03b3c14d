import { expect, onTestFinished, test } from "vitest";
import { examplePlan, startTestServer } from "../support/server.ts";

test("a part of the cost that is newer than a stored run reads as 0", async () => {
  const server = await startTestServer();
  onTestFinished(() => server.close());
  const id = await server.solve({ planId: await server.createPlan(examplePlan()) });
  const { prisma } = server.services;
  await prisma.$executeRaw`UPDATE run_schedules SET schedule = (schedule::jsonb #- '{cost,machine}')::json`;
  // Last, or the worker that explains the run could cache the old schedule under the new version.
  await prisma.$executeRaw`UPDATE runs SET best = (best::jsonb - 'machine')::json, result_version = result_version + 1`;

  const query = "query ($id: ID!) { run(id: $id) { best { machine } schedule { cost { machine } } } }";
  expect((await server.data(query, { id })).run).toEqual({ best: { machine: 0 }, schedule: { cost: { machine: 0 } } });
});
