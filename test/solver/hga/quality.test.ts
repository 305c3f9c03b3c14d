import { expect, test } from "vitest";
import { workshop } from "../../../bench/solver/workshop.ts";
import { benchCase, caseOf, jobShop, pinEveryFourth, runIsland } from "../cases.ts";

// Under a generation limit a run repeats exactly, so these floors cannot fail by chance. Each lies between what the
// search reaches over several seeds and what it reaches without the mechanism that matters most on that kind of plan.

test("on 400 operations with a wide choice of machines, negotiation comes within 3% of the best known", () => {
  const { problem } = benchCase("market-large-1");
  const [bestKnown, referenceBound] = [235_301, 226_354];
  const { cost, lowerBound } = runIsland(problem, { maxGenerations: 4 }).at(-1);
  expect(cost).toBeLessThan(1.03 * bestKnown);
  expect(lowerBound).toBeGreaterThan(0.995 * referenceBound);
  expect(lowerBound).toBeLessThan(bestKnown);
});

test("in a job shop, annealing finds what negotiation alone misses", () => {
  const { problem } = caseOf(jobShop(10, 1));
  const costWith = (annealing: boolean) =>
    runIsland(problem, { maxGenerations: 12, parameters: { mechanisms: { annealing } } }).at(-1).cost;
  expect(costWith(true)).toBeLessThan(1100);
  expect(costWith(false)).toBeGreaterThan(1100);
});

test("a workshop's order book, with shifts, odd hours and changeovers, is soon proven within 3%", {
  tags: ["slow"],
}, () => {
  const { cost, lowerBound } = runIsland(caseOf(workshop("changeovers", 5202)).problem, { maxGenerations: 6 }).at(-1);
  expect(lowerBound).toBeLessThan(cost);
  expect(lowerBound).toBeGreaterThan(0.97 * cost);
});

test("among many pins, negotiation finds a schedule as good as the one that gave them", { tags: ["slow"] }, () => {
  const { problem, cost } = pinEveryFourth(benchCase("paper-large-1").plan);
  expect(runIsland(problem, { maxGenerations: 8 }).at(-1).cost).toBeLessThan(1.01 * cost);
});
