import { describe, expect, test } from "vitest";
import { LowerBound } from "../../../src/solver/bounds/lower-bound.ts";
import { constructGreedily } from "../../../src/solver/construction/construct.ts";
import { Educator } from "../../../src/solver/hga/educator.ts";
import { Exchange, exchangeBytes } from "../../../src/solver/hga/exchange.ts";
import { searchBriefly } from "../../../src/solver/hga/hga.ts";
import { Population } from "../../../src/solver/hga/population.ts";
import { crossByJob, crossByTime, ruinAndRecreate, slideJob } from "../../../src/solver/hga/variation.ts";
import { operationsOf, range } from "../../../src/solver/kernel/problem.ts";
import { copyTiming } from "../../../src/solver/kernel/timing.ts";
import { Random } from "../../../src/solver/random.ts";
import { Negotiation } from "../../../src/solver/relaxation/negotiation.ts";
import { Pools } from "../../../src/solver/relaxation/pools.ts";
import { Subproblems } from "../../../src/solver/relaxation/subproblems.ts";
import { bruteForce } from "../../support/brute-force.ts";
import { toyPlan } from "../../support/example-plans.ts";
import {
  benchCase,
  caseOf,
  DEFAULTS,
  never,
  randomCase,
  seeds,
  smallShop,
  WITHOUT_START_PINS,
  workspaceOf,
} from "../cases.ts";

test("every constructed, crossed, perturbed or negotiated individual is feasible and truly priced", () => {
  for (const seed of seeds(30)) {
    const { problem, check } = randomCase(seed, {
      jobs: 7,
      operations: 4,
      machines: 4,
      features: WITHOUT_START_PINS,
    });
    const workspace = workspaceOf(problem, seed);
    const [one, other] = [0, 1].map(() => constructGreedily(problem, workspace.random));
    const bound = new LowerBound(problem, DEFAULTS);
    for (let step = 0; step < 5; step++) bound.raise(one);
    const negotiated = copyTiming(one);
    new Negotiation(workspace, bound.lagrangian.subproblems, one).negotiate(negotiated, 10, 0.2);
    const educator = new Educator(workspace);
    check(one);
    for (const rough of [
      crossByJob(workspace, one, other),
      crossByTime(workspace, one, other),
      ruinAndRecreate(workspace, one, 10),
      slideJob(workspace, one, 6000),
      negotiated,
    ]) {
      const child = educator.educate(rough, { moves: 0, heat: 0 });
      expect(child.cost).toBeCloseTo(check(child), 3);
    }
  }
});

describe("a child", () => {
  const { problem } = benchCase("market-medium-1");
  const [one, other] = seeds(2).map((seed) => constructGreedily(problem, new Random(seed)));
  const isLike = (child, parent, operation: number) =>
    child.options[operation] === parent.options[operation] && child.start[operation] === parent.start[operation];
  const jobsUnlike = (child, parent) =>
    range(0, problem.jobCount).filter((job) => operationsOf(problem, job).some((each) => !isLike(child, parent, each)));

  test("crossed by job has each job whole from one parent, and some from either", () => {
    const child = crossByJob(workspaceOf(problem), one, other);
    const [fromOther, fromOne] = [jobsUnlike(child, one), jobsUnlike(child, other)];
    expect(Math.min(fromOne.length, fromOther.length)).toBeGreaterThan(1);
    expect(fromOne.filter((job) => fromOther.includes(job))).toEqual([]);
  });

  test("crossed by time has one parent's work up to a moment, and the other's machines after it", () => {
    const child = crossByTime(workspaceOf(problem), one, other);
    const operations = range(0, problem.operationCount);
    const cut = Math.min(...operations.filter((each) => !isLike(child, one, each)).map((each) => one.start[each]));
    const later = operations.filter((each) => one.start[each] >= cut);
    expect(Math.min(later.length, operations.length - later.length)).toBeGreaterThan(5);
    expect(later.map((each) => child.options[each])).toEqual(later.map((each) => other.options[each]));
  });

  test.each([
    ["ruin and recreate", ruinAndRecreate, 3],
    ["a slide", slideJob, 1],
  ])("mutated by %s differs in a few whole jobs", (_, mutate, most) => {
    const counts = seeds(20).map((seed) => jobsUnlike(mutate(workspaceOf(problem, seed), one, 1000), one).length);
    expect(Math.max(...counts)).toBe(most);
  });
});

