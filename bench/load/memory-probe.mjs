// Loaded into the processes under test. On SIGUSR2 it collects garbage and prints what is left, and the peak so far.
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { isMainThread } from "node:worker_threads";

if (isMainThread) {
  setFlagsFromString("--expose-gc");
  const collectGarbage = runInNewContext("gc");
  process.on("SIGUSR2", () => {
    collectGarbage();
    const { heapUsed, external } = process.memoryUsage();
    const memory = { liveMb: (heapUsed + external) / 1e6, peakMb: (process.resourceUsage().maxRSS * 1024) / 1e6 };
    console.log(`MEMORY ${JSON.stringify(memory)}`);
  });
}
