import { beforeAll, expect, test } from "vitest";
import { DAY_SHIFT, job, operation, smallPlan } from "../plan/small-plan.ts";
import { order, platingShop } from "../support/own-terms.ts";
import { CHART_HOURS, chartOf, paintAt, spot } from "./chart.ts";
import { button, downloadBy, eventually, inBrowser, region, shows, table, textOf } from "./dashboard.ts";
import { workshop } from "./workshop.ts";

inBrowser(
  "a schedule in the dashboard",
  (dashboard) => {
    let planId: string;
    let runId: string;
    beforeAll(async () => {
      planId = await dashboard.server.createPlan(workshop());
      runId = await dashboard.server.solve({ planId, maxGenerations: 3 });
    });

    test("with nothing in force, the first page and the list of plans show the latest schedule", async () => {
      const page = await dashboard.open("/");
      await shows(region(page, "Proposal"), /^A first schedule, not yet in force .* Total cost 1,318/);
      await page.getByRole("link", { name: "Plans", exact: true }).click();
      await shows(
        region(page, "Latest schedule"),
        /Workshop .* Total cost 1,318 .* 380 kg .* 1 of 2 .* 1 of 3 operations/,
      );
      await chartOf(page).waitFor();
    });

    test("the chart draws energy sources, downtime, trips and late jobs where they are, in both themes", async () => {
      const page = await dashboard.open(`/runs/${runId}`);
      await shows(
        page.getByRole("list", { name: "Factories and machines" }),
        /^Home In-house Lathe Solar .* Forge Subcontractor Furnace Coal/,
      );
      const paints = async () => [
        await paintAt(page, "Lathe", 3.1),
        await paintAt(page, "Lathe", 5.1).then((paint) => paint === "SOLAR"),
        await paintAt(page, "Lathe", 7.1),
        await paintAt(page, "Lathe", 7.1, 0.88),
        await paintAt(page, "Mill", 1.6, 0.88),
        await paintAt(page, "Forge", 2.6, 0.48),
        await paintAt(page, "Furnace", 2.6),
        await paintAt(page, "Furnace", 5.1),
      ];
      const expected = ["SOLAR", false, "SOLAR", "late", undefined, "trip", undefined, "COAL"];
      await eventually(paints).toEqual(expected);
      await button(page, "Dark theme").click();
      await eventually(paints).toEqual(expected);

      await page.getByLabel("Late only").check();
      await eventually(() => paintAt(page, "Furnace", 5.1)).toBeUndefined();
      expect(await paintAt(page, "Lathe", 3.1)).toBe("SOLAR");
      await shows(
        region(page, "Cost"),
        "Machine hours 1,200 91% Late penalties 30 2% Carbon tax 38 3% Transport 50 4%",
      );
      await shows(region(page, "Carbon"), "In-house 40 kg 11% Subcontracted 340 kg 89%");
    });

    test("bars are coloured by job or by lateness, and the choice is remembered", async () => {
      const page = await dashboard.open(`/runs/${runId}`);
      const paints = () =>
        Promise.all([paintAt(page, "Mill", 1.6), paintAt(page, "Furnace", 5.1), paintAt(page, "Lathe", 3.1)]);
      await page.getByLabel("Colour by").selectOption("Job");
      await eventually(paints).toEqual(["tone-0", "tone-0", "tone-1"]);
      await page.getByLabel("Colour by").selectOption("Lateness");
      await page.reload();
      // Gear has no time to spare, and that colour is the same as the sun's.
      await eventually(paints).toEqual(["SOLAR", "SOLAR", "overdue"]);

      await button(table(page, "Jobs"), "Carbon").click();
      await shows(table(page, "Jobs"), /Shaft .* Gear/);
      await button(table(page, "Jobs"), "Carbon").click();
      await shows(table(page, "Jobs"), /Gear .* Shaft/);
    });

    test("folded nights give their width to the work, and a changeover is drawn where the machine is open", async () => {
      const mill = { shifts: DAY_SHIFT, changeovers: [{ from: "tin", to: "steel", hours: 2 }] };
      const jobs = [
        job("A", [operation("Cut", { Mill: 7 }, { family: "tin" })], { dueHour: 7, latePenaltyPerHour: 99 }),
        job("B", [operation("Cut", { Mill: 7 }, { family: "steel" })]),
      ];
      const id = await dashboard.server.solve({ planId: await dashboard.server.createPlan(smallPlan(jobs, mill)) });
      const page = await dashboard.open(`/runs/${id}`);
      // A runs from 0 to 7, and B from 25 to 32. The night's 16 hours fold to three quarters of one.
      const at = (share: number, height = 0.3) => paintAt(page, "Mill", 8 * share, height);
      await eventually(() => Promise.all([at(0.4), at(0.62)])).toEqual(["closed", "closed"]);
      await page.getByLabel("Fold closed time").check();
      await eventually(() => Promise.all([at(0.4), at(8.4 / 16.75), at(0.62)])).toEqual(["SOLAR", "closed", "SOLAR"]);
      const inkedShares = await chartOf(page).evaluate(
        (chart, { y }) => {
          const canvas = chart.querySelector("canvas");
          const row = canvas.getContext("2d").getImageData(0, y, canvas.width, 1).data;
          const isInk = (x: number) => row[4 * x + 3] > 100 && row[4 * x] < 60;
          return [...Array(canvas.width).keys()].filter(isInk).map((x) => x / canvas.width);
        },
        await spot(page, "Mill", 0, 0.55),
      );
      const inkedWithin = (from: number, to: number) =>
        inkedShares.some((share) => share > from / 16.92 && share < to / 16.92);
      expect([inkedWithin(7.1, 7.9), inkedWithin(8.1, 8.65), inkedWithin(8.85, 9.65)]).toEqual([true, false, true]);
      await chartOf(page).hover({ position: await spot(page, "Mill", 8 * 0.62) });
      await shows(page.getByRole("tooltip"), /^B Cut .* Changeover 2 h first, from tin to steel/);
    });

    test("the pointer shows details, follows a job, zooms and moves", async () => {
      const page = await dashboard.open(`/runs/${runId}`);
      const position = await spot(page, "Furnace", 5);
      await chartOf(page).hover({ position });
      await shows(
        page.getByRole("tooltip"),
        "Gear Harden Machine Furnace Sent to Forge Energy Coal When Mon 1 Mar, 09:00 – 13:00",
      );
      await chartOf(page).click({ position });
      await page.reload();
      await shows(
        region(page, "Followed job"),
        /^Gear On time .* sends 1 of its 2 operations .* Cut Mill .* Trip to Forge .* Harden Furnace/,
      );
      await eventually(() => paintAt(page, "Furnace", 5.1)).toBe("COAL");
      expect(await paintAt(page, "Lathe", 3.1)).toBeUndefined();

      const span = page.getByTestId("shown-span");
      await chartOf(page).hover({ position: await spot(page, "Lathe", 4) });
      await page.keyboard.down("Control");
      await page.mouse.wheel(0, -200);
      await page.keyboard.up("Control");
      await shows(span, /0(7:59|8:00) – 12:0/);
      await page.mouse.down();
      await page.mouse.move(1439, 500, { steps: 3 });
      await page.mouse.up();
      await shows(span, "06:00 – 10:0");
      await button(page, "Fit").click();
      await shows(span, "Mon 1 Mar, 06:00 – 14:00 · Europe/Berlin");
      await region(page, "Followed job").waitFor();
    });

    test("the keyboard reads the whole chart", async () => {
      const page = await dashboard.open(`/runs/${runId}`);
      await button(page, "Full screen").press("Tab");
      const steps: [key: string, details: RegExp][] = [
        ["ArrowRight", /^Shaft Turn .* 6 h, in 2 parts .* 1 h late/],
        ["ArrowDown", /^Gear Cut/],
        ["n", /^Gear Trip to Forge From Home When Mon 1 Mar, 08:00 – 09:00/],
        ["ArrowDown", /^Gear Harden/],
      ];
      for (const [key, details] of steps) {
        await page.keyboard.press(key);
        await shows(page.getByRole("tooltip"), details);
      }
      await page.keyboard.press("Enter");
      await shows(region(page, "Followed job"), /^Gear/);
      await page.keyboard.press("+");
      await shows(page.getByTestId("shown-span"), "07:07 – 12:10");
      await page.keyboard.press("Escape");
      await region(page, "Followed job").waitFor({ state: "detached" });

      await page.getByLabel("Follow a job").fill("sha");
      await page.keyboard.press("Enter");
      await shows(region(page, "Followed job"), /^Shaft 1 h late/);
    });

    test("a decision says what goes to whom, why, and what the alternative would cost", async () => {
      const page = await dashboard.open(`/runs/${runId}/decisions`);
      await shows(table(page, "Work orders"), "Forge Mon 1 Mar, 09:00 Mon 1 Mar, 13:00 1 4 h 340 kg 484");
      await shows(table(page, "Decisions"), "Gear Harden Forge Furnace Cheaper hours 484 +318 proven −320 kg");
      await shows(table(page, "Decisions"), "Machine hours +400 Carbon tax −32 Transport −50 Total +318");
      await page.getByText("Kept in-house").click();
      await shows(table(page, "Decisions"), /Gear Cut .* Shaft Turn/);
      for (const _ of ["rising", "falling"]) await button(page, "Cost").click();
      await shows(table(page, "Decisions"), /Shaft Turn .* Gear Cut/);
      await button(page, /^Gear/).click();
      await button(page, /^Shaft/).click();
      await shows(table(page, "Decisions"), /Shaft Turn In-house Lathe No subcontractor .* stays in-house/);
      await page.getByRole("link", { name: "Follow this job in the chart" }).click();
      await shows(region(page, "Followed job"), /^Shaft/);
    });

    test("the schedule is downloaded in each format", async () => {
      const page = await dashboard.open(`/runs/${runId}`);
      await button(page, "Download").click();
      for (const [title, ending, content] of [
        ["Excel", "xlsx", "xl/workbook.xml"],
        ["CSV", "csv", "Furnace"],
        ["SVG", "svg", "<svg"],
        ["JSON", "json", '"total": 1318'],
      ]) {
        const { name, bytes } = await downloadBy(button(page, new RegExp(`^${title}`)));
        expect(name).toBe(`Workshop schedule.${ending}`);
        expect(bytes.toString()).toContain(content);
      }
    });

    test("choosing a segment of the tax curve shows its schedule", async () => {
      const page = await dashboard.open(`/plans/${planId}/curve`);
      await page.getByLabel("Highest tax").fill("2000");
      await page.getByLabel("Time limit in seconds").fill("60");
      await button(page, "Trace the curve").click();
      await shows(table(page, "Segments"), "0 to 1,094 380 kg 33% 1,280 1,094 to 2,000 60 kg 0% 1,630");
      await shows(table(page, "Jobs"), "Gear Forge");

      await page.locator(".segment").nth(1).click();
      await shows(table(page, "Jobs"), "Gear Stays in-house");
      await page.reload();
      await eventually(() => paintAt(page, "Mill", 5.1)).toBe("SOLAR");
      await page.getByLabel("1,094 to 2,000").press("ArrowUp");
      await eventually(() => paintAt(page, "Furnace", 5.1)).toBe("COAL");
      await dashboard.server.mutate("cancelSweep", { sweepId: new URL(page.url()).pathname.split("/")[2] });
    });

    test("a schedule that is longer than the server's largest page arrives whole", async () => {
      const plan = workshop();
      plan.jobs = Array.from({ length: 130 }, (_, index) => ({ ...plan.jobs[1], name: `Shaft ${index}` }));
      const id = await dashboard.server.solve({
        planId: await dashboard.server.createPlan(plan),
        timeLimitSeconds: 0.2,
      });
      const page = await dashboard.open(`/runs/${id}`);
      await page.getByRole("application", { name: "Gantt chart of 130 operations" }).waitFor();
      await shows(region(page, "Jobs"), /1–20 of 130$/);
    });

    test("carbon that the plan does not know is never shown as 0 kg", async () => {
      const plan = workshop();
      for (const machine of plan.factories.flatMap(({ machines }) => machines)) machine.powerKw = 0;
      const id = await dashboard.server.solve({ planId: await dashboard.server.createPlan(plan), maxGenerations: 1 });
      const page = await dashboard.open(`/runs/${id}`);
      await shows(region(page, "Carbon"), /Not known/);
      expect(await textOf(page.getByRole("main"))).not.toMatch(/\b0\skg/);
    });

    test("hostile names stay text on every page", async () => {
      const names = {
        Workshop: '<img src=x onerror="alert(1)">',
        Gear: "<b>50%25 & #1?</b>",
        Shaft: "__proto__",
        Harden: "<script>alert(2)</script>",
        Forge: '<a href="javascript:alert(3)">مصنع</a>',
        Furnace: "</style><u>炉",
        Lathe: "constructor",
      };
      const plan = JSON.parse(JSON.stringify(workshop()), (_, value) =>
        Object.hasOwn(names, value) ? names[value] : value,
      );
      const hostilePlan = await dashboard.server.createPlan(plan);
      const hostileRun = await dashboard.server.solve({ planId: hostilePlan, maxGenerations: 3 });
      const page = await dashboard.open("/plans");

      async function expectText(...texts: string[]) {
        for (const text of texts) await shows(page.getByRole("main"), text);
        expect(await page.locator("main :is(img, script, u, [href^=javascript]), main b:has-text('50%')").count()).toBe(
          0,
        );
      }
      await expectText(names.Workshop, names.Furnace, names.Lathe);
      await table(page, "Plans").getByRole("link", { name: names.Workshop }).click();
      await expectText(names.Gear, names.Shaft, names.Harden);
      expect(await page.title()).toBe(`${names.Workshop} · Greenshop`);
      await page.getByRole("link", { name: "Machines" }).click();
      await expectText(names.Forge, names.Furnace);
      await page.goto(`${dashboard.server.url}/runs/${hostileRun}/decisions`);
      await expectText(names.Forge, names.Harden);
      await page.getByRole("link", { name: "Follow this job in the chart" }).click();
      expect(await textOf(region(page, "Followed job").getByRole("heading"))).toBe(names.Gear);
      await chartOf(page).hover({ position: await spot(page, names.Furnace, 5) });
      await shows(page.getByRole("tooltip"), `${names.Gear} ${names.Harden} Machine ${names.Furnace}`);
      await expectText(names.Shaft);

      await dashboard.server.mutate("publishRun", { runId: hostileRun });
      await dashboard.open(`/day/${hostilePlan}`);
      await expectText(`${names.Shaft} 1 h late`, `Send to ${names.Forge}`);
      await page.getByRole("link", { name: names.Furnace }).click();
      await button(page, "Start").click();
      await expectText(`${names.Harden} of ${names.Gear} has started`);
    });
  },
  { env: { GREENSHOP_MAX_PAGE_SIZE: "100" } },
);

inBrowser("a plan in a factory's own terms", (dashboard) => {
  test("stacks its lots at the plater, where each can be pointed at, and takes a new quantity", async () => {
    const plan = platingShop([order("A", 25), order("B", 50, { releaseHour: 1 })]);
    const planId = await dashboard.server.createPlan(plan);
    const page = await dashboard.open(`/runs/${await dashboard.server.solve({ planId })}`);
    for (const [share, text] of [
      [0.25, /^A Plate Order 25 × Bush/],
      [0.75, /^B Plate Order 50 × Bush/],
    ] as const) {
      await chartOf(page).hover({ position: await spot(page, "Plating", CHART_HOURS / 2, share) });
      await shows(page.getByRole("tooltip"), text);
    }
    const paints = await Promise.all([0.2, 0.5, 0.7].map((share) => paintAt(page, "Plating", CHART_HOURS / 2, share)));
    expect(paints).toEqual(["SOLAR", undefined, "SOLAR"]);

    await dashboard.open(`/plans/${planId}`);
    await button(page, /^Quantity of A/).click();
    await page.keyboard.type("75");
    await page.keyboard.press("Enter");
    await shows(table(page, "Jobs"), /A Bush 75 Turn › Plate/);
  });
});
