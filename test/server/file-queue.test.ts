import { afterAll, beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { offThread } from "../../src/formats/file-tasks.ts";
import { ThreadPool } from "../../src/threads/pool.ts";
import { post } from "../support/clients.ts";
import { examplePlan, startTestServer, type TestServer } from "../support/server.ts";
import { waitUntil } from "../support/wait.ts";

const NO_ROOM = "Too many files are waiting to be read or written. Try again shortly.";
const IMPORT = `mutation { importPlan(input: { fileName: "plan.csv", contentBase64: "" }) { userErrors { code message } } }`;

let server: TestServer;
let paths: Record<string, string>;
beforeAll(async () => {
  server = await startTestServer();
  const planId = await server.createPlan(examplePlan());
  const runId = await server.solve({ planId, maxGenerations: 1 });
  // The worker explains the run on threads too, and the tests watch every pool.
  await waitUntil(async () => (await server.services.prisma.runSchedule.findFirst())?.advice);
  paths = { plan: `plans/${planId}/plan.csv`, schedule: `runs/${runId}/schedule.csv`, template: "template.xlsx" };
});
afterAll(() => server.close());

const download = (file: string, signal?: AbortSignal) => fetch(`${server.url}/downloads/${paths[file]}`, { signal });

/** Keeps both threads busy and `waiting` tasks in the queue, as each that ends is replaced at once. */
function crowdQueue(waiting: number) {
  const stoppers = Array.from({ length: 2 + waiting }, () => new AbortController());
  const signals = stoppers.map(({ signal }) => signal);
  async function repeat(signal: AbortSignal) {
    while (!signal.aborted) await offThread("writeTemplate", [], signal);
  }
  function disperse() {
    for (const stopper of stoppers.toReversed()) stopper.abort();
  }
  void Promise.allSettled(signals.map(repeat));
  onTestFinished(disperse);
  return { signals, disperse };
}

test("a full queue tells an import and a download to try again, and that works once there is room", async () => {
  const { disperse } = crowdQueue(200);
  expect((await server.data(IMPORT)).importPlan.userErrors).toEqual([{ code: "LIMIT_EXCEEDED", message: NO_ROOM }]);
  const refused = await download("plan");
  expect([refused.status, refused.headers.get("retry-after")]).toEqual([429, "5"]);
  expect(await refused.json()).toEqual({ errors: [{ message: NO_ROOM, extensions: { code: "RATE_LIMITED" } }] });
  disperse();
  expect((await download("plan")).status).toBe(200);
});

test.each(["plan", "schedule", "template", "import"])("a waiting %s is dropped when its client goes", async (kind) => {
  const { signals } = crowdQueue(199);
  const [run, logError] = [vi.spyOn(ThreadPool.prototype, "run"), vi.spyOn(server.services.logger, "error")];
  onTestFinished(() => void vi.restoreAllMocks());
  const client = new AbortController();
  const { signal } = client;
  void Promise.allSettled([
    kind === "import" ? post(server.url, { query: IMPORT }, { signal }) : download(kind, signal),
  ]);
  const ownCall = () => run.mock.calls.findIndex(([, , signal]) => !signals.includes(signal));
  await waitUntil(() => ownCall() >= 0);
  client.abort();
  await expect(run.mock.results[ownCall()].value).rejects.toMatchObject({ name: "AbortError" });
  await server.data("{ templatePath }");
  expect(logError).not.toHaveBeenCalled();
});
