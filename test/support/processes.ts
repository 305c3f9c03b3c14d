import { spawn } from "node:child_process";
import { once } from "node:events";
import { isFresh } from "../../scripts/staleness.mjs";
import { packagePath } from "../../src/settings/package.ts";
import { waitUntil } from "./wait.ts";

export type GreenshopProcess = ReturnType<typeof startGreenshop>;

/** The build starts faster, but the source is what is under test, so a stale build is passed over. */
const ENTRY = isFresh("dist") ? [packagePath("dist/cli/main.js")] : ["--import", "tsx", packagePath("src/cli/main.ts")];

const running = new Set<{ stop(signal: NodeJS.Signals): Promise<unknown> }>();

/** The real command in a process of its own. It sees none of the caller's Greenshop settings. */
export function startGreenshop(args: string[], env: Record<string, string> = {}) {
  const inherited = Object.entries(process.env).filter(([name]) => !/^(GREENSHOP_|DATABASE_URL$)/.test(name));
  const child = spawn(process.execPath, [...ENTRY, ...args], {
    cwd: packagePath("."),
    env: { ...Object.fromEntries(inherited), ...env },
    stdio: ["ignore", "pipe", "pipe"],
  });
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"] as const) {
    child[name].setEncoding("utf8").on("data", (text) => {
      output[name] += text;
    });
  }
  const exited = once(child, "close").then(([code]) => {
    running.delete(handle);
    return { code: code as number | null, ...output };
  });

  const handle = {
    pid: child.pid as number,
    output,
    exited,
    isAlive: () => running.has(handle),
    signal: (signal: NodeJS.Signals) => void child.kill(signal),
    stop(signal: NodeJS.Signals = "SIGTERM") {
      child.kill(signal);
      return exited;
    },
    /** Waits for the first log line whose message starts so. */
    logged: (message: string) =>
      waitUntil(() => {
        const line = output.stderr.match(new RegExp(`^\\{.*"msg":"${message}.*\\}$`, "m"));
        if (!line && !running.has(handle)) throw new Error(`Ended without "${message}":\n${output.stderr}`);
        return line && JSON.parse(line[0]);
      }, `the log line "${message}"`),
  };
  running.add(handle);
  return handle;
}

export function runGreenshop(args: string[], env?: Record<string, string>) {
  return startGreenshop(args, env).exited;
}

export async function startServerProcess(args: string[], env?: Record<string, string>) {
  const server = startGreenshop(["serve", "--port", "0", ...args], env);
  const url: string = (await server.logged("Listening")).url;
  return { ...server, url };
}

export async function startWorkerProcess(env: Record<string, string>) {
  const worker = startGreenshop(["worker", "--port", "0"], env);
  const url: string = (await worker.logged("Waiting for runs")).url;
  return { ...worker, url };
}

/** Ends every process that this module started and that is still there. */
export async function killProcesses() {
  await Promise.all([...running].map((each) => each.stop("SIGKILL")));
}

/** Posts a GraphQL request and returns its data, or throws its first error. */
export async function post(serverUrl: string, query: string, variables?: object) {
  const response = await fetch(`${serverUrl}/graphql`, {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify({ query, variables }),
  });
  const { data, errors } = await response.json();
  if (errors) throw Object.assign(new Error(errors[0].message), { code: errors[0].extensions?.code });
  return data;
}

/** The value of one series without labels, from Prometheus's text. */
export function metricIn(text: string, name: string) {
  return Number(text.match(new RegExp(`^${name} (.*)$`, "m"))?.[1]);
}
