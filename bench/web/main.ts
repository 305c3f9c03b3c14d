// The dashboard in Chromium, against the built server: npm run bench:web
import { rm } from "node:fs/promises";
import { availableParallelism, cpus } from "node:os";
import type { Browser, Page } from "playwright-core";
import { rowId } from "../../src/schema/core/ids.ts";
import { packagePath } from "../../src/settings/package.ts";
import { withConnection } from "../../src/store/connection.ts";
import { withCluster } from "../../src/store/embedded/cluster.ts";
import { killProcesses, post } from "../../test/support/processes.ts";
import { makeScratchFolder } from "../../test/support/scratch.ts";
import { waitUntil } from "../../test/support/wait.ts";
import { launchChromium } from "../../test/web/chromium.ts";
import { createPlan, figure, millisecondsOf, type Process, percentile, Rig, solve } from "../load/rig.ts";

const FRAMES = 120;
const TRIALS = 9;
const GENERATIONS = 100_000;
const SCREENS = [
  { width: 1440, height: 900 },
  { width: 3840, height: 2160 },
];

type Gesture = "Zoom" | "Pan" | "Scroll" | "Hover";

/** Runs in the page. Makes one step of the gesture in each frame, there and back, and returns the frames' lengths. */
async function timeFrames(plot: HTMLElement, [gesture, count]: [Gesture, number]): Promise<number[]> {
  const { left, top, width } = plot.getBoundingClientRect();
  const times = [await new Promise<number>(requestAnimationFrame)];
  for (let frame = 0; frame < count; frame++) {
    const sign = frame < count / 2 ? 1 : -1;
    const at = { bubbles: true, cancelable: true, clientX: left + (width * frame) / count, clientY: top + 110 };
    if (gesture === "Zoom") plot.dispatchEvent(new WheelEvent("wheel", { ...at, ctrlKey: true, deltaY: -12 * sign }));
    if (gesture === "Pan") plot.dispatchEvent(new WheelEvent("wheel", { ...at, deltaX: 5 * sign }));
    if (gesture === "Scroll") plot.parentElement?.scrollBy(0, 10 * sign);
    if (gesture === "Hover") plot.dispatchEvent(new PointerEvent("pointermove", at));
    times.push(await new Promise<number>(requestAnimationFrame));
  }
  return times.slice(1).map((time, index) => time - times[index]);
}

/** The time for which the page's main thread has really run, which other programs hardly change. */
async function watchCpu(page: Page): Promise<() => Promise<number>> {
  const session = await page.context().newCDPSession(page);
  await session.send("Performance.enable", { timeDomain: "threadTicks" });
  return async () =>
    (await session.send("Performance.getMetrics")).metrics.find(({ name }) => name === "TaskDuration")?.value ??
    Number.NaN;
}

async function solved(server: Process, planId: string, timeLimitSeconds: number): Promise<string> {
  const id = await solve(server, planId, { timeLimitSeconds });
  const query = "query ($id: ID!) { run(id: $id) { finishedAt } }";
  await waitUntil(async () => (await post(server.url, query, { id })).run.finishedAt, "the run", 300_000);
  return id;
}

async function measureChart(browser: Browser, url: string): Promise<void> {
  console.log("| Window | Opens in | Gesture | Median frame | 95th percentile | Page’s CPU a frame |");
  console.log("| --- | --- | --- | --- | --- | --- |");
  for (const viewport of SCREENS) {
    const page = await browser.newPage({ viewport });
    const plot = page.getByRole("application", { name: "Gantt chart of 4,000 operations" });
    const opening = await millisecondsOf(() => page.goto(url).then(() => plot.waitFor()));
    await page.getByRole("button", { name: "Full screen" }).click();
    const cpuSeconds = await watchCpu(page);
    let lead = `${viewport.width} × ${viewport.height} | ${figure(opening / 1000, "s", 1)}`;
    for (const gesture of ["Hover", "Scroll", "Zoom", "Pan"] as const) {
      if (gesture === "Pan") await plot.press("0").then(() => page.getByRole("button", { name: "Zoom in" }).click());
      const cpuBefore = await cpuSeconds();
      const frames = await plot.evaluate(timeFrames, [gesture, FRAMES] as [Gesture, number]);
      const cpu = (1000 * ((await cpuSeconds()) - cpuBefore)) / FRAMES;
      const cells = [percentile(frames, 50), percentile(frames, 95), cpu].map((value) => figure(value, "ms", 1));
      console.log(`| ${lead} | ${gesture} | ${cells.join(" | ")} |`);
      lead = " | ";
    }
    await page.close();
  }
}

