import { readFileSync } from "node:fs";
import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import { rowId } from "../../src/schema/core/ids.ts";
import { PAID_TO_DRAW, roofPlan } from "../plan/roof-plan.ts";
import { job, operation } from "../plan/small-plan.ts";
import { waitUntil } from "../support/wait.ts";
import { button, eventually, inBrowser, region, shows, startCable, table, textOf } from "./dashboard.ts";
import { workshop } from "./workshop.ts";

const whole = (value: number) => Math.round(value).toLocaleString("en");
const runIdOf = (page: Page) => new URL(page.url()).pathname.split("/")[2];

async function shownGeneration(page: Page) {
  return Number((await textOf(page.getByTestId("generation"))).replaceAll(",", ""));
}

/** For each subscription: where it asked to resume, and the generations that it was sent. */
function listen(page: Page) {
  const streams: { after: number; generations: number[] }[] = [];
  page.on("websocket", (socket) => {
    const stream = { after: 0, generations: [] as number[] };
    socket.on("framesent", ({ payload }) => {
      const message = JSON.parse(String(payload));
      if (message.payload?.query?.includes("solveProgress"))
        streams.push(Object.assign(stream, { after: message.payload.variables.after }));
    });
    socket.on("framereceived", ({ payload }) => {
      const event = JSON.parse(String(payload)).payload?.data?.solveProgress;
      if (event?.status === "RUNNING") stream.generations.push(event.generation);
    });
  });
  return streams;
}

