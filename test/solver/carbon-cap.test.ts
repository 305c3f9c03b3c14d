import { describe, expect, test } from "vitest";
import { solve } from "../../src/index.ts";
import type { Plan } from "../../src/plan/document/plan.ts";
import { checkedSchedule, validSchedule } from "../../src/plan/referee/price.ts";
import { prepareScenario } from "../../src/plan/scenario/scenario.ts";
import { unmetCap } from "../../src/solver/cap-outcome.ts";
import { checkSearch } from "../../src/solver/refusals.ts";
import { benchCase, solveHere } from "./cases.ts";
import { order, tinyPlans, works } from "./electricity-cases.ts";

/** On coal the three jobs save 80, 66 and 69, and emit 336, 252 and 252 kg more. At home they cost 315 and emit 10 kg. */
const LUMPY = {
  name: "Lumpy",
  carbonTaxPerTonne: 0,
  factories: [
    { name: "Works", kind: "IN_HOUSE", machines: [{ name: "Own", energySource: "SOLAR", powerKw: 20 }] },
    { name: "Away", kind: "SUBCONTRACTOR", machines: [{ name: "Coal", energySource: "COAL", powerKw: 100 }] },
  ],
  jobs: [
    [4, 30],
    [3, 32],
    [3, 33],
  ].map(([hours, costPerHour], index) => {
    const options = [
      { machine: "Own", hours, costPerHour },
      { machine: "Coal", hours, costPerHour: 10 },
    ];
    return order(`J${index + 1}`, "Own", hours, 12, { options });
  }),
} as Plan;

const WITHOUT_PROOF = { enumeration: { mostFreeOperations: 0 } };

test("a cap gets the cheapest schedule within it, although no tax would choose that, and says what it costs", async () => {
  const totals: number[] = [];
  const onProgress = ({ schedule }) => totals.push(schedule().carbonKg);
  const result = await solve(LUMPY, { carbonCapKg: 400, threads: 2, onProgress });
  expect(result).toMatchObject({ cost: { total: 235 }, carbonKg: 346, stopReason: "OPTIMAL" });
  // 135 more, for 504 kg less.
  const costPerTonneAvoided = expect.closeTo(267.857, 3);
  expect(result.carbonCap).toEqual({ capKg: 400, uncappedTotal: 100, uncappedCarbonKg: 850, costPerTonneAvoided });
  expect(Math.max(...totals)).toBeLessThanOrEqual(400);
  const scenario = prepareScenario(LUMPY, { carbonCapKg: 400 });
  // After 30 generations, about one seed in four is still at 246.
  for (const seed of [1, 2, 3])
    expect(solveHere(scenario, { seed, maxGenerations: 100, parameters: WITHOUT_PROOF }).schedule.cost.total).toBe(235);
});

test("a cap that does not bind costs nothing", async () => {
  const { cost, carbonCap } = await solve(LUMPY, { carbonCapKg: 850, threads: 1 });
  expect([cost.total, carbonCap]).toEqual([100, { capKg: 850, uncappedTotal: 100, uncappedCarbonKg: 850 }]);
});

test("a cap can be met by waiting, and the work is then no later than it must be", async () => {
  const result = await solve(works([order("A", "Oven", 2, 12)]), { carbonCapKg: 10, threads: 1, maxGenerations: 20 });
  // Only from hour 12 does the roof carry all 80 kW. Before that an hour emits 9 kg, and after it 4.
  expect([result.operations[0].startHour, result.carbonKg]).toEqual([expect.closeTo(11.6, 3), expect.closeTo(10, 2)]);
  expect(result.lowerBound).toBeLessThanOrEqual(111 + 1e-6);
  expect(result.cost.total).toBeCloseTo(111, 1);
});

describe("a cap that cannot be met", () => {
  test("fails with the least carbon, which will do as the next cap", async () => {
    const message =
      "It is impossible to keep the carbon cap of 9 kg. The least carbon is 10 kg, and that is proven. Raise the cap.";
    await expect(solve(LUMPY, { carbonCapKg: 9, threads: 2 })).rejects.toMatchObject({
      faults: [{ code: "CARBON_CAP_UNMET", path: ["carbonCapKg"], message }],
    });
    expect((await solve(LUMPY, { carbonCapKg: 10, threads: 1 })).cost.total).toBe(315);
  });

  test.each([
    [
      100,
      /^A schedule within .* may exist, but none was found\. .* found is 120\.01 kg\. That is not proven.* 90\.99 kg/,
    ],
    [80, /^It is impossible to keep .* found is 120\.01 kg\. That is not proven/],
  ])("claims no more than is proven, at %d kg", (capKg, words) => {
    expect(unmetCap(capKg, { foundKg: 120.001, boundKg: 90.999 }).faults[0].message).toMatch(words);
  });
});

test("under a cap, tiny plans do at least as well as brute force on whole hours, and no bound is above it", {
  tags: "slow",
}, () => {
  let binding = 0;
  for (const { seed, plan, front } of tinyPlans(14, 100)) {
    const { total, carbonKg } = front[Math.floor(front.length / 2)];
    const scenario = prepareScenario(plan, { carbonCapKg: carbonKg + 1e-3 });
    const { schedule, bounds } = solveHere(scenario, { maxGenerations: 20 });
    expect(Math.max(schedule.cost.total, ...bounds.filter(Number.isFinite)), `seed ${seed}`).toBeLessThan(total + 1e-4);
    binding += Number(front.length > 1);
  }
  expect(binding).toBeGreaterThan(4);
});

test("on a larger plan, a cap does about as well as the tax that leads to the same carbon", { tags: "slow" }, () => {
  const { plan } = benchCase("market-medium-1");
  const { schedule: taxed } = solveHere(prepareScenario(plan, { carbonTaxPerTonne: 1000 }), { maxGenerations: 10 });
  const scenario = prepareScenario(plan, { carbonCapKg: taxed.carbonKg });
  const { total } = checkedSchedule(scenario, taxed.operations).cost;
  const { schedule, bounds } = solveHere(scenario, { maxGenerations: 50 });
  expect(schedule.cost.total).toBeLessThan(1.03 * total);
  // Without the shadow price, the bound would be that of the uncapped plan, which is 15% lower.
  expect(bounds.at(-1)).toBeGreaterThan(0.93 * total);
  expect(bounds.at(-1)).toBeLessThan(Math.min(total, schedule.cost.total));
});

test("the referee holds a schedule to the cap, and other algorithms refuse one", () => {
  const scenario = prepareScenario(LUMPY, { carbonCapKg: 400 });
  const { operations } = solveHere(prepareScenario(LUMPY), { maxGenerations: 1 }).schedule;
  expect(() => checkedSchedule(scenario, operations)).toThrow("850 kg, which is over the carbon cap");
  expect(validSchedule(scenario, operations)).toBeUndefined();
  for (const algorithm of ["MIP", "PAPER_GA"] as const)
    expect(checkSearch(scenario, { algorithm })).toMatchObject([
      { code: "UNSUPPORTED_FEATURE", path: ["carbonCapKg"] },
    ]);
});
