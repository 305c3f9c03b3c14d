import { setTimeout as sleep } from "node:timers/promises";
import { post } from "../../test/support/processes.ts";
import { problem, repeated } from "../decisions/plans.ts";
import { workshop } from "../solver/workshop.ts";
import { createPlan, figure, millisecondsOf, percentile, type Rig, type Row, solve } from "./rig.ts";
import { Subscriber } from "./subscriber.ts";

const RUN = `query ($id: ID!) { run(id: $id) { startedAt generations(first: 1) { nodes { elapsedSeconds } } } }`;
const REASONS = `query ($id: ID!) { run(id: $id) { schedule {
  cheaper: decisions(filter: { reason: ALTERNATIVE_IS_CHEAPER }) { totalCount }
  close: decisions(filter: { reason: TOO_CLOSE_TO_CALL }) { totalCount }
} } }`;

/** From a worker taking a run to the subscriber's final event, and from there to the reasons. */
export async function onTime(rig: Rig): Promise<Row[]> {
  const server = await rig.server();
  const huge = problem("market-huge-1");
  const rows: Row[] = [];
  for (const plan of [problem("market-large-1"), workshop("large", 1), huge, workshop("huge", 1), repeated(huge, 10)]) {
    const planId = await createPlan(server, plan);
    const size = figure(plan.jobs.flatMap(({ operations }) => operations).length, "operations");
    for (const timeLimitSeconds of [2, 10]) {
      const id = await solve(server, planId, { timeLimitSeconds });
      await new Subscriber(server, id).ended;
      const endedAt = Date.now();
      const { startedAt, generations } = (await post(server.url, RUN, { id })).run;
      let counts = "";
      const reasons = await millisecondsOf(async () => {
        const { cheaper, close } = (await post(server.url, REASONS, { id })).run.schedule;
        counts = `${cheaper.totalCount} cheaper, ${close.totalCount} too close`;
      });
      const times = [
        `first schedule ${figure(generations.nodes[0].elapsedSeconds, "s", 1)}`,
        `final event ${figure((endedAt - Date.parse(startedAt)) / 1000, "s", 1)}`,
        `reasons ${figure(reasons / 1000, "s", 1)} later`,
      ];
      rows.push([`${size}, ${timeLimitSeconds} s`, `${times.join(", ")}; ${counts}`]);
    }
  }
  return rows;
}

/** The toy, from sending `solve` to the subscriber's final event. The server has a second's rest before each run. */
export async function smallRun(rig: Rig): Promise<Row[]> {
  const server = await rig.server();
  const planId = await createPlan(server, rig.example("toy"));
  const times: number[] = [];
  for (let run = 0; run <= 30; run++) {
    await sleep(1000);
    times.push(await millisecondsOf(async () => new Subscriber(server, await solve(server, planId, {})).ended));
  }
  const [first, ...later] = times;
  return [
    ["The server's first run", figure(first, "ms")],
    [
      "The next 30: median and worst",
      [50, 100].map((percent) => figure(percentile(later, percent), "ms")).join(" and "),
    ],
  ];
}