inBrowser("runs in the dashboard", (dashboard) => {
  async function runOf(id: string) {
    const query = "query ($id: ID!) { run(id: $id) { status lastGeneration lowerBound best { total } } }";
    return (await dashboard.server.data(query, { id })).run;
  }

  function largePlan() {
    return dashboard.server.createPlan(JSON.parse(readFileSync("bench/solver/problems/market-large-1.json", "utf8")));
  }

  test("generations arrive live, outlast a reload and a dropped connection, and Cancel keeps the best", async () => {
    const cable = await startCable(dashboard.server.url);
    const page = await dashboard.open(`${cable.url}/plans/${await largePlan()}`);
    await page.getByLabel("Time limit in seconds").fill("600");
    await button(page, "Solve").click();
    await eventually(() => shownGeneration(page)).toBeGreaterThan(0);
    await page.getByRole("application", { name: "Gantt chart of 400 operations" }).waitFor();
    const runId = runIdOf(page);

    const beforeReload = await shownGeneration(page);
    const streams = listen(page);
    await page.reload();
    await eventually(() => streams[0]?.generations.length).toBeGreaterThan(0);
    expect(streams[0].after).toBeGreaterThanOrEqual(beforeReload);
    await shows(page.getByRole("main"), "Searching");

    cable.cut();
    await page.getByText("The connection is lost").waitFor();
    const beforeCut = await shownGeneration(page);
    await eventually(async () => (await runOf(runId)).lastGeneration).toBeGreaterThan(beforeCut + 1);
    cable.mend();
    await page.getByText("The connection is lost").waitFor({ state: "hidden" });
    await eventually(() => shownGeneration(page)).toBeGreaterThan(beforeCut + 1);

    await button(page, "Cancel").click();
    await shows(page.getByRole("main"), "Cancelled");
    const { status, lastGeneration, lowerBound, best } = await runOf(runId);
    expect(status).toBe("CANCELLED");
    const missing = Array.from({ length: lastGeneration - streams[0].after }, (_, at) => streams[0].after + at + 1);
    await eventually(() => streams.flatMap(({ generations }) => generations)).toEqual(missing);
    await shows(region(page, "Summary"), `Total cost ${whole(best.total)} `);
    await shows(region(page, "Summary"), `Lower bound ${whole(lowerBound)} Gap `);
    await shows(region(page, "Cost"), `${whole(best.total)}, at a carbon tax`);
  });

  test("the Gantt chart improves during the run", async () => {
    // The plain algorithm starts far from a good schedule, and so is sure to improve.
    const input = { planId: await largePlan(), algorithm: "PAPER_GA", timeLimitSeconds: 600, maxGenerations: 100_000 };
    const runId = await dashboard.server.startRun(input);
    const page = await dashboard.open(`/runs/${runId}`);
    const cost = async () => Number(/[\d,]+/.exec(await textOf(region(page, "Cost")))?.[0].replaceAll(",", ""));
    const picture = () =>
      page.locator("[role=application] canvas").evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL());
    await page.evaluate(() => document.fonts.ready);
    // The picture comes first: one that was taken after the cost might already show the cheaper schedule.
    const [firstPicture, firstCost] = [await picture(), await cost()];
    await eventually(cost).toBeLessThan(firstCost);
    await eventually(async () => (await picture()) !== firstPicture).toBe(true);
    expect((await runOf(runId)).status).toBe("RUNNING");
    await dashboard.server.mutate("cancelRun", { runId });
  });

  test("a what-if gets an address of its own, and is compared with the run before it", async () => {
    const planId = await dashboard.server.createPlan(workshop());
    const firstId = await dashboard.server.solve({ planId, maxGenerations: 3 });
    const page = await dashboard.open(`/runs/${firstId}`);
    await button(page, "Try a what-if").click();
    await page.getByLabel("Time limit in seconds").fill("0.5");
    await page.getByLabel("Carbon tax a tonne").fill("200");
    await page.getByText("Leave out factories or machines").click();
    await page.getByLabel("Forge").check();
    await button(page, "Solve").click();
    await shows(page.getByRole("main"), /Completed .* Tax 200 a tonne Without Forge/);
    expect(runIdOf(page)).not.toBe(firstId);

    await page.getByRole("link", { name: "Compare" }).click();
    await table(page, "Runs").getByRole("checkbox").last().check();
    await button(page, "Compare").click();

    await shows(page.getByRole("main"), "B costs 324 more and emits 320 kg less");
    await shows(table(page, "Differences"), "Total cost 1,318 1,642 +324");
    await shows(table(page, "Moves"), "Gear Harden Mill was on Furnace Mon 1 Mar, 08:00 −1 h");
    await page.getByRole("link", { name: "Swap A and B" }).click();
    await shows(page.getByRole("main"), "B costs 324 less and emits 320 kg more");
  });

  test("a re-plan goes on from the reports, and shows its warnings and each leg of a detour", async () => {
    const { server } = dashboard;
    const planId = await server.createPlan({ ...workshop(), startsAt: undefined, timeZone: undefined });
    const firstId = await server.solve({ planId, maxGenerations: 3 });
    await server.mutate("reportProgress", {
      planId,
      operations: [{ job: "Gear", operation: "Cut", machine: "Lathe", startHour: 0, endHour: 2 }],
      departures: [{ job: "Gear", to: "Forge", leftHour: 2.5 }],
    });
    const page = await dashboard.open(`/runs/${firstId}`);
    await button(page, "Try a what-if").click();
    await page.getByLabel("Time limit in seconds").fill("0.5");
    await page.getByText("Leave out factories or machines").click();
    await page.getByLabel("Forge").check();
    await page.getByLabel("Re-plan this schedule").check();
    await page.getByLabel("Move an operation only to save more than").fill("7");
    await button(page, "Solve").click();
    await shows(page.getByRole("main"), /Completed .*Without Forge.* "Cut" of job "Gear" .*"Lathe"/);
    const query = "query ($id: ID!) { run(id: $id) { whatIfs { moveCost } schedule { nowHour } } }";
    const { run } = await server.data(query, { id: runIdOf(page) });
    expect(run).toEqual({ whatIfs: { moveCost: 7 }, schedule: { nowHour: 2.5 } });

    await page.getByRole("application", { name: "Gantt chart" }).focus();
    for (const key of ["Home", "p"]) await page.keyboard.press(key);
    const steps = new Set<string>();
    for (const key of ["p", "n", "n", "n"]) {
      await page.keyboard.press(key);
      steps.add(await textOf(page.getByRole("tooltip").locator("p")));
    }
    expect([...steps]).toEqual(["Cut", "Trip to Forge", "Trip to Home", "Harden"]);
  });

  test("Solve waits for the edit that clicking it has just ended", async () => {
    const page = await dashboard.open(`/plans/${await dashboard.server.createPlan(workshop())}`);
    let isHeld = true;
    await page.route("**/graphql", async (route) => {
      if (route.request().postData()?.includes("UpdatePlan")) await waitUntil(() => !isHeld);
      await route.continue();
    });
    await page.getByLabel("Time limit in seconds").fill("0.2");
    await button(page, /^Carbon tax: /).click();
    await page.getByLabel("Carbon tax", { exact: true }).fill("5000");
    await button(page, "Solve").click();
    // A round trip of the page's own, in which a run that did not wait would have been asked for.
    await page.evaluate(() => fetch("/health/ready").then(() => {}));
    isHeld = false;
    await shows(region(page, "Cost"), "at a carbon tax of 5,000 a tonne");
  });

  test("a cap from the form shows what it costs, beside a credit for electricity and a total below zero", async () => {
    const jobs = [job("A", [operation("Cut", { Mill: 4 })]), job("B", [operation("Bake", { Oven: 1, Kiln: 3 })])];
    const plan = { ...roofPlan(PAID_TO_DRAW), jobs };
    plan.factories[0].machines.push({ name: "Kiln", energySource: "WIND", powerKw: 0 });
    const page = await dashboard.open(`/plans/${await dashboard.server.createPlan(plan)}`);
    await page.getByLabel("Time limit in seconds").fill("600");
    await page.getByLabel("Carbon cap").fill("15");
    await button(page, "Solve").click();
    // The kiln costs 20 more than the oven, and saves 9.8 kg and the tax of 0.98 on that.
    await shows(
      region(page, "Summary"),
      /Total cost −529 .* Cap of 15 kg 1,941 a tonne avoided 19 more for 9.8 kg less/,
    );
    await shows(region(page, "Cost"), "Machine hours 70 98% Electricity −600 credit");
  });

  test("a history of 100,000 generations is drawn with a few hundred points", async () => {
    const { server } = dashboard;
    const runId = await server.solve({ planId: await server.createPlan(workshop()), maxGenerations: 1 });
    const id = rowId("Run", runId);
    await server.services.prisma.$executeRaw`
      INSERT INTO generations (run_id, number, best, lower_bound, elapsed_seconds)
      SELECT ${id}::uuid, n, json_build_object('total', 300000 - n), n, n FROM generate_series(2, 100000) n`;
    await server.services.prisma.run.update({ where: { id }, data: { lastGeneration: 100_000 } });

    const page = await dashboard.open(`/runs/${runId}`);
    await shows(region(page, "Summary"), "100,000 s");
    const line = await page.locator(".recharts-line-curve").last().getAttribute("d");
    expect(line?.split("L").length).toSatisfy((corners: number) => corners > 100 && corners < 1500);
  });
});
