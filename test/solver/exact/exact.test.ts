import loadHighs from "highs";
import { describe, expect, it } from "vitest";
import { solve } from "../../../src/index.ts";
import { prepareScenario } from "../../../src/plan/scenario/scenario.ts";
import { timePlan } from "../../../src/plan/time/timed-plan.ts";
import { writeLpFile } from "../../../src/solver/exact/lp-file.ts";
import { branchAndBound } from "../../../src/solver/exact/search.ts";
import { compile } from "../../../src/solver/kernel/compile.ts";
import { emptySolution } from "../../../src/solver/kernel/solution.ts";
import { Operators } from "../../../src/solver/paper/operators.ts";
import { Random } from "../../../src/solver/random.ts";
import { checkSearch } from "../../../src/solver/refusals.ts";
import { withDefaults } from "../../../src/solver/settings.ts";
import { DAY_SHIFT, faultsOf, job, operation, places, smallPlan } from "../../plan/small-plan.ts";
import { bruteForce } from "../../support/brute-force.ts";
import { toyPlan } from "../../support/example-plans.ts";
import { ALL_FEATURES, randomPlan, randomPlanWithSchedule } from "../../support/random-plan.ts";

const features = ALL_FEATURES.filter((feature) => !["downtime", "shifts", "changeovers"].includes(feature));
const MIP = { algorithm: "MIP", timeLimitSeconds: 80 };

/** Every third is a re-plan. */
function randomScenario(seed) {
  const { plan, operations } = randomPlanWithSchedule(seed, { features });
  return prepareScenario(plan, seed % 3 === 0 ? { startFrom: { operations, plan, nowHour: 6 } } : {});
}

/** From a random start, so that the model has to do the work. */
async function prove(scenario, seed = 1) {
  const problem = compile(timePlan(scenario.plan));
  const start = emptySolution(problem);
  new Operators(problem, new Random(seed)).randomise(start);
  const reports = [];
  const report = ({ cost }, { lowerBound }) => reports.push({ cost, lowerBound });
  const context = { problem, settings: withDefaults({}), shouldStop: () => false, secondsLeft: () => 80, report };
  return { reason: await branchAndBound(context, start), reports };
}

describe("the MIP", () => {
  it("proves what brute force finds, with no bound above it on the way", { tags: "slow" }, async () => {
    for (let seed = 0; seed < 24; seed++) {
      const scenario = randomScenario(seed);
      const { total } = bruteForce(scenario.plan, scenario.nowHour);
      const { reason, reports } = await prove(scenario, seed);
      expect([seed, reason, reports.at(-1).cost]).toEqual([seed, "OPTIMAL", expect.closeTo(total, 3)]);
      for (const { lowerBound } of reports) expect(lowerBound).toBeLessThanOrEqual(total + 1e-6);
    }
  });

  it("proves plans that cost nothing, and plans that cost trillions", async () => {
    const free = smallPlan([job("A", [{ name: "cut", options: [{ machine: "Mill", hours: 0, costPerHour: 0 }] }])]);
    const dear = randomPlan(2, { features: [] });
    for (const each of dear.jobs) Object.assign(each, { dueHour: 0, latePenaltyPerHour: 1e12 });
    for (const plan of [free, dear]) {
      const { reason, reports } = await prove(prepareScenario(plan));
      expect([reason, (reports.at(-1).cost + 1) / (bruteForce(plan).total + 1)]).toEqual([
        "OPTIMAL",
        expect.closeTo(1, 6),
      ]);
    }
  });

  it("gives up when the pins allow no schedule", async () => {
    const pin = { machine: "Lathe", startHour: 4 };
    const blocked = job("A", [operation("cut", { Mill: 3 }), operation("turn", { Lathe: 1 }, { pin })]);
    const blocker = job("B", [operation("cut", { Mill: 3 }, { pin: { machine: "Mill", startHour: 1 } })]);
    expect((await prove(prepareScenario(smallPlan([blocked, blocker])))).reason).toBe("STALLED");
  });

  it("proves the toy on its thread, streaming its bound", { tags: "slow" }, async () => {
    const bounds = [];
    const result = await solve(toyPlan(), { ...MIP, onProgress: ({ lowerBound }) => bounds.push(lowerBound) });
    expect(result).toMatchObject({ cost: { total: 278_195 }, lowerBound: 278_195, stopReason: "OPTIMAL" });
    expect([bounds[0], bounds.at(-1)]).toEqual([0, 278_195]);
  });

  it("keeps its best schedule when cancelled inside HiGHS, or out of time", { tags: "slow" }, async () => {
    const plan = randomPlan(1, { jobs: 24, operations: 5, machines: 4, features: [] });
    const cancel = new AbortController();
    const onProgress = ({ generation }) => generation === 2 && cancel.abort();
    expect((await solve(plan, { ...MIP, onProgress, signal: cancel.signal })).stopReason).toBe("CANCELLED");
    expect((await solve(plan, { ...MIP, timeLimitSeconds: 0.5 })).stopReason).toBe("TIME_LIMIT");
  });

  it("refuses each feature that it lacks by name, unless no operation meets it", () => {
    const mill = {
      shifts: DAY_SHIFT,
      downtime: [{ startHour: 1, endHour: 2 }],
      changeovers: [{ from: "a", to: "b", hours: 1 }],
    };
    const plan = smallPlan(
      ["a", "b"].map((family) => job(family, [operation("cut", { Mill: 1, Lathe: 1 }, { family })])),
      mill,
    );
    expect(places(checkSearch(prepareScenario(plan), MIP))).toEqual(
      ["downtime", "shifts", "changeovers"].map((feature) => `UNSUPPORTED_FEATURE factories.0.machines.0.${feature}`),
    );
    expect(checkSearch(prepareScenario(plan, { excludedMachines: ["Mill"] }), MIP)).toEqual([]);
  });

  it("points a plan that is too large to HGA", () => {
    const scenario = prepareScenario(randomPlan(1, { jobs: 60, operations: 10, features: [] }));
    expect(checkSearch(scenario, MIP)).toMatchObject([
      { code: "LIMIT_EXCEEDED", message: expect.stringContaining("Use HGA") },
    ]);
  });
});

describe("the LP file", () => {
  it("has the schedule's total cost as its optimum, whatever the names", async () => {
    const highs = await loadHighs();
    for (let seed = 30; seed < 38; seed++) {
      const scenario = randomScenario(seed);
      scenario.plan.name = "x\nEnd\r\u2028";
      scenario.plan.jobs[0].name = `旋盤: e1 + ${"長".repeat(150)}`;
      const text = writeLpFile(scenario);
      expect(text.split("\n").filter((line) => !/^[ -~]{0,255}$/.test(line))).toEqual([]);
      const { ObjectiveValue } = highs.solve(text, { output_flag: false, mip_rel_gap: 0 });
      expect(ObjectiveValue).toBeCloseTo(bruteForce(scenario.plan, scenario.nowHour).total, 1);
    }
  });

  it("is refused for a plan that the model cannot hold", () => {
    const plan = smallPlan([job("A", [operation("cut", { Mill: 1 })])], { shifts: DAY_SHIFT });
    const crowded = smallPlan(
      Array.from({ length: 1500 }, (_, index) => job(`J${index}`, [operation("cut", { Mill: 1 })])),
    );
    expect(faultsOf(() => writeLpFile(prepareScenario(plan)))).toMatchObject([{ code: "UNSUPPORTED_FEATURE" }]);
    expect(faultsOf(() => writeLpFile(prepareScenario(crowded)))).toMatchObject([{ code: "LIMIT_EXCEEDED" }]);
  });
});
