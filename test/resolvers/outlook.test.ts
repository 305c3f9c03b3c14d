import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { DAY_SHIFT, job, operation, places, smallPlan } from "../plan/small-plan.ts";
import { startTestServer, type TestServer } from "../support/server.ts";

let server: TestServer;

beforeAll(async () => {
  server = await startTestServer();
});
afterAll(() => server.close());

const OUTLOOK = `query ($input: OutlookInput!) { outlook(input: $input) {
  planVersion userErrors { code path } brokenRules { message }
  schedule {
    nowHour operations { nodes { startHour endHour changeover { from to hours } } }
    machines(first: 1) { nodes { downtime { startHour endHour } } }
  }
  comparison { costDifference { total } moves { totalCount } addedOperations { totalCount } }
} }`;

const outlook = async (input: object) => (await server.data(OUTLOOK, { input })).outlook;
const spans = ({ schedule }) => schedule.operations.nodes.map(({ startHour, endHour }) => `${startHour}-${endHour}`);
const report = (planId: string, nowHour: number | undefined, work: object) =>
  server.mutate("reportProgress", { planId, nowHour, operations: [{ job: "A", operation: "cut", ...work }] });

/** The mill cuts A from 0 to 2 and B from 2 to 4, and the lathe turns B from 4 to 5. Both are just on time. */
async function published({ mill = {}, turn = {} } = {}) {
  const jobs = [
    job("A", [operation("cut", { Mill: 2 }, { resumable: true })], { dueHour: 2, latePenaltyPerHour: 1000 }),
    job("B", [operation("cut", { Mill: 2 }), operation("turn", { Lathe: 1 }, turn)], {
      dueHour: 5,
      latePenaltyPerHour: 100,
    }),
  ];
  const planId = await server.createPlan(smallPlan(jobs, mill));
  await server.mutate("publishRun", { runId: await server.solve({ planId, maxGenerations: 2 }) });
  return planId;
}

