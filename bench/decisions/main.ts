// Reasons, advice, quotes and sweeps: npm run bench:decisions -- [study ...]
import { availableParallelism, cpus } from "node:os";
import { capacity, worth } from "./advice.ts";
import { savings } from "./savings.ts";
import { speed } from "./speed.ts";

const STUDIES: Record<string, () => Promise<void>> = { speed, savings, capacity, worth };

const names = process.argv.length > 2 ? process.argv.slice(2) : ["speed"];
if (!names.every((name) => Object.hasOwn(STUDIES, name))) {
  console.error(`The studies are: ${Object.keys(STUDIES).join(", ")}.`);
  process.exit(1);
}
console.log(`${availableParallelism()} × ${cpus()[0]?.model}, Node ${process.versions.node}.`);
for (const name of names) {
  console.log();
  await STUDIES[name]();
}
