import { setTimeout as sleep } from "node:timers/promises";
import { post } from "../../test/support/processes.ts";
import { waitUntil } from "../../test/support/wait.ts";
import { cancel, createPlan, figure, metric, millisecondsOf, percentile, type Rig, type Row, solve } from "./rig.ts";
import { Subscriber } from "./subscriber.ts";

const QUERIES = 500;
const CANCELS = 10;

const PLAN_QUERY = `query ($id: ID!) { plan(id: $id) {
  name
  factories { nodes { name machines { nodes { name energySource } } } }
  jobs(first: 20) { nodes { name dueHour operations { nodes { name } } } }
} }`;

/** The server has its own worker here, which takes every core. */
export async function duringSolve(rig: Rig): Promise<Row[]> {
  const server = await rig.server();
  const id = await createPlan(server, rig.problem("market-large-1"));
  const queries: number[] = [];
  const cancels: number[] = [];
  const stops: number[] = [];
  for (let round = 0; round < CANCELS; round++) {
    const runId = await solve(server, id, { seed: round, timeLimitSeconds: 120 });
    const subscriber = new Subscriber(server, runId);
    await waitUntil(() => subscriber.generation > 0);
    while (queries.length < ((round + 1) * QUERIES) / CANCELS) {
      queries.push(await millisecondsOf(() => post(server.url, PLAN_QUERY, { id })));
      await sleep(10);
    }
    const untilEvent = await millisecondsOf(() => Promise.all([cancel(server, runId), subscriber.ended]));
    const untilFree = await millisecondsOf(() =>
      waitUntil(async () => (await metric(server, "worker_busy_threads")) === 0),
    );
    if (subscriber.last?.status !== "CANCELLED") throw new Error("The run ended before it was cancelled.");
    cancels.push(untilEvent);
    stops.push(untilEvent + untilFree);
  }
  return [
    ["A plan query during a solve, p95 of 500", figure(percentile(queries, 95), "ms")],
    ["From `cancelRun` to the final event, worst of 10", figure(Math.max(...cancels), "ms")],
    ["From `cancelRun` to free threads, worst of 10", figure(Math.max(...stops), "ms")],
  ];
}
