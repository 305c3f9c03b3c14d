// Real servers, workers and clients on loopback: npm run bench:load -- [--problems FOLDER] [trial ...]
import { rm } from "node:fs/promises";
import { availableParallelism, cpus } from "node:os";
import { parseArgs } from "node:util";
import { packagePath } from "../../src/settings/package.ts";
import { withConnection } from "../../src/store/connection.ts";
import { withCluster } from "../../src/store/embedded/cluster.ts";
import { killProcesses } from "../../test/support/processes.ts";
import { makeScratchFolder } from "../../test/support/scratch.ts";
import { edits, largePlan, largePlanAlone, refusals } from "./large-plans.ts";
import { onTime, smallRun } from "./on-time.ts";
import { kills, takeover } from "./recovery.ts";
import { duringSolve } from "./requests.ts";
import { Rig, type Trial } from "./rig.ts";
import { crowd, droppedStreams, stalledReader } from "./streams.ts";

const TRIALS: Record<string, Trial> = {
  duringSolve,
  crowd,
  stalledReader,
  droppedStreams,
  takeover,
  kills,
  edits,
  largePlan,
  largePlanAlone,
  refusals,
  onTime,
  smallRun,
};
const TRIAL_DEADLINE_MS = 600_000;

const { values, positionals } = parseArgs({
  options: { problems: { type: "string", default: packagePath("bench/solver/problems") } },
  allowPositionals: true,
});
const names = positionals.length > 0 ? positionals : Object.keys(TRIALS);
if (!names.every((name) => Object.hasOwn(TRIALS, name))) {
  console.error(`The trials are: ${Object.keys(TRIALS).join(", ")}.`);
  process.exit(1);
}

const interrupted = new Promise((resolve) => process.on("SIGINT", resolve));

/** Rejects on Ctrl-C too, so that the processes and the database are cleared away. */
function giveUp(name: string): Promise<never> {
  return new Promise((_, reject) => {
    setTimeout(() => reject(new Error(`${name} took too long.`)), TRIAL_DEADLINE_MS).unref();
    interrupted.then(() => reject(new Error("Interrupted.")));
  });
}

const dataDir = await makeScratchFolder();
try {
  const url = await withCluster(dataDir, (cluster) => cluster.start());
  console.log(`${availableParallelism()} × ${cpus()[0]?.model}, Node ${process.versions.node}, embedded Postgres.\n`);
  console.log("| Measure | Result |\n| --- | --- |");
  for (const name of names) {
    const database = name.toLowerCase();
    await withConnection(url, (client) => client.query(`CREATE DATABASE ${database}`));
    const rig = new Rig(new URL(database, url).href, values.problems);
    for (const row of await Promise.race([TRIALS[name](rig), giveUp(name)])) console.log(`| ${row.join(" | ")} |`);
    await killProcesses();
  }
} finally {
  await killProcesses();
  await withCluster(dataDir, (cluster) => cluster.stop());
  await rm(dataDir, { recursive: true });
}
