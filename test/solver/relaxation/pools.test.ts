import { describe, expect, test } from "vitest";
import { LowerBound } from "../../../src/solver/bounds/lower-bound.ts";
import { constructGreedily } from "../../../src/solver/construction/construct.ts";
import { Dispatcher } from "../../../src/solver/relaxation/dispatch.ts";
import { Pools } from "../../../src/solver/relaxation/pools.ts";
import { caseOf, DEFAULTS, smallShop } from "../cases.ts";

const HOUR = 3600;
const either = (hours: number, hoursOnB = hours): [string, number, number][] => [
  ["A", hours, 0],
  ["B", hoursOnB, 0],
];
const jobs = (count: number, options = either(2)) =>
  Array.from({ length: count }, () => ({ dueHour: 0, latePenaltyPerHour: 10, steps: [options] }));
const poolsOf = (plan) => new Pools(caseOf(plan).problem, 100 * HOUR).members;

test("machines are one pool only if they do the same work in the same hours", () => {
  expect(poolsOf(smallShop(jobs(3)))).toEqual([[0, 1], [2]]);
  expect(poolsOf(smallShop(jobs(3, either(2, 3))))).toEqual([[0], [1], [2]]);
  const down = smallShop(jobs(3));
  down.factories[0].machines[1].downtime = [{ startHour: 5, endHour: 6 }];
  expect(poolsOf(down)).toEqual([[0], [1], [2]]);
});

test("one pinned operation does not break up a pool, but much work of a machine's own does", () => {
  const own = (count: number) => smallShop([...jobs(10), ...jobs(count, [["A", 2, 0]])]);
  expect([poolsOf(own(1)), poolsOf(own(5))]).toEqual([
    [[0, 1], [2]],
    [[0], [1], [2]],
  ]);
});

test("a pool's bound counts each of its machines", () => {
  const { problem } = caseOf(smallShop(jobs(6)));
  const bound = new LowerBound(problem, DEFAULTS);
  for (const start = constructGreedily(problem); bound.raise(start); );
  // Two jobs end at each of the hours 2, 4 and 6.
  expect(bound.value).toBeGreaterThan(235);
  expect(bound.value).toBeLessThanOrEqual(240 + 1e-6);
});

describe("dispatching", () => {
  /** Each operation is planned on its first option, at these hours. */
  function dispatched(plan, hours: number[], weights = {}) {
    const { problem } = caseOf(plan);
    const start = Float64Array.from(hours, (hour) => hour * HOUR);
    const planned = { options: problem.firstOption.slice(0, -1), start, end: start };
    const all = { idle: 5, changeover: 5, lead: 10 * HOUR, ...weights };
    const result = new Dispatcher(problem, new Pools(problem, 100 * HOUR), planned, all).run();
    return hours.map(
      (_, index) => `${"ABS"[problem.optionMachine[result.options[index]]]}${result.start[index] / HOUR}`,
    );
  }

  test("spreads a pool's work over its machines", () => {
    expect(dispatched(smallShop(jobs(3)), [0, 0, 2])).toEqual(["A0", "B0", "A2"]);
  });

  test("does not let a machine idle for work that is running late", () => {
    const plan = smallShop([{ steps: [[["B", 3, 0]], [["A", 4, 0]]] }, { steps: [[["A", 4, 0]]] }]);
    plan.jobs[1].releaseHour = 0.5;
    expect(dispatched(plan, [0, 1, 5])).toEqual(["B0", "A4.5", "A0.5"]);
    expect(dispatched(plan, [0, 1, 5], { idle: 0 })).toEqual(["B0", "A3", "A7"]);
  });

  test("starts nothing earlier than its lead allows", () => {
    expect(dispatched(smallShop(jobs(1)), [7], { lead: 2 * HOUR })).toEqual(["A5"]);
  });

  test("keeps a family together where that saves a changeover", () => {
    const plan = smallShop(jobs(3, [["A", 1, 0]]));
    plan.factories[0].machines[0].changeovers = [
      { from: "steel", to: "brass", hours: 1 },
      { from: "brass", to: "steel", hours: 1 },
    ];
    for (const [job, family] of ["steel", "brass", "steel"].entries()) plan.jobs[job].operations[0].family = family;
    expect(dispatched(plan, [0, 1, 2])).toEqual(["A0", "A3", "A1"]);
    expect(dispatched(plan, [0, 1, 2], { changeover: 0 })).toEqual(["A0", "A2", "A4"]);
  });
});
