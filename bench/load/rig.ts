import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Plan } from "../../src/plan/document/plan.ts";
import { packagePath } from "../../src/settings/package.ts";
import {
  type GreenshopProcess,
  metricIn,
  post,
  startServerProcess,
  startWorkerProcess,
} from "../../test/support/processes.ts";
import { waitUntil } from "../../test/support/wait.ts";

export type Row = [measure: string, result: string];

/** Measures one thing on a database of its own. */
export type Trial = (rig: Rig) => Promise<Row[]>;

export type Process = GreenshopProcess & { url: string };

export interface Memory {
  /** The heap and buffers, after a collection. */
  liveMb: number;
  /** The largest resident size so far. */
  peakMb: number;
  /** The longest that the main thread was held up since the last reading. */
  pauseMs: number;
}

/** Starts the built command with its default settings, apart from what a trial names. */
export class Rig {
  private readonly env: Record<string, string>;

  constructor(
    databaseUrl: string,
    private readonly problemsFolder: string,
  ) {
    this.env = { DATABASE_URL: databaseUrl, NODE_OPTIONS: `--import=${new URL("memory-probe.mjs", import.meta.url)}` };
  }

  server(...args: string[]): Promise<Process> {
    return startServerProcess(args, this.env);
  }

  /** A server that lets its one caller open this many subscriptions. */
  serverFor(subscribers: number): Promise<Process> {
    return startServerProcess(["--no-worker"], { ...this.env, GREENSHOP_MAX_SUBSCRIPTIONS: String(subscribers) });
  }

  worker(threads: number): Promise<Process> {
    return startWorkerProcess({ ...this.env, GREENSHOP_WORKER_THREADS: String(threads) });
  }

  problem(name: string): Plan {
    return JSON.parse(readFileSync(join(this.problemsFolder, `${name}.json`), "utf8"));
  }

  example(name: string): Plan {
    return JSON.parse(readFileSync(packagePath(`examples/${name}.json`), "utf8"));
  }
}

export async function mutate(
  server: Process,
  name: string,
  inputType: string,
  input: object,
  object: string,
): Promise<string> {
  const query = `mutation ($input: ${inputType}!) { ${name}(input: $input) { ${object} { id } userErrors { message } } }`;
  const payload = (await post(server.url, query, { input }))[name];
  if (payload.userErrors.length > 0) throw new Error(payload.userErrors[0].message);
  return payload[object].id;
}

export function createPlan(server: Process, plan: Plan): Promise<string> {
  return mutate(server, "createPlan", "PlanInput", plan, "plan");
}

export function solve(server: Process, planId: string, settings: object): Promise<string> {
  return mutate(server, "solve", "SolveInput", { planId, ...settings }, "run");
}

export function cancel(server: Process, runId: string): Promise<string> {
  return mutate(server, "cancelRun", "CancelRunInput", { runId }, "run");
}

export async function metric({ url }: Process, name: string): Promise<number> {
  return metricIn(await (await fetch(`${url}/metrics`)).text(), `greenshop_${name}`);
}

export async function memoryOf({ output, signal }: Process): Promise<Memory> {
  const from = output.stdout.length;
  signal("SIGUSR2");
  const [, json] = await waitUntil(() => output.stdout.slice(from).match(/MEMORY (.*)\n/));
  return JSON.parse(json);
}

export async function millisecondsOf(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

export function percentile(values: number[], percent: number): number {
  return Float64Array.from(values).sort()[Math.ceil((values.length * percent) / 100) - 1];
}

export function figure(value: number, unit = "", digits = 0): string {
  const text = value.toLocaleString("en", { minimumFractionDigits: digits, maximumFractionDigits: digits });
  return `${text} ${unit}`.trim();
}
