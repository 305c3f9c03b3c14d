import { describe, expect, test } from "vitest";
import type { Plan } from "../../../src/plan/document/plan.ts";
import { proveOptimal } from "../../../src/solver/bounds/enumeration.ts";
import { LowerBound } from "../../../src/solver/bounds/lower-bound.ts";
import { leastMakespan } from "../../../src/solver/bounds/makespan.ts";
import { constructGreedily } from "../../../src/solver/construction/construct.ts";
import type { Problem } from "../../../src/solver/kernel/problem.ts";
import { bruteForce } from "../../support/brute-force.ts";
import { ALL_FEATURES, IN_OWN_TERMS, randomPlan } from "../../support/random-plan.ts";
import { caseOf, DEFAULTS, randomCase, seeds, smallShop } from "../cases.ts";

const TINY = { jobs: 3, operations: 2, machines: 2 };

function boundOf({ problem }: { problem: Problem }, start = constructGreedily(problem)) {
  const bound = new LowerBound(problem, DEFAULTS);
  for (let step = 0; step < 120 && bound.raise(start); step++);
  return { bound: bound.value, lagrangian: bound.lagrangian };
}

describe.each([
  ["the paper's kind", []],
  ["fractional hours", ["fractionalHours", "zeroHours", "releases", "shipping", "tripCosts"]],
  ["every feature", ALL_FEATURES],
  ["a factory's own terms", IN_OWN_TERMS],
  ["outside services and waits", ["unlimited", "waits", "makespan", "fractionalHours"]],
] as const)("against brute force: %s", (_, features) => {
  const cases = seeds(50).map((seed) => {
    const made = randomCase(seed, { ...TINY, features });
    return { ...made, seed, optimum: bruteForce(made.plan)?.total ?? Number.NaN };
  });

  test("the bound is never above the optimum, and mostly near it", () => {
    const shares = cases.map((made) => {
      const { bound } = boundOf(made, made.start);
      expect(bound, `seed ${made.seed}`).toBeLessThanOrEqual(made.optimum + 1e-4);
      return made.optimum === 0 ? 1 : bound / made.optimum;
    });
    expect(shares.sort()[shares.length / 2]).toBeGreaterThan(0.9);
  });

  test("enumeration finds the optimum", () => {
    for (const { problem, start, check, optimum, seed } of cases) {
      const best = structuredClone(start);
      expect(proveOptimal(problem, DEFAULTS.enumeration, best)).toBe(true);
      expect(check(best), `seed ${seed}`).toBeCloseTo(optimum, 3);
    }
  });
});

test("the bound holds where a long horizon makes the slots coarser than the operations", () => {
  for (const seed of seeds(25)) {
    const plan: Plan = randomPlan(seed, { ...TINY, features: ["fractionalHours", "releases", "shipping"] });
    const far = 20_000 + 5000 * seed;
    for (const job of plan.jobs) Object.assign(job, { releaseHour: far, dueHour: far + 1.3, latePenaltyPerHour: 100 });
    const { bound, lagrangian } = boundOf(caseOf(plan));
    expect(lagrangian.proof.grid.slotSeconds, `seed ${seed}`).toBeGreaterThan(3600);
    expect(lagrangian.bound, `seed ${seed}`).toBeGreaterThan(0);
    expect(bound, `seed ${seed}`).toBeLessThanOrEqual(bruteForce(plan).total + 1e-4);
  }
});

test("one job far in the future leaves the grid fine, and the bound valid", () => {
  const job = { dueHour: 0, latePenaltyPerHour: 1, steps: [[["A", 1, 0] as [string, number, number]]] };
  const plan = smallShop(Array(21).fill(job));
  Object.assign(plan.jobs[0], { releaseHour: 50_000, dueHour: 50_001 });
  const { lagrangian, bound } = boundOf(caseOf(plan));
  expect(lagrangian?.subproblems.grid.slotSeconds).toBe(3600);
  // The other twenty end at hours 1 to 20.
  expect(bound).toBeGreaterThan(180);
  expect(bound).toBeLessThanOrEqual(210 + 1e-9);
});

test("multipliers find the waiting that ignoring the other jobs would miss", () => {
  const job = { dueHour: 2, latePenaltyPerHour: 10, steps: [[["A", 2, 0] as [string, number, number]]] };
  // The second job is 2 hours late and the third 4.
  const { bound } = boundOf(caseOf(smallShop([job, job, job])));
  expect(bound).toBeGreaterThan(55);
  expect(bound).toBeLessThanOrEqual(60 + 1e-9);
});

test("a job that is never late still pays for its trips in the bound", () => {
  const plan = smallShop([{ steps: [[["A", 1, 10]], [["S", 1, 10]]] }]);
  Object.assign(plan.routes?.[0] ?? {}, { cost: 100 });
  expect(boundOf(caseOf(plan)).bound).toBeCloseTo(120);
});

test("the makespan's bound shares work between machines and rounds up to whole hours", () => {
  const either = { steps: [[["A", 3, 0] as [string, number, number], ["B", 3, 0] as [string, number, number]]] };
  const plan = smallShop([either, either, either, { steps: [[["A", 2, 0]]] }]);
  expect(leastMakespan(caseOf(plan).problem)).toBe(6 * 3600);
});

test("options on lanes of their own do not compete in any bound", () => {
  const job = { dueHour: 0, latePenaltyPerHour: 10, steps: [[["A", 2, 0] as [string, number, number]]] };
  const { problem: queued } = caseOf({ ...smallShop([job, job, job]), makespanCostPerHour: 1 });
  const optionLane = queued.optionLane.map((_, option) => queued.laneCount + option);
  const problem = { ...queued, optionLane, laneCount: queued.laneCount + 3 };
  // A poor schedule to aim at, so that the multipliers are free to rise. All three jobs can end at hour 2.
  expect(boundOf({ problem }, constructGreedily(queued)).bound).toBeCloseTo(3 * 20 + 2);
});

test("no bound is used on a plan with a feature that it does not declare", () => {
  const job = { dueHour: 2, latePenaltyPerHour: 10, steps: [[["A", 2, 1] as [string, number, number]]] };
  const { problem } = caseOf({ ...smallShop([job, job]), makespanCostPerHour: 1 });
  const boundWith = (features) => {
    const bound = new LowerBound({ ...problem, features }, DEFAULTS);
    bound.raise(constructGreedily(problem));
    bound.prove(constructGreedily(problem));
    return bound.value;
  };
  expect([boundWith(["machine.shifts"]), boundWith(["machine.unheardOf"])]).toEqual([expect.closeTo(28), 0]);
});

describe("enumeration claims no proof", () => {
  test("for a plan that is too large to try", () => {
    const { problem, start } = randomCase(1, { jobs: 20, features: [] });
    expect(proveOptimal(problem, DEFAULTS.enumeration, start)).toBe(false);
  });

  test("for a plan that it tried but could not finish", () => {
    const job = { dueHour: 0, latePenaltyPerHour: 1, steps: [[["A", 1, 0] as [string, number, number]]] };
    const alike = (count: number) => caseOf(smallShop(Array(count).fill(job))).problem;
    // Every order of like jobs costs the same, so the bounds prune little: 14 of them have 87 billion orders.
    const [few, many] = [alike(5), alike(DEFAULTS.enumeration.mostFreeOperations)];
    expect(proveOptimal(few, DEFAULTS.enumeration, constructGreedily(few))).toBe(true);
    const bound = new LowerBound(many, DEFAULTS);
    const found = bound.prove(constructGreedily(many));
    expect(bound.value).toBeLessThan(found.cost - 1);
  });
});
