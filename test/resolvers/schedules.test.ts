import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { startTestServer, type TestServer } from "../support/server.ts";

let server: TestServer;
let planId: string;
let runId: string;
const statements: string[] = [];

/**
 * Small enough to check by eye. The lathe opens from 06:00 to 14:00.
 * "gear" turns from hour 6 to 10, travels to the plater by 15, is plated by 17, and is back at 26: 2 hours late.
 * "pin" is released at hour 10, and turns for 4 hours that day and 2 the next, until hour 32.
 */
const PLAN = {
  name: "works",
  carbonTaxPerTonne: 1000,
  startsAt: "2027-03-01T00:00",
  timeZone: "Europe/Berlin",
  factories: [
    {
      name: "Home",
      kind: "IN_HOUSE",
      machines: [
        {
          name: "Lathe",
          energySource: "SOLAR",
          powerKw: 20,
          shifts: [{ days: ["MONDAY", "TUESDAY", "WEDNESDAY"], startTime: "06:00", endTime: "14:00" }],
        },
      ],
    },
    { name: "Plater", kind: "SUBCONTRACTOR", machines: [{ name: "Bath", energySource: "COAL", powerKw: 10 }] },
  ],
  routes: [
    { from: "Home", to: "Plater", hours: 5, cost: 30, kgCo2: 3 },
    { from: "Plater", to: "Home", hours: 9, cost: 40, kgCo2: 4 },
  ],
  jobs: [
    {
      name: "gear",
      dueAt: "2027-03-02T00:00",
      latePenaltyPerHour: 100,
      deliverTo: "Home",
      operations: [
        { name: "turn", options: [{ machine: "Lathe", hours: 4, costPerHour: 10 }] },
        { name: "plate", options: [{ machine: "Bath", hours: 2, costPerHour: 25 }] },
      ],
    },
    {
      name: "pin",
      releaseHour: 10,
      operations: [{ name: "turn", resumable: true, options: [{ machine: "Lathe", hours: 6, costPerHour: 10 }] }],
    },
  ],
};

const PLACEMENTS = [
  { job: "gear", operation: "turn", machine: "Lathe", startHour: 6 },
  { job: "gear", operation: "plate", machine: "Bath", startsAt: "2027-03-01T15:00" },
  { job: "pin", operation: "turn", machine: "Lathe", startHour: 10 },
];
const COST = { total: 454, tardiness: 200, machine: 150, carbon: 34, transport: 70, makespan: 0 };
const COST_FIELDS = "{ total tardiness machine carbon transport makespan }";

const solve = (input: object) => server.solve({ maxGenerations: 3, ...input });
const readRun = async (id: string, fields: string) => (await server.data(`{ run(id: "${id}") { ${fields} } }`)).run;
const read = async (fields: string) => (await readRun(runId, `schedule { ${fields} }`)).schedule;

beforeAll(async () => {
  server = await startTestServer({ onStatement: (sql) => statements.push(sql) });
  planId = await server.createPlan(PLAN);
  runId = await solve({ planId });
});
afterAll(() => server.close());

describe("a schedule can be read", () => {
  test("as a whole", async () => {
    const fields = `cost ${COST_FIELDS} carbonKg emissions { inHouseKg subcontractedKg transportKg } makespanHours endsAt`;
    expect(await read(fields)).toEqual({
      cost: COST,
      carbonKg: 34,
      emissions: { inHouseKg: 10, subcontractedKg: 17, transportKg: 7 },
      makespanHours: 32,
      endsAt: "2027-03-02T08:00:00+01:00",
    });
  });

  test("by operation", async () => {
    const { operations } = await read(`operations(filter: { outsourced: true }) { totalCount nodes {
      name position job { name } machine { name } subcontractor { name } startHour endHour startsAt machineCost carbonKg
    } }`);
    const plating = {
      name: "plate",
      position: 1,
      job: { name: "gear" },
      machine: { name: "Bath" },
      subcontractor: { name: "Plater" },
      startHour: 15,
      endHour: 17,
      startsAt: "2027-03-01T15:00:00+01:00",
      machineCost: 50,
      carbonKg: 17,
    };
    expect(operations).toEqual({ totalCount: 1, nodes: [plating] });
  });

  test("in pages and windows of time", async () => {
    const page = async (args: string) => {
      const { operations } = await read(
        `operations(${args}) { nodes { startHour } pageInfo { hasNextPage endCursor } }`,
      );
      return { ...operations.pageInfo, starts: operations.nodes.map(({ startHour }) => startHour) };
    };
    const first = await page("first: 2");
    expect(first).toMatchObject({ starts: [6, 15], hasNextPage: true });
    expect(await page(`first: 2, after: "${first.endCursor}"`)).toMatchObject({ starts: [10], hasNextPage: false });
    expect((await page(`last: 5, before: "${first.endCursor}"`)).starts).toEqual([6]);
    expect((await page("filter: { fromHour: 11, untilHour: 15 }")).starts).toEqual([10]);
  });

  test("by job", async () => {
    const { jobs } = await read(
      "jobs(filter: { late: true }) { nodes { name dueHour completionHour tardinessHours cost { total } } }",
    );
    expect(jobs.nodes).toEqual([
      { name: "gear", dueHour: 24, completionHour: 26, tardinessHours: 2, cost: { total: 388 } },
    ]);
  });

  test("by machine, with the stretches in which it is closed", async () => {
    const { machines } = await read(`machines(filter: { kind: IN_HOUSE }) { nodes {
      busyHours utilisationPercent energyKwh carbonKg closedStretches { startHour endHour } operations { nodes { hours endHour } }
    } }`);
    expect(machines.nodes).toMatchObject([{ busyHours: 10, utilisationPercent: 100, energyKwh: 200, carbonKg: 10 }]);
    expect(machines.nodes[0].closedStretches.map(Object.values)).toEqual([
      [0, 6],
      [14, 30],
    ]);
    expect(machines.nodes[0].operations.nodes.map(Object.values)).toEqual([
      [4, 10],
      [6, 32],
    ]);
  });

  test("by factory", async () => {
    const { factories } = await read("factories { nodes { name kind machineCost carbonKg } }");
    expect(factories.nodes.map(Object.values)).toEqual([
      ["Home", "IN_HOUSE", 100, 10],
      ["Plater", "SUBCONTRACTOR", 50, 17],
    ]);
  });

  test("by trip", async () => {
    const { trips } = await read(
      "trips { nodes { to { name } nextOperation { name } departureHour arrivalHour cost } }",
    );
    expect(trips.nodes.map(Object.values)).toEqual([
      [{ name: "Plater" }, { name: "plate" }, 10, 15, 30],
      [{ name: "Home" }, null, 17, 26, 40],
    ]);
  });
});

