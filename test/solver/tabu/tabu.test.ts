import { expect, test } from "vitest";
import { leastMakespan } from "../../../src/solver/bounds/makespan.ts";
import { constructGreedily } from "../../../src/solver/construction/construct.ts";
import { Decoder } from "../../../src/solver/kernel/decoder.ts";
import { optionsOf, range } from "../../../src/solver/kernel/problem.ts";
import { Random } from "../../../src/solver/random.ts";
import { isMakespanOnly, LongestPaths } from "../../../src/solver/tabu/longest-paths.ts";
import { TabuSearch } from "../../../src/solver/tabu/tabu-search.ts";
import { bruteForce } from "../../support/brute-force.ts";
import { randomPlan } from "../../support/random-plan.ts";
import { caseOf, jobShop, runIsland, seeds, smallShop, workspaceOf } from "../cases.ts";

/** The plan with no cost but 1 for each hour of makespan. */
function forMakespan(given) {
  const plan = { ...structuredClone(given), makespanCostPerHour: 1, carbonTaxPerTonne: 0 };
  for (const job of plan.jobs) {
    job.latePenaltyPerHour = 0;
    for (const option of job.operations.flatMap(({ options }) => options)) option.costPerHour = 0;
  }
  return plan;
}

const features = ["zeroHours", "releases", "shipping", "waits", "unlimited"] as const;
const randomMakespanCase = (seed: number, size) => caseOf(forMakespan(randomPlan(seed, { ...size, features })));

test("only a plan whose one cost is its makespan gets the tabu search", () => {
  const isTabu = (change) => {
    const plan = forMakespan(
      smallShop([
        {
          dueHour: 1,
          steps: [
            [
              ["A", 2, 0],
              ["S", 1, 0],
            ],
          ],
        },
      ]),
    );
    change(plan, plan.jobs[0]);
    return isMakespanOnly(caseOf(plan).problem);
  };
  expect(isTabu(() => {})).toBe(true);
  const changes = [
    (plan) => (plan.makespanCostPerHour = 0),
    (plan) => (plan.routes[0].cost = 1),
    (plan) => (plan.factories[0].machines[0].downtime = [{ startHour: 1, endHour: 2 }]),
    (_, job) => (job.latePenaltyPerHour = 1),
    (_, job) => (job.operations[0].options[0].costPerHour = 1),
    (_, job) => (job.operations[0].pin = { machine: "A", startHour: 1 }),
  ];
  expect(changes.filter(isTabu)).toEqual([]);
});

test("after any moves, the heads and tails are those of a fresh graph, and the makespan is the decoder's", () => {
  for (const seed of seeds(30)) {
    const { problem } = randomMakespanCase(seed, { jobs: 5, operations: 4, machines: 4 });
    const [random, graph, fresh] = [new Random(seed), new LongestPaths(problem), new LongestPaths(problem)];
    const solution = constructGreedily(problem);
    graph.load(solution);
    for (let move = 0; move < 60; move++) {
      const operation = random.below(problem.operationCount);
      const options = optionsOf(problem, operation);
      const option = options[random.below(options.length)];
      const lane = problem.optionLane[option];
      const others = range(0, problem.operationCount).filter(
        (other) => other !== operation && problem.optionLane[graph.options[other]] === lane,
      );
      graph.move(operation, option, others[random.below(others.length + 1)] ?? graph.arcs.head(lane));
      graph.save(solution);
      fresh.load(solution);
      expect([graph.end, graph.tail], `seed ${seed}`).toEqual([fresh.end, fresh.tail]);
      expect(graph.makespan / 3600).toBeCloseTo(new Decoder(problem).costOf(solution));
    }
  }
});

test("from a greedy schedule it finds the optimum of tiny plans, and the bound never passes that", () => {
  const found = seeds(40).filter((seed) => {
    const { plan, problem, check } = randomMakespanCase(seed, { jobs: 3, operations: 2, machines: 3 });
    const solution = constructGreedily(problem);
    new TabuSearch(workspaceOf(problem, seed)).improve(solution, 3000);
    const optimum = bruteForce(plan).total;
    expect(leastMakespan(problem) / 3600, `seed ${seed}`).toBeLessThanOrEqual(optimum + 1e-6);
    return check(solution) < optimum + 1e-6;
  });
  // A job that would gain only by changing factory as a whole is left to the mutations.
  expect(found.length).toBeGreaterThanOrEqual(36);
});

test("in a job shop it finds what annealing misses with the same work", { tags: ["slow"] }, () => {
  const { problem } = caseOf(forMakespan(jobShop(20, 1)));
  const costWith = (tabu: boolean) =>
    runIsland(problem, { maxGenerations: 4, parameters: { mechanisms: { tabu } } }).at(-1).cost;
  expect(costWith(true)).toBeLessThan(costWith(false));
});

test("the bound sees that a machine's late arrivals must also leave late", () => {
  const plan = smallShop([
    { steps: [[["A", 1, 0]]] },
    ...seeds(2).map(() => ({ steps: [[["A", 3, 0]]], releaseHour: 5 })),
  ]);
  for (const job of plan.jobs.slice(1)) job.operations[0].waitHours = 4;
  expect(leastMakespan(caseOf(forMakespan(plan)).problem) / 3600).toBe(5 + 6 + 4);
});
