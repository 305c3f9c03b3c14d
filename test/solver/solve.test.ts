import { describe, expect, test } from "vitest";
import { InputError, type Plan, type Progress, solve } from "../../src/index.ts";
import { prepareScenario } from "../../src/plan/scenario/scenario.ts";
import { solveScenario } from "../../src/solver/solve.ts";
import { toyPlan } from "../support/example-plans.ts";
import { randomPlan, randomPlanWithSchedule } from "../support/random-plan.ts";
import { smallShop } from "./cases.ts";

const busyPlan = () => randomPlan(7, { jobs: 30, operations: 6, machines: 5, features: ["changeovers"] });
const quickly = (plan: Plan) => solve(plan, { threads: 1 });

test.each([
  [65_000, 278_195, 2203],
  [150_000, 318_050, 247],
  [300_000, 355_100, 247],
])("proves the toy's optimum at a tax of %d", async (carbonTaxPerTonne, total, carbonKg) => {
  expect(await solve(toyPlan(), { carbonTaxPerTonne, threads: 1 })).toMatchObject({
    cost: { total },
    carbonKg,
    lowerBound: total,
    gapPercent: 0,
    stopReason: "OPTIMAL",
  });
});

describe("a run", { tags: "slow" }, () => {
  test("repeats exactly for one seed, thread count and generation limit, whatever the time limit", {
    tags: "slow",
  }, async () => {
    const run = (more: object) => solve(busyPlan(), { seed: 7, threads: 3, maxGenerations: 20, ...more });
    const third: unknown[] = [];
    const onProgress = ({ generation, schedule }: Progress) => generation === 3 && third.push(schedule().operations);
    const [first, again] = await Promise.all([run({ onProgress }), run({ timeLimitSeconds: 500 })]);
    await run({ seed: 8, maxGenerations: 3, onProgress });
    expect(first).toMatchObject({ generations: 20, stopReason: "GENERATION_LIMIT" });
    expect(again.operations).toEqual(first.operations);
    expect(again.evaluations).toBe(first.evaluations);
    expect(third).toHaveLength(2);
    expect(third[1]).not.toEqual(third[0]);
  });

  test("reports each generation once, with a falling cost, a rising bound and the schedule so far", {
    tags: "slow",
  }, async () => {
    const seen: Progress[] = [];
    const result = await solve(busyPlan(), {
      threads: 2,
      maxGenerations: 15,
      onProgress: (progress) => seen.push(progress),
    });
    const totals = seen.map(({ best }) => best.total);
    const bounds = seen.map(({ lowerBound }) => lowerBound ?? Number.NaN);
    expect(seen.map(({ generation }) => generation)).toEqual(Array.from({ length: 15 }, (_, index) => index + 1));
    expect(totals).toEqual(totals.toSorted((one, other) => other - one));
    expect(bounds).toEqual(bounds.toSorted((one, other) => one - other));
    expect(totals[14]).toBeLessThan(totals[0]);
    expect(bounds[14]).toBeGreaterThan(bounds[0]);
    expect(seen[0].schedule().cost).toEqual(seen[0].best);
    expect(result).toMatchObject({ cost: seen[14].best, lowerBound: bounds[14] });
  });

  test("keeps its best schedule when aborted, and rejects when aborted before it has one", async () => {
    const controller = new AbortController();
    const onProgress = ({ generation }: Progress) => generation === 3 && controller.abort();
    const result = await solve(busyPlan(), { timeLimitSeconds: 600, signal: controller.signal, onProgress });
    expect(result.stopReason).toBe("CANCELLED");
    expect(result.generations).toBeGreaterThanOrEqual(3);
    await expect(solve(busyPlan(), { signal: AbortSignal.abort(new Error("Never mind")) })).rejects.toThrow(
      "Never mind",
    );
  });

  test("gives a schedule however short its time limit", async () => {
    const { stopReason, generations } = await solve(busyPlan(), { timeLimitSeconds: 0.001, threads: 1 });
    expect(stopReason).toBe("TIME_LIMIT");
    // There is a second if the finish has had the time to improve on the first.
    expect([1, 2]).toContain(generations);
  });

  test("stops at the caller's gap", async () => {
    const result = await solve(busyPlan(), { targetGapPercent: 40, timeLimitSeconds: 600, threads: 1 });
    expect(result.stopReason).toBe("GAP_REACHED");
    expect(result.gapPercent).toBeLessThanOrEqual(40);
  });

  test("stops when it has stalled with the gap still open", async () => {
    const plan = smallShop(
      Array.from({ length: 15 }, () => ({ dueHour: 0, latePenaltyPerHour: 1, steps: [[["A", 1, 0]]] })),
    );
    // The bound knows nothing of changeovers.
    plan.factories[0].machines[0].changeovers = [{ from: "any", to: "any", hours: 1 }];
    for (const job of plan.jobs) job.operations[0].family = "any";
    const result = await solveScenario(prepareScenario(plan), {
      stopWhenStalled: true,
      timeLimitSeconds: 600,
      threads: 1,
    });
    expect(result).toMatchObject({ stopReason: "STALLED", cost: { total: 225 } });
  });

  test("ends no worse than its warm start", async () => {
    const scenario = prepareScenario(busyPlan());
    const good = await solveScenario(scenario, { maxGenerations: 15, threads: 1 });
    const resumed = await solveScenario(scenario, {
      algorithm: "PAPER_GA",
      maxGenerations: 1,
      warmStarts: [good.operations],
    });
    expect(resumed.cost.total).toBeLessThanOrEqual(good.cost.total);
  });

  test("fails with the error that its progress callback throws", async () => {
    const onProgress = () => {
      throw new Error("Full disk");
    };
    await expect(solve(busyPlan(), { threads: 1, onProgress })).rejects.toThrow("Full disk");
  });

  test("names every bad or unknown option at once", async () => {
    const options = { timeLimitSeconds: -1, threads: 1.5, maxGenerations: 100_001 };
    const error = await solve(toyPlan(), options).catch((caught) => caught);
    expect(error).toBeInstanceOf(InputError);
    expect(error.faults.map(({ path }: { path: string[] }) => path[0]).sort()).toEqual(Object.keys(options).sort());
    await expect(solve(toyPlan(), { timeLimitSecond: 1 } as object)).rejects.toThrow(
      /timeLimitSecond.*timeLimitSeconds/,
    );
  });
});

