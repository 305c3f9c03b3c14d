import readSheets from "read-excel-file/node";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { localId } from "../../src/schema/core/ids.ts";
import { DAY_SHIFT, job, operation, smallPlan } from "../plan/small-plan.ts";
import { benchCase } from "../solver/cases.ts";
import { freshDatabaseUrl } from "../support/database.ts";
import { ENDLESS, hardPlan } from "../support/runs.ts";
import { examplePlan, startTestServer, type TestServer } from "../support/server.ts";
import { waitUntil } from "../support/wait.ts";

let server: TestServer;
let env: Record<string, string>;

beforeAll(async () => {
  env = { DATABASE_URL: await freshDatabaseUrl() };
  server = await startTestServer({ env });
});
afterAll(() => server.close());

const read = async (id: string, fields: string, from = server) =>
  (await from.data(`query ($id: ID!) { run(id: $id) { ${fields} } }`, { id })).run;
const places = ({ userErrors }) => userErrors.map(({ code, path }) => `${code} ${path.join(".")}`);
const stored = (id: string) => server.services.prisma.runSchedule.findUnique({ where: { runId: localId("Run", id) } });

/** The mill's first day has room for two of the three jobs that only it can do, and D goes out. */
function tightPlan() {
  const due = { dueHour: 8, latePenaltyPerHour: 50 };
  const jobs = ["A", "B", "C"].map((name) => job(name, [operation("Cut", { Mill: 4 })], due));
  return smallPlan([...jobs, job("D", [operation("Cut", { Mill: 4, Press: 4 })], due)], {
    shifts: DAY_SHIFT,
    workCentre: "Mills",
  });
}

describe("the questions that come next", () => {
  let planId: string;
  let runId: string;
  beforeAll(async () => {
    planId = await server.createPlan(tightPlan());
    runId = await server.solve({ planId });
  });

  test("have the same answers in the API and the workbook", async () => {
    const { schedule } = await read(
      runId,
      `schedule {
        jobs(filter: { late: true }) { nodes { name timeSpent {
          workHours closedHours queueingHours aloneCompletesAt queues { machine { name } behind { hours job { late } } } } } }
        machineValues { nodes { name estimatedValuePerHour days { startsAt } } }
        workCentreValues { nodes { name machines { name } } }
        subcontractorWorths { nodes { subcontractor { name } searched costDifference { total } carbonKgDifference explanation } }
      }`,
    );
    const [late] = schedule.jobs.nodes;
    expect(late.timeSpent).toEqual({
      workHours: 4,
      closedHours: 16,
      queueingHours: 8,
      aloneCompletesAt: "2027-03-01T12:00:00+01:00",
      queues: [{ machine: { name: "Mill" }, behind: Array(2).fill({ hours: 4, job: { late: false } }) }],
    });
    const [mill] = schedule.machineValues.nodes;
    expect([mill.name, mill.days[0].startsAt]).toEqual(["Mill", "2027-03-01T08:00:00+01:00"]);
    expect(schedule.workCentreValues.nodes).toEqual([{ name: "Mills", machines: [{ name: "Mill" }] }]);
    // In-house, D is 24 hours late and pays 33.6 less tax.
    const [away] = schedule.subcontractorWorths.nodes;
    expect(away).toMatchObject({ searched: true, costDifference: { total: 1166.4 }, carbonKgDifference: -336 });

    const download = await fetch(`${server.url}/downloads/runs/${runId}/schedule.xlsx`);
    const sheets = await readSheets(Buffer.from(await download.arrayBuffer()));
    const firstRow = (name: string) => {
      const [headings, values] = sheets.find(({ sheet }) => sheet === name).data;
      return Object.fromEntries(headings.map((heading, index) => [heading, values[index]]));
    };
    expect(firstRow("Why late")).toMatchObject({
      Job: late.name,
      "Closed (h)": 16,
      "Queueing (h)": 8,
      "Queues at": "Mill (8 h)",
    });
    expect(firstRow("Capacity")).toMatchObject({
      Name: "Mill",
      "Estimated value of an hour": mill.estimatedValuePerHour,
      "Best day": new Date("2027-03-01"),
    });
    expect(firstRow("Subcontractors")).toMatchObject({
      "Extra cost without it, at most": 1166.4,
      "In words": away.explanation,
    });
  });

  test("can be checked with extra capacity, which is never quoted on and never enters the plan", async () => {
    const extraOpenTime = [{ workCentre: "Mills", startsAt: "2027-03-01T16:00", endsAt: "2027-03-01T20:00" }];
    const open = await server.solve({ planId, extraOpenTime });
    expect(await read(open, "best { tardiness } whatIfs { extraOpenTime { workCentre startsAt endsAt } }")).toEqual({
      best: { tardiness: 200 },
      whatIfs: { extraOpenTime },
    });
    const more = await server.solve({ planId, extraMachines: [{ like: "Mill" }] });
    expect(
      await read(
        more,
        'best { tardiness transport } schedule { machines(filter: { name: "Mill (extra)" }) { nodes { current { id } } } }',
      ),
    ).toEqual({
      best: { tardiness: 0, transport: 0 },
      schedule: { machines: { nodes: [{ current: null }] } },
    });

    const query = "query ($input: QuoteJobInput!) { quoteJob(input: $input) { userErrors { code path } } }";
    const input = { runId: more, job: job("New", [operation("Cut", { Mill: 1 })]) };
    expect(places((await server.data(query, { input })).quoteJob)).toEqual(["INVALID_VALUE runId"]);
    expect((await server.mutate("publishRun", { runId: more }, "warnings { code }")).warnings).toEqual([
      { code: "NOT_APPLIED" },
    ]);
    // What was done on the extra machine stays done, and the rest does without it.
    const { schedule } = await read(
      await server.solve({ planId, startFrom: { nowHour: 4 } }),
      "schedule { operations { nodes { started machine { name } } } }",
    );
    expect(schedule.operations.nodes.filter(({ machine }) => machine.name === "Mill (extra)")).toMatchObject([
      { started: true },
    ]);
  });
});

