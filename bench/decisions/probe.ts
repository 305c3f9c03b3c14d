import { readFile } from "node:fs/promises";
import { monitorEventLoopDelay } from "node:perf_hooks";
import { advise, explain, quoteJob } from "./built.ts";

/** Times are seconds unless named otherwise. */
export type Probe = Record<"explain" | "advise" | "storedKb" | "firstQuote" | "nextQuote" | "heldMs", number>;

const { scenario, operations } = JSON.parse(await readFile(process.argv[2], "utf8"));
const job = { ...scenario.plan.jobs[0], name: "Quoted" };
const delay = monitorEventLoopDelay({ resolution: 1 });
delay.enable();
await new Promise((resolve) => setTimeout(resolve, 20));

let since = performance.now();
function lap(): number {
  const began = since;
  since = performance.now();
  return (since - began) / 1000;
}

const findings = await explain(scenario, { operations });
const explainSeconds = lap();
const adviseSeconds = await advise(scenario, { operations }).then(lap);
const firstQuote = await quoteJob(scenario, { operations }, job).then(lap);
const nextQuote = await quoteJob(scenario, { operations }, job).then(lap);
const heldMs = delay.max / 1e6;
const storedKb = JSON.stringify(findings).length / 1000;
console.log(
  JSON.stringify({
    explain: explainSeconds,
    advise: adviseSeconds,
    storedKb,
    firstQuote,
    nextQuote,
    heldMs,
  } satisfies Probe),
);
