import { DateTime } from "luxon";
import { figure } from "./figures.ts";

const HOUR_MS = 3_600_000;
const LOCALE = "en-US";

/** Words a plan's hours as dates in the plan's own time zone, or as hours if it has no dates. */
export class PlanClock {
  readonly origin?: DateTime;

  /** Without a time zone, the offset of `startsAt` holds, or else UTC. */
  constructor({ startsAt, timeZone }: { startsAt: string | null; timeZone: string | null }) {
    if (startsAt === null) return;
    this.origin = DateTime.fromISO(startsAt, { zone: timeZone ?? "utc", setZone: !timeZone, locale: LOCALE });
  }

  dateAt(hour: number): DateTime | undefined {
    return this.origin?.plus(Math.round(hour * 3600) * 1000);
  }

  hourOf(date: DateTime | string): number {
    const moment = typeof date === "string" ? DateTime.fromISO(date, { zone: this.origin?.zone }) : date;
    return (moment.toMillis() - (this.origin?.toMillis() ?? 0)) / HOUR_MS;
  }

  moment(hour: number): string {
    const date = this.dateAt(hour);
    if (!date) return `hour ${figure(hour)}`;
    return date.toFormat(date.year === this.origin?.year ? "ccc d LLL, HH:mm" : "ccc d LLL yyyy, HH:mm");
  }

  span(startHour: number, endHour: number): string {
    const [start, end] = [this.dateAt(startHour), this.dateAt(endHour)];
    if (!start || !end) return `hours ${figure(startHour)} –  ${figure(endHour)}`;
    return `${this.moment(startHour)} – ${start.hasSame(end, "day") ? end.toFormat("HH:mm") : this.moment(endHour)}`;
  }

  /** The value of a `datetime-local` field, or of a number field if the plan has no dates. */
  fieldValue(hour: number): string {
    return this.dateAt(hour)?.toFormat("yyyy-LL-dd'T'HH:mm") ?? String(hour);
  }
}

/** When something happened on the server, in the reader's own time zone. */
export function timestamp(text: string): string {
  const date = DateTime.fromISO(text, { locale: LOCALE });
  return date.toFormat(date.hasSame(DateTime.now(), "year") ? "d LLL, HH:mm:ss" : "d LLL yyyy, HH:mm:ss");
}
