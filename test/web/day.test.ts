import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import { job, operation, smallPlan } from "../plan/small-plan.ts";
import { carry, chartOf } from "./chart.ts";
import { button, drop, edit, eventually, fill, inBrowser, region, shows, table, textOf } from "./dashboard.ts";
import { workshop } from "./workshop.ts";

/**
 * From Monday 06:00, at 100 for each hour late:
 *
 *   Lathe 1  WO-1 06-09, WO-3 09-11      Drill  WO-1 09-10, WO-3 11-11:45
 *   Lathe 2  WO-2 06-10                  Mill   WO-2 10-12, just in time
 */
const ORDER_BOOK = `Ticket,Widget,Off,Stage,Task,Cell,Prep (min),Effort,Promised
WO-1,Bush,60,10,Turn,"Lathe 1, Lathe 2",60,2,2100-03-01 10:30
WO-1,Bush,60,20,Drill,Drill,30,0.5,2100-03-01 10:30
WO-2,Flange,30,10,Turn,Lathe 2,60,6,2100-03-01 12:00
WO-2,Flange,30,20,Mill,Mill,30,3,2100-03-01 12:00
WO-3,Bush,30,10,Turn,"Lathe 1, Lathe 2",60,2,2100-03-01 17:00
WO-3,Bush,30,20,Drill,Drill,30,0.5,2100-03-01 17:00
`;

const TABLET = { viewport: { width: 820, height: 1180 }, hasTouch: true };
/** The day's chart has room after the last job. */
const ROOM = 1.1 * 1.01;

const lastChange = (page: Page) => region(page, "Last change");
const standing = (page: Page) => region(page, "Schedule in force");

async function press(page: Page, ...keys: string[]) {
  for (const key of keys) await page.keyboard.press(key);
}

