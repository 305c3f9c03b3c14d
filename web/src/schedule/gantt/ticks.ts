import type { DateTime } from "luxon";
import { roundTicks } from "../../ui/chart-style.ts";
import type { PlanClock } from "../../words/clock.ts";
import { figure } from "../../words/figures.ts";
import type { Viewing } from "./use-view.ts";
import type { View } from "./view.ts";

export interface Tick {
  hour: number;
  label: string;
}

/** The axis has two rows: such as days above and hours below. */
export interface Ticks {
  major: Tick[];
  minor: Tick[];
}

const UNITS = {
  minute: { hours: 1 / 60, counts: [1, 5, 15, 30], format: "HH:mm", within: "day" },
  hour: { hours: 1, counts: [1, 3, 6, 12], format: "HH:mm", within: "day" },
  day: { hours: 24, counts: [1], format: "ccc d", within: "month" },
  week: { hours: 168, counts: [1], format: "d LLL", within: "month" },
  month: { hours: 730, counts: [1, 3], format: "LLL", within: "year" },
  year: { hours: 8766, counts: [1, 10, 100, 1000], format: "yyyy", within: undefined },
} as const;
const MAJOR_FORMATS = { day: "ccc d LLL", month: "LLLL yyyy", year: "yyyy" };

type Unit = keyof typeof UNITS;

const STEPS = (Object.keys(UNITS) as Unit[]).flatMap((unit) => UNITS[unit].counts.map((count) => ({ unit, count })));

/** Steps along the wall clock, so that ticks stay on round times when the clocks change. The first may precede the view. */
function dateTicks(clock: PlanClock, view: View, unit: Unit, count: number, format: string): Tick[] {
  const first = clock.dateAt(view.from) as DateTime;
  const ticks: Tick[] = [];
  let wall = first.setZone("utc", { keepLocalTime: true }).startOf(unit);
  if (unit !== "week") wall = wall.minus({ [unit]: (wall.get(unit) - (unit === "month" ? 1 : 0)) % count });
  for (; wall.isValid; wall = wall.plus({ [unit]: count })) {
    const local = wall.setZone(first.zone, { keepLocalTime: true });
    const hour = clock.hourOf(local);
    if (!(hour <= view.to)) break;
    const isSkipped = local.hour !== wall.hour && UNITS[unit].within === "day";
    if (!isSkipped) ticks.push({ hour, label: wall.toFormat(format) });
  }
  return ticks;
}

export function ticksFor(clock: PlanClock, view: View, mostTicks: number): Ticks {
  if (!clock.origin) {
    const minor = roundTicks(view.from, view.to, mostTicks).map((hour) => ({ hour, label: figure(hour, 3) }));
    return { major: [{ hour: view.from, label: "Hours from the start" }], minor };
  }
  const leastHours = (view.to - view.from) / mostTicks;
  const { unit, count } =
    STEPS.find((step) => step.count * UNITS[step.unit].hours >= leastHours) ?? STEPS[STEPS.length - 1];
  const { format, within } = UNITS[unit];
  return {
    major: within ? dateTicks(clock, view, within, 1, MAJOR_FORMATS[within]) : [],
    minor: dateTicks(clock, view, unit, count, format),
  };
}

/** A fold has no room for the times within it. Of the days that begin there, the last one is marked where it ends. */
export function foldedTicks(clock: PlanClock, { timeline, view, hours }: Viewing, mostTicks: number): Ticks {
  const ticks = ticksFor(clock, hours, (mostTicks * (hours.to - hours.from)) / (view.to - view.from));
  if (timeline.folds.length === 0) return ticks;
  const unfolded = (all: Tick[]): Tick[] =>
    all.flatMap((tick, index) => {
      const fold = timeline.foldOf(tick.hour);
      if (!fold) return tick;
      const isLast = (all[index + 1]?.hour ?? Infinity) > fold.endHour;
      return isLast && clock.origin && !tick.label.includes(":") ? { ...tick, hour: fold.endHour } : [];
    });
  return { major: clock.origin ? unfolded(ticks.major) : ticks.major, minor: unfolded(ticks.minor) };
}
