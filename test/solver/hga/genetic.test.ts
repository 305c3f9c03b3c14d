import { afterEach, beforeAll, expect, test, vi } from "vitest";
import { onShopFloor } from "../../../bench/solver/shop-floor.ts";
import { Lagrangian } from "../../../src/solver/bounds/lagrangian.ts";
import { constructGreedily } from "../../../src/solver/construction/construct.ts";
import { Educator } from "../../../src/solver/hga/educator.ts";
import { Exchange, exchangeBytes } from "../../../src/solver/hga/exchange.ts";
import { Island } from "../../../src/solver/hga/island.ts";
import { Population } from "../../../src/solver/hga/population.ts";
import * as variation from "../../../src/solver/hga/variation.ts";
import { isInvalid } from "../../../src/solver/kernel/decoder.ts";
import type { Solution } from "../../../src/solver/kernel/solution.ts";
import { benchCase, caseOf, jobShop, never, pinEveryFourth, runIsland } from "../cases.ts";

// Every spy calls the real thing.
afterEach(() => vi.restoreAllMocks());

test("the loop crosses and mutates, educates by the multipliers, and starts again once a small plan has converged", () => {
  const [epochs, educations] = [vi.spyOn(Island.prototype, "beginEpoch"), vi.spyOn(Educator.prototype, "educate")];
  const operators = Object.keys(variation).map((name) => vi.spyOn(variation, name));
  const options = { maxGenerations: 8, parameters: { enumeration: { mostTrials: 0 } } };
  runIsland(caseOf(jobShop(4, 2)).problem, options);
  expect(epochs.mock.calls.length).toBeGreaterThan(1);
  expect(educations.mock.lastCall[2].multipliers.some((multiplier) => multiplier > 0)).toBe(true);
  const undated = jobShop(6, 2);
  undated.jobs = undated.jobs.map(({ name, operations }) => ({ name, operations }));
  runIsland(caseOf({ ...undated, makespanCostPerHour: 1 }).problem, { ...options, maxGenerations: 20 });
  for (const operator of operators) expect(operator).toHaveBeenCalled();
});

test("the smallest plans are proven optimal without any local search", () => {
  const [{ cost, lowerBound, evaluations }, ...later] = runIsland(caseOf(jobShop(3, 1)).problem, { maxGenerations: 5 });
  expect({ lowerBound, evaluations, later }).toEqual({ lowerBound: cost, evaluations: 0, later: [] });
});

test("a child that misses a pin gives its place to the best schedule, annealed again", { tags: ["slow"] }, () => {
  const { problem } = pinEveryFourth(onShopFloor(benchCase("market-large-1").plan, "Shop"));
  const [educations, additions] = [vi.spyOn(Educator.prototype, "educate"), vi.spyOn(Population.prototype, "add")];
  runIsland(problem, { maxGenerations: 6 });
  // The run's end may cut the last child off.
  const added = additions.mock.calls.slice(0, -1).map(([individual]) => individual);
  expect(educations.mock.results.filter(({ value }) => isInvalid(value.cost)).length).toBeGreaterThan(0);
  expect(added.filter(({ cost }) => isInvalid(cost))).toEqual([]);
});

test("the first schedule of a small plan has had a local search", () => {
  const { problem } = benchCase("market-medium-1");
  expect(runIsland(problem, { maxGenerations: 1 })[0].cost).toBeLessThan(0.99 * constructGreedily(problem).cost);
});

test("the bound is raised before the first population, and again between children", () => {
  const [steps, epochs] = [vi.spyOn(Lagrangian.prototype, "iterate"), vi.spyOn(Island.prototype, "beginEpoch")];
  runIsland(caseOf(jobShop(8, 1)).problem, { maxGenerations: 4 });
  const before = steps.mock.invocationCallOrder.filter((order) => order < epochs.mock.invocationCallOrder[0]);
  expect(before.length).toBeGreaterThan(1);
  expect(steps.mock.calls.length).toBeGreaterThan(before.length);
});

/** Without local search, a few generations come nowhere near the good solution. */
const mechanisms = { annealing: false, negotiation: false };
const { problem } = caseOf(jobShop(10, 1));
let good: Solution;
beforeAll(() => {
  runIsland(problem, { maxGenerations: 4 }, { report: (best) => (good = best) });
  expect(runIsland(problem, { maxGenerations: 3, parameters: { mechanisms } })[2].cost).toBeGreaterThan(good.cost);
});

test("a warm start is the first member of the population", () => {
  const additions = vi.spyOn(Population.prototype, "add");
  expect(
    runIsland(problem, { maxGenerations: 3, parameters: { mechanisms } }, { warmStarts: [good] })[0].cost,
  ).toBeLessThanOrEqual(good.cost);
  expect(additions.mock.calls[0][0].order).toEqual(good.order);
});

test("an island takes in its neighbour's best, and sends on its own", () => {
  const exchangeBuffer = new SharedArrayBuffer(exchangeBytes(2, problem.operationCount));
  const neighbour = new Exchange(problem, exchangeBuffer, 1, 2);
  const arrived: Solution[] = [];
  const report = () => {
    neighbour.send(good, never);
    arrived.push(neighbour.receive(never));
  };
  const options = { threads: 2, maxGenerations: 3, parameters: { mechanisms, population: { migrationInterval: 1 } } };
  expect(runIsland(problem, options, { exchangeBuffer, report })[2].cost).toBeLessThanOrEqual(good.cost);
  expect(arrived.map((migrant) => migrant !== undefined)).toEqual([false, true, true]);
});