inBrowser("the planner's day", (dashboard) => {
  async function planOf(id: string, fields: string) {
    return (await dashboard.server.data(`query ($id: ID!) { plan(id: $id) { ${fields} } }`, { id })).plan;
  }

  async function pinsOf(planId: string) {
    const { operations } = await planOf(planId, "operations { nodes { name pin { machine { name } startsAt } } }");
    return operations.nodes.flatMap(({ name, pin }) =>
      pin ? `${name} ${pin.machine.name} ${pin.startsAt?.slice(11, 16)}` : [],
    );
  }

  async function published(plan: object) {
    const planId = await dashboard.server.createPlan(plan);
    const runId = await dashboard.server.solve({ planId, timeLimitSeconds: 1, maxGenerations: 3 });
    await dashboard.server.mutate("publishRun", { runId });
    return planId;
  }

  test("a whole day, from a spreadsheet with unfamiliar headings to the second publication", async () => {
    const page = await dashboard.open("/");
    await drop(page, "week.csv", ORDER_BOOK);
    await shows(table(page, "Columns"), /Ticket WO-1 · WO-2 · WO-3 .* Effort 2 · 0.5 · 6 · 3/);
    const readAs = (heading: string) => page.getByLabel(`Read ${heading} as`).inputValue();
    await eventually(() => Promise.all(["Ticket", "Cell", "Off", "Widget"].map(readAs))).toEqual([
      "Job",
      "Machine",
      "Quantity",
      "Ignore",
    ]);
    await fill(page, {
      "Read Widget as": "Product",
      "Read Effort as": "Minutes per piece",
      "Read Promised as": "Due at",
      Starts: "2100-03-01T06:00",
      "Time zone": "Europe/Berlin",
    });
    await shows(table(page, "Assumed"), /open round the clock.* late costs 100.* Each product gets the steps/);
    await button(page, "Import").click();

    await button(page, "How to plan").click();
    await fill(page, { "Time limit in seconds": "1" });
    await button(page.getByRole("dialog"), "Make a schedule").click();
    await button(page, "Publish").click();
    await shows(standing(page), /^The schedule in force is up to date .* Late jobs 0 of 3/);
    await shows(region(page, "Late or at risk"), /^Late or at risk WO-2 No time to spare Its own steps take all/);
    const planId = new URL(page.url()).pathname.split("/")[2];

    // The operator starts on time, and at nine needs half an hour more than was planned.
    const tablet = await dashboard.openAnother(`/day/${planId}/machines`, TABLET);
    await tablet.getByRole("link", { name: /^Lathe 2/ }).tap();
    await shows(region(tablet, "Next"), /^Next, planned for 06:00 WO-2 ?Turn 30 × Flange 4 h of work/);
    await button(tablet, "Start").tap();
    await shows(region(tablet, "Running"), "Ends about 10:00");
    for (const screen of [tablet, page]) await edit(screen, "Now", "2100-03-01T09:00");
    await fill(tablet, { "Hours left": "1.5" });
    await button(tablet, "Save").tap();
    await shows(region(tablet, "Running"), "Ends about 10:30");
    await shows(standing(page), /^The plan has changed .* Total cost 50 \+50 since published/);
    await shows(region(page, "Late or at risk"), /WO-2 0.5 h late/);

    await button(page, "Mark Lathe 1 down").click();
    await button(page, "8 h").click();
    await button(page, "Mark it down").click();
    await shows(region(page, "Late or at risk"), /WO-3 2.8 h late Lathe 1 is down until 17:00/);

    await button(page, "New order").click();
    await fill(page, { Product: "Bush", Quantity: "30", Due: "2100-03-01T18:00" });
    await button(page, "Get a quote").click();
    await shows(region(page, "All in-house"), /Complete Mon 1 Mar, 13:15 On time .* Turn on Lathe 2 Mon 1 Mar, 10:30/);
    await button(page, "Accept").click();
    await shows(lastChange(page), "WO-4 is promised for Mon 1 Mar, 13:15");
    await shows(region(tablet, "Next"), "WO-4");

    // WO-3 is complete at 19:45, which is hour 13.75.
    await chartOf(page)
      .and(page.getByLabel(/8 operations/))
      .waitFor();
    const move = region(page, "Move");
    await carry(page, 13.75 * ROOM, ["Lathe 1", 12], ["Mill", 12]);
    await shows(move, 'cannot run on "Mill", only on "Lathe 1" or "Lathe 2"');
    await page.mouse.up();
    await carry(page, 13.75 * ROOM, ["Lathe 1", 12], ["Lathe 2", 8]);
    await shows(move, "It costs");
    await page.keyboard.press("Escape");
    await page.mouse.up();
    await move.waitFor({ state: "detached" });
    await carry(page, 13.75 * ROOM, ["Drill", 7], ["Drill", 10.5]);
    await page.mouse.up();
    await shows(move, "It costs the same");
    await button(move, "Pin").click();
    await shows(lastChange(page), "Drill of WO-4 is pinned to Drill, Mon 1 Mar, 16:00");

    await button(page, "Re-plan").click();
    await shows(region(page, "Proposal"), /^This re-plan saves 275 against carrying on .* Late jobs 1 instead of 2/);
    await button(page, /operations move/).click();
    await shows(table(page, "Moves"), "WO-3 Turn Lathe 2 was on Lathe 1 Mon 1 Mar, 12:30");
    await button(page, "Publish").click();
    await shows(standing(page), /^The schedule in force is up to date .* Total cost 50 /);

    await edit(tablet, "Now", "2100-03-01T10:30");
    await button(tablet, "Done").tap();
    await shows(
      tablet.getByRole("main"),
      /Next, planned for 10:30 WO-4 .* After that WO-3 12:30 .* Earlier WO-2 .* Done/,
    );
    const { publishedRun, publications } = await planOf(
      planId,
      "publications { totalCount } publishedRun { whatIfs { moveCost } schedule { nowHour operations { nodes { machine { name } startHour } } } }",
    );
    expect([publications.totalCount, publishedRun.whatIfs.moveCost, publishedRun.schedule.nowHour]).toEqual([2, 10, 3]);
    expect(
      publishedRun.schedule.operations.nodes.map(({ machine, startHour }) => `${machine.name} ${startHour}`),
    ).toEqual(["Lathe 1 0", "Drill 3", "Lathe 2 0", "Mill 4.5", "Lathe 2 6.5", "Drill 8.5", "Lathe 2 4.5", "Drill 10"]);

    const runId = await dashboard.server.solve({ planId, startFrom: {}, maxGenerations: 1 });
    await dashboard.server.mutate("publishRun", { runId });
    await button(page, "Undo").click();
    await shows(lastChange(page), "Another schedule has been published since");
  });

  test("the keyboard moves work, which is priced, pinned, solved round and undone", async () => {
    const planId = await published(workshop());
    const page = await dashboard.open(`/day/${planId}`);
    await shows(region(page, "Send and collect today"), "Gear 08:00 Send to Forge, to arrive 09:00");
    await chartOf(page).focus();
    await press(page, "ArrowRight", "ArrowDown", "n", "n", "m");
    const move = region(page, "Move");
    await eventually(() => move.getByLabel("Machine").locator("option").count()).toBe(2);
    await press(page, "ArrowLeft");
    await shows(move, 'cannot go to "Furnace" at Mon 1 Mar, 08:45, as its job cannot be there before Mon 1 Mar, 09:00');
    await press(page, "Enter", "ArrowUp");
    await shows(move, "It costs 318 more. Machine hours +400 Carbon tax −32 Transport −50 Carbon −320 kg");
    expect(await pinsOf(planId)).toEqual([]);
    await press(page, "Enter");
    await shows(standing(page), "Total cost 1,636");
    expect(await pinsOf(planId)).toEqual(["Harden Mill 08:45"]);

    await press(page, "m", "ArrowRight");
    await shows(move, "It costs the same");
    await button(move, "Pin and re-plan").click();
    await shows(region(page, "Proposal"), /Operations sent out 0 the same/);
    await button(page, "Keep the schedule in force").click();
    await press(page, "Control+z");
    await eventually(() => pinsOf(planId)).toEqual(["Harden Mill 08:45"]);
    await shows(lastChange(page), "08:45");
    await button(page, "Undo").click();
    await shows(standing(page), "Total cost 1,318 as published");
    expect(await pinsOf(planId)).toEqual([]);
  });

  test("a pin gives way to a breakdown, and one that a delay has broken can be taken away", async () => {
    const plan = workshop();
    plan.jobs[0].operations[1].pin = { machine: "Furnace", startsAt: "2100-03-01T09:00" };
    const planId = await published(plan);
    const page = await dashboard.open(`/day/${planId}?job=Gear`);
    await button(page, "Mark Furnace down").click();
    await button(page, "4 h").click();
    await shows(page.getByRole("dialog"), "This unpins Harden of Gear");
    await button(page, "Mark it down").click();
    await shows(region(page, "Followed job"), "Harden Furnace Mon 1 Mar, 10:00");
    await button(page, "Undo").click();
    await shows(region(page, "Followed job"), "Harden Furnace Mon 1 Mar, 09:00");
    expect(await pinsOf(planId)).toEqual(["Harden Furnace 09:00"]);

    await edit(page, "Now", "2100-03-01T07:00");
    await button(page, "Report Cut").click();
    await button(page, "Started now").click();
    await button(page, "Save").click();
    await shows(page.getByRole("main").getByRole("alert"), /"Harden" .* cannot be there before Mon 1 Mar, 10:00/);
    await button(page, "Unpin it").click();
    await eventually(() => pinsOf(planId)).toEqual([]);

    await edit(page, "Now", "2100-03-01T09:30");
    await button(page, "Report Cut").click();
    await button(page, "Done now").click();
    await button(page, "Save").click();
    await button(page, "Gear has left").click();
    await shows(lastChange(page), "Gear has left for Forge");
    await edit(page, "Now", "2100-03-01T11:00");
    await shows(region(page, "Followed job"), "Forge Mon 1 Mar, 09:30 – 10:30 Harden Furnace Mon 1 Mar, 11:00");
    await button(page, "Mark Lathe down").click();
    await button(page, "It is running again").click();
    await shows(table(page, "Jobs"), "Shaft Stays in-house Mon 1 Mar, 13:00 Mon 1 Mar, 13:00 On time");
  });

  test("a tablet whose clock is wrong reports by the server's, finds overdue work on top, and can undo", async () => {
    const startsAt = new Date(Math.floor(Date.now() / 60_000 - 180) * 60_000).toISOString();
    const jobs = ["A", "B"].map((name, at) =>
      job(name, [operation("Cut", { Mill: 1 })], { dueHour: at, latePenaltyPerHour: 9 - at }),
    );
    const planId = await published({ ...smallPlan(jobs), startsAt });
    const address = `/day/${planId}/machines?name=Mill`;
    const tablet = await dashboard.openAnother(address, TABLET, (page) => page.clock.setFixedTime("2001-01-01"));
    const reports = async () =>
      (await planOf(planId, "operations { nodes { actual { startsAt endsAt } } }")).operations.nodes.map(
        ({ actual }) => actual,
      );
    await shows(region(tablet, "Next"), /was planned for .* A ?Cut/);
    const pressed = Date.now();
    await button(tablet, "Start").tap();
    await region(tablet, "Running").waitFor();
    const [{ startsAt: reported }] = await reports();
    expect(Date.parse(reported)).toSatisfy((time: number) => time > pressed - 300_000 && time <= Date.now());

    await button(tablet, "Done").tap();
    await shows(lastChange(tablet), "is done");
    for (const left of [{ startsAt: reported, endsAt: null }, null]) {
      await button(tablet, "Undo").tap();
      await eventually(reports).toEqual([left, null]);
      if (left) await shows(lastChange(tablet), "has started");
    }
  });

  test("the next morning, finished jobs are cleared and the rest keep their times", async () => {
    const jobs = [
      job("A", [operation("Cut", { Mill: 2 })]),
      job("B", [operation("Cut", { Lathe: 2 })], { releaseHour: 26 }),
    ];
    const planId = await published({ ...smallPlan(jobs), startsAt: "2100-03-01T08:00" });
    const page = await dashboard.open(`/day/${planId}`);
    await edit(page, "Now", "2100-03-02T07:00");
    await button(page, "Clear 1 finished job").click();
    await button(page, "Clear them").click();
    await shows(table(page, "Jobs"), /Cost B Stays in-house – Tue 2 Mar, 12:00/);
    expect(await textOf(button(page, /^Now:/))).toBe("Tue 2 Mar, 07:00");
    expect((await planOf(planId, "rolledHours")).rolledHours).toBe(16);
    await shows(standing(page), "of the work that is still in the plan");

    await edit(page, "Now", "2100-03-03T07:00");
    await button(page, "Clear 1 finished job").click();
    await button(page, "Clear them").click();
    await shows(standing(page), /Late jobs 0 of 0 all on time Sent out 0% /);
  });
});
