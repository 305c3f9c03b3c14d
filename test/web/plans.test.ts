import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { rowId } from "../../src/schema/core/ids.ts";
import { createKey, revokeKey } from "../../src/store/keys.ts";
import { post } from "../support/clients.ts";
import { examplePlan } from "../support/server.ts";
import {
  button,
  downloadBy,
  drop,
  edit,
  eventually,
  inBrowser,
  link,
  region,
  shows,
  startCable,
  table,
  textOf,
} from "./dashboard.ts";
import { workshop } from "./workshop.ts";

const HEADER = "Job;Operation;Machine;Hours;Cost per hour";

inBrowser(
  "plans in the dashboard",
  (dashboard) => {
    async function jobsOf(id: string) {
      const query = "query ($id: ID!) { plan(id: $id) { jobs { nodes { name dueAt dueHour latePenaltyPerHour } } } }";
      return (await dashboard.server.data(query, { id })).plan.jobs.nodes;
    }

    test("an empty server offers the template, which imports when it is dropped", async () => {
      const page = await dashboard.open("/");
      await shows(region(page, "Your plans"), "No plans yet");
      const template = await downloadBy(button(page, "Template"));
      await drop(page, template.name, template.bytes);
      await page.getByLabel("Name of the plan").fill("My shop");
      await shows(page.getByRole("dialog"), /All \d+ columns were recognised Name of the plan/);
      expect((await dashboard.server.data("{ plans { totalCount } }")).plans.totalCount).toBe(0);

      await button(page, "Import").click();
      await shows(page.getByRole("heading", { level: 1 }), "My shop");
      await link(page, "Edit the plan").click();
      await link(page, "Machines").click();
      await shows(table(page, "Machines"), /In-house .* Solar .* Subcontractor/);
    });

    test("a file's errors are shown by row, and the mended file can be chosen", async () => {
      const planId = await dashboard.server.createPlan(workshop());
      const page = await dashboard.open(`/plans/${planId}`);
      await drop(page, "jobs.csv", `${HEADER}\nPin;Turn;Lathe;soon;10\nBolt;Turn;Lathe;1;10\nNut;Turn;Lath;1;10\n`);
      await shows(table(page, "Problem"), /2 D · Hours .*soon.* 4 C · Machine .*Lathe/);
      expect(await button(page, "Import").count()).toBe(0);
      expect(await jobsOf(planId)).toHaveLength(2);

      const [chooser] = await Promise.all([
        page.waitForEvent("filechooser"),
        button(page, "Choose a file again").click(),
      ]);
      await chooser.setFiles({
        name: "jobs.csv",
        mimeType: "text/csv",
        buffer: Buffer.from(`${HEADER}\nPin;Turn;Lathe;2;10\n`),
      });
      await button(page, "Import").click();
      await shows(table(page, "Jobs"), /Gear .* Shaft .* Pin Turn/);
    });

    test("a table of jobs, machines and times shows what is assumed, and what may be wrong", async () => {
      const page = await dashboard.open("/");
      await drop(page, "week.csv", "Job,Machine,Minutes,Wanted\nPin,Saw,90,2027-03-05\n");
      await shows(table(page, "Assumed"), /in-house factory.* no carbon tax/);
      await shows(page.getByRole("dialog"), /Wanted.* looks like a due date/);
    });

    test("an ambiguous file is settled by a question", async () => {
      const planId = await dashboard.server.createPlan(workshop());
      const page = await dashboard.open(`/plans/${planId}`);
      await drop(page, "jobs.csv", `${HEADER};Due\nPin;Turn;Lathe;2;10;03/04/2100 12:00\n`);
      await page.getByLabel("03/04/2027 means").selectOption("3 April");
      await button(page, "Import").click();
      await shows(table(page, "Jobs"), "Pin Turn Sat 3 Apr, 12:00");
    });

    test("the tax, a due time and a penalty are changed in place, by keyboard", async () => {
      const planId = await dashboard.server.createPlan(workshop());
      const page = await dashboard.open(`/plans/${planId}`);
      await edit(page, "Carbon tax", "1250.5");
      await shows(page.locator(":focus"), "1,250.5 a tonne");
      await edit(page, "Due time of Gear", "2100-07-01T09:30");
      await shows(page.locator(":focus"), "Thu 1 Jul, 09:30");
      await edit(page, "Late penalty of Shaft", "99", "Escape");
      await edit(page, "Late penalty of Gear", "-5");
      await shows(page.getByRole("alert"), "The penalty must be at least 0");
      await page.getByLabel("Late penalty of Gear").fill("");
      await page.keyboard.type("1e");
      await page.keyboard.press("Enter");
      await shows(page.getByRole("alert"), "Enter a number.");
      await page.getByLabel("Late penalty of Gear").fill("75");
      await page.keyboard.press("Tab");

      await eventually(() => jobsOf(planId)).toEqual([
        { name: "Gear", dueAt: "2100-07-01T09:30", dueHour: null, latePenaltyPerHour: 75 },
        { name: "Shaft", dueAt: null, dueHour: 7, latePenaltyPerHour: 30 },
      ]);
      await edit(page, "Due time of Gear", "");
      await shows(page.locator(":focus"), "None");
    });

    test("a long list of jobs comes a page at a time, and can be searched", async () => {
      const large = JSON.parse(readFileSync("bench/solver/problems/market-large-1.json", "utf8"));
      const page = await dashboard.open(`/plans/${await dashboard.server.createPlan(large)}`);
      await button(page, "Next page").click();
      await shows(region(page, "Jobs"), /J21 .* 21–40 of 40$/);
      await page.getByLabel("Find a job").fill("j4");
      await eventually(() => table(page, "Jobs").locator("strong").allInnerTexts()).toEqual(["J4", "J40"]);

      await page.getByLabel("Find a job").fill("");
      const dues = large.jobs.map(({ dueHour }) => dueHour);
      for (const first of [Math.min(...dues), Math.max(...dues)]) {
        await button(page, "Due").click();
        await shows(button(page, /^Due time of/).first(), new RegExp(`^hour ${first}$`));
      }
    });

    test("a refused run says why, and a waiting one says that it waits and can be cancelled", async () => {
      const page = await dashboard.open(`/plans/${await dashboard.server.createPlan(workshop())}`);
      await page.getByLabel("Algorithm").selectOption("MIP");
      await button(page, "Solve").click();
      await shows(page.getByRole("alert"), /downtime/i);

      await page.getByLabel("Algorithm").selectOption("HGA");
      await button(page, "Solve").click();
      await shows(page.getByRole("main"), "Waiting for a worker: number 1 in the queue");
      await button(page, "Cancel").click();
      await shows(page.getByRole("main"), /Cancelled .* No schedule/);
    });

    test("a failed run gives its reason", async () => {
      const { server } = dashboard;
      const runId = await server.startRun({ planId: await server.createPlan(workshop()) });
      const data = { status: "FAILED", failureReason: "Its worker kept crashing.", finishedAt: new Date() } as const;
      await server.services.prisma.run.update({ where: { id: rowId("Run", runId) }, data });
      const page = await dashboard.open(`/runs/${runId}`);
      await shows(page.getByRole("alert"), "The search failed. Its worker kept crashing.");
    });

    test("a plan is deleted only after a question, and its address then says so", async () => {
      const page = await dashboard.open(`/plans/${await dashboard.server.createPlan(examplePlan())}`);
      await button(page, "Delete").click();
      await page.keyboard.press("Escape");
      await shows(page.locator(":focus"), /^Delete$/);
      await page.keyboard.press("Enter");
      await button(page, "Delete the plan").click();
      await region(page, "Your plans").waitFor();
      await page.goBack();
      await shows(page.getByRole("main"), "There is no such plan");
    });

    test("a page that cannot reach the server says so, and recovers by itself", async () => {
      const cable = await startCable(dashboard.server.url);
      const page = await dashboard.open(`${cable.url}/runs`);
      await region(page, "All runs").waitFor();
      cable.cut();
      await page.getByRole("link", { name: "Plans" }).click();
      await shows(page.getByRole("alert"), "The server cannot be reached");
      await page.getByText("Offline").waitFor();
      cable.mend();
      await button(page, "Template").waitFor();
      await page.getByText("Offline").waitFor({ state: "hidden" });
      await dashboard.server.createPlan({ ...workshop(), name: "Made after the cut" });
      await shows(table(page, "Plans"), "Made after the cut");
    });

    test("the theme follows the system until another is chosen", async () => {
      const page = await dashboard.open("/");
      await page.emulateMedia({ colorScheme: "dark" });
      const scheme = () => page.evaluate(() => getComputedStyle(document.documentElement).colorScheme);
      await eventually(scheme).toBe("dark");
      await button(page, "Light theme").click();
      await page.reload();
      expect(await scheme()).toBe("light");
    });
  },
  { worker: false },
);

