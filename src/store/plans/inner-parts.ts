import type { SeriesField } from "../../plan/document/electricity.ts";
import type { Actual, Electricity, LastTrip, Pin } from "../../plan/document/plan.ts";
import type { Factory, Job, Operation } from "../generated/client.ts";
import type { WithNulls } from "./nulls.ts";

/** These parts have no table. Their fields are columns of their owner, with the part's name before their own. */

type Column<Prefix extends string, Part, Link> = `${Prefix}${Capitalize<Exclude<keyof Part & string, Link>>}`;

export function pinColumns(pin: Pin | null): Pick<Operation, Column<"pin", Pin, "machine">> {
  return {
    pinStartHour: pin?.startHour ?? null,
    pinStartsAt: pin?.startsAt ?? null,
    pinGivesWay: pin?.givesWay ?? null,
  };
}

export function actualColumns(actual: Actual | null): Pick<Operation, Column<"actual", Actual, "machine">> {
  return {
    actualStartHour: actual?.startHour ?? null,
    actualStartsAt: actual?.startsAt ?? null,
    actualEndHour: actual?.endHour ?? null,
    actualEndsAt: actual?.endsAt ?? null,
    actualRemainingHours: actual?.remainingHours ?? null,
    actualExpectedHours: actual?.expectedHours ?? null,
  };
}

export function lastTripColumns(trip: LastTrip | null): Pick<Job, Column<"lastTrip", LastTrip, "to" | "from">> {
  return { lastTripLeftHour: trip?.leftHour ?? null, lastTripLeftAt: trip?.leftAt ?? null };
}

/** The three below give a part's own columns under their plain names, with ids for its links. */

export type PinRow = Omit<WithNulls<Pin>, "machine"> & { machineId: string };
export type ActualRow = Omit<WithNulls<Actual>, "machine"> & { machineId: string };
export type LastTripRow = Omit<WithNulls<LastTrip>, "to" | "from"> & { toId: string; fromId: string | null };

export function pinOf(row: Operation): PinRow | null {
  const { pinMachineId: machineId, pinStartHour: startHour, pinStartsAt: startsAt, pinGivesWay: givesWay } = row;
  return machineId === null ? null : { machineId, startHour, startsAt, givesWay };
}

export function actualOf(row: Operation): ActualRow | null {
  if (row.actualMachineId === null) return null;
  return {
    machineId: row.actualMachineId,
    startHour: row.actualStartHour,
    startsAt: row.actualStartsAt,
    endHour: row.actualEndHour,
    endsAt: row.actualEndsAt,
    remainingHours: row.actualRemainingHours,
    expectedHours: row.actualExpectedHours,
  };
}

export function lastTripOf(row: Job): LastTripRow | null {
  const { lastTripToId: toId, lastTripFromId: fromId, lastTripLeftHour: leftHour, lastTripLeftAt: leftAt } = row;
  return toId === null ? null : { toId, fromId, leftHour, leftAt };
}

export type ElectricityRow<Series> = Omit<WithNulls<Electricity>, SeriesField> &
  Record<SeriesField, Series | null> & { kgCo2PerKwh: Series };

/** A factory's row has its electricity's plain fields. The series are rows of their own, which `seriesAt` finds. */
export function electricityOf<Series>(
  { solarPricePerKwh }: Factory,
  seriesAt: (field: SeriesField) => Series | undefined,
): ElectricityRow<Series> | null {
  const kgCo2PerKwh = seriesAt("kgCo2PerKwh");
  if (!kgCo2PerKwh) return null;
  const [pricePerKwh = null, solarKw = null] = [seriesAt("pricePerKwh"), seriesAt("solarKw")];
  return { kgCo2PerKwh, pricePerKwh, solarKw, solarPricePerKwh };
}
