import { expect, test } from "vitest";
import { outlookOf, outlookWith } from "../../src/decisions/outlook.ts";
import { withRoutings } from "../../src/plan/document/expand.ts";
import { priceSchedule } from "../../src/plan/referee/price.ts";
import { Dice, randomPlanWithSchedule } from "../support/random-plan.ts";
import { randomProgress } from "../support/random-progress.ts";

const SEEDS = Array.from({ length: 90 }, (_, seed) => seed);
const placesOf = (operations) =>
  operations
    .map(({ job, operation, machine, startHour }) => `${job} ${operation} ${machine} ${Math.round(startHour * 3600)}`)
    .sort();

test("a schedule that nothing has disturbed is its own outlook, at any time", () => {
  for (const seed of SEEDS) {
    const { plan, operations } = randomPlanWithSchedule(seed);
    const leastNowHour = seed % 3 === 0 ? 0 : operations[seed % operations.length].endHour + 0.25;
    const outlook = outlookOf(withRoutings(plan), { startFrom: { plan, operations }, leastNowHour });
    expect([placesOf(outlook.schedule.operations), outlook.brokenRules], `seed ${seed}`).toEqual([
      placesOf(operations),
      [],
    ]);
  }
});

test("after untidy reports, a move is either refused with a reason or is what pinning it gives", () => {
  const seen = { kept: 0, refused: 0 };
  for (const seed of SEEDS) {
    const { plan, nowHour, operations } = randomProgress(seed);
    const request = { startFrom: { operations }, leastNowHour: nowHour };
    let base: ReturnType<typeof outlookOf>;
    try {
      base = outlookOf(withRoutings(plan), request);
    } catch (error) {
      // Reports can strand a job where no route leads on.
      expect(error.faults?.[0].code, `seed ${seed}: ${error}`).toBe("MISSING_ROUTE");
      continue;
    }
    const dice = new Dice(seed, []);
    const { job, operation, machine, startHour } = dice.pick(base.schedule.operations);
    const pin = { job, operation, machine, startHour: Math.max(0, Math.round(startHour + dice.hours(-2, 12))) };
    const tried = outlookWith(base, request, [pin]);
    if (Array.isArray(tried)) {
      seen.refused++;
      expect(tried[0].message).toMatch(/\w/);
      continue;
    }
    seen.kept++;
    expect(placesOf(tried.schedule.operations), `seed ${seed}`).toContainEqual(placesOf([pin])[0]);
    expect(priceSchedule(tried.scenario.plan, tried.schedule.operations).faults).toEqual([]);
    expect(outlookOf(tried.plan, request).schedule).toEqual(tried.schedule);
  }
  expect(Math.min(seen.kept, seen.refused)).toBeGreaterThan(10);
});
