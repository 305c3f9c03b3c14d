import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { rowId } from "../../src/schema/core/ids.ts";
import { snapshotPlan } from "../../src/store/plans/read.ts";
import { DAY_SHIFT, job, operation, places, smallPlan } from "../plan/small-plan.ts";
import { startTestServer, type TestServer } from "../support/server.ts";
import { withoutDoubts } from "../support/warnings.ts";

let server: TestServer;

beforeAll(async () => {
  server = await startTestServer();
});
afterAll(() => server.close());

const WARNINGS = "warnings { code message path }";
const STEPS = [operation("cut", { Mill: 2 }), operation("form", { Lathe: 4, Press: 1 })];
const JOBS = ["A", "B"].map((name) => job(name, STEPS, { dueHour: 30, deliverTo: "Home" }));
const CUT = { job: "A", operation: "cut" };

const stored = (id: string) => snapshotPlan(server.services, rowId("Plan", id));
const actuals = async (id: string) => (await stored(id)).jobs[0].operations.map(({ actual }) => actual);
const report = (planId: string, input: object) =>
  server.mutate("reportProgress", { planId, nowHour: 20, ...input }, WARNINGS);
const ids = async (id: string, list: string) =>
  (await server.data(`query ($id: ID!) { plan(id: $id) { ${list} { nodes { id } } } }`, { id })).plan[list].nodes.map(
    ({ id }) => id,
  );

