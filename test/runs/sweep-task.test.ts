import { expect, it } from "vitest";
import { costAt, lineOf } from "../../src/decisions/curve.ts";
import { createPlan } from "../../src/store/plans/create.ts";
import { benchCase } from "../solver/cases.ts";
import { freshDatabaseUrl } from "../support/database.ts";
import { hardPlan, reread, servicesForTest, waitForRun } from "../support/runs.ts";

it("a sweep that is handed back goes on from its stored curve, with the time that it has left", async () => {
  const env = { DATABASE_URL: await freshDatabaseUrl() };
  const first = await servicesForTest(env);
  const settings = { fromTaxPerTonne: 0, toTaxPerTonne: 50_000, timeLimitSeconds: 600 };
  const sweep = await first.runs.sweep({ planId: (await createPlan(first, hardPlan())).planId, settings });
  const [stored] = await first.runs.segments(await waitForRun(first, sweep, (row) => row.resultVersion > 0));
  await first.close();

  const idle = await servicesForTest(env, { worker: false });
  const handedBack = await reread(idle, sweep);
  expect(handedBack.status).toBe("QUEUED");
  await idle.prisma.run.update({ where: { id: sweep.id }, data: { elapsedSeconds: 599 } });
  const second = await servicesForTest(env);
  const ended = await waitForRun(second, sweep);
  expect(ended).toMatchObject({ status: "COMPLETED", stopReason: "TIME_LIMIT", attempts: 2 });
  expect(ended.lastGeneration).toBeGreaterThan(handedBack.lastGeneration);
  const segments = await second.runs.segments(ended);
  for (const tax of [0, 50_000]) {
    expect(Math.min(...segments.map((segment) => costAt(segment, tax)))).toBeLessThanOrEqual(costAt(stored, tax));
  }
});

it("a sweep is never above a finished run of its plan, and leaves out those that are not valid for it", async () => {
  const services = await servicesForTest();
  const { runs, prisma } = services;
  const { planId } = await createPlan({ prisma }, benchCase("market-medium-1").plan);
  const solve = async (whatIfs: object, maxGenerations: number) =>
    runs.schedule(await waitForRun(services, await runs.solve({ planId, settings: { maxGenerations }, whatIfs })));
  const good = [await solve({ carbonTaxPerTonne: 0 }, 15), await solve({ carbonTaxPerTonne: 2000 }, 15)];
  // These are newer, and more than are tried whatever their cost.
  for (let count = 0; count < 5; count++) await solve({ nowHour: 500 }, 1);
  const extraMachines = benchCase("market-medium-1").timed.machines.map(({ name }) => ({ like: name }));
  const tooGood = await solve({ carbonTaxPerTonne: 0, extraMachines }, 10);

  const settings = { fromTaxPerTonne: 0, toTaxPerTonne: 2000, timeLimitSeconds: 0.001 };
  const segments = await runs.segments(await waitForRun(services, await runs.sweep({ planId, settings })));
  const curveAt = (tax: number) => Math.min(...segments.map((segment) => costAt(segment, tax)));
  for (const schedule of good) {
    for (const tax of [0, 700, 2000]) expect(curveAt(tax)).toBeLessThanOrEqual(costAt(lineOf(schedule), tax) + 1e-6);
  }
  expect(curveAt(0)).toBeGreaterThan(tooGood.cost.total);
});
