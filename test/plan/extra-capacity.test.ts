import { describe, expect, test } from "vitest";
import { solve } from "../../src/index.ts";
import { prepareScenario } from "../../src/plan/scenario/scenario.ts";
import { timePlan } from "../../src/plan/time/timed-plan.ts";
import { seeds, solveHere } from "../solver/cases.ts";
import { bruteForce, shiftsAsDowntime } from "../support/brute-force.ts";
import { randomPlan } from "../support/random-plan.ts";
import { DAY_SHIFT, faultsOf, job, operation, places, smallPlan } from "./small-plan.ts";

const due = { dueHour: 8, latePenaltyPerHour: 10 };
const plan = smallPlan(
  ["A", "B"].map((name) => job(name, [operation("Cut", { Mill: 6 })], due)),
  { shifts: DAY_SHIFT, workCentre: "Mills", initialFamily: "steel" },
);
const lateness = async (whatIfs) => (await solve(plan, { threads: 1, ...whatIfs })).cost.tardiness;

describe("extra open time", () => {
  test("joins the shift, for a machine or its work centre, in hours or dates", async () => {
    expect(await lateness({})).toBe(220);
    expect(await lateness({ extraOpenTime: [{ machine: "Mill", startHour: 8, endHour: 12 }] })).toBe(40);
    const evening = { workCentre: "Mills", startsAt: "2027-03-01T16:00", endsAt: "2027-03-01T20:00" };
    expect(await lateness({ extraOpenTime: [evening] })).toBe(40);
  });

  test("lets work fit that is longer than any shift, however far ahead it is", () => {
    const long = smallPlan([job("A", [operation("Cut", { Mill: 20, Press: 20 })])], { shifts: DAY_SHIFT });
    const scenario = prepareScenario(long, {
      extraOpenTime: [{ machine: "Mill", startHour: 24_008, endHour: 24_024 }],
    });
    expect(timePlan(scenario.plan).machines[0].calendar.earliestStart(0, 20 * 3600, false) / 3600).toBeCloseTo(
      24_000,
      -1,
    );
    expect(scenario.warnings).toBeUndefined();
  });

  test("costs what brute force finds with that time taken out of the closed time", { tags: "slow" }, () => {
    let gains = 0;
    for (const seed of seeds(40)) {
      const given = randomPlan(seed, {
        features: ["shifts", "downtime", "resumable", "factoryCalendars", "changeovers"],
      });
      const [startHour, endHour] = [seed % 7, 20 + seed];
      const opened = shiftsAsDowntime(given);
      const [machine] = opened.factories[0].machines;
      machine.downtime = machine.downtime
        .flatMap((stop) => [
          { ...stop, endHour: Math.min(stop.endHour, startHour) },
          { ...stop, startHour: Math.max(stop.startHour, endHour) },
        ])
        .filter((stop) => stop.endHour > stop.startHour);
      const scenario = prepareScenario(given, { extraOpenTime: [{ machine: machine.name, startHour, endHour }] });
      const { total } = solveHere(scenario, { maxGenerations: 1 }).schedule.cost;
      expect(total, `seed ${seed}`).toBeCloseTo(bruteForce(opened).total, 4);
      gains += Number(total < bruteForce(given).total - 1e-4);
    }
    expect(gains).toBeGreaterThan(5);
  });
});

describe("an extra machine", () => {
  test("takes its model's work, calendar and work centre, but not its setup, and leaves the plan as it was", async () => {
    const before = structuredClone(plan);
    const extraMachines = [{ like: "Mill" }, { like: "Mill" }, { like: "Mill", name: "New" }];
    expect(await lateness({ extraMachines })).toBe(0);
    const { initialFamily, ...model } = plan.factories[0].machines[0];
    expect(prepareScenario(plan, { extraMachines }).plan.factories[0].machines.slice(2)).toEqual(
      ["Mill (extra)", "Mill (extra 2)", "New"].map((name) => ({ ...model, name })),
    );
    expect(plan).toEqual(before);
  });

  test("can be left out with its factory, and can stand in for its model", async () => {
    expect(await lateness({ extraMachines: [{ like: "Mill" }], excludedMachines: ["Mill"] })).toBe(220);
    const { excludedMachines } = prepareScenario(plan, { extraMachines: [{ like: "Press" }], allowOutsourcing: false });
    expect(excludedMachines).toEqual(["Press", "Press (extra)"]);
  });
});

test("whatever is wrong is named, and what adds nothing is warned of", () => {
  const hours = { startHour: 8, endHour: 9 };
  const extraOpenTime = [
    { machine: "Mil", ...hours },
    { workCentre: "Mill", ...hours },
    hours,
    { machine: "Mill", startHour: 9, endHour: 9 },
    { machine: "Mill", startHour: 8 },
  ];
  const faults = faultsOf(() =>
    prepareScenario(plan, { extraOpenTime, extraMachines: [{ like: "X" }, { like: "Mill", name: "Lathe" }] }),
  );
  expect(places(faults)).toEqual([
    "UNKNOWN_NAME extraMachines.0.like",
    "DUPLICATE_NAME extraMachines.1.name",
    "UNKNOWN_NAME extraOpenTime.0.machine",
    "UNKNOWN_NAME extraOpenTime.1.workCentre",
    "INVALID_VALUE extraOpenTime.2.machine",
    "INVALID_VALUE extraOpenTime.3.endHour",
    "INVALID_VALUE extraOpenTime.4.endHour",
  ]);
  expect(places(faultsOf(() => prepareScenario(plan, { extraMachines: [{ like: "Mill", nmae: "New" }] })))).toEqual([
    "UNKNOWN_FIELD extraMachines.0.nmae",
  ]);
  const idle = [
    { machine: "Lathe", ...hours },
    { machine: "Mill", ...hours },
    { machine: "Mill", startHour: -9, endHour: -1 },
  ];
  expect(places(prepareScenario(plan, { extraOpenTime: idle }).warnings)).toEqual([
    "NOT_APPLIED extraOpenTime.0",
    "NOT_APPLIED extraOpenTime.2",
  ]);
});
