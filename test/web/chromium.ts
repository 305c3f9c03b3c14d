import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type Browser, chromium } from "playwright-core";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];
/** Keeps the browser's own services off the network. */
const QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"];

export const NO_BROWSER = "No Chromium was found. Put it on PATH, or name it in GREENSHOP_BROWSER.";

export function findChromium(env: NodeJS.ProcessEnv = process.env): string | undefined {
  if (env.GREENSHOP_BROWSER) return env.GREENSHOP_BROWSER;
  const folders = (env.PATH ?? "").split(delimiter);
  return NAMES.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

export function launchChromium(): Promise<Browser> {
  const executablePath = findChromium();
  if (!executablePath) throw new Error(NO_BROWSER);
  return chromium.launch({ executablePath, args: [...QUIET, "--disable-gpu", "--no-first-run"] });
}