test("education closes the gaps that a child's order leaves", () => {
  const plan = smallShop([{ steps: [[["A", 1, 0]]] }, { dueHour: 2, latePenaltyPerHour: 1, steps: [[["A", 2, 0]]] }]);
  plan.jobs[0].releaseHour = 5;
  const start = Float64Array.of(5 * 3600, 6 * 3600);
  const child = { options: Int32Array.of(0, 1), start, end: start };
  expect(new Educator(workspaceOf(caseOf(plan).problem)).educate(child, { moves: 0, heat: 0 }).cost).toBe(0);
});

test("education seldom tries a machine whose multipliers are high", () => {
  const either: [string, number, number][] = [
    ["A", 1, 5],
    ["B", 1, 5.1],
  ];
  const { problem } = caseOf(smallShop([{ steps: [either] }]));
  const guide = new Subproblems(problem, new Pools(problem, 36_000), 3600, "down");
  guide.multipliers.fill(100, 0, guide.stride);
  const educator = Object.assign(new Educator(workspaceOf(problem)), { moneyScale: 1 });
  educator.educate(constructGreedily(problem), { moves: 1, heat: 1 }, guide);
  expect(new Set(seeds(50).map(() => educator.annealer.picker.pick(0)))).toEqual(new Set([1]));
});

test("without enumeration, the search itself matches brute force on tiny plans with every feature", () => {
  for (const seed of seeds(30)) {
    const { plan, problem, check } = randomCase(seed, { jobs: 3, operations: 2, machines: 3 });
    const { best: found } = searchBriefly(workspaceOf(problem, seed), []);
    expect(check(found), `seed ${seed}`).toBeCloseTo(bruteForce(plan)?.total ?? Number.NaN, 3);
  }
});

test("without enumeration, the search moves a whole job past the wall of transport", () => {
  const { problem, check } = caseOf(toyPlan());
  for (const seed of seeds(5)) expect(check(searchBriefly(workspaceOf(problem, seed), []).best)).toBe(278_195);
});

test("a near copy of the best gives way to a distant individual at first, and not at the end", () => {
  const at = (hour: number, cost: number) => {
    const start = Float64Array.of(hour);
    return { order: Int32Array.of(0), options: Int32Array.of(0), start, end: start, cost };
  };
  const survivors = (progress: number) => {
    const population = new Population(2, 1, DEFAULTS.population);
    population.progress = progress;
    for (const individual of [at(0, 10), at(8, 30), at(0.1, 11)]) population.add(individual);
    return population
      .parents(new Random(1))
      .map(({ cost }) => cost)
      .sort();
  };
  expect(survivors(0)).toEqual([10, 30]);
  expect(survivors(1)).toEqual([10, 11]);
});

test("migrants reach the next island in order, and a full mailbox keeps what it has", () => {
  const { problem } = randomCase(1, { jobs: 8, features: [] });
  const buffer = new SharedArrayBuffer(exchangeBytes(3, problem.operationCount));
  const [first, second, third] = [0, 1, 2].map((island) => new Exchange(problem, buffer, island, 3));
  const sent = seeds(3).map((seed) => constructGreedily(problem, new Random(seed)));
  sent[1].holds[2] = 2 ** 33;
  for (const solution of sent) first.send(solution, never);
  expect(third.receive(never)).toBeUndefined();
  const kept = sent.slice(0, 2).map(({ order, options, holds }) => ({ order, options, holds, cost: Infinity }));
  expect(seeds(3).map(() => second.receive(never))).toEqual([...kept, undefined]);
});