inBrowser("a server with keys", (dashboard) => {
  test("the page asks for a key, shows only what it can use, uses it on every transport, and notices its end", async () => {
    const { server } = dashboard;
    const planId = await server.createPlan(workshop());
    const [runId, proposalId] = [await server.solve({ planId }), await server.solve({ planId })];
    await server.mutate("publishRun", { runId });
    const reader = await createKey(server.services.prisma, "wall", true);
    const writer = await createKey(server.services.prisma, "planner", false);
    const statusFor = async (key?: string) => (await post(server.url, { query: "{ __typename }" }, { key })).status;
    await eventually(statusFor).toBe(401);

    const page = await dashboard.open(`/plans/${planId}`);
    async function enter(key: string) {
      await page.getByLabel("API key").fill(key);
      await page.keyboard.press("Enter");
    }
    for (const wrong of ["gsk_wrong", "ключ"]) {
      await enter(wrong);
      await shows(page.getByRole("alert"), "does not know this key");
    }
    await enter(reader);
    const mayOnlyLook =
      /^(Forget the key|Dark theme|Download|Zoom|Fit|Full screen|Now:|Compare|Stop following|Gear|Shaft)/;
    for (const [address, sign] of [
      [`/plans/${planId}`, "Cut › Harden"],
      [`/plans/${planId}/machines`, "Furnace"],
      [`/plans/${planId}/factories`, "Home to Forge"],
      [`/plans/${planId}/energy`, "Forge"],
      [`/runs/${runId}`, "Stays in-house"],
      ["/plans", "Latest schedule"],
      [`/day/${planId}/machines?name=Lathe`, "Shaft Turn"],
      [`/day/${planId}?proposal=${proposalId}`, "This re-plan"],
      [`/day/${planId}?job=Gear`, "Trip to Forge"],
    ]) {
      await page.evaluate((to) => history.pushState(null, "", to), address);
      await shows(page.getByRole("main"), sign);
      const controls = await page
        .locator("main button:not(.sort, .menu-item), main [type=file]")
        .evaluateAll((all) => all.map((each) => each.ariaLabel ?? each.textContent?.trim()));
      expect(
        controls.filter((name) => !mayOnlyLook.test(name) && name !== "Keep the schedule in force"),
        address,
      ).toEqual([]);
      expect(await page.getByRole("link", { name: /publish$|^Edit/ }).count()).toBe(0);
    }
    await page.getByRole("application").focus();
    for (const key of ["ArrowRight", "m"]) await page.keyboard.press(key);
    await page.getByRole("tooltip").waitFor();
    expect(await region(page, "Move").count()).toBe(0);
    await dashboard.open(`/plans/${planId}`);

    await button(page, "Forget the key").click();
    await enter(` ${writer} `);
    await page.getByLabel("Time limit in seconds").fill("0.5");
    const received: string[] = [];
    page.on("websocket", (socket) => socket.on("framereceived", ({ payload }) => received.push(String(payload))));
    await button(page, "Solve").click();
    await eventually(() => received.join()).toContain("COMPLETED");
    await page.reload();
    await button(page, "Download").click();
    expect((await downloadBy(button(page, /^CSV/))).bytes.toString()).toContain("Furnace");
    expect(await page.evaluate(() => JSON.stringify(localStorage) + location.href)).not.toContain(writer);

    await revokeKey(server.services.prisma, "planner");
    await eventually(() => statusFor(writer)).toBe(401);
    await page.getByLabel("API key").waitFor();
    expect(await textOf(page.getByRole("main"))).toMatch(/^Your key no longer works/);
  });
});
