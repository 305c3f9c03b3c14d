import { describe, expect, test } from "vitest";
import { constructGreedily } from "../../../src/solver/construction/construct.ts";
import { Kernel } from "../../../src/solver/kernel/kernel.ts";
import { operationsOf, optionsOf, range } from "../../../src/solver/kernel/problem.ts";
import { Random } from "../../../src/solver/random.ts";
import { Pools } from "../../../src/solver/relaxation/pools.ts";
import { Subproblems } from "../../../src/solver/relaxation/subproblems.ts";
import { ALL_FEATURES, IN_OWN_TERMS } from "../../support/random-plan.ts";
import { caseOf, randomCase, seeds, smallShop } from "../cases.ts";

const HOUR = 3600;

/** Random multipliers, many of them zero, so that the cheapest route has to thread between the others. */
function priced(problem, horizon: number, slotSeconds: number, random: Random) {
  const routes = new Subproblems(problem, new Pools(problem, horizon), slotSeconds, "down");
  const scale = 300 * random.fraction() ** 3;
  for (const [pool, count] of routes.slotCounts.entries()) {
    for (const slot of range(0, count))
      routes.multipliers[pool * routes.stride + slot] = random.chance(0.3) ? 0 : scale * random.fraction();
  }
  return routes;
}

/** What a job really costs with multipliers, on these options and after these delays. */
function realCost(routes: Subproblems, job: number, options: number[], delays: number[]) {
  const { problem } = routes;
  const kernel = new Kernel(problem);
  let [cost, end, previous] = [0, 0, -1];
  for (const [step, operation] of operationsOf(problem, job).entries()) {
    const option = options[step];
    const delay = problem.startIsPinned[operation] ? 0 : delays[step];
    const start = kernel.firstOpen(option, kernel.jobReady(option, previous, end, 0) + delay);
    end = kernel.endAfter(option, start);
    if (!kernel.isAllowed(operation, option, start, end)) return Infinity;
    const lane = problem.optionLane[option];
    cost += kernel.costAt(option, start, end) + kernel.tripCost(previous, option);
    cost += lane < problem.sharedLaneCount ? routes.valueBetween(lane, start, end) : 0;
    previous = option;
  }
  return cost;
}

/** The cheapest real route that a random descent finds. Its delays are multiples of `unit` seconds. */
function cheapestFound(routes: Subproblems, job: number, random: Random, unit: number, tries: number) {
  const choices = operationsOf(routes.problem, job).map((operation) => optionsOf(routes.problem, operation));
  let best = { options: choices.map(([first]) => first), delays: choices.map(() => 0), cost: Infinity };
  for (let turn = 0; turn < tries; turn++) {
    const options = best.options.map((own, step) =>
      random.chance(0.7) ? own : choices[step][random.below(choices[step].length)],
    );
    const shift = () => unit * Math.round((60 * HOUR * (2 * random.fraction() - 1) ** 5) / unit);
    const delays = best.delays.map((own) => (random.chance(0.5) ? own : Math.max(0, own + shift())));
    const cost = realCost(routes, job, options, delays);
    if (cost <= best.cost) best = { options, delays, cost };
  }
  return best.cost;
}

describe.each([
  ["odd hours", ["fractionalHours", "zeroHours", "releases", "shipping", "tripCosts", "waits"]],
  ["calendars", ["fractionalHours", "shifts", "downtime", "resumable", "dates", "waits", "releases"]],
  ["every feature", ALL_FEATURES],
  ["a factory's own terms", IN_OWN_TERMS],
] as const)("with any multipliers on any grid: %s", (_, features) => {
  test("no real route of a job is cheaper than the grid's cheapest, and most are close", () => {
    const shares = seeds(60).flatMap((seed) => {
      const { problem, start } = randomCase(seed, { jobs: 3, operations: 4, machines: 4, features });
      const random = new Random(seed);
      const slotSeconds = [420, 900, 1800, 3600, 5000, 4 * HOUR][seed % 6];
      const routes = priced(problem, Math.max(...start.end) * (0.3 + 2 * random.fraction()) + 1, slotSeconds, random);
      routes.adopt(start);
      // An exact grid speaks for the schedules that start on its slots.
      const unit = routes.grid.isExact ? slotSeconds : 1;
      return range(0, problem.jobCount).map((job) => {
        const real = cheapestFound(routes, job, random, unit, 400);
        // The second search is narrowed by the route that the first has found.
        const least = Math.max(routes.cheapestCost(job), routes.cheapestCost(job));
        expect(least, `seed ${seed}, job ${job}`).toBeLessThanOrEqual(real + 1e-6);
        return real === 0 ? 1 : least / real;
      });
    });
    expect(shares.sort((one, other) => one - other)[shares.length >> 1]).toBeGreaterThan(0.9);
  });
});

