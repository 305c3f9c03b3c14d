import { expect, test } from "vitest";
import { LowerBound } from "../../../src/solver/bounds/lower-bound.ts";
import { constructGreedily } from "../../../src/solver/construction/construct.ts";
import type { Problem } from "../../../src/solver/kernel/problem.ts";
import { copyTiming } from "../../../src/solver/kernel/timing.ts";
import { Negotiation } from "../../../src/solver/relaxation/negotiation.ts";
import { Pools } from "../../../src/solver/relaxation/pools.ts";
import { RelaxedSchedule } from "../../../src/solver/relaxation/relaxed-schedule.ts";
import { caseOf, DEFAULTS, smallShop, workspaceOf } from "../cases.ts";

/** The hours of each operation, after negotiating from a child in which all of them start at once. */
function negotiate(problem: Problem) {
  const greedy = constructGreedily(problem);
  const bound = new LowerBound(problem, DEFAULTS);
  bound.raise(greedy);
  const child = copyTiming(greedy);
  child.start.fill(0);
  const negotiation = new Negotiation(workspaceOf(problem), bound.lagrangian.subproblems, greedy);
  negotiation.negotiate(child, 300, 0.2);
  const hoursOf = ({ start, end }) => Array.from(start, (_, index) => [start[index] / 3600, end[index] / 3600]);
  return { planned: hoursOf(negotiation.subproblems.save(copyTiming(child))), dispatched: hoursOf(child) };
}

const dueAtOnce = (latePenaltyPerHour: number) => ({ dueHour: 0, latePenaltyPerHour, steps: [[["A", 2, 50]]] });

test("jobs that all want the same hours end up one after another, the dearest to delay first", () => {
  expect(negotiate(caseOf(smallShop([10, 40, 20].map(dueAtOnce))).problem).dispatched).toEqual([
    [4, 6],
    [0, 2],
    [2, 4],
  ]);
});

test("each operation is allowed its machine's mean changeover", () => {
  const plan = smallShop([10, 40].map(dueAtOnce));
  plan.factories[0].machines[0].changeovers = [{ from: "any", to: "any", hours: 1 }];
  for (const job of plan.jobs) job.operations[0].family = "any";
  expect(negotiate(caseOf(plan).problem).planned[1]).toEqual([0, 3]);
});

test("a job avoids the hours that the lower bound has found dear, even with nobody in its way", () => {
  const { problem } = caseOf(smallShop([dueAtOnce(1)]));
  const opening = new RelaxedSchedule(problem, new Pools(problem, 36_000), 3600, "down");
  opening.multipliers.fill(1000, 0, 2);
  const child = constructGreedily(problem);
  const workspace = workspaceOf(problem, 1, { negotiation: { contentShare: 1 } });
  new Negotiation(workspace, opening, child).negotiate(child, 1, 0.2);
  expect(child.start[0] / 3600).toBe(2);
});

test("a negotiation that is short of time ends in fewer rounds, and still settles the order", () => {
  const { problem } = caseOf(smallShop([10, 40, 20].map(dueAtOnce)));
  const opening = new RelaxedSchedule(problem, new Pools(problem, 36_000), 3600, "down");
  const child = constructGreedily(problem);
  child.start.fill(0);
  const negotiation = new Negotiation(workspaceOf(problem), opening, child);
  negotiation.negotiate(child, 100_000, 0.2, () => negotiation.roundCount / 300);
  expect(negotiation.roundCount).toBeLessThanOrEqual(300);
  expect(Array.from(child.start, (second) => second / 3600)).toEqual([4, 0, 2]);
});
