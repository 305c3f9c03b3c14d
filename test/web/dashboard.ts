import { execFile } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";
import { join } from "node:path";
import { promisify } from "node:util";
import type { Browser, BrowserContextOptions, Locator, Page } from "playwright-core";
import lockfile from "proper-lockfile";
import { afterAll, afterEach, beforeAll, describe, expect, inject, onTestFinished } from "vitest";
import { isFresh } from "../../scripts/staleness.mjs";
import { packagePath } from "../../src/settings/package.ts";
import { killProcesses, startServerProcess } from "../support/processes.ts";
import { startTestServer, type TestServer } from "../support/server.ts";
import { findChromium, launchChromium, NO_BROWSER } from "./chromium.ts";

/** It only catches hangs. */
const PATIENCE = { timeout: 60_000, interval: 50 };

export interface Dashboard {
  server: TestServer;
  /** Goes to this path of the server, or to this URL. */
  open(address: string): Promise<Page>;
  /** Another user's browser, until the test ends. `prepare` runs before it loads the page. */
  openAnother(
    address: string,
    options?: BrowserContextOptions,
    prepare?: (page: Page) => Promise<unknown>,
  ): Promise<Page>;
}

interface Options {
  /** Settings, as variables. */
  env?: Record<string, string>;
  worker?: boolean;
}

async function buildSources() {
  const folder = join(inject("scratchFolder"), "web");
  // Vite takes one build of a project at a time, so one test file builds and the others wait for it.
  const retries = { forever: true, maxTimeout: 200, minTimeout: 200 };
  const release = await lockfile.lock(folder, { realpath: false, retries });
  try {
    if (existsSync(folder)) return folder;
    const args = [packagePath("node_modules/vite/bin/vite.js"), "build", packagePath("web"), "--outDir", folder];
    await promisify(execFile)(process.execPath, args, { env: { ...process.env, NODE_ENV: "production" } });
    return folder;
  } finally {
    await release();
  }
}

/**
 * `npm test` has built the package, and the browser then gets the command that ships, on the test server's database.
 * When vitest is run by itself on changed sources, the browser gets those, which is slower.
 */
async function startServers({ env, worker = true }: Options): Promise<TestServer> {
  if (!isFresh("dist")) return startTestServer({ env, worker, dashboardFolder: await buildSources() });
  const server = await startTestServer({ worker: false });
  const threads = { GREENSHOP_WORKER_THREADS: "2", GREENSHOP_RUN_THREADS: "1" };
  const settings = { ...threads, ...env, DATABASE_URL: server.services.database.url };
  return { ...server, url: (await startServerProcess(worker ? [] : ["--no-worker"], settings)).url };
}

/**
 * Tests in Chromium against the real server. Each also fails if the page throws, opens an alert,
 * breaks its content security policy, or sends a request to any other origin.
 */
export function inBrowser(name: string, tests: (dashboard: Dashboard) => void, options: Options = {}) {
  const isSkipped = !findChromium() && process.env.GREENSHOP_REQUIRE_BROWSER !== "1";
  if (isSkipped) process.stderr.write(`Skipped the browser tests of "${name}". ${NO_BROWSER}\n`);

  describe.skipIf(isSkipped)(name, () => {
    let browser: Browser;
    let page: Page;
    const faults: string[] = [];
    const hosts = new Set<string>();
    const dashboard = { open, openAnother } as Dashboard;

    async function open(address: string, tab = page) {
      const url = new URL(address, dashboard.server.url);
      hosts.add(url.host);
      await tab.goto(url.href);
      return tab;
    }

    async function openAnother(
      address: string,
      options?: BrowserContextOptions,
      prepare?: (page: Page) => Promise<unknown>,
    ) {
      const other = await newPage(options);
      onTestFinished(() => other.context().close());
      await prepare?.(other);
      return open(address, other);
    }

    function checkHost(target: string) {
      if (!hosts.has(new URL(target.replace(/^blob:/, "")).host)) faults.push(`Request to ${target}`);
    }

    async function newPage(options?: BrowserContextOptions) {
      // A zone that no test's plan has, so that a date in the browser's own zone would show.
      const timezoneId = "Asia/Kathmandu";
      const page = await browser.newPage({
        viewport: { width: 1440, height: 900 },
        timezoneId,
        reducedMotion: "reduce",
        ...options,
      });
      page.setDefaultTimeout(PATIENCE.timeout);
      page.on("request", (request) => request.url().startsWith("data:") || checkHost(request.url()));
      page.on("websocket", (socket) => checkHost(socket.url()));
      page.on("pageerror", (error) => faults.push(String(error.stack)));
      page.on("dialog", (dialog) => faults.push(`Alert: ${dialog.message()}`));
      page.on("console", (message) => /Content Security Policy/i.test(message.text()) && faults.push(message.text()));
      return page;
    }

    // One tab serves all the tests, as starting another takes longer than most of them.
    beforeAll(async () => {
      browser = await launchChromium();
      dashboard.server = await startServers(options);
      page = await newPage();
    });
    afterEach(async () => {
      if (hosts.size > 0) await page.evaluate(() => [localStorage, sessionStorage].map((area) => area.clear()));
      await page.unrouteAll();
      await page.emulateMedia({ colorScheme: "light" });
      await page.mouse.move(0, 0);
      expect(faults.splice(0)).toEqual([]);
    });
    afterAll(async () => {
      await browser?.close();
      await killProcesses();
      await dashboard.server?.close();
    });
    tests(dashboard);
  });
}