describe("a run's reasons", () => {
  test("hold up neither its end nor the next run, and follow when the worker is free", async () => {
    const [small, hard] = [await server.createPlan(examplePlan()), await server.createPlan(hardPlan())];
    const start = (planId: string, settings: object) => server.startRun({ planId, threads: 2, ...settings });
    const [blocker, first, next] = [await start(hard, ENDLESS), await start(small, {}), await start(hard, ENDLESS)];
    await server.mutate("cancelRun", { runId: blocker });
    await waitUntil(async () => (await read(next, "lastGeneration")).lastGeneration > 2);
    expect(await read(first, "status")).toEqual({ status: "COMPLETED" });
    expect(await stored(first)).toMatchObject({ decisions: null, advice: null });
    await server.mutate("deleteRun", { runId: blocker });
    await server.mutate("deleteRun", { runId: next });
    await waitUntil(async () => (await stored(first)).advice);
    expect((await stored(first)).decisions.searches).not.toEqual({});
  });

  test("are worked out for whoever asks first, even while the worker is busy, and then stored", async () => {
    const hard = await server.createPlan(hardPlan());
    const blocker = await server.startRun({ planId: hard, threads: 2, ...ENDLESS });
    const first = await server.startRun({ planId: await server.createPlan(examplePlan()), threads: 2 });
    const next = await server.startRun({ planId: hard, threads: 2, ...ENDLESS });
    await server.mutate("deleteRun", { runId: blocker });
    await waitUntil(async () => (await read(next, "lastGeneration")).lastGeneration > 0);
    const { schedule } = await read(first, "schedule { blockDecisions { nodes { alternative { searched } } } }");
    expect(schedule.blockDecisions.nodes).toEqual([{ alternative: { searched: true } }]);
    expect((await stored(first)).decisions).not.toBeNull();
    await server.mutate("deleteRun", { runId: next });
  });
});

