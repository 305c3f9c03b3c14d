import fc from "fast-check";
import { expect, test } from "vitest";
import { ticksFor } from "../../web/src/schedule/gantt/ticks.ts";
import { closedTime, Timeline } from "../../web/src/schedule/gantt/timeline.ts";
import { roundAxis } from "../../web/src/ui/chart-style.ts";
import { PlanClock } from "../../web/src/words/clock.ts";
import { hours, money, percent, signed } from "../../web/src/words/figures.ts";

const berlin = (startsAt: string) => new PlanClock({ startsAt, timeZone: "Europe/Berlin" });
const pairs = (ticks: { hour: number; label: string }[]) => ticks.map(({ hour, label }) => `${hour} ${label}`);

test("ticks stay on round times of the plan's zone when its clocks change", () => {
  const clock = berlin("2027-03-28T00:00");
  const { major, minor } = ticksFor(clock, { from: 0, to: 24 }, 4);
  expect(pairs(major)).toEqual(["0 Sun 28 Mar", "23 Mon 29 Mar"]);
  expect(pairs(minor)).toEqual(["0 00:00", "5 06:00", "11 12:00", "17 18:00", "23 00:00"]);
  expect(pairs(ticksFor(clock, { from: 0, to: 3 }, 3).minor)).toEqual(["0 00:00", "1 01:00", "2 03:00", "3 04:00"]);
});

test("any view gets a few rising ticks, from minutes to centuries", () => {
  const clocks = [berlin("2027-10-30T06:00"), new PlanClock({ startsAt: null, timeZone: null })];
  fc.assert(
    fc.property(fc.constantFrom(...clocks), fc.nat(100), fc.integer({ min: -10, max: 60 }), (clock, from, size) => {
      const at = ticksFor(clock, { from, to: from + 10 ** (size / 10) }, 20).minor.map(({ hour }) => hour);
      expect(at.length).toSatisfy((count: number) => count >= 1 && count <= 23);
      expect(at).toEqual([...new Set(at)].sort((a, b) => a - b));
    }),
    { seed: 1, numRuns: 200 },
  );
});

test("without a time zone, times keep the offset of the start, or else UTC", () => {
  expect(new PlanClock({ startsAt: "2027-03-01T06:00+09:00", timeZone: null }).moment(1.5)).toBe("Mon 1 Mar, 07:30");
  expect(new PlanClock({ startsAt: "2027-12-31T23:00", timeZone: null }).moment(2)).toBe("Sat 1 Jan 2028, 01:00");
  expect(berlin("2027-03-01T06:00").hourOf("2027-03-01T06:00Z")).toBe(1);
});

test.each([
  [0, 0],
  [278_195, 278_195],
  [0.02, 0.07],
  [16_849, 21_333],
])("a value axis holds %d to %d, and has a height", (low, high) => {
  const { domain, ticks } = roundAxis(low, high);
  expect(domain[0] >= 0 && domain[0] <= low && domain[1] >= high && domain[1] > domain[0]).toBe(true);
  expect(ticks.length).toBeLessThan(8);
});

test("a value axis goes below zero for a total that does", () => {
  expect([roundAxis(-577, -420).domain, roundAxis(-30, 45).domain, roundAxis(-500, -500).domain]).toEqual([
    [-600, -400],
    [-40, 60],
    [-510, -490],
  ]);
});

test("rounding neither hides a small gap or delay, nor signs a zero", () => {
  expect([percent(0.001), percent(0), hours(1 / 3600), signed(-0.001), signed(-12.4), money(0.25)]).toEqual([
    "<0.1%",
    "0%",
    "1 min",
    "0",
    "−12",
    "0.25",
  ]);
});

test("a folded timeline keeps the order of time and the length of open hours, and can be read backwards", () => {
  const lengths = fc.array(fc.tuple(fc.integer({ min: 1, max: 20 }), fc.integer({ min: 3, max: 60 })), {
    maxLength: 8,
  });
  fc.assert(
    fc.property(lengths, fc.integer({ min: -40, max: 2400 }), (pairs, quarters) => {
      let end = 0;
      const folds = pairs.map(([open, closed]) => {
        end += open + closed;
        return { startHour: end - closed, endHour: end };
      });
      const [timeline, hour] = [new Timeline(folds), quarters / 4];
      const isFolded = folds.some(({ startHour, endHour }) => startHour <= hour && hour < endHour);
      const width = timeline.at(hour + 0.25) - timeline.at(hour);
      expect(timeline.hourAt(timeline.at(hour))).toBeCloseTo(hour, 6);
      expect(isFolded ? width > 0 && width < 0.07 : Math.abs(width - 0.25) < 1e-9).toBe(true);
    }),
    { seed: 1, numRuns: 300 },
  );
});

test("time is folded when the shop's own shifts are closed, and not for a furnace, a subcontractor or a breakdown", () => {
  const machine = (kind: string, ...closed: number[][]) => ({
    factory: { kind },
    downtime: [],
    closedStretches: closed.map(([startHour, endHour]) => ({ startHour, endHour })),
  });
  const shop = [machine("IN_HOUSE", [8, 24], [32, 48]), machine("IN_HOUSE", [16, 24], [46, 56])];
  const others = [machine("IN_HOUSE", [1, 2]), machine("SUBCONTRACTOR", [0, 15])];
  expect(closedTime([...shop, ...others], 56)).toEqual([{ startHour: 16, endHour: 24 }]);
  expect(closedTime([shop[0], others[0], others[0]], 56)).toEqual([]);
  expect(closedTime([{ ...shop[0], downtime: shop[0].closedStretches }], 56)).toEqual([]);
});

test("the server's hours are worded as dates, except within names", () => {
  const sentence =
    'Job "hour 3 \\" hour 4" runs from hour 1.5 to 26, not at 2027-03-01T09:00:00+01:00. It takes 2 hours.';
  expect(berlin("2027-03-01T06:00").reword(sentence)).toBe(
    'Job "hour 3 \\" hour 4" runs from Mon 1 Mar, 07:30 to Tue 2 Mar, 08:00, not at Mon 1 Mar, 09:00. It takes 2 hours.',
  );
});