describe("a planner's own schedule", () => {
  const price = async (input: object) => {
    const query = `query ($input: PriceScheduleInput!) { priceSchedule(input: $input) {
      valid brokenRules { code message path } userErrors { code path } schedule { cost ${COST_FIELDS} makespanHours }
    } }`;
    return (await server.data(query, { input: { planId, operations: PLACEMENTS, ...input } })).priceSchedule;
  };

  test("is priced by the same rules", async () => {
    expect(await price({})).toEqual({
      valid: true,
      brokenRules: [],
      userErrors: [],
      schedule: { cost: COST, makespanHours: 32 },
    });
    expect((await price({ carbonTaxPerTonne: 0 })).schedule.cost.total).toBe(420);
  });

  test("gets each rule that it breaks, and still its price", async () => {
    const operations = [
      PLACEMENTS[0],
      { ...PLACEMENTS[1], startsAt: "2027-03-01T11:00" },
      { ...PLACEMENTS[2], startHour: 8 },
    ];
    const { valid, brokenRules, schedule } = await price({ operations });
    expect([valid, schedule.cost.tardiness]).toEqual([false, 0]);
    expect(brokenRules.map(({ code, path }) => `${code} ${path[1]}`).sort()).toEqual([
      "RULE_BROKEN 1",
      "RULE_BROKEN 2",
      "RULE_BROKEN 2",
    ]);
  });

  test("has no price while an operation is missing, or the plan is", async () => {
    expect(await price({ operations: PLACEMENTS.slice(1) })).toMatchObject({ valid: false, schedule: null });
    expect(await price({ planId: runId })).toMatchObject({ valid: null, userErrors: [{ code: "NOT_FOUND" }] });
  });
});

test("a what-if that strands an operation names it", async () => {
  const { userErrors } = await server.mutate("solve", { planId, allowOutsourcing: false });
  expect(userErrors).toMatchObject([{ code: "NO_OPTION", message: expect.stringContaining('"plate" of job "gear"') }]);
});

