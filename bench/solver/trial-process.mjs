// One run of the built package, in a process of its own so that its peak memory is its alone.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

/** On Linux, maxRSS also counts the parent's memory at the time of the fork. */
function peakMegabytes() {
  const status = existsSync("/proc/self/status") ? readFileSync("/proc/self/status", "utf8") : "";
  return Number(/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS) / 1024;
}

async function solveWithGreenshop(scenario, { stopAtCost = -Infinity, warmUps = 0, ...settings }, load) {
  // As on the command line, the threads start while the rest of the code loads. Older builds lack this.
  const threads = await load("solver/threads/search-thread.js").catch(() => undefined);
  threads?.prepareSearchThreads(settings.threads ?? 1);
  const { solveScenario } = await load("solver/solve.js");
  const reached = new AbortController();
  const trace = [];
  const onProgress = ({ best, lowerBound, elapsedSeconds }) => {
    const last = trace.at(-1);
    if (last?.cost !== best.total || last.lowerBound !== lowerBound) {
      trace.push({ seconds: elapsedSeconds, cost: best.total, lowerBound });
    }
    if (best.total <= stopAtCost) reached.abort();
  };
  try {
    for (let run = 1; run <= warmUps; run++)
      await solveScenario(scenario, { ...settings, seed: settings.seed + 1000 * run, timeLimitSeconds: 1 });
    const result = await solveScenario(scenario, { ...settings, onProgress, signal: reached.signal });
    const { operations, lowerBound, stopReason, evaluations, elapsedSeconds } = result;
    return { operations, lowerBound, stopReason, evaluations, seconds: elapsedSeconds, trace };
  } catch (error) {
    if (error.name === "InputError") return { failure: "refused" };
    throw error;
  }
}

process.once("message", async ({ build, scenario, settings }) => {
  const load = (path) => import(pathToFileURL(join(build, path)).href);
  const solve =
    settings.algorithm === "CP_SAT" ? (await import("../cp-sat/solve.mjs")).solveWithCpSat : solveWithGreenshop;
  const answer = await solve(scenario, settings, load);
  process.send({ ...answer, peakMegabytes: peakMegabytes() }, () => process.exit());
});
