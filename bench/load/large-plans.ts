import { setTimeout as sleep } from "node:timers/promises";
import type { Plan } from "../../src/plan/document/plan.ts";
import { post } from "../../test/support/processes.ts";
import { repeated } from "../decisions/plans.ts";
import { workshop } from "../solver/workshop.ts";
import {
  createPlan,
  figure,
  memoryOf,
  millisecondsOf,
  mutate,
  type Process,
  percentile,
  type Rig,
  type Row,
  solve,
  type Trial,
} from "./rig.ts";
import { Subscriber } from "./subscriber.ts";

const EDITS = 41;
/** A new server's threads are still loading their code. */
const SETTLING_MS = 3000;

const PARTS_QUERY = `query ($id: ID!) { plan(id: $id) {
  jobs(first: ${EDITS}) { nodes { id name operations(first: 1) { nodes { name options(first: 1) { nodes { machine { id name } } } } } } }
} }`;

const SCHEDULE_QUERY = `query ($id: ID!, $after: String) { run(id: $id) { schedule {
  cost { total }
  operations(first: 5000, after: $after) {
    nodes { name job { name } machine { name } startHour endHour outsourced }
    pageInfo { hasNextPage endCursor }
  }
} } }`;

function countOf({ jobs }: Plan): number {
  return jobs.reduce((count, { operations }) => count + operations.length, 0);
}

function firstOperations(plan: Plan, count: number): Plan {
  let total = 0;
  const end = plan.jobs.findIndex(({ operations }) => {
    total += operations.length;
    return total >= count;
  });
  return { ...plan, jobs: plan.jobs.slice(0, end + 1) };
}

/** Each kind of edit, as a function of its turn. */
async function editsOf(server: Process, plan: Plan): Promise<Record<string, (turn: number) => Promise<unknown>>> {
  const planId = await createPlan(server, plan);
  const jobs = (await post(server.url, PARTS_QUERY, { id: planId })).plan.jobs.nodes;
  const stepOf = (turn: number): { name: string; machine: { id: string; name: string } } => {
    const [{ name, options }] = jobs[turn].operations.nodes;
    return { name, machine: options.nodes[0].machine };
  };
  const edit = (name: string, input: object): Promise<string> =>
    mutate(server, name, `${name[0].toUpperCase()}${name.slice(1)}Input`, input, "plan");
  return {
    "A due time": (turn) => edit("updateJob", { jobId: jobs[turn].id, dueHour: 900 + turn }),
    "A new job": (turn) => edit("upsertJobs", { planId, jobs: [{ ...plan.jobs[turn], name: `New ${turn}` }] }),
    "A machine's downtime": (turn) =>
      edit("updateMachine", { machineId: stepOf(0).machine.id, downtime: [{ startHour: 900 + turn, endHour: 950 }] }),
    "A report of progress": (turn) => {
      const { name, machine } = stepOf(turn);
      const report = {
        job: jobs[turn].name,
        operation: name,
        machine: machine.name,
        startHour: turn,
        endHour: turn + 1,
      };
      return edit("reportProgress", { planId, operations: [report], nowHour: turn + 1 });
    },
  };
}

export async function edits(rig: Rig): Promise<Row[]> {
  const server = await rig.server("--no-worker");
  const small = await editsOf(server, firstOperations(workshop("medium", 1), 400));
  const large = await editsOf(server, firstOperations(repeated(workshop("huge", 1), 2), 10_000));
  const rows: Row[] = [];
  for (const name of Object.keys(small)) {
    const times: number[][] = [[], []];
    for (let turn = 0; turn < EDITS; turn++) {
      for (const [index, kinds] of [small, large].entries())
        times[index].push(await millisecondsOf(() => kinds[name](turn)));
    }
    const [few, many] = times.map((each) => percentile(each, 50));
    rows.push([
      `${name}, at 400 and 10,000 operations`,
      `${figure(few, "ms")} and ${figure(many, "ms")} (× ${figure(many / few, "", 2)})`,
    ]);
  }
  return rows;
}

async function readSchedule(server: Process, id: string): Promise<number> {
  let count = 0;
  for (let page = { hasNextPage: true, endCursor: null }; page.hasNextPage; ) {
    const { operations } = (await post(server.url, SCHEDULE_QUERY, { id, after: page.endCursor })).run.schedule;
    count += operations.nodes.length;
    page = operations.pageInfo;
  }
  return count;
}

export const largePlan: Trial = (rig) => storeAndRead(rig, true);
export const largePlanAlone: Trial = (rig) => storeAndRead(rig, false);