describe("after a rush job and a re-plan", () => {
  let replanId: string;
  const MOVES =
    "moves { nodes { operation { job { name } startHour } previousStartHour previousStartsAt shiftHours } }";
  const move = {
    operation: { job: { name: "pin" }, startHour: 13 },
    previousStartHour: 10,
    previousStartsAt: "2027-03-01T10:00:00+01:00",
    shiftHours: 3,
  };

  beforeAll(async () => {
    const operations = [{ name: "turn", options: [{ machine: "Lathe", hours: 3, costPerHour: 10 }] }];
    await server.mutate("createJob", {
      planId,
      job: { name: "rush", dueHour: 13, latePenaltyPerHour: 500, operations },
    });
    replanId = await solve({ planId, startFrom: { runId, nowAt: "2027-03-01T07:00" } });
  });

  test("the run says what had started and what moved", async () => {
    const fields = `startedFrom { id } whatIfs { nowAt } ${MOVES} schedule { nowHour operations { nodes { started } } }`;
    expect(await readRun(replanId, fields)).toEqual({
      startedFrom: { id: runId },
      whatIfs: { nowAt: "2027-03-01T07:00" },
      moves: { nodes: [move] },
      schedule: { nowHour: 7, operations: { nodes: [true, false, false, false].map((started) => ({ started })) } },
    });
  });

  test("the two runs can be compared", async () => {
    const compare = async (beforeRunId: string, afterRunId: string) => {
      const query = `query ($input: CompareRunsInput!) { compareRuns(input: $input) { userErrors { path } comparison {
        costDifference { total } carbonKgDifference ${MOVES}
        addedOperations { nodes { job { name } } } removedOperations { totalCount }
      } } }`;
      return (await server.data(query, { input: { beforeRunId, afterRunId } })).compareRuns;
    };
    expect((await compare(runId, replanId)).comparison).toEqual({
      costDifference: { total: 33 },
      carbonKgDifference: 3,
      moves: { nodes: [move] },
      addedOperations: { nodes: [{ job: { name: "rush" } }] },
      removedOperations: { totalCount: 0 },
    });
    expect((await compare("a", "b")).userErrors).toEqual([{ path: ["beforeRunId"] }, { path: ["afterRunId"] }]);
  });

  test("the live parts of both schedules take as many statements as those of one", async () => {
    const count = async (first: number) => {
      statements.length = 0;
      await server.data(`{ runs(first: ${first}) { nodes { schedule { operations { nodes {
        current { id } machine { current { id } } factory { current { id } }
      } } } } } }`);
      return statements.filter((sql) => /"(jobs|operations|machines|factories)"/.test(sql)).length;
    };
    expect([await count(1), await count(2)]).toEqual([3, 3]);
  });
});

describe("after everything is renamed", () => {
  let replanId: string;

  beforeAll(async () => {
    const { operations } = await read(`operations { nodes {
      current { id } job { current { id } } machine { current { id } } factory { current { id } }
    } }`);
    const [{ current, job, machine, factory }] = operations.nodes;
    await server.mutate("updateOperation", { operationId: current.id, name: "rough" });
    await server.mutate("updateJob", { jobId: job.current.id, name: "cog" });
    await server.mutate("updateMachine", { machineId: machine.current.id, name: "Big lathe" });
    await server.mutate("updateFactory", { factoryId: factory.current.id, name: "Works" });
    replanId = await solve({ planId, startFrom: { runId, nowHour: 7 } });
  });

  test("a schedule keeps the old names, and links to the new", async () => {
    const names = "name current { name }";
    const { operations } = await read(
      `operations(first: 1) { nodes { ${names} job { ${names} } machine { ${names} } } }`,
    );
    const [turn] = operations.nodes;
    expect([turn, turn.job, turn.machine].map(({ name, current }) => [name, current.name])).toEqual([
      ["turn", "rough"],
      ["gear", "cog"],
      ["Lathe", "Big lathe"],
    ]);
  });

  test("work that has started still stays put in a re-plan", async () => {
    const { schedule } = await readRun(
      replanId,
      "schedule { machines { totalCount } operations(first: 1) { nodes { name started startHour machine { name } } } }",
    );
    expect(schedule).toEqual({
      machines: { totalCount: 2 },
      operations: { nodes: [{ name: "rough", started: true, startHour: 6, machine: { name: "Big lathe" } }] },
    });
  });

  test("a comparison counts no renaming as a change", async () => {
    const { compareRuns } =
      await server.data(`{ compareRuns(input: { beforeRunId: "${replanId}", afterRunId: "${runId}" }) {
      comparison { moves { nodes { machineChanged } } addedOperations { totalCount } removedOperations { nodes { job { name } } } }
    } }`);
    expect(compareRuns.comparison).toEqual({
      moves: { nodes: [{ machineChanged: false }] },
      addedOperations: { totalCount: 0 },
      removedOperations: { nodes: [{ job: { name: "rush" } }] },
    });
  });
});

test("editing or deleting the plan never changes a run, whose links follow the live plan", async () => {
  const FROZEN = `cost ${COST_FIELDS} jobs { nodes { name dueHour } } machines { nodes { name powerKw } }`;
  const LIVE = "jobs { nodes { current { id } } } machines(first: 1) { nodes { current { id powerKw } } }";
  const before = await read(FROZEN);
  const { jobs, machines } = await read(LIVE);
  await server.mutate("updateMachine", { machineId: machines.nodes[0].current.id, powerKw: 999 });
  await server.mutate("deleteJob", { jobId: jobs.nodes[0].current.id });
  expect(await read(LIVE)).toMatchObject({
    jobs: { nodes: [{ current: null }, jobs.nodes[1]] },
    machines: { nodes: [{ current: { powerKw: 999 } }] },
  });
  expect(await read(FROZEN)).toEqual(before);

  await server.mutate("deletePlan", { planId });
  expect(await readRun(runId, "planName plan { id }")).toEqual({ planName: "works", plan: null });
  expect((await read(LIVE)).machines.nodes).toEqual([{ current: null }]);
  expect(await read(FROZEN)).toEqual(before);
});
