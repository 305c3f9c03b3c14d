// Loaded into the processes under test. On SIGUSR2 it prints the main thread's longest pause since the last signal, the
// peak of the memory so far, and what is left after a collection.
import { monitorEventLoopDelay } from "node:perf_hooks";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { isMainThread } from "node:worker_threads";

if (isMainThread) {
  setFlagsFromString("--expose-gc");
  const collectGarbage = runInNewContext("gc");
  const delays = monitorEventLoopDelay({ resolution: 5 });
  delays.enable();
  process.on("SIGUSR2", () => {
    const pauseMs = delays.max / 1e6;
    collectGarbage();
    const { heapUsed, external } = process.memoryUsage();
    const memory = { liveMb: (heapUsed + external) / 1e6, peakMb: (process.resourceUsage().maxRSS * 1024) / 1e6 };
    // The collection was a pause of the probe's own.
    setTimeout(() => {
      delays.reset();
      console.log(`MEMORY ${JSON.stringify({ ...memory, pauseMs })}`);
    }, 20);
  });
}
