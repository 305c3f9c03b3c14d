import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { WEEKDAYS } from "../../src/plan/document/plan.ts";
import { Calendar, calendarOf } from "../../src/plan/time/calendar.ts";
import { Clock, toSeconds } from "../../src/plan/time/clock.ts";
import { timePlan } from "../../src/plan/time/timed-plan.ts";
import { shiftsAsDowntime } from "../support/brute-force.ts";
import { randomPlan } from "../support/random-plan.ts";
import { DAY_SHIFT } from "./small-plan.ts";

const HOUR = 3600;
const berlin = (startsAt) => new Clock(startsAt, "Europe/Berlin");
const onShifts = (shifts, clock) => calendarOf({ name: "M", energySource: "SOLAR", powerKw: 1, shifts }, clock);

describe("a calendar", () => {
  it("agrees with counting the seconds one by one", () => {
    const stretch = fc.tuple(fc.nat(40), fc.nat(8)).map(([start, length]) => ({ start, end: start + length }));
    const property = fc.property(
      fc.array(stretch),
      fc.nat(50),
      fc.integer({ min: 1, max: 12 }),
      (stops, from, seconds) => {
        const calendar = new Calendar(stops);
        const later = Array.from({ length: 100 }, (_, offset) => from + offset);
        const open = later.filter((second) => !stops.some(({ start, end }) => start <= second && second < end));
        const unbroken = open.find((second, index) => open[index + seconds - 1] === second + seconds - 1);
        expect(calendar.earliestStart(from, seconds, true)).toBe(open[0]);
        expect(calendar.earliestStart(from, seconds, false)).toBe(unbroken);
        expect(calendar.afterOpen(from, seconds)).toBe(open[seconds - 1] + 1);
        for (const [resumable, first] of [
          [true, open[0]],
          [false, unbroken],
        ] as const) {
          const end = calendar.afterOpen(first, seconds);
          expect(calendar.latestStart(end, seconds, resumable)).toBe(first);
          const latest = calendar.latestStart(end + 7, seconds, resumable);
          expect(calendar.earliestStart(latest, seconds, resumable)).toBe(latest);
          expect(calendar.afterOpen(latest, seconds)).toBeLessThanOrEqual(end + 7);
          const next = calendar.earliestStart(latest + 1, seconds, resumable);
          expect(calendar.afterOpen(next, seconds)).toBeGreaterThan(end + 7);
        }
        expect(calendar.openBetween(from, from + seconds)).toBe(
          open.filter((second) => second < from + seconds).length,
        );
      },
    );
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  it("pauses ten hours of work over an eight-hour day, or never fits it", () => {
    const calendar = onShifts(DAY_SHIFT, berlin("2027-03-01T08:00"));
    expect(calendar.afterOpen(0, 10 * HOUR)).toBe(26 * HOUR);
    expect(calendar.earliestStart(0, 10 * HOUR, false)).toBe(Infinity);
    expect(calendar.earliestStart(9 * HOUR, 0, false)).toBe(9 * HOUR);
  });

  it.each([
    ["2027-03-27T12:00", 7],
    ["2027-10-30T12:00", 9],
  ])("gives the night after %s its real %i hours", (noon, hours) => {
    const calendar = onShifts([{ days: ["SATURDAY"], startTime: "22:00", endTime: "06:00" }], berlin(noon));
    expect(calendar.openBetween(0, 48 * HOUR)).toBe(hours * HOUR);
  });

  it("includes the night shift that began before hour 0", () => {
    const calendar = onShifts([{ days: ["SUNDAY"], startTime: "22:00", endTime: "06:00" }], berlin("2027-03-01T00:00"));
    expect(calendar.closedStretches(24 * HOUR)).toEqual([{ start: 6 * HOUR, end: 24 * HOUR }]);
  });

  it("still opens at eight, thirty years on", () => {
    const clock = berlin("2027-03-01T08:00");
    const start = onShifts(DAY_SHIFT, clock).earliestStart(clock.secondOf("2057-07-01T17:00"), HOUR, false);
    expect(clock.dateTimeAt(start / HOUR)).toBe("2057-07-02T08:00:00+02:00");
  });

  it("joins shifts that touch, across days and weeks", () => {
    const clock = berlin("2027-03-01T00:00");
    const allDay = (days) => onShifts([{ days, startTime: "00:00", endTime: "24:00" }], clock);
    expect(allDay([...WEEKDAYS]).earliestStart(5, 5000 * HOUR, false)).toBe(5);
    const longWeekend = allDay(["SATURDAY", "SUNDAY", "MONDAY"]);
    const start = longWeekend.earliestStart(clock.secondOf("2027-03-23"), 71 * HOUR, false);
    expect(clock.dateTimeAt(start / HOUR)).toBe("2027-03-27T00:00:00+01:00");
  });

  it("lays out random shifts as a walk through the days does", () => {
    for (let seed = 0; seed < 12; seed++) {
      const plan = randomPlan(seed, { features: ["shifts", "downtime"] });
      const closed = (source) =>
        timePlan(source).machines.map(({ calendar }) => calendar?.closedStretches(1400 * HOUR));
      expect(closed(plan)).toEqual(closed(shiftsAsDowntime(plan)));
    }
  });
});

describe("a clock", () => {
  it("counts real hours across a change of the clocks", () => {
    const clock = berlin("2027-03-27T12:00");
    expect(clock.hourOf("2027-03-28T12:00")).toBe(23);
    expect(clock.hourOf("2027-03-28T12:00Z")).toBe(25);
    expect(clock.dateTimeAt(23)).toBe("2027-03-28T12:00:00+02:00");
  });

  it("takes the first of a repeated time, and moves a skipped one forward", () => {
    const clock = berlin("2027-01-01");
    expect(clock.dateTimeAt(clock.hourOf("2027-10-31T02:30"))).toBe("2027-10-31T02:30:00+02:00");
    expect(clock.dateTimeAt(clock.hourOf("2027-03-28T02:30"))).toBe("2027-03-28T03:30:00+02:00");
  });

  it("keeps the offset of hour 0 when there is no time zone", () => {
    expect(new Clock("2027-03-01T06:00+05:30").dateTimeAt(1)).toBe("2027-03-01T07:00:00+05:30");
    expect(new Clock("2027-03-01T06:00").dateTimeAt(1)).toBe("2027-03-01T07:00:00Z");
  });

  it("never rounds work away", () => {
    expect([0, 1e-9, 0.25, 1 / 3].map(toSeconds)).toEqual([0, 1, 900, 1200]);
  });
});
