import { DateTime } from "luxon";
import { figure } from "./figures.ts";

const HOUR_MS = 3_600_000;
const LOCALE = "en-US";
const HOUR = String.raw`-?\d+(?:,\d{3})*(?:\.\d+)?`;
const DATE_TIME = String.raw`\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(?:Z|[+-]\d\d:\d\d)`;
const MOMENTS = new RegExp(
  String.raw`"(?:[^"\\]|\\.)*"|\bhour (${HOUR})(?: to (${HOUR}))?|(${DATE_TIME})|remainingHours`,
  "g",
);

export const TIME_ZONES = Intl.supportedValuesOf("timeZone");
export const OWN_ZONE = DateTime.local().zoneName;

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

  /** The hour of a moment that the API gives in one of its two forms. */
  either(hour: number | null | undefined, dateTime: string | null | undefined): number | undefined {
    return dateTime == null ? (hour ?? undefined) : this.hourOf(dateTime);
  }

  /** A moment in the API's two forms, of which one is null. A date keeps its meaning when hour 0 is moved. */
  twin(hour: number | undefined): [hour: number | null, dateTime: string | null] {
    if (hour === undefined) return [null, null];
    const date = this.dateAt(hour);
    return date ? [null, date.toISO({ suppressMilliseconds: true })] : [hour, null];
  }

  /** Only the time of day, if the moment is on the same day as `nowHour`. */
  near(hour: number, nowHour: number): string {
    const [date, today] = [this.dateAt(hour), this.dateAt(nowHour)];
    return date && today?.hasSame(date, "day") ? date.toFormat("HH:mm") : this.moment(hour);
  }

  /** The calendar day that holds a moment, or in a plan without dates the 24 hours from it. */
  dayOf(hour: number): [from: number, until: number] {
    const midnight = this.dateAt(hour)?.startOf("day");
    return midnight ? [this.hourOf(midnight), this.hourOf(midnight.plus({ days: 1 }))] : [hour, hour + 24];
  }

  /** The server's sentences are for programs too, and give moments as hours or in ISO 8601. Names stand in quotes there, and are left alone. */
  reword(sentence: string): string {
    return sentence.replace(MOMENTS, (text, from?: string, to?: string, dateTime?: string) => {
      if (text === "remainingHours") return "hours left";
      if (!this.origin) return text;
      if (dateTime) return this.moment(this.hourOf(dateTime));
      const moments = [from, to].flatMap((hour) => (hour ? this.moment(Number(hour.replaceAll(",", ""))) : []));
      return moments.join(" to ") || text;
    });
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

  get fieldType(): "datetime-local" | "number" {
    return this.origin ? "datetime-local" : "number";
  }

  /** The value of a field of `fieldType`. */
  fieldValue(hour: number | undefined): string {
    if (hour === undefined) return "";
    return this.dateAt(hour)?.toFormat("yyyy-LL-dd'T'HH:mm") ?? String(hour);
  }

  /** The same for a moment in the API's two forms. What was typed comes back as it is, even while it is half a date. */
  fieldText(hour: number | null, dateTime: string | null): string {
    return dateTime && /^\d+-\d\d-\d\dT\d\d:\d\d$/.test(dateTime)
      ? dateTime
      : this.fieldValue(this.either(hour, dateTime));
  }

  hourIn(fieldValue: string): number | undefined {
    if (fieldValue === "") return undefined;
    return this.origin ? this.hourOf(fieldValue) : Number(fieldValue);
  }

  /** What a field holds in the API's two forms, just as it was typed. */
  twinIn(fieldValue: string): [hour: number | null, dateTime: string | null] {
    if (fieldValue === "") return [null, null];
    return this.origin ? [null, fieldValue] : [Number(fieldValue), null];
  }
}

/** When something happened on the server, in the reader's own time zone. */
export function timestamp(text: string): string {
  const date = DateTime.fromISO(text, { locale: LOCALE });
  return date.toFormat(date.hasSame(DateTime.now(), "year") ? "d LLL, HH:mm:ss" : "d LLL yyyy, HH:mm:ss");
}
