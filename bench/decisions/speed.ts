import { execFile } from "node:child_process";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { prepareScenario } from "../../src/plan/scenario/scenario.ts";
import { packagePath } from "../../src/settings/package.ts";
import { workshop } from "../solver/workshop.ts";
import { solveScenario } from "./built.ts";
import { problem, repeated } from "./plans.ts";
import type { Probe } from "./probe.ts";

const ROUNDS = 3;
const SOLVE_SECONDS = 3;

/** Each round is a new process, so the start of the threads is always counted. */
async function rounds<Result>(args: string[]): Promise<{ result: Result; seconds: number }[]> {
  const all = [];
  while (all.length < ROUNDS) {
    const began = performance.now();
    const { stdout } = await promisify(execFile)(process.execPath, args);
    all.push({ result: JSON.parse(stdout), seconds: (performance.now() - began) / 1000 });
  }
  return all;
}

/** How long reasons, advice and quotes take. */
export async function speed(): Promise<void> {
  const huge = problem("market-huge-1");
  const plans = [problem("market-large-1"), problem("paper-large-1"), workshop("large", 1), huge, repeated(huge, 5)];

  console.log(`Slowest of ${ROUNDS} rounds.\n`);
  console.log(
    "| Plan | Operations | Reasons (s) | Advice (s) | Stored (kB) | First quote (s) | Next quote (s) | Main thread held (ms) |",
  );
  console.log("| --- | --- | --- | --- | --- | --- | --- | --- |");
  const folder = await mkdtemp(join(tmpdir(), "greenshop-bench-"));
  try {
    for (const plan of plans) {
      const scenario = prepareScenario(plan);
      const { operations } = await solveScenario(scenario, { timeLimitSeconds: SOLVE_SECONDS });
      const file = join(folder, "case.json");
      await writeFile(file, JSON.stringify({ scenario, operations }));
      const probes = await rounds<Probe>(["--import", "tsx", packagePath("bench/decisions/probe.ts"), file]);
      const most = (figure: keyof Probe, digits: number): string =>
        Math.max(...probes.map(({ result }) => result[figure])).toFixed(digits);
      const figures = [
        most("explain", 2),
        most("advise", 2),
        most("storedKb", 0),
        most("firstQuote", 2),
        most("nextQuote", 2),
        most("heldMs", 0),
      ];
      console.log(`| ${[plan.name, operations.length, ...figures].join(" | ")} |`);
    }
  } finally {
    await rm(folder, { recursive: true });
  }

  const command = ["sweep", packagePath("examples/toy.json"), "--from", "0", "--to", "300000", "--json"];
  const sweeps = await rounds<{ segments: unknown[] }>([packagePath("dist/cli/main.js"), ...command]);
  const slowest = Math.max(...sweeps.map(({ seconds }) => seconds)).toFixed(2);
  const counts = new Set(sweeps.map(({ result }) => result.segments.length));
  console.log(
    `\nThe toy's sweep from 0 to 300,000, as a command: ${[...counts].join(" or ")} segments in ${slowest} s.`,
  );
}