/** From a key that moves a bar to its price, and from another user's edit to the page that shows it. */
async function measureDesk(page: Page, server: Process, planId: string, runId: string): Promise<string[]> {
  await post(server.url, "mutation ($runId: ID!) { publishRun(input: { runId: $runId }) { run { id } } }", { runId });
  const plot = page.getByRole("application");
  const opening = await millisecondsOf(() => page.goto(`${server.url}/day/${planId}`).then(() => plot.waitFor()));
  for (const key of ["ArrowRight", "End", "m"]) await plot.press(key);
  const priced = (): Promise<unknown> =>
    page.waitForFunction(() => document.querySelector(".verdict")?.ariaBusy === "false");
  const [moves, edits]: number[][] = [[], []];
  for (let trial = 0; trial < TRIALS; trial++) {
    await priced();
    await page.waitForTimeout(opening);
    moves.push(await millisecondsOf(() => page.keyboard.press("ArrowRight").then(() => priced())));
  }
  await plot.press("Escape");
  const total = page.getByRole("region", { name: "Schedule in force" }).locator(".stat-value").first();
  const tax =
    "mutation ($planId: ID!, $tax: Float) { updatePlan(input: { planId: $planId, carbonTaxPerTonne: $tax }) { plan { id } } }";
  for (let trial = 1; trial <= TRIALS; trial++) {
    await page.waitForTimeout(opening);
    const before = await total.innerText();
    await post(server.url, tax, { planId, tax: 1000 * trial });
    edits.push(
      await millisecondsOf(() =>
        page.waitForFunction((old) => document.querySelector(".stat-value")?.textContent !== old, before),
      ),
    );
  }
  return [opening, percentile(moves, 50), percentile(edits, 50)].map((value) => figure(value / 1000, "s", 2));
}

async function measureHistory(page: Page, url: string): Promise<void> {
  await page.addInitScript(`window.longest = 0;
    new PerformanceObserver((list) => { longest = Math.max(longest, ...list.getEntries().map((task) => task.duration)); })
      .observe({ type: "longtask" });`);
  const loading = await millisecondsOf(() =>
    page.goto(url).then(() =>
      page
        .getByRole("main")
        .getByText(`${figure(GENERATIONS)} s`, { exact: true })
        .waitFor(),
    ),
  );
  const longest = Math.max(50, await page.evaluate<number>("longest"));
  console.log(
    `\nA history of ${figure(GENERATIONS)} generations is drawn in ${figure(loading / 1000, "s", 1)}. No task holds the page for more than ${figure(longest, "ms")}.`,
  );
}

const dataDir = await makeScratchFolder();
const browser = await launchChromium();
try {
  const databaseUrl = await withCluster(dataDir, (cluster) => cluster.start());
  const rig = new Rig(databaseUrl, packagePath("bench/solver/problems"));
  const server = await rig.server();
  console.log(`${availableParallelism()} × ${cpus()[0]?.model}, Chromium ${browser.version()} without a GPU.\n`);

  const huge = await solved(server, await createPlan(server, rig.problem("market-huge-1")), 5);
  await measureChart(browser, `${server.url}/runs/${huge}`);

  console.log(
    "\n| Operations | The day opens in | A move is priced in | An edit shows in |\n| --- | --- | --- | --- |",
  );
  for (const [size, name] of [
    ["400", "market-large-1"],
    ["4,000", "market-huge-1"],
  ]) {
    const planId = await createPlan(server, rig.problem(name));
    const page = await browser.newPage({ viewport: SCREENS[0] });
    console.log(
      `| ${size} | ${(await measureDesk(page, server, planId, await solved(server, planId, 5))).join(" | ")} |`,
    );
    await page.close();
  }

  const long = await solved(server, await createPlan(server, rig.example("toy")), 0.1);
  await withConnection(databaseUrl, (client) =>
    client.query(
      `INSERT INTO generations (run_id, number, best, lower_bound, elapsed_seconds)
       SELECT $1, n, json_build_object('total', 300000 - n), n, n FROM generate_series(1, $2) n ON CONFLICT DO NOTHING`,
      [rowId("Run", long), GENERATIONS],
    ),
  );
  await measureHistory(await browser.newPage({ viewport: SCREENS[0] }), `${server.url}/runs/${long}`);
} finally {
  await browser.close();
  await killProcesses();
  await withCluster(dataDir, (cluster) => cluster.stop());
  await rm(dataDir, { recursive: true });
}
