import { expect, test } from "vitest";
import { workshop } from "../../../bench/solver/workshop.ts";
import { benchCase, caseOf, jobShop, runIsland, solveHere } from "../cases.ts";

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

test.for([
  ["paper-large-1", 1.03],
  ["shop-large-1", 1.2],
])(
  "with every fourth operation of %s pinned, the search comes near the schedule that gave the pins",
  {
    tags: ["slow"],
  },
  ([name, most]) => {
    const { plan } = benchCase(name);
    const { schedule } = solveHere({ plan, excludedMachines: [], nowHour: 0 }, { maxGenerations: 2 });
    for (const [index, operation] of plan.jobs.flatMap((job) => job.operations).entries()) {
      const { machine, startHour } = schedule.operations[index];
      if (index % 4 === 2) operation.pin = { machine, startHour };
    }
    const { cost } = runIsland(caseOf(plan).problem, { maxGenerations: 8 }).at(-1);
    console.log("RATIO", name, cost / schedule.cost.total);
    expect(cost / schedule.cost.total).toBeLessThan(most);
  },
);
