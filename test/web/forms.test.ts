import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import { order, platingShop } from "../support/own-terms.ts";
import { chartOf, paintIn } from "./chart.ts";
import { button, edit, eventually, fill, inBrowser, link, region, shows, table } from "./dashboard.ts";
import { workshop } from "./workshop.ts";

async function save(page: Page, label = "Save") {
  await button(page.getByRole("dialog"), label).click();
  await page.getByRole("dialog").waitFor({ state: "detached" });
}

inBrowser("the dashboard's forms", (dashboard) => {
  async function documentOf(id: string) {
    const { plan } = await dashboard.server.data("query ($id: ID!) { plan(id: $id) { downloadPath(format: JSON) } }", {
      id,
    });
    return (await fetch(dashboard.server.url + plan.downloadPath)).json();
  }

  async function idsOf(id: string, list: string) {
    const { plan } = await dashboard.server.data(`query ($id: ID!) { plan(id: $id) { ${list} { nodes { id } } } }`, {
      id,
    });
    return plan[list].nodes.map((node) => node.id);
  }

  test("a subcontractor, its shifts, its machine and a routing through it are made, and an order is quoted both ways", async () => {
    const planId = await dashboard.server.createPlan(workshop());
    const page = await dashboard.open(`/plans/${planId}/factories`);
    await button(page, "New subcontractor").click();
    await button(page, "Add a shift").click();
    await page.getByRole("group", { name: "Days of shift 1" }).getByText("Sat").click();
    await fill(page, { Name: "Valley", "From of route 1": "Home", "Hours of route 1": "2", "End of shift 1": "22:00" });
    await save(page);
    await shows(table(page, "Factories"), "Valley Subcontractor Mon–Sat 06:00–22:00");
    await button(page, "Home to Valley").click();
    await fill(page, { "Cost a trip": "15" });
    await save(page);
    await shows(table(page, "Routes"), "Home to Valley 2 h 15");

    await link(page, "Machines").click();
    await button(page, "New machine").click();
    await fill(page, {
      Name: "Valley lathe",
      Factory: "Valley",
      Energy: "Gas",
      "Power in kW": "10",
      "Cost an hour": "20",
    });
    await button(page, "Add a downtime").click();
    await fill(page, { "Start of downtime 1": "2100-03-05T08:00", "End of downtime 1": "2100-03-04T08:00" });
    await button(page, "Save").click();
    await shows(page.getByRole("alert"), /^Downtime 1: /);
    await fill(page, { "End of downtime 1": "2100-03-05T10:00" });
    await save(page);
    await shows(
      table(page, "Machines"),
      "Valley lathe 20 an hour Gas Mon–Sat 06:00–22:00 Fri 5 Mar, 08:00 – 10:00 10 kW",
    );

    await link(page, "Products").click();
    await button(page, "New product").click();
    await button(page, "Add a choice in step 1").click();
    await fill(page, {
      Name: "Pin",
      Operation: "Turn",
      "Machine of choice 1 in step 1": "Lathe",
      "Hours a piece of choice 1 in step 1": "0.1",
      "Cost an hour of choice 1 in step 1": "100",
      "Machine of choice 2 in step 1": "Valley lathe",
      "Hours a piece of choice 2 in step 1": "0.2",
    });
    await save(page);

    await dashboard.server.mutate("publishRun", { runId: await dashboard.server.solve({ planId, maxGenerations: 3 }) });
    await link(page, "Open the day").click();
    await chartOf(page).waitFor();
    await button(page, "New order").click();
    await fill(page, { Product: "Pim", Quantity: "20", "Name of the job": "Rush", "Material lies at": "Home" });
    await button(page, "Get a quote").click();
    await shows(page.getByRole("alert"), 'no product or job "Pim"');
    await fill(page, { Product: "Pin" });
    await button(page, "Get a quote").click();
    await shows(region(page, "With a subcontractor"), "Complete Mon 1 Mar, 12:00 Adds 97 to the cost");
    await shows(region(page, "All in-house"), "Complete Mon 1 Mar, 16:00 Adds 201 to the cost");

    const [lathe] = await idsOf(planId, "machines");
    await dashboard.server.mutate("updateMachine", { machineId: lathe, downtime: [{ startHour: 8, endHour: 30 }] });
    await button(region(page, "All in-house"), "Accept").click();
    await shows(page.getByRole("alert"), "The gap that was offered has gone");
    await button(page, "Get a quote").click();
    await button(region(page, "With a subcontractor"), "Accept").click();
    await shows(table(page, "Jobs"), "Rush 20 × Pin Valley");

    const departures = [{ job: "Rush", to: "Valley", leftHour: 0 }];
    await dashboard.server.mutate("reportProgress", { planId, nowHour: 0, departures });
    await button(page, "Undo").click();
    await shows(region(page, "Last change"), 'Work on "Rush" has been reported since');
  });

  test("a job's routing is rearranged and renamed, and keeps its reports and pins", async () => {
    const plan = platingShop([order("A", 25)]);
    const planId = await dashboard.server.createPlan(plan);
    const page = await dashboard.open(`/plans/${planId}`);
    await button(page, "A").click();
    await button(page, "Add a step").click();
    await page.getByLabel("Operation", { exact: true }).nth(0).fill("Turn it");
    await page.getByLabel("Operation", { exact: true }).nth(2).fill("Saw");
    await fill(page, {
      "Machine of choice 1 in step 3": "Saw",
      "Or hours in all of choice 1 in step 3": "1",
      "Cost an hour of choice 1 in step 3": "5",
    });
    await button(page, "Do step 3 earlier").click();

    const actual = { machine: "Lathe 1", startHour: 0 };
    await dashboard.server.mutate("reportProgress", {
      planId,
      nowHour: 1,
      operations: [{ job: "A", operation: "Turn", ...actual }],
    });
    await dashboard.server.mutate("updateOperation", {
      operationId: (await idsOf(planId, "operations"))[1],
      pin: { machine: "Plating" },
    });
    await save(page);
    const [turn, plate] = plan.products[0].operations;
    expect((await documentOf(planId)).jobs[0].operations).toEqual([
      { ...turn, name: "Turn it", actual },
      { name: "Saw", resumable: true, options: [{ machine: "Saw", hours: 1, costPerHour: 5 }] },
      { ...plate, pin: { machine: "Plating" } },
    ]);
  });

  test("another user's edit of the same field is shown and loses nothing typed, and one of another field is kept", async () => {
    const { server } = dashboard;
    const planId = await server.createPlan(workshop());
    const [machineId] = await idsOf(planId, "machines");
    const page = await dashboard.open(`/plans/${planId}/machines`);
    const lathe = async () => (await documentOf(planId)).factories[0].machines[0];
    await button(page, "Lathe").click();
    await fill(page, { "Power in kW": "55", "Cost an hour": "70" });
    await page.keyboard.press("Escape");
    await button(page, "Go on").click();
    await server.mutate("updateMachine", { machineId, powerKw: 44, name: "Old lathe" });
    await shows(table(page, "Machines"), "Old lathe");

    await button(page, "Save").click();
    await shows(page.getByRole("alert"), /Someone else has changed this machine .* Power in kW 44$/);
    expect(await page.getByLabel("Power in kW").inputValue()).toBe("55");
    expect((await lathe()).costPerHour).toBeUndefined();
    await button(page, "Take theirs").click();
    expect(await page.getByLabel("Power in kW").inputValue()).toBe("44");

    // This edit slips in between the form's last look at the machine and its saving.
    let hasSlipped = false;
    await page.route("**/graphql", async (route) => {
      if (!hasSlipped && route.request().postData()?.includes("mutation UpdateMachine")) {
        hasSlipped = true;
        await server.mutate("updateMachine", { machineId, costPerHour: 60 });
      }
      await route.continue();
    });
    await button(page, "Save").click();
    await shows(page.getByRole("alert"), /Cost an hour 60$/);
    await save(page, "Save mine");
    expect(await lathe()).toEqual({
      ...workshop().factories[0].machines[0],
      name: "Old lathe",
      powerKw: 44,
      costPerHour: 70,
    });

    await link(page, "Jobs").click();
    await edit(page, "Late penalty of Gear", "5", "End");
    await server.mutate("updateJob", { jobId: (await idsOf(planId, "jobs"))[0], latePenaltyPerHour: 7 });
    await page.keyboard.press("Enter");
    await shows(page.getByRole("alert").filter({ hasText: /./ }), "Someone else has made it 7");
    await page.keyboard.press("Enter");
    await eventually(async () => (await documentOf(planId)).jobs[0].latePenaltyPerHour).toBe(5);
  });

  test("series are imported, the load is drawn under the chart, and a cap is set and then kept", async () => {
    const { server } = dashboard;
    const plan = workshop();
    const planId = await server.createPlan(plan);
    const page = await dashboard.open(`/plans/${planId}/energy`);
    const upload = (text: string) =>
      page
        .getByLabel("File", { exact: true })
        .setInputFiles({ name: "series.csv", mimeType: "text/csv", buffer: Buffer.from(text) });
    await button(page, "Import the solar power of Home").click();
    await upload("Time,Roof\n00:00,0\n06:00,60\n12:00,60\n18:00,0\n");
    await fill(page, { "The grid’s kg CO₂e a kWh": "0.1" });
    await button(page, "Import").click();
    await shows(page.getByRole("alert"), /unit/);
    await fill(page, { Unit: "kW" });
    await save(page, "Import");
    await button(page, "Enter a tariff").first().click();
    await fill(page, { "Day price a kWh": "0.3", "Night price a kWh": "0.25" });
    await save(page);
    await shows(
      table(page, "Electricity"),
      /Home \d+ values of .* 4 values of 6 h, which repeat .* The same at all hours/,
    );

    await server.mutate("publishRun", {
      runId: await server.solve({ planId, timeLimitSeconds: 1, maxGenerations: 3 }),
    });
    await link(page, "Open the day").click();
    const energy = region(page, "Electricity");
    const { width, height } = await energy.getByRole("img").boundingBox();
    expect(width).toBe((await chartOf(page).boundingBox()).width);
    // Both machines run in the first hour, and only the lathe in the fourth. The chart is 8.89 hours wide.
    await energy.getByRole("img").hover({ position: { x: width / 8.89, y: 50 } });
    await shows(energy, /0(6:59|7:0\d) From the grid 140 kW From the roof 60 kW The roof gives 60 kW Price a kWh 0.3/);
    const paintOf = (hour: number, share: number) => paintIn(energy, { x: (hour / 8.89) * width, y: share * height });
    expect([await paintOf(1.3, 0.9), await paintOf(1.3, 0.3), await paintOf(3.3, 0.3)]).toEqual([
      "SOLAR",
      "GRID",
      undefined,
    ]);

    await page.mouse.move(0, 0);
    await button(page, "Set a cap").click();
    await fill(page, { "Carbon cap in kg CO₂e": "200", "Hours from now in which nothing should move": "0" });
    await save(page, "Re-plan");
    await shows(region(page, "Proposal"), /more than carrying on .* Cap 200 kg .* Operations sent out 0 instead of 1/);
    await button(page, "Publish").click();
    await shows(region(page, "Schedule in force"), "Cap 200 kg");
    await button(page, "Re-plan").click();
    await shows(region(page, "Proposal"), /costs the same .* Cap 200 kg/);
  });
});