describe("after a run that left room to improve", () => {
  let planId: string;
  let runId: string;
  const DECISION = "reason alternative { searched leastDifference costDifference { total } }";
  beforeAll(async () => {
    planId = await server.createPlan(benchCase("market-medium-1").plan);
    runId = await server.solve({ planId, algorithm: "PAPER_GA", maxGenerations: 2 });
  });

  test("the cheaper schedule is offered, and a new run can start from it", async () => {
    const { best, schedule } = await read(
      runId,
      "best { total } schedule { cost { total } improvement { saving schedule { cost { total } } } }",
    );
    const { saving, schedule: better } = schedule.improvement;
    expect(schedule.cost).toEqual(best);
    expect(saving).toBeGreaterThan(0);
    expect(better.cost.total).toBeCloseTo(best.total - saving, 4);
    const again = await server.solve({
      planId,
      startFrom: { runId, improved: true },
      algorithm: "PAPER_GA",
      maxGenerations: 1,
    });
    expect((await read(again, "best { total }")).best.total).toBeLessThanOrEqual(better.cost.total);

    const toy = await server.createPlan(examplePlan());
    const startFrom = { runId: await server.solve({ planId: toy }), improved: true };
    expect(places(await server.mutate("solve", { planId: toy, startFrom }))).toEqual(["NOT_FOUND startFrom.improved"]);
  });

  test("a decision that is searched harder keeps its figure, on every server", async () => {
    const settled = await server.solve({ planId, maxGenerations: 20 });
    const other = await startTestServer({ env, worker: false });
    try {
      const all = `schedule { decisions { nodes { job { name } operations { name } ${DECISION} } } }`;
      // Findings from before searches were made, as the first release stored them.
      await waitUntil(async () => (await stored(settled)).decisions);
      const { version, obstacles, alternatives } = (await stored(settled)).decisions;
      const decisions = { version, obstacles, alternatives: alternatives.filter((row) => row.length === 8) };
      await server.services.prisma.runSchedule.update({
        where: { runId: localId("Run", settled) },
        data: { decisions },
      });
      const before = (await read(settled, all, other)).schedule.decisions.nodes;
      const index = before.findIndex(({ alternative }) => alternative?.costDifference.total > 1000);
      const { job, operations, alternative } = before[index];
      expect(alternative.searched).toBe(false);

      const input = { runId: settled, job: job.name, operation: operations[0].name, timeLimitSeconds: 0.5 };
      const { decision, alternativeSchedule } = await server.mutate(
        "searchDecision",
        input,
        `decision { ${DECISION} } alternativeSchedule { cost { total } }`,
      );
      expect(decision.alternative.searched).toBe(true);
      expect(decision.alternative.costDifference.total).toBeLessThanOrEqual(alternative.costDifference.total);
      const { best } = await read(settled, "best { total }");
      expect(alternativeSchedule.cost.total - best.total).toBeGreaterThan(
        decision.alternative.costDifference.total - 1e-3,
      );
      expect((await read(settled, all, other)).schedule.decisions.nodes[index]).toMatchObject(decision);
    } finally {
      await other.close();
    }
  });
});

test("a harder search refuses what it cannot search, and says why", async () => {
  const runId = await server.solve({ planId: await server.createPlan(tightPlan()) });
  const refusal = async (input: object) => places(await server.mutate("searchDecision", { runId, job: "D", ...input }));
  expect(await refusal({ job: "E", timeLimitSeconds: 51 })).toEqual([
    "INVALID_VALUE timeLimitSeconds",
    "UNKNOWN_NAME job",
  ]);
  expect(await refusal({ operation: "Bore" })).toEqual(["UNKNOWN_NAME operation"]);
  expect(await refusal({ scope: "BLOCK" })).toEqual(["INVALID_VALUE operation"]);
  expect(await refusal({ job: "A", operation: "Cut", scope: "BLOCK" })).toEqual(["INVALID_VALUE scope"]);
  expect(await refusal({ job: "A" })).toEqual(["NO_OPTION job"]);
  expect(await refusal({ operation: "Cut", scope: "BLOCK" })).toEqual([]);
  const live = await server.startRun({ planId: await server.createPlan(hardPlan()), ...ENDLESS });
  await waitUntil(async () => (await read(live, "lastGeneration")).lastGeneration > 0);
  expect(await refusal({ runId: live, job: "J1" })).toEqual(["INVALID_VALUE runId"]);
  await server.mutate("deleteRun", { runId: live });
});