describe.concurrent("odd plans come out right", { tags: "slow" }, () => {
  test("a single operation, due in the past, beside machines that nobody can use", async () => {
    const result = await quickly(smallShop([{ dueHour: -3, latePenaltyPerHour: 10, steps: [[["A", 0.25, 8]]] }]));
    expect(result.cost).toMatchObject({ total: 34.5, tardiness: 32.5, machine: 2 });
  });

  test("5 hours out and 9 back", async () => {
    const { operations } = await quickly(smallShop([{ steps: [[["A", 1, 0]], [["S", 1, 0]], [["A", 1, 0]]] }]));
    expect(operations.map(({ startHour }) => startHour)).toEqual([0, 6, 16]);
  });

  test("a zero-hour option needs no free machine, and a cost of zero is optimal", async () => {
    const plan = smallShop([
      { dueHour: 9, latePenaltyPerHour: 1, steps: [[["A", 9, 0]]] },
      { dueHour: 2, latePenaltyPerHour: 1, steps: [[["B", 1, 0]], [["A", 0, 5]], [["B", 1, 0]]] },
    ]);
    expect(await quickly(plan)).toMatchObject({ cost: { total: 0 }, gapPercent: 0, stopReason: "OPTIMAL" });
  });

  test("with no due hours the cheaper option wins, however the options are listed", async () => {
    const options: [string, number, number][] = [
      ["A", 2, 10.01],
      ["B", 2, 10],
    ];
    const plan = smallShop(
      Array.from({ length: 30 }, (_, job) => ({ steps: [job % 2 ? options : options.toReversed()] })),
    );
    expect(await quickly(plan)).toMatchObject({ cost: { total: 600 }, stopReason: "OPTIMAL" });
  });

  test("ten resumable hours on a machine open eight a day end at hour 26", async () => {
    const plan = {
      ...smallShop([{ steps: [[["A", 10, 1]]] }]),
      startsAt: "2027-06-07T06:00",
      timeZone: "Europe/Berlin",
    };
    plan.factories[0].machines[0].shifts = [{ days: ["MONDAY", "TUESDAY"], startTime: "06:00", endTime: "14:00" }];
    plan.jobs[0].operations[0].resumable = true;
    expect((await quickly(plan)).operations[0]).toMatchObject({ startHour: 0, endHour: 26 });
  });

  test("a rush job goes round a pin, and one released after its due hour is late", async () => {
    const plan = smallShop([
      { steps: [[["A", 4, 0]]] },
      { dueHour: 0, latePenaltyPerHour: 1e6, steps: [[["A", 3, 0]]] },
      { dueHour: 10, latePenaltyPerHour: 1, steps: [[["B", 1, 0]]] },
    ]);
    plan.jobs[0].operations[0].pin = { machine: "A", startHour: 2 };
    plan.jobs[2].releaseHour = 20;
    const result = await quickly(plan);
    expect(result.operations.map(({ startHour }) => startHour)).toEqual([2, 6, 20]);
    expect(result.cost.total).toBe(9e6 + 11);
  });

  test("a plan with everything pinned ends in its first generation", async () => {
    const { plan, operations } = randomPlanWithSchedule(3, { jobs: 40, features: ["fractionalHours", "makespan"] });
    for (const { job, operation, machine, startHour } of operations) {
      const found = plan.jobs.find(({ name }) => name === job)?.operations.find(({ name }) => name === operation);
      Object.assign(found ?? {}, { pin: { machine, startHour } });
    }
    expect(await quickly(plan)).toMatchObject({ stopReason: "OPTIMAL", generations: 1 });
  });
});