describe("reportProgress", () => {
  test("builds a report up, is safe to retry in any order, and lets it be corrected and withdrawn", async () => {
    const planId = await server.createPlan(smallPlan(JOBS));
    const start = { operations: [{ ...CUT, startHour: 1, remainingHours: 3, endHour: null }] };
    expect(await report(planId, start)).toEqual({ userErrors: [], warnings: [] });
    expect(await actuals(planId)).toEqual([{ machine: "Mill", startHour: 1, remainingHours: 3 }, undefined]);

    await report(planId, { operations: [{ ...CUT, endHour: 5 }] });
    expect(places((await report(planId, start)).warnings)).toEqual(["NOT_APPLIED operations.0.remainingHours"]);
    await report(planId, { operations: [{ ...CUT, endsAt: "2027-03-01T12:30" }] });
    expect((await actuals(planId))[0]).toEqual({ machine: "Mill", startHour: 1, endsAt: "2027-03-01T12:30" });

    await report(planId, { operations: [{ ...CUT, withdraw: true, startHour: 19 }] });
    expect((await actuals(planId))[0]).toEqual({ machine: "Mill", startHour: 19 });
    await report(planId, { operations: [{ ...CUT, withdraw: true }] });
    expect(await stored(planId)).toEqual(smallPlan(JOBS));
  });

  test("follows a job out and back, and ends its trip at its next start", async () => {
    const planId = await server.createPlan(smallPlan(JOBS));
    const tripAfter = async (input) => [
      places((await report(planId, input)).warnings),
      (await stored(planId)).jobs[0].lastTrip,
    ];
    const out = {
      operations: [{ ...CUT, startHour: 0, endHour: 2 }],
      departures: [{ job: "A", to: "Away", leftHour: 2 }],
    };
    const back = { departures: [{ job: "A", to: "Home", leftHour: 8 }] };
    const returning = { to: "Home", from: "Away", leftHour: 8 };
    expect(await tripAfter(out)).toEqual([[], { to: "Away", leftHour: 2 }]);
    for (const _ of ["once", "again"]) expect(await tripAfter(back)).toEqual([[], returning]);
    expect(await tripAfter(out)).toEqual([["NOT_APPLIED departures.0"], returning]);
    expect(await tripAfter({ operations: [{ job: "A", operation: "form", machine: "Lathe", startHour: 18 }] })).toEqual(
      [[], undefined],
    );
    expect(await tripAfter(back)).toEqual([["NOT_APPLIED departures.0"], undefined]);
  });

  test("stores untidy facts with warnings, which the run repeats", async () => {
    const planId = await server.createPlan(smallPlan(JOBS, { downtime: [{ startHour: 0, endHour: 9 }] }));
    const { userErrors, warnings } = await report(planId, {
      operations: [
        { ...CUT, machine: "Lathe", startHour: -2, endHour: 3 },
        { job: "B", operation: "form", machine: "Lathe", startHour: 2 },
      ],
    });
    expect([userErrors, places(warnings)]).toEqual([
      [],
      [
        "NOT_AN_OPTION operations.0.machine",
        "OVERRUN operations.1",
        "OUT_OF_ORDER operations.1",
        "OVERLAP operations.1",
      ],
    ]);
    const solved = await server.mutate(
      "solve",
      { planId, nowHour: 20 },
      `${WARNINGS} run { warnings { code message } }`,
    );
    const messages = (list) => withoutDoubts(list).map(({ message }) => message);
    expect([solved.warnings, solved.run.warnings].map(messages)).toEqual([messages(warnings), messages(warnings)]);
  });

  test("refuses a bad batch whole, naming each cause", async () => {
    const planId = await server.createPlan(smallPlan(JOBS));
    const { userErrors } = await report(planId, {
      operations: [
        { ...CUT, startHour: 0, endHour: 21 },
        { job: "C", operation: "cut", startHour: 0 },
        { job: "A", operation: "from", startHour: 0 },
        { job: "A", operation: "form", startHour: 0 },
        { job: "B", operation: "cut", endHour: 1 },
        { job: "B", operation: "form", machine: "Lath", startHour: 3, endHour: 2 },
        CUT,
      ],
      departures: [{ job: "B", to: "Abroad", leftAt: "2027-03-03T08:00" }],
    });
    expect(places(userErrors).sort()).toEqual([
      "INVALID_VALUE departures.0.leftAt",
      "INVALID_VALUE operations.0.endHour",
      "INVALID_VALUE operations.3.machine",
      "INVALID_VALUE operations.4.startHour",
      "INVALID_VALUE operations.5.endHour",
      "INVALID_VALUE operations.6",
      "UNKNOWN_NAME departures.0.to",
      "UNKNOWN_NAME operations.1.job",
      "UNKNOWN_NAME operations.2.operation",
      "UNKNOWN_NAME operations.5.machine",
    ]);
    expect(userErrors[0].message).toMatch(/end of "cut" of job "A" .* in the future: now is 2027-03-02T04:00/);
    expect(await stored(planId)).toEqual(smallPlan(JOBS));
  });

  test("without a now, goes by the server's clock where the plan is under way, and otherwise says that it cannot", async () => {
    const outcome = async (hoursAgo: number, startHour: number) => {
      const startsAt = new Date(Date.now() - hoursAgo * 3_600_000).toISOString();
      const planId = await server.createPlan({ ...smallPlan(JOBS), startsAt });
      const { userErrors, warnings } = await report(planId, { operations: [{ ...CUT, startHour }], nowHour: null });
      return places([...userErrors, ...warnings]);
    };
    expect([await outcome(5, 4), await outcome(5, 6), await outcome(-5, 6)]).toEqual([
      [],
      ["INVALID_VALUE operations.0.startHour"],
      ["NOT_CHECKED "],
    ]);
  });
});

