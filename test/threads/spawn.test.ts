import { once } from "node:events";
import { expect, test, vi } from "vitest";
import { prepareScenario } from "../../src/plan/scenario/scenario.ts";
import { exchangeBytes } from "../../src/solver/hga/exchange.ts";
import { withDefaults } from "../../src/solver/settings.ts";
import { toyPlan } from "../support/example-plans.ts";

// Other tests start their threads from the build.
test("a search thread also starts from source", async () => {
  const { spawnWorker } =
    await vi.importActual<typeof import("../../src/threads/spawn.ts")>("../../src/threads/spawn.ts");
  const order = {
    kind: "search",
    scenario: JSON.stringify(prepareScenario(toyPlan())),
    settings: withDefaults({ threads: 1, maxGenerations: 1 }),
    warmStarts: [],
    island: 0,
    deadline: Infinity,
    stopBuffer: new SharedArrayBuffer(4),
    exchangeBuffer: new SharedArrayBuffer(exchangeBytes(1, 9)),
  };
  const worker = spawnWorker(new URL("../../src/solver/threads/islands.ts", import.meta.url).href, "worker");
  worker.postMessage(order);
  const [message] = await once(worker, "message");
  await worker.terminate();
  expect(message.incumbent.cost.total).toBe(278_195);
});
