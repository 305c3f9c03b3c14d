import { describe, expect, it } from "vitest";
import { capacityValuesOf } from "../../src/decisions/advice/capacity.ts";
import { describeWorth } from "../../src/decisions/advice/sentences.ts";
import { subcontractorWorthsOf } from "../../src/decisions/advice/worth.ts";
import { Study } from "../../src/decisions/counterfactual/study.ts";
import { advise } from "../../src/decisions/explain.ts";
import { checkedSchedule, priceSchedule } from "../../src/plan/referee/price.ts";
import { prepareScenario } from "../../src/plan/scenario/scenario.ts";
import { DAY_SHIFT, job, operation, row, smallPlan } from "../plan/small-plan.ts";
import { seeds } from "../solver/cases.ts";
import { bruteForce } from "../support/brute-force.ts";
import { toyPlan } from "../support/example-plans.ts";
import { randomPlan } from "../support/random-plan.ts";
import { restricted, TOY_OPTIMUM, tightSchedule } from "./cases.ts";

describe("the value of capacity", () => {
  const studyOf = (plan) => {
    const scenario = prepareScenario(plan);
    return new Study(scenario, tightSchedule(scenario));
  };
  // The mill has 16 hours of work due on its third day, which has 8. An hour there can replace one that costs 30 more.
  const order = (name: string) => {
    const options = [
      { machine: "Mill", hours: 1, costPerHour: 10 },
      { machine: "Press", hours: 1, costPerHour: 40 },
    ];
    return job(name, [{ name: "Cut", options }], { releaseHour: 48, dueHour: 66, latePenaltyPerHour: 500 });
  };
  const jobs = [...seeds(16).map((number) => order(`J${number}`)), job("Idle", [operation("Turn", { Lathe: 30 })])];
  const plan = { ...smallPlan(jobs, { shifts: DAY_SHIFT, workCentre: "Mills" }), carbonTaxPerTonne: 0 };

  it("names the bottleneck, its work centre and its day by the plan's clock, at what an hour saves", () => {
    const { machines, workCentres } = capacityValuesOf(studyOf(plan));
    expect(machines[0].name).toBe("Mill");
    expect(machines.map(({ name }) => name)).not.toContain("Lathe");
    // Hour 0 is 08:00, so the third day begins at hour 40.
    expect(machines[0].days[0].startHour).toBe(40);
    expect(Math.abs(machines[0].days[0].valuePerHour - 30)).toBeLessThan(3);
    expect(workCentres).toEqual([{ ...machines[0], name: "Mills" }]);
  });

  it("names nothing in a shop that has room", () => {
    expect(capacityValuesOf(studyOf({ ...plan, jobs: jobs.slice(12) }))).toEqual({ machines: [], workCentres: [] });
  });
});

describe("a subcontractor's worth", () => {
  it("is brute force's difference on tiny plans, with the work that only it can do left there", {
    tags: "slow",
  }, () => {
    const seen = { worth: 0, sole: 0 };
    for (const seed of seeds(40)) {
      const plan = randomPlan(seed, { jobs: 3, operations: 3, machines: 4 });
      const { operations, total } = bruteForce(plan);
      const scenario = prepareScenario(plan);
      const study = new Study(scenario, checkedSchedule(scenario, operations).operations);
      for (const { name, without, operationCount, soleSourceCount } of subcontractorWorthsOf(study, [0, 1])) {
        const own = plan.factories.find((factory) => factory.name === name).machines.map((machine) => machine.name);
        const truth = bruteForce(
          restricted(
            plan,
            () => true,
            (machine) => !own.includes(machine),
          ),
        );
        expect(operationCount).toBe(operations.filter(({ machine }) => own.includes(machine)).length);
        if (!without) expect(!truth || soleSourceCount === operationCount, `seed ${seed}`).toBe(true);
        else expect(without.costDifference.total, `seed ${seed}`).toBeCloseTo(truth.total - total, 4);
        if (without) expect(without.leastDifference ?? 0).toBeLessThanOrEqual(truth.total - total + 1e-4);
        seen.worth += Number(without?.costDifference.total > 0);
        seen.sole += Number(soleSourceCount > 0);
      }
    }
    expect(Math.min(seen.worth, seen.sole)).toBeGreaterThan(5);
  });

  it("has the cost and the carbon of doing without it, and nothing for one that is not used", async () => {
    const scenario = prepareScenario(toyPlan());
    const { subcontractors } = await advise(scenario, checkedSchedule(scenario, TOY_OPTIMUM));
    expect(subcontractors.map((worth) => describeWorth(worth, true))).toEqual([
      '"Subcontractor 1" has no work ahead in this schedule, so doing without it costs nothing.',
      'Doing without "Subcontractor 2" and moving its 3 operations costs 18,860 more (late penalties +125,000, ' +
        "machine cost +21,000, carbon tax -127,140), which is proven to be the least. It emits 1,956 kg CO2e less.",
    ]);
  });
});

it("a schedule that breaks a rule gets no advice", async () => {
  const plan = smallPlan([job("A", [operation("Cut", { Mill: 2, Press: 2 })])]);
  const { schedule } = priceSchedule(plan, [row("A", "Cut", "Press", 0, 1)]);
  expect(await advise(prepareScenario(plan), schedule)).toEqual({ machines: [], workCentres: [], subcontractors: [] });
});
