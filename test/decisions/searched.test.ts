import { describe, expect, it } from "vitest";
import { findAlternatives } from "../../src/decisions/counterfactual/find.ts";
import { searchHarder } from "../../src/decisions/counterfactual/harder.ts";
import { ownSideOf } from "../../src/decisions/counterfactual/questions.ts";
import { Study } from "../../src/decisions/counterfactual/study.ts";
import { describeDecisions } from "../../src/decisions/decisions.ts";
import { mergeFindings } from "../../src/decisions/findings.ts";
import { improvedPlacements } from "../../src/decisions/improvement.ts";
import { checkedSchedule } from "../../src/plan/referee/price.ts";
import { prepareScenario } from "../../src/plan/scenario/scenario.ts";
import { Bars } from "../../src/solver/forced/bars.ts";
import { Multipliers } from "../../src/solver/forced/multipliers.ts";
import { solveScenario } from "../../src/solver/solve.ts";
import { job, operation, row, smallPlan } from "../plan/small-plan.ts";
import { benchCase, DEFAULTS, seeds } from "../solver/cases.ts";
import { bruteForce } from "../support/brute-force.ts";
import { randomPlan } from "../support/random-plan.ts";
import { at, checkedDecisions, restricted } from "./cases.ts";

/** Tiny plans with every feature, each with an optimal schedule. */
function tinyCases(count: number) {
  return seeds(count).map((seed) => {
    const plan = randomPlan(seed, { jobs: 3, operations: 3, machines: 4 });
    const scenario = prepareScenario(plan);
    const isOutside = (name: string) =>
      plan.factories.some(
        ({ kind, machines }) => kind === "SUBCONTRACTOR" && machines.some((each) => each.name === name),
      );
    const schedule = checkedSchedule(scenario, bruteForce(plan).operations);
    /** Brute force's difference, with these operations of a job at a subcontractor, or else in-house. */
    const truth = (name: string, operations: string[], goesOut: boolean) => {
      const isForced = (job: string, operation: string) => job === name && operations.includes(operation);
      return (
        (bruteForce(restricted(plan, isForced, (machine) => isOutside(machine) === goesOut))?.total ?? Infinity) -
        schedule.cost.total
      );
    };
    return { seed, plan, scenario, schedule, truth };
  });
}

describe("on tiny plans", { tags: "slow" }, () => {
  it("brute force lies within each range, and each searched alternative is a valid schedule at its cost", () => {
    const seen = { all: 0, exact: 0, displacing: 0 };
    for (const { seed, scenario, schedule, truth } of tinyCases(40)) {
      const { decisions, findings } = checkedDecisions(scenario, schedule, { searches: true });
      expect(findings.improvement).toBeUndefined();
      for (const { job, operations, outcome, alternative, reason } of Object.values(decisions).flat()) {
        const difference = truth(job, operations, outcome === "IN_HOUSE");
        if (reason === "NO_ALTERNATIVE_FOUND") expect(difference, `seed ${seed}`).toBe(Infinity);
        if (!alternative) continue;
        expect(alternative.searched).toBe(true);
        expect(alternative.leastDifference, `seed ${seed}`).toBeLessThanOrEqual(difference + 1e-4);
        expect(alternative.costDifference.total, `seed ${seed}`).toBeGreaterThanOrEqual(difference - 1e-4);
        seen.all++;
        seen.exact += Number(alternative.costDifference.total < difference + 1e-4);
        seen.displacing += Number(alternative.displacedOperations.length > 0);
      }
    }
    expect(seen.exact / seen.all).toBeGreaterThan(0.98);
    expect(seen.displacing).toBeGreaterThan(10);
  });

  it("the multipliers alone never prove more than brute force finds, and often prove a saving", () => {
    let proven = 0;
    for (const { seed, scenario, schedule, truth } of tinyCases(40)) {
      const study = new Study(scenario, schedule.operations);
      const bars = new Bars(study.problem, study.cost);
      const multipliers = new Multipliers(bars.problem, DEFAULTS, study.schedule, 0.005);
      for (const { index, name } of study.timed.jobs) {
        for (const moving of study.sides.subjectsOf(index)) {
          bars.set(ownSideOf(study, moving));
          const least = study.leastDifference(multipliers.underBars(index).bound);
          const names = moving.map((each) => study.timed.operations[each].name);
          expect(least, `seed ${seed}`).toBeLessThanOrEqual(
            truth(name, names, !study.sides.isOutsourced(moving[0])) + 1e-4,
          );
          proven += Number(least > 1);
        }
      }
    }
    expect(proven).toBeGreaterThan(40);
  });
});

