import { describe, expect, test } from "vitest";
import { findAlternatives } from "../../src/decisions/counterfactual/find.ts";
import { describeDecisions } from "../../src/decisions/decisions.ts";
import { prepareScenario } from "../../src/plan/scenario/scenario.ts";
import { solveScenario } from "../../src/solver/solve.ts";
import { deadlinesOf } from "../../src/solver/time-plan.ts";
import { randomPlanWithSchedule } from "../support/random-plan.ts";
import { benchCase, seeds } from "./cases.ts";

const cheaperIn = (scenario, schedule) =>
  Object.values(describeDecisions(scenario.plan, schedule, findAlternatives(scenario, schedule.operations)))
    .flat()
    .filter(({ reason }) => reason === "ALTERNATIVE_IS_CHEAPER").length;

describe("a run takes every alternative that is cheaper", { tags: "slow" }, () => {
  const briefly = { maxGenerations: 1, threads: 1, parameters: { mechanisms: { annealing: false } } };

  test.each([
    ["with every feature", undefined],
    ["in a re-plan", 0],
    ["in a re-plan with a move cost", 40],
  ])("%s", async (_, moveCost) => {
    let unsettled = 0;
    for (const seed of seeds(5)) {
      const { plan, operations } = randomPlanWithSchedule(seed, { jobs: 25, operations: 4, machines: 5 });
      const startFrom = { operations, nowHour: 10 };
      // The random schedule keeps the pins, which one generation might not manage.
      const scenario = prepareScenario(plan, moveCost === undefined ? {} : { startFrom, moveCost });
      const options = { ...briefly, warmStarts: [operations] };
      const [rough, settled] = await Promise.all([
        solveScenario(scenario, { ...options, briefFinish: true }),
        solveScenario(scenario, options),
      ]);
      unsettled += cheaperIn(scenario, rough);
      expect(cheaperIn(scenario, settled), `seed ${seed}`).toBe(0);
    }
    expect(unsettled).toBeGreaterThan(0);
  });

  test("and its last generation shows the result", async () => {
    const scenario = prepareScenario(benchCase("market-large-1").plan);
    const seen = [];
    const result = await solveScenario(scenario, { ...briefly, onProgress: ({ best }) => seen.push(best) });
    const rough = await solveScenario(scenario, { ...briefly, briefFinish: true });
    expect(result.cost.total).toBeLessThan(rough.cost.total);
    expect([result.generations, seen]).toEqual([1, [result.cost]]);
  });

  test("or says that its time was up before it could", async () => {
    let calls = 0;
    const late = { timeLimitSeconds: 1, secondsUsed: 60, threads: 1, onUnsettled: () => calls++ };
    const result = await solveScenario(prepareScenario(benchCase("market-large-1").plan), late);
    expect([result.stopReason, result.generations, calls]).toEqual(["TIME_LIMIT", 1, 1]);
  });
});

describe("a run's deadlines", () => {
  test.each([0.001, 1, 2, 10, 600])(
    "leave time for the hand-over within a limit of %d s, a tenth and a second",
    (limit) => {
      for (const operationCount of [9, 400, 4000, 50_000]) {
        const { search, ties, finish } = deadlinesOf(0, limit, operationCount, true);
        expect([search < ties, ties <= finish, search <= 1000 * limit]).toEqual([true, true, true]);
        expect(finish + 0.05 * operationCount).toBeLessThan(1100 * limit + 1000);
      }
    },
  );

  test("take nothing from the search of a small plan, and are none without a limit", () => {
    expect(deadlinesOf(500, 2, 400, true).search).toBe(2500);
    expect(deadlinesOf(500, 2, 4000, true).search).toBeLessThan(2500);
    expect(deadlinesOf(500, Infinity, 50_000, true)).toEqual({ search: Infinity, ties: Infinity, finish: Infinity });
  });
});
