// These scripts run before anything is installed, so they are plain JavaScript and import only Node's own modules.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));

/** Runs Node in the package's folder, and ends this process if it fails. Output goes to stderr, as `npm pack` owns stdout. */
export function runNode(args, env = {}) {
  const { status } = spawnSync(process.execPath, args, {
    cwd: root,
    stdio: ["ignore", 2, 2],
    env: { ...process.env, ...env },
  });
  if (status !== 0) process.exit(status ?? 1);
}

/** Runs a command of an installed package, without a shell. */
export function runTool(packageName, command, args, env) {
  const folder = join(root, "node_modules", packageName);
  const { bin } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  runNode([join(folder, typeof bin === "string" ? bin : bin[command]), ...args], env);
}