describe("on a plan too large to enumerate", { tags: "slow" }, async () => {
  const scenario = prepareScenario(benchCase("market-medium-2").plan);
  let solving: ReturnType<typeof solveScenario>;
  const solved = () => {
    solving ??= solveScenario(scenario, { maxGenerations: 30, threads: 1 });
    return solving;
  };
  const sentOut = ({ jobs }) => jobs.filter(({ outcome }) => outcome === "OUTSOURCED");
  const stated = (decisions) =>
    sentOut(decisions).reduce((sum, { alternative }) => sum + alternative.costDifference.total, 0);

  it("every outsourced job is searched, which more than halves the savings that are stated", async () => {
    const schedule = await solved();
    const { decisions } = checkedDecisions(scenario, schedule, { searches: true });
    const quick = checkedDecisions(scenario, schedule).decisions;
    expect(sentOut(decisions).length).toBeGreaterThan(5);
    expect(sentOut(decisions).filter(({ alternative }) => !alternative.searched)).toEqual([]);
    expect(stated(decisions)).toBeLessThan(stated(quick) / 2);
    for (const { alternative, explanation } of [...decisions.operations, ...quick.operations]) {
      if (alternative) expect(explanation.includes("at most")).toBe(!alternative.searched);
      if (alternative) expect(alternative.costDifference.total).toBeGreaterThan(-0.005);
    }
  });

  it("a harder search answers for one decision, and takes nothing away from the others", async () => {
    const schedule = await solved();
    const first = findAlternatives(scenario, schedule.operations);
    const before = describeDecisions(scenario.plan, schedule, first);
    const [dearest] = sentOut(before).sort(
      (one, other) => other.alternative.costDifference.total - one.alternative.costDifference.total,
    );
    const index = before.jobs.indexOf(dearest);
    const moving = [...schedule.operations.keys()].filter(
      (each) => schedule.operations[each].job === dearest.job && schedule.operations[each].outsourced,
    );
    const answer = searchHarder(scenario, schedule.operations, { moving, isWholeJob: true, known: [], seconds: 1 });
    const after = describeDecisions(scenario.plan, schedule, mergeFindings(first, answer.findings));
    const { costDifference, searched } = after.jobs[index].alternative;
    expect(costDifference.total).toBeLessThan(dearest.alternative.costDifference.total);
    expect(answer.schedule.cost.total - schedule.cost.total).toBeCloseTo(costDifference.total, 4);
    expect(answer.schedule.operations.filter(({ job, outsourced }) => job === dearest.job && outsourced)).toEqual([]);
    expect([searched, after.jobs.filter(({ alternative }) => alternative?.searched).length]).toEqual([true, 1]);
    expect(after.jobs.toSpliced(index, 1).map(({ reason }) => reason)).toEqual(
      before.jobs.toSpliced(index, 1).map(({ reason }) => reason),
    );
  });
});

describe("a cheaper schedule that the search comes upon", () => {
  const cut = (pressRate: number) => ({
    name: "Cut",
    options: [
      { machine: "Mill", hours: 4, costPerHour: 10 },
      { machine: "Press", hours: 4, costPerHour: pressRate },
    ],
  });
  const due = { dueHour: 4, latePenaltyPerHour: 100 };
  // Sending out B in place of A saves 4, but neither move gains anything alone.
  const jobs = [job("A", [cut(21)], due), job("B", [cut(20)], due), job("Large", [operation("Turn", { Lathe: 1000 })])];
  const scenario = prepareScenario({ ...smallPlan(jobs), carbonTaxPerTonne: 0 });
  const schedule = checkedSchedule(scenario, [
    at("A", "Cut", "Press", 0),
    at("B", "Cut", "Mill", 0),
    at("Large", "Turn", "Lathe", 0),
  ]);

  it("is kept as the improvement, and makes the decisions that it reverses too close to call", () => {
    const { decisions, findings } = checkedDecisions(scenario, schedule, { searches: true });
    expect(decisions.jobs.map(({ reason }) => reason)).toEqual([
      "TOO_CLOSE_TO_CALL",
      "TOO_CLOSE_TO_CALL",
      "NO_SUBCONTRACTOR",
    ]);
    expect(decisions.jobs[0].alternative.leastDifference).toBeCloseTo(-4, 4);
    expect(decisions.jobs[0].explanation).toMatch(/too close to call.* another costs less than this schedule\.$/);
    expect(findings.improvement.saving).toBe(4);
    const better = checkedSchedule(
      scenario,
      improvedPlacements(scenario.plan, schedule.operations, findings.improvement),
    );
    expect(better.cost.total).toBe(schedule.cost.total - 4);
  });

  it("has all the alternatives taken that a run had no time for, and those still say that they are cheaper", () => {
    const out = checkedSchedule(scenario, [
      at("A", "Cut", "Press", 0),
      at("B", "Cut", "Press", 4),
      at("Large", "Turn", "Lathe", 0),
    ]);
    const { decisions, findings } = checkedDecisions(scenario, out, { searches: true });
    expect(decisions.jobs[0].reason).toBe("ALTERNATIVE_IS_CHEAPER");
    expect(findings.improvement.saving).toBe(444);
  });
});

it("a re-plan that keeps dearer work in place for its move cost says so, and only while the moves outweigh the saving", () => {
  const plan = smallPlan([job("A", [operation("Cut", { Mill: 2, Press: 2 })])]);
  const operations = [row("A", "Cut", "Press", 0, 2)];
  const decide = (moveCost: number) => {
    const scenario = prepareScenario(plan, { startFrom: { operations }, moveCost });
    return checkedDecisions(scenario, checkedSchedule(scenario, operations), { searches: true }).decisions.jobs[0];
  };
  expect(decide(17)).toMatchObject({ reason: "AVOIDS_MOVES", alternative: { costDifference: { total: -16.8 } } });
  expect(decide(16).reason).toBe("ALTERNATIVE_IS_CHEAPER");
});