test("on whole hours, the route that is stored really costs what the search says", () => {
  const features = ["releases", "shipping", "tripCosts", "downtime", "resumable"] as const;
  for (const seed of seeds(40)) {
    const { problem, start } = randomCase(seed, { jobs: 3, operations: 4, machines: 4, features });
    const routes = priced(problem, 2000 * HOUR, HOUR, new Random(seed));
    routes.adopt(start);
    const kernel = new Kernel(problem);
    for (const job of range(0, problem.jobCount)) {
      const cost = routes.route(job);
      const timing = routes.save(structuredClone(start));
      const operations = operationsOf(problem, job);
      if (timing.end[operations.at(-1)] > 2000 * HOUR) continue;
      const options = operations.map((operation) => timing.options[operation]);
      const delays = operations.map(
        (operation, step) =>
          timing.start[operation] -
          kernel.jobReady(options[step], options[step - 1] ?? -1, step && timing.end[operation - 1], 0),
      );
      expect(Math.min(...delays), `seed ${seed}`).toBeGreaterThanOrEqual(0);
      expect(realCost(routes, job, options, delays), `seed ${seed}`).toBeCloseTo(cost, 4);
    }
  }
});

test("closed time takes no slots, and work that pauses over it pays only for its own hours", () => {
  const plan = smallShop([{ dueHour: 0, latePenaltyPerHour: 1, steps: [[["A", 3, 0]]] }]);
  plan.factories[0].machines[0].downtime = [{ startHour: 2, endHour: 100 }];
  plan.jobs[0].operations[0].resumable = true;
  const { problem } = caseOf(plan);
  const routes = new Subproblems(problem, new Pools(problem, 110 * HOUR), HOUR, "down");
  routes.adopt(constructGreedily(problem));
  routes.multipliers.fill(2, 0, routes.slotCounts[0]);
  expect([routes.grid.common.slotCount, routes.route(0)]).toEqual([13, expect.closeTo(6 + 101)]);
});

test("a job with more different waits than the grid keeps tables for is routed all the same", () => {
  const plan = smallShop([{ dueHour: 0, latePenaltyPerHour: 1, steps: seeds(60).map(() => [["A", 1, 0]]) }]);
  plan.factories[0].machines[0].downtime = [{ startHour: 30, endHour: 50 }];
  for (const [step, operation] of plan.jobs[0].operations.entries()) operation.waitHours = step;
  const { problem } = caseOf(plan);
  const routes = new Subproblems(problem, new Pools(problem, 3000 * HOUR), HOUR, "down");
  const greedy = constructGreedily(problem);
  routes.adopt(greedy);
  expect(routes.route(0)).toBeCloseTo(greedy.cost);
});

test("a job keeps its pin, however dear the pin's slots are", () => {
  const plan = smallShop([{ steps: [[["A", 1, 0]], [["B", 1, 0]]] }]);
  plan.jobs[0].operations[1].pin = { machine: "B", startHour: 4 };
  const { problem } = caseOf(plan);
  const routes = new Subproblems(problem, new Pools(problem, 10 * HOUR), HOUR, "whole");
  routes.adopt(constructGreedily(problem));
  routes.multipliers.fill(1000, routes.stride, routes.stride + 10);
  expect([routes.route(0), routes.startSlots[1]]).toEqual([1000, 4]);
});

test("a job is routed at its options' present costs", () => {
  const options = [
    ["A", 1, 10],
    ["B", 1, 20],
  ];
  const { problem } = caseOf(smallShop([{ dueHour: 1, latePenaltyPerHour: 99, steps: [options] }]));
  const routes = new Subproblems(problem, new Pools(problem, 10 * HOUR), HOUR, "whole");
  routes.adopt(constructGreedily(problem));
  expect(routes.route(0)).toBe(10);
  problem.optionCost[0] = 30;
  expect(routes.route(0)).toBe(20);
});
