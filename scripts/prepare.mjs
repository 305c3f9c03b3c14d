// Installs, generates and builds whatever is missing or stale, so that a fresh clone needs no other command.
import { chmodSync, existsSync, lstatSync, rmSync } from "node:fs";
import { join } from "node:path";
import { compileRouter, generateClient } from "./generate.mjs";
import { isInstalled, refresh } from "./staleness.mjs";
import { root, runNode, runTool } from "./tools.mjs";

const [major, minor] = process.versions.node.split(".").map(Number);
if (major < 20 || (major === 20 && minor < 19)) {
  console.error(`Greenshop needs Node 20.19 or later, and this is ${process.versions.node}.`);
  process.exit(1);
}

if (!isInstalled()) {
  if (!process.env.npm_execpath) {
    console.error("Packages are missing. Run this through npm, as in: npm start");
    process.exit(1);
  }
  if (lstatSync(join(root, "node_modules"), { throwIfNoEntry: false })?.isSymbolicLink()) {
    console.error("node_modules is a link to packages that do not match package-lock.json. Installing would empty it.");
    process.exit(1);
  }
  console.error("Installing packages...");
  // The options undo those of an outer `npm install --global` or `npm pack --dry-run`, which reach us as variables.
  const options = ["--global=false", "--dry-run=false", `--prefix=${root}`, "--include=dev", "--include=optional"];
  runNode([
    process.env.npm_execpath,
    "ci",
    ...options,
    "--ignore-scripts",
    "--no-audit",
    "--no-fund",
    "--loglevel=error",
  ]);
}

generateClient();
compileRouter();

refresh("dist", () => {
  console.error("Building...");
  rmSync(join(root, "dist"), { recursive: true, force: true });
  runTool("typescript", "tsc", ["--noCheck", "--declaration", "false"]);
  // npm does this only when it first links the command, so `npx greenshop` would stop working after a rebuild.
  chmodSync(join(root, "dist/cli/main.js"), 0o755);
  runTool("typescript", "tsc", ["--noCheck", "--project", "scripts/tsconfig.exports.json"]);
  if (existsSync(join(root, "web/index.html"))) {
    runTool("vite", "vite", [
      "build",
      "web",
      "--outDir",
      join(root, "dist/web"),
      "--emptyOutDir",
      "--logLevel",
      "warn",
    ]);
  }
});