describe("reported progress", () => {
  const done = {
    operations: [{ ...CUT, startHour: 0, endHour: 2 }],
    departures: [{ job: "A", to: "Away", leftHour: 3 }],
  };

  test("outlives an upsert and a merge that do not mention it", async () => {
    const planId = await server.createPlan(smallPlan(JOBS));
    await report(planId, done);
    const [before] = (await stored(planId)).jobs;
    const operations = STEPS.map((step) => ({ ...step, actual: null }));
    await server.mutate("upsertJobs", { planId, jobs: [{ ...JOBS[0], operations, dueHour: 40, lastTrip: null }] });
    expect((await stored(planId)).jobs[0]).toEqual({ ...before, dueHour: 40 });

    const csv = "Job,Operation,Machine,Hours,Cost per hour\nA,cut,Mill,3,10\nA,form,Press,1,10\n";
    await server.mutate("importPlan", { mergeIntoPlanId: planId, fileName: "a.csv", contentBase64: btoa(csv) });
    const [merged] = (await stored(planId)).jobs;
    expect([merged.operations[0].options[0].hours, merged.operations[0].actual, merged.lastTrip]).toEqual([
      3,
      before.operations[0].actual,
      before.lastTrip,
    ]);

    const { warnings } = await server.mutate("upsertJobs", { planId, jobs: [job("A", STEPS.slice(1))] }, WARNINGS);
    expect(warnings[0]).toMatchObject({ path: ["jobs", "0"], message: expect.stringMatching(/"cut" .* is gone/) });
  });

  test("keeps its machine and factory from being deleted, and goes with its plan", async () => {
    const planId = await server.createPlan(smallPlan(JOBS));
    await report(planId, { ...done, operations: [{ job: "B", operation: "form", machine: "Lathe", startHour: 0 }] });
    const [machineId, factoryId] = [(await ids(planId, "machines"))[1], (await ids(planId, "factories"))[1]];
    expect(places((await server.mutate("deleteMachine", { machineId })).userErrors)).toEqual(["IN_USE machineId"]);
    expect(places((await server.mutate("deleteFactory", { factoryId })).userErrors)).toEqual(["IN_USE factoryId"]);
    expect((await server.mutate("deletePlan", { planId })).userErrors).toEqual([]);
  });

  test.each(["deleteJob", "upsertJobs"])("leaves its machine set up when %s removes its job", async (name) => {
    const planId = await server.createPlan(smallPlan([job("A", [operation("cut", { Mill: 2 }, { family: "black" })])]));
    await report(planId, { operations: done.operations });
    const [jobId] = await ids(planId, "jobs");
    await server.mutate(name, name === "deleteJob" ? { jobId } : { planId, jobs: [], deleteOthers: true });
    expect((await stored(planId)).factories[0].machines[0]).toMatchObject({ initialFamily: "black", setUpHour: 2 });
  });
});

