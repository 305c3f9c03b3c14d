import fc from "fast-check";
import { expect } from "vitest";
import { type FindOptions, findAlternatives } from "../../src/decisions/counterfactual/find.ts";
import { describeDecisions } from "../../src/decisions/decisions.ts";
import { furtherOf, movesOf } from "../../src/decisions/findings.ts";
import { subtractCost } from "../../src/plan/document/cost.ts";
import type { Plan } from "../../src/plan/document/plan.ts";
import type { Placement, Schedule } from "../../src/plan/document/schedule.ts";
import { checkedSchedule, type PlacementInput } from "../../src/plan/referee/price.ts";
import { reportSchedule } from "../../src/plan/report/report.ts";
import { prepareScenario, type Scenario, type WhatIfs } from "../../src/plan/scenario/scenario.ts";
import { timePlan } from "../../src/plan/time/timed-plan.ts";
import { constructFrom, constructGreedily } from "../../src/solver/construction/construct.ts";
import { compile } from "../../src/solver/kernel/compile.ts";
import { firstMisplaced, placementsOf, readTiming } from "../../src/solver/kernel/timing.ts";
import { type RandomPlanOptions, randomPlanWithSchedule } from "../support/random-plan.ts";

/** The toy's optimum at 65,000 a tonne. */
export const TOY_OPTIMUM = Object.entries({ J1: ["M2", 0, 8, 13], J2: ["M1", 0, 9, 17], J3: ["M4", 0, 3, 9] }).flatMap(
  ([job, [machine, ...starts]]) =>
    starts.map((startHour, step) => ({ job, operation: `O${step + 1}`, machine, startHour }) as PlacementInput),
);

/**
 * A scenario with a valid schedule, in which every feature occurs: some are re-plans, some leave a machine out, some
 * schedules are tight and some wait for no reason.
 */
export function randomCases(options: RandomPlanOptions) {
  const settings = { seed: fc.nat(), replans: fc.boolean(), excludes: fc.boolean(), tight: fc.boolean() };
  return fc.record(settings).map(({ seed, replans, excludes, tight }) => {
    const { plan, operations } = randomPlanWithSchedule(seed, options);
    const machines = plan.factories.flatMap((factory) => factory.machines.map(({ name }) => name));
    const unused = machines.filter((name) => operations.every(({ machine }) => machine !== name));
    const scenario = prepareScenario(plan, {
      excludedMachines: excludes ? unused : [],
      startFrom: replans ? { operations, plan, nowHour: operations[seed % operations.length].startHour } : undefined,
    });
    const schedule = checkedSchedule(
      scenario,
      (tight && tightSchedule(scenario, seed % 2 ? operations : undefined)) || operations,
    );
    return { seed, plan, scenario, schedule };
  });
}

/** Greedy, or `from` with its waits closed. Undefined if that misses a pin. */
export function tightSchedule(scenario: Scenario, from?: Parameters<typeof readTiming>[2]) {
  const timed = timePlan(scenario.plan);
  const problem = compile(timed);
  const timing = from ? constructFrom(problem, readTiming(timed, problem, from)) : constructGreedily(problem);
  return firstMisplaced(problem, timing) < 0 ? placementsOf(timed, problem, timing) : undefined;
}

/** The decisions on a schedule that is given by hand, worked out on this thread. */
export function decide(plan: Plan, placements: PlacementInput[], whatIfs: WhatIfs = {}) {
  const scenario = prepareScenario(plan, whatIfs);
  const schedule = checkedSchedule(scenario, placements);
  return describeDecisions(scenario.plan, schedule, findAlternatives(scenario, schedule.operations));
}

export function at(job: string, operation: string, machine: string, startHour: number) {
  return { job, operation, machine, startHour };
}

const keyOf = (moves: Placement[]) =>
  JSON.stringify(moves.map((move) => [move.job, move.operation, move.machine, move.startHour, move.endHour]).sort());

/** The decisions, once the referee has checked each alternative as a whole schedule and every figure of it. */
export function checkedDecisions(scenario: Scenario, schedule: Schedule, options: FindOptions = {}) {
  const whole = new Map<string, Schedule[]>();
  const findings = findAlternatives(scenario, schedule.operations, {
    ...options,
    witness(row, operations) {
      const key = keyOf([...movesOf(row), ...(furtherOf(row).displaced ?? [])].map(([index]) => operations[index]));
      whole.set(key, [...(whole.get(key) ?? []), checkedSchedule(scenario, operations)]);
    },
  });
  const decisions = describeDecisions(scenario.plan, schedule, JSON.parse(JSON.stringify(findings)));
  const alternatives = Object.values(decisions).flatMap((list) => list.filter(({ alternative }) => alternative));
  for (const { job, alternative } of new Map(
    alternatives.map((each) => [JSON.stringify(each.alternative), each]),
  ).values()) {
    const { costDifference, operations, displacedOperations, shiftedOperationCount } = alternative;
    const key = keyOf([...operations, ...displacedOperations]);
    const shiftedIn = (other: Schedule) =>
      other.operations.filter(
        ({ machine, startHour }, index) =>
          machine === schedule.operations[index].machine && startHour !== schedule.operations[index].startHour,
      ).length;
    // Several may have the same changes of machine, and differ in the order of the rest.
    const other = whole
      .get(key)
      .find(
        (each) =>
          Math.abs(each.cost.total - schedule.cost.total - costDifference.total) < 5e-5 &&
          shiftedIn(each) === shiftedOperationCount,
      );
    expect(other, "a valid schedule at the stated cost").toBeDefined();
    for (const [part, amount] of Object.entries(subtractCost(other.cost, schedule.cost))) {
      expect(costDifference[part], part).toBeCloseTo(amount, 4);
    }
    expect(alternative.carbonKgDifference).toBeCloseTo(other.carbonKg - schedule.carbonKg, 4);
    const report = reportSchedule(scenario.plan, other).jobs.find(({ name }) => name === job);
    expect(alternative.completionHour).toBeCloseTo(report.completionHour, 6);
    const moved = other.operations.filter(({ machine }, index) => machine !== schedule.operations[index].machine);
    expect(keyOf(moved)).toBe(key);
    for (const { operation } of operations) {
      const index = other.operations.findIndex((each) => each.job === job && each.operation === operation);
      expect(other.operations[index].outsourced).toBe(!schedule.operations[index].outsourced);
    }
  }
  return { decisions, findings };
}

/** The plan in which the operations that `isForced` picks have only their options that `isKept` picks. */
export function restricted(
  plan: Plan,
  isForced: (job: string, operation: string) => boolean,
  isKept: (machine: string) => boolean,
): Plan {
  const jobs = plan.jobs.map((job) => ({
    ...job,
    operations: job.operations.map((operation) => {
      const options = operation.options.filter(({ machine }) => isKept(machine));
      const isFree = !operation.pin && !operation.actual && options.length > 0;
      return isFree && isForced(job.name, operation.name) ? { ...operation, options } : operation;
    }),
  }));
  return { ...plan, jobs };
}
