import { hasOffset, isDateTime } from "../../plan/document/date-time.ts";
import { Clock, toMoment } from "../../plan/time/clock.ts";
import { refusal } from "../../settings/refusal.ts";
import { Prisma } from "../generated/client.ts";

export interface DueFilter {
  dueFromHour?: number | null;
  dueUntilHour?: number | null;
  dueFromAt?: string | null;
  dueUntilAt?: string | null;
}

/** One end of a period, and the scale that it is on. A date-time without an offset is a reading of the plan's clocks. */
export interface DueBound {
  scale: "hour" | "unix" | "wallTime";
  value: number;
  isFrom: boolean;
}

const COLUMNS = { hour: "item.due_in_hours", unix: "item.due_unix", wallTime: "item.due_wall_time" };

export function dueBounds(filter: DueFilter): DueBound[] {
  return (["dueFromHour", "dueUntilHour", "dueFromAt", "dueUntilAt"] as const).flatMap((field): DueBound[] => {
    const value = filter[field];
    const isFrom = field.startsWith("dueFrom");
    if (value == null) return [];
    if (typeof value === "number") return [{ scale: "hour", value, isFrom }];
    if (!isDateTime(value)) throw refusal("INVALID_VALUE", `${field} must be a date-time, such as 2027-03-01T06:00.`);
    return [{ scale: hasOffset(value) ? "unix" : "wallTime", value: new Clock(value).origin, isFrom }];
  });
}

export function dueWithin(filter: DueFilter): Prisma.Sql[] {
  return dueBounds(filter).map(
    ({ scale, value, isFrom }) =>
      Prisma.sql`${Prisma.raw(`${COLUMNS[scale]} ${isFrom ? ">=" : "<"}`)} ${value}::float8`,
  );
}

/** The same test as the database's, for lists in memory. */
export function isDueWithin(bounds: DueBound[], dueHour: number | undefined, clock: Clock | undefined): boolean {
  return bounds.every(({ scale, value, isFrom }) => {
    if (dueHour === undefined) return false;
    const second = toMoment(dueHour);
    const due =
      scale === "hour" ? dueHour : clock && (scale === "unix" ? clock.origin + second : clock.wallTimeAt(second));
    return due !== undefined && due >= value === isFrom;
  });
}