describe("rollPlan", () => {
  const roll = (planId: string, input: object) =>
    server.mutate("rollPlan", { planId, ...input }, `hours droppedJobs ${WARNINGS}`);
  const SCHEDULE = `query ($id: ID!) { run(id: $id) { moves { totalCount } schedule {
    operations { nodes { startHour endHour startsAt endsAt started finished } }
  } } }`;
  const runOf = async (input: object) => (await server.data(SCHEDULE, { id: await server.solve(input) })).run;

  test("keeps every moment in its place, lets work in progress cross hour 0, and is safe to retry by date", async () => {
    const long = operation("mill", { Mill: 20 }, { resumable: true, actual: { machine: "Mill", startHour: 2 } });
    const pinned = operation("turn", { Lathe: 1 }, { pin: { machine: "Lathe", startHour: 70 } });
    const jobs = [
      job("A", [long], { dueHour: 50, releaseHour: 1 }),
      job("B", [pinned], { dueAt: "2027-03-05T08:00", releaseHour: 60 }),
    ];
    const planId = await server.createPlan(
      smallPlan(jobs, { shifts: DAY_SHIFT, downtime: [{ startHour: 4, endHour: 6 }] }),
    );
    const dates = ({ schedule }) => schedule.operations.nodes.map(({ startsAt, endsAt }) => [startsAt, endsAt]);
    const before = await runOf({ planId, nowHour: 26 });

    const toAt = "2027-03-02T10:00";
    expect([await roll(planId, { toAt }), await roll(planId, { toAt })]).toMatchObject([{ hours: 26 }, { hours: 0 }]);
    const after = await runOf({ planId });
    expect(dates(after)).toEqual(dates(before));
    expect(after.schedule.operations.nodes[0]).toMatchObject({
      startHour: -24,
      endHour: 30,
      started: true,
      finished: false,
    });
    expect((await stored(planId)).jobs).toMatchObject([
      { dueHour: 24 },
      { dueAt: "2027-03-05T08:00", releaseHour: 34 },
    ]);
    expect(places((await roll(planId, { toAt: "2027-03-02T09:00" })).userErrors)).toEqual(["INVALID_VALUE toAt"]);
  });

  test("keeps the setup of a dropped job, although an older report of another family stays", async () => {
    const paint = (family: string, endHour?: number) =>
      operation(
        family,
        { Mill: 1 },
        { family, ...(endHour && { actual: { machine: "Mill", startHour: endHour - 1, endHour } }) },
      );
    const jobs = [
      job("Old", [paint("white", 1), operation("turn", { Lathe: 1 })]),
      job("Done", [paint("black", 3)]),
      job("New", [paint("white")], { dueHour: 0, latePenaltyPerHour: 1 }),
    ];
    const planId = await server.createPlan(
      smallPlan(jobs, { changeovers: [{ from: "black", to: "white", hours: 4 }] }),
    );
    expect((await roll(planId, { toHour: 5 })).droppedJobs).toEqual(["Done"]);
    expect((await runOf({ planId })).schedule.operations.nodes[2].startHour).toBe(4);
  });

  test("carries an unreported schedule over, without dates too, and drops its jobs only when told to assume", async () => {
    const { startsAt, timeZone, ...undated } = smallPlan([
      job("A", [STEPS[0]]),
      job("B", [operation("turn", { Lathe: 9 }), STEPS[0]]),
    ]);
    const planId = await server.createPlan(undated);
    const beforeRunId = await server.solve({ planId });
    await server.mutate("publishRun", { runId: beforeRunId });
    expect(await roll(planId, { toHour: 3 })).toMatchObject({ droppedJobs: [], warnings: [{ code: "NOT_APPLIED" }] });
    expect(await roll(planId, { toHour: 2, progress: "ASSUMED" })).toMatchObject({ droppedJobs: ["A"], warnings: [] });

    const afterRunId = await server.solve({ planId, startFrom: {} });
    const { schedule, moves } = (await server.data(SCHEDULE, { id: afterRunId })).run;
    expect([moves.totalCount, schedule.operations.nodes]).toMatchObject([
      0,
      [{ startHour: -5, endHour: 4 }, { startHour: 4 }],
    ]);
    const compare =
      "query ($input: CompareRunsInput!) { compareRuns(input: $input) { comparison { moves { totalCount } } } }";
    const { compareRuns } = await server.data(compare, { input: { beforeRunId, afterRunId } });
    expect(compareRuns.comparison.moves.totalCount).toBe(0);
  });

  test("is not refused by pins that it leaves behind or out of reach", async () => {
    const pinned = (name: string, startHour: number) =>
      operation(name, { Lathe: 1 }, { pin: { machine: "Lathe", startHour } });
    const planId = await server.createPlan(
      smallPlan([job("A", [pinned("early", 1)]), job("B", [operation("cut", { Mill: 6 }), pinned("late", 6)])]),
    );
    expect(await roll(planId, { toHour: 4 })).toMatchObject({
      userErrors: [],
      warnings: [{ code: "PIN_RELEASED" }, { code: "PIN_RELEASED" }],
    });
    const pins = (await stored(planId)).jobs.map(({ operations }) => operations.at(-1).pin);
    expect(pins).toEqual([{ machine: "Lathe" }, { machine: "Lathe", startHour: 2, givesWay: true }]);
  });

  test("is what changing startsAt alone points to, when the plan has moments in hours", async () => {
    const warningsOf = async (jobs, changes) =>
      places(
        (await server.mutate("updatePlan", { planId: await server.createPlan(smallPlan(jobs)), ...changes }, WARNINGS))
          .warnings,
      );
    const startsAt = "2027-03-08T08:00";
    expect(await warningsOf(JOBS, { startsAt })).toEqual(["HOURS_MOVED startsAt"]);
    expect(await warningsOf(JOBS, { startsAt: "2027-03-01T07:00Z" })).toEqual([]);
    expect(await warningsOf([job("A", STEPS)], { startsAt })).toEqual([]);
  });
});

test.each([
  ["solve", { maxGenerations: 1 }],
  ["startSweep", { fromTaxPerTonne: 0, toTaxPerTonne: 10, timeLimitSeconds: 0.2 }],
])("%s answers with the warnings of its run", async (mutation, settings) => {
  const planId = await server.createPlan(smallPlan(JOBS));
  await report(planId, { operations: [{ ...CUT, machine: "Lathe", startHour: 0, endHour: 2 }] });
  const { warnings } = await server.mutate(mutation, { planId, ...settings }, WARNINGS);
  expect(places(warnings)).toEqual([
    "NOT_AN_OPTION jobs.0.operations.0.actual.machine",
    "NO_PENALTY jobs.0.latePenaltyPerHour",
    "NO_PENALTY jobs.1.latePenaltyPerHour",
  ]);
});
