import type { DowntimePartsFragment, ShiftPartsFragment, Weekday } from "../api/generated/operations.ts";
import type { PlanClock } from "./clock.ts";
import { figure } from "./figures.ts";

export const WEEK: Weekday[] = ["MONDAY", "TUESDAY", "WEDNESDAY", "THURSDAY", "FRIDAY", "SATURDAY", "SUNDAY"];

export function dayName(day: Weekday): string {
  return day[0] + day.slice(1, 3).toLowerCase();
}

function describeDays(days: Weekday[]): string {
  const open = WEEK.filter((day) => days.includes(day));
  const names = open.map(dayName);
  const isUnbroken = WEEK.indexOf(open[open.length - 1]) - WEEK.indexOf(open[0]) === open.length - 1;
  return isUnbroken && open.length > 2 ? `${names[0]}–${names.at(-1)}` : names.join(", ");
}

/** A line each. */
export function describeShifts(shifts: ShiftPartsFragment[]): string {
  return shifts.map(({ days, startTime, endTime }) => `${describeDays(days)} ${startTime}–${endTime}`).join("\n");
}

export function hoursOfDowntime(stretch: DowntimePartsFragment, clock: PlanClock): [start: number, end: number] {
  return [clock.either(stretch.startHour, stretch.startsAt) ?? 0, clock.either(stretch.endHour, stretch.endsAt) ?? 0];
}

/** A line each. Past the `most`, it is the latest that are shown, as the earliest are likely over. */
export function describeDowntime(downtime: DowntimePartsFragment[], clock: PlanClock, most = 3): string {
  const lines = downtime
    .map((stretch) => hoursOfDowntime(stretch, clock))
    .sort(([one], [other]) => one - other)
    .slice(-most)
    .map(([start, end]) => clock.span(start, end));
  if (downtime.length > most) lines.push(`and ${figure(downtime.length - most)} earlier`);
  return lines.join("\n");
}