describe("outlook", () => {
  test("carries a delay down the schedule, fits a new job in, and follows each edit", async () => {
    const planId = await published();
    expect(spans(await outlook({ planId, nowHour: 1 }))).toEqual(["0-2", "2-4", "4-5"]);
    await report(planId, 1, { startHour: 0.5 });
    await server.mutate("createJob", { planId, job: job("C", [operation("turn", { Lathe: 2 })]) });
    const later = await outlook({ planId, nowHour: 1 });
    expect(spans(later)).toEqual(["0.5-2.5", "2.5-4.5", "4.5-5.5", "1-3"]);
    expect(later).toMatchObject({
      planVersion: 3,
      // Half an hour late at 1,000 and at 100, and C's two hours with their tax.
      comparison: { costDifference: { total: 570.2 }, moves: { totalCount: 3 }, addedOperations: { totalCount: 1 } },
    });
    expect((await outlook({ planId, nowAt: "2027-03-01T08:10" })).schedule.nowHour).toBe(0.5);
  });

  test("prices a move that other work makes way for, and stores nothing", async () => {
    const planId = await published();
    const moved = await outlook({ planId, pins: [{ job: "B", operation: "cut", machine: "Mill", startHour: 0 }] });
    expect(spans(moved)).toEqual(["2-4", "0-2", "4-5"]);
    expect(moved.comparison).toMatchObject({ costDifference: { total: 2000 }, moves: { totalCount: 2 } });
    expect(await outlook({ planId })).toMatchObject({ planVersion: 1, comparison: { moves: { totalCount: 0 } } });
  });

  test("names the rule that a move breaks, and the input that is wrong", async () => {
    const planId = await published({ mill: { shifts: DAY_SHIFT } });
    const tryPin = (pin: object, nowHour = 0) =>
      outlook({ planId, nowHour, pins: [{ job: "B", operation: "cut", machine: "Mill", ...pin }] });
    const breaks = async (rule: RegExp, pin: object, nowHour?: number) =>
      expect(await tryPin(pin, nowHour)).toMatchObject({
        schedule: null,
        brokenRules: [{ message: expect.stringMatching(rule) }],
      });
    await breaks(/cannot run on "Press", only on "Mill"/, { machine: "Press" });
    await breaks(/outside its shifts/, { startHour: 9 });
    await breaks(/past the end of a shift/, { startHour: 7 });
    await breaks(/cannot be there before hour 2/, { operation: "turn", machine: "Lathe", startHour: 1 });
    await breaks(/before now/, { startHour: 0.5 }, 1);
    await breaks(/overlaps .* "A"/, { startHour: 1.5 }, 1);
    await report(planId, 1, { startHour: 0 });
    await breaks(/reported to have started/, { job: "A", startHour: 4 });

    expect(places((await tryPin({ job: "Z" })).userErrors)).toEqual(["UNKNOWN_NAME pins.0.job"]);
    expect(places((await tryPin({ startsAt: "soon" })).userErrors)).toEqual(["INVALID_VALUE pins.0.startsAt"]);
    expect(places((await outlook({ planId, nowAt: "soon" })).userErrors)).toEqual(["INVALID_VALUE nowAt"]);
    const otherId = await server.createPlan(smallPlan([job("A", [operation("cut", { Mill: 1 })])]));
    expect(places((await outlook({ planId: otherId })).userErrors)).toEqual(["NOT_FOUND planId"]);
    const runId = await server.solve({ planId: otherId });
    expect(places((await outlook({ planId, runId })).userErrors)).toEqual(["INVALID_VALUE runId"]);
  });

  test("still has a schedule when a delay has made a pin impossible, and says so", async () => {
    const planId = await published({ turn: { pin: { machine: "Lathe", startHour: 4 } } });
    await report(planId, 1, { startHour: 1 });
    const late = await outlook({ planId });
    expect(spans(late)).toEqual(["1-3", "3-5", "5-6"]);
    expect(late.brokenRules).toEqual([
      { message: expect.stringMatching(/"turn" .* pinned to hour 4, .* could start at hour 5/) },
    ]);
  });

  test("shows changeovers and downtime", async () => {
    const mill = {
      initialFamily: "tin",
      changeovers: [{ from: "tin", to: "steel", hours: 1.5 }],
      downtime: [{ startHour: 30, endHour: 31 }],
    };
    const plan = smallPlan([job("A", [operation("cut", { Mill: 2 }, { family: "steel" })])], mill);
    const planId = await server.createPlan(plan);
    expect((await outlook({ planId, runId: await server.solve({ planId }) })).schedule).toMatchObject({
      operations: { nodes: [{ startHour: 1.5, changeover: mill.changeovers[0] }] },
      machines: { nodes: [{ downtime: mill.downtime }] },
    });
  });
});

describe("hours left", () => {
  test("count down through open time if the report asks for that, and else count afresh", async () => {
    const planId = await published({ mill: { shifts: DAY_SHIFT } });
    const endAt = async (nowHour: number) => spans(await outlook({ planId, nowHour }))[0];
    await report(planId, 25, { startHour: 6, remainingHours: 3, countsDown: true });
    expect([await endAt(25), await endAt(27), await endAt(29)]).toEqual(["6-28", "6-28", "6-29"]);
    await report(planId, 25, { remainingHours: 3 });
    expect(await endAt(27)).toBe("6-30");
    await report(planId, 27, { remainingHours: 0.5, countsDown: true });
    expect(await endAt(27.25)).toBe("6-27.5");

    await report(planId, 28, { endHour: 28 });
    const query = "query ($id: ID!) { plan(id: $id) { operations(first: 1) { nodes { actual { expectedHours } } } } }";
    expect((await server.data(query, { id: planId })).plan.operations.nodes).toEqual([
      { actual: { expectedHours: null } },
    ]);
  });

  test("cannot count down without hours, or from an unknown now", async () => {
    const planId = await server.createPlan({
      ...smallPlan([job("A", [operation("cut", { Mill: 2 })])]),
      startsAt: undefined,
      timeZone: undefined,
    });
    for (const [nowHour, remainingHours] of [
      [undefined, 1],
      [1, undefined],
    ]) {
      const { userErrors } = await report(planId, nowHour, { startHour: 0, remainingHours, countsDown: true });
      expect(places(userErrors)).toEqual(["INVALID_VALUE operations.0.countsDown"]);
    }
  });
});