/** Without a worker of its own process, the server also searches, and explains the result. */
async function storeAndRead(rig: Rig, hasWorker: boolean): Promise<Row[]> {
  const plan = repeated(rig.problem("market-huge-1") as never, 10);
  const [server, worker] = await Promise.all(hasWorker ? [rig.server("--no-worker"), rig.worker(1)] : [rig.server()]);
  await sleep(SETTLING_MS);
  await Promise.all([memoryOf(server), worker && memoryOf(worker)]);
  const rows: Row[] = [];
  async function step<Result>(name: string, work: () => Promise<Result>): Promise<Result> {
    const start = performance.now();
    const result = await work();
    const seconds = figure((performance.now() - start) / 1000, "s", 2);
    const { pauseMs, peakMb } = await memoryOf(server);
    rows.push([
      `${name}: time, longest pause, peak so far`,
      `${seconds}, ${figure(pauseMs, "ms")}, ${figure(peakMb, "MB")}`,
    ]);
    return result;
  }
  async function download(path: string): Promise<string> {
    const response = await fetch(`${server.url}/downloads/${path}`);
    if (!response.ok) throw new Error(await response.text());
    return response.text();
  }

  const planId = await step(`Storing ${figure(countOf(plan))} operations`, () => createPlan(server, plan));
  const [job] = (await post(server.url, PARTS_QUERY, { id: planId })).plan.jobs.nodes;
  await step("Changing a due time", () =>
    mutate(server, "updateJob", "UpdateJobInput", { jobId: job.id, dueHour: 7 }, "job"),
  );
  const runId = await step("Freezing it for a run", () => solve(server, planId, { timeLimitSeconds: 10 }));
  await step("Following the run", () => new Subscriber(server, runId).ended);
  const working = worker && (await memoryOf(worker));
  await worker?.stop();
  if ((await step("Reading its schedule", () => readSchedule(server, runId))) !== countOf(plan)) {
    throw new Error("Some operations were not read.");
  }
  const { operations } = JSON.parse(
    await step("Downloading the schedule as JSON", () => download(`runs/${runId}/schedule.json`)),
  );
  await step("Downloading the plan as JSON", () => download(`plans/${planId}/plan.json`));
  const placements = operations.map(({ job, operation, machine, startHour }: never) => ({
    job,
    operation,
    machine,
    startHour,
  }));
  const { priceSchedule } = await step("Refereeing that schedule", () =>
    post(server.url, "query ($input: PriceScheduleInput!) { priceSchedule(input: $input) { valid } }", {
      input: { planId, operations: placements },
    }),
  );
  if (!priceSchedule.valid) throw new Error("The referee refused the solver's schedule.");
  await step("Downloading the plan as CSV", () => download(`plans/${planId}/plan.csv`));
  await step("Downloading the plan as a workbook", () => download(`plans/${planId}/plan.xlsx`));
  if (working)
    rows.push(["The worker: longest pause, peak", `${figure(working.pauseMs, "ms")}, ${figure(working.peakMb, "MB")}`]);
  return rows;
}

export async function refusals(rig: Rig): Promise<Row[]> {
  const server = await rig.server("--no-worker");
  const huge = rig.problem("market-huge-1");
  const planId = await createPlan(server, repeated(huge as never, 10));
  const tooLarge = repeated(huge as never, 13);
  const contentBase64 = Buffer.from(JSON.stringify(tooLarge)).toString("base64");
  const lists = "jobs(first: 5000) { nodes { operations { nodes { job { plan { LIST } } } } } }";
  const requests: Record<string, [query: string, variables: object]> = {
    [`A plan of ${figure(countOf(tooLarge))} operations`]: [
      "mutation ($input: PlanInput!) { createPlan(input: $input) { userErrors { code } } }",
      { input: tooLarge },
    ],
    "The same as a JSON file": [
      "mutation ($input: ImportPlanInput!) { importPlan(input: $input) { userErrors { code } } }",
      { input: { fileName: "plan.json", contentBase64 } },
    ],
    "A query whose estimate is too high": [
      `{ plan(id: "${planId}") { ${lists.replace("LIST", lists.replace("LIST", "id"))} } }`,
      {},
    ],
    "A query that repeats the same rows too often": [
      `{ plan(id: "${planId}") { jobs(first: 1000) { nodes { plan { operations(first: 4000) { nodes { id name } } } } } } }`,
      {},
    ],
    "A query for too many fields of every option": [
      `{ plan(id: "${planId}") { machines { nodes { options(first: 5000) { nodes { id hours costPerHour a: id b: id } } } } } }`,
      {},
    ],
  };
  const rows: Row[] = [];
  for (const [name, [query, variables]] of Object.entries(requests)) {
    const body = JSON.stringify({ query, variables });
    const refuse = async (): Promise<void> => {
      const headers = { "content-type": "application/json" };
      const text = await (await fetch(`${server.url}/graphql`, { method: "POST", headers, body })).text();
      if (!text.includes("LIMIT_EXCEEDED")) throw new Error(`${name} was not refused: ${text.slice(0, 200)}`);
    };
    const times = [await millisecondsOf(refuse), await millisecondsOf(refuse), await millisecondsOf(refuse)];
    rows.push([`${name}, worst of 3`, figure(Math.max(...times), "ms")]);
  }
  return rows;
}
