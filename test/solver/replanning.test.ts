import { expect, test } from "vitest";
import { solve } from "../../src/index.ts";
import { checkedSchedule } from "../../src/plan/referee/price.ts";
import { movedOperations } from "../../src/plan/report/compare.ts";
import { prepareScenario } from "../../src/plan/scenario/scenario.ts";
import { timePlan } from "../../src/plan/time/timed-plan.ts";
import { constructFrom } from "../../src/solver/construction/construct.ts";
import { searchBriefly } from "../../src/solver/hga/hga.ts";
import { compile } from "../../src/solver/kernel/compile.ts";
import { Decoder } from "../../src/solver/kernel/decoder.ts";
import { placementsOf, readTiming } from "../../src/solver/kernel/timing.ts";
import { Stabiliser } from "../../src/solver/local-search/stabiliser.ts";
import { randomPlan, randomPlanWithSchedule } from "../support/random-plan.ts";
import { seeds, smallShop, WITHOUT_START_PINS, workspaceOf } from "./cases.ts";

const hourOnEither = { steps: [[["A", 1, 5] as [string, number, number], ["B", 1, 5] as [string, number, number]]] };
const onB = (job: number) => ({
  job: `J${job}`,
  operation: "O1",
  machine: "B",
  startHour: 2 * job,
  endHour: 2 * job + 1,
});

test("where moving gains nothing, nothing moves, not even into the gap that a removed job left", async () => {
  const plan = smallShop(Array(20).fill(hourOnEither));
  const operations = seeds(20).map(onB);
  plan.jobs.splice(4, 1);
  const result = await solve(plan, { threads: 1, startFrom: { operations, nowHour: 3 } });
  expect(movedOperations(operations, result.operations)).toEqual([]);
});

test("a rush job moves only the work that is in its way", async () => {
  const plan = smallShop([
    ...Array(20).fill(hourOnEither),
    { dueHour: 7, latePenaltyPerHour: 100, steps: [[["B", 2, 5]]] },
  ]);
  const operations = seeds(20).map(onB);
  const result = await solve(plan, { threads: 1, startFrom: { operations, nowHour: 4.5 } });
  expect(result.cost.tardiness).toBe(0);
  expect(movedOperations(operations, result.operations).map(({ job }) => job)).toEqual(["J3"]);
});

test("re-planning an unchanged plan never costs more", { tags: "slow" }, async () => {
  const plan = randomPlan(2, { jobs: 15, operations: 4, machines: 4 });
  const first = await solve(plan, { threads: 1, maxGenerations: 10 });
  const again = await solve(plan, {
    threads: 1,
    maxGenerations: 1,
    startFrom: { operations: first.operations, plan, nowHour: 9 },
  });
  expect(again.cost.total).toBeLessThanOrEqual(first.cost.total);
});

test("after a breakdown, longer routes and a lost job, re-plans keep every rule and stabilising adds no cost", {
  tags: "slow",
}, () => {
  let restored = 0;
  for (const seed of seeds(25)) {
    const { plan, operations } = randomPlanWithSchedule(seed, { jobs: 7, operations: 4, features: WITHOUT_START_PINS });
    const nowHour = operations[seed % operations.length].startHour + 0.5;
    const changed = structuredClone(plan);
    changed.jobs.pop();
    changed.factories[0].machines[0].downtime = [{ startHour: nowHour, endHour: nowHour + 6 }];
    for (const route of changed.routes ?? []) route.hours += 2;
    const scenario = prepareScenario(changed, { startFrom: { operations, plan, nowHour } });
    const timed = timePlan(scenario.plan);
    const problem = compile(timed);
    const previous = readTiming(timed, problem, scenario.previous ?? []);
    const { best: found } = searchBriefly(workspaceOf(problem, seed), [constructFrom(problem, previous)]);
    const stable = new Stabiliser(problem, previous).stabilise(found);
    const schedule = checkedSchedule(
      scenario,
      placementsOf(timed, problem, new Decoder(problem).decode(stable.solution)),
    );
    const movedBefore = movedOperations(operations, placementsOf(timed, problem, found)).length;
    expect(schedule.cost.total, `seed ${seed}`).toBeLessThanOrEqual(found.cost + 1e-3);
    expect(movedOperations(operations, schedule.operations)).toHaveLength(stable.movedCount);
    expect(stable.movedCount).toBeLessThanOrEqual(movedBefore);
    restored += movedBefore - stable.movedCount;
  }
  expect(restored).toBeGreaterThan(0);
});