export function eventually<Value>(read: () => Value | Promise<Value>) {
  return expect.poll(read, PATIENCE);
}

/** The visible text, on one line. */
export async function textOf(locator: Locator) {
  return (await locator.innerText()).replace(/\s+/g, " ").trim();
}

export function shows(locator: Locator, text: string | RegExp) {
  return eventually(() => textOf(locator)).toMatch(text);
}

export function button(within: Page | Locator, name: string | RegExp) {
  return within.getByRole("button", { name, exact: true });
}

export function region(page: Page, name: string) {
  return page.getByRole("region", { name, exact: true });
}

export function table(page: Page, name: string) {
  return page.getByRole("table", { name, exact: true });
}

export async function downloadBy(control: Locator) {
  const [download] = await Promise.all([control.page().waitForEvent("download"), control.click()]);
  return { name: download.suggestedFilename(), bytes: await readFile(await download.path()) };
}

/** A way to the test's server that can be cut and mended. */
export async function startCable(serverUrl: string) {
  const ends = new Set<Socket>();
  let isWhole = true;
  const cable = createServer((near) => {
    if (!isWhole) return void near.destroy();
    const far = connect(Number(new URL(serverUrl).port), "127.0.0.1");
    near.pipe(far).pipe(near);
    for (const end of [near, far]) ends.add(end.setNoDelay().on("error", () => {}));
  });
  await once(cable.listen(0, "127.0.0.1"), "listening");
  function cut() {
    isWhole = false;
    for (const end of ends) end.destroy();
  }
  onTestFinished(() => {
    cut();
    cable.close();
  });
  return {
    url: `http://127.0.0.1:${(cable.address() as AddressInfo).port}`,
    cut,
    mend() {
      isWhole = true;
    },
  };
}

export async function fill(within: Page | Locator, values: Record<string, string>) {
  for (const [label, value] of Object.entries(values)) {
    const control = within.getByLabel(label, { exact: true });
    if (await control.evaluate((element) => element.matches("select"))) await control.selectOption({ label: value });
    else await control.fill(value);
  }
}

/** Changes a value that is edited in place. */
export async function edit(page: Page, label: string, value: string, key = "Enter") {
  await button(page, new RegExp(`^${label}: `)).press("Enter");
  await page.getByLabel(label, { exact: true }).fill(value);
  await page.keyboard.press(key);
}

export function link(within: Page | Locator, name: string) {
  return within.getByRole("link", { name, exact: true });
}

export async function drop(page: Page, name: string, bytes: Buffer | string) {
  await page.locator("input[type=file]").waitFor({ state: "attached" });
  const dataTransfer = await page.evaluateHandle(
    ([name, bytes]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([new Uint8Array(bytes)], name));
      return transfer;
    },
    [name, [...Buffer.from(bytes)]] as const,
  );
  await page.dispatchEvent("main", "dragover", { dataTransfer });
  await page.getByText(/^Drop the file to/).waitFor();
  await page.dispatchEvent("main", "drop", { dataTransfer });
}
