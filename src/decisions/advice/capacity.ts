import { sum } from "../../plan/document/amounts.ts";
import { groupBy } from "../../plan/document/lists.ts";
import { ALWAYS_OPEN } from "../../plan/time/calendar.ts";
import { SECONDS_PER_DAY, toHours } from "../../plan/time/clock.ts";
import type { Stretch } from "../../plan/time/stretch.ts";
import type { TimedMachine, TimedPlan } from "../../plan/time/timed-plan.ts";
import { Multipliers } from "../../solver/forced/multipliers.ts";
import { makespanOf } from "../../solver/kernel/timing.ts";
import { parametersSchema } from "../../solver/parameters.ts";
import type { RelaxedSchedule } from "../../solver/relaxation/relaxed-schedule.ts";
import type { Study } from "../counterfactual/study.ts";
import type { Advice, CapacityValue } from "./advice.ts";

/** Seconds of counted work on the multipliers: for each operation, at least and at most. */
const SECONDS = { perOperation: 2e-3, least: 0.3, most: 1.5 };
/** A job that could wait for free until after the grid would bid nothing for its machine. */
const PARAMETERS = parametersSchema.parse({ subgradient: { mostStretch: 1.5 } });
const MOST_DAYS_KEPT = 14;
/** Later days are left out. That bounds the work on a schedule which runs for decades. */
const MOST_DAYS = 1000;
/** A value under a cent, or under this share of what an hour of work costs, is only the multipliers' noise. */
const NOISE = { least: 0.01, share: 0.005 };

/** What the multipliers put on a machine's time on one day. */
interface Priced {
  value: number;
  openSeconds: number;
}

/** A multiplier is what the relaxation would pay for one more slot of a machine, so it estimates the worth of time there. */
export function capacityValuesOf({ timed, problem, schedule }: Study): Pick<Advice, "machines" | "workCentres"> {
  const seconds = Math.max(SECONDS.least, Math.min(SECONDS.most, SECONDS.perOperation * problem.operationCount));
  const { relaxed } = new Multipliers(problem, PARAMETERS, schedule, seconds);
  if (!relaxed) return { machines: [], workCentres: [] };
  const days = daysOf(timed, makespanOf(problem, schedule));
  const total = (amounts: Float64Array): number => schedule.options.reduce((all, option) => all + amounts[option], 0);
  const least = Math.max(
    NOISE.least,
    (NOISE.share * total(problem.optionCost)) / toHours(1 + total(problem.optionSeconds)),
  );
  const usable = new Set(problem.optionLane);
  const machines = timed.machines.filter(({ index }) => usable.has(index));
  const priced = new Map(machines.map((machine) => [machine, pricedDays(relaxed, machine, days)]));
  const rank = (groups: Map<string | undefined, TimedMachine[]>): CapacityValue[] =>
    [...groups]
      .flatMap(([name, group]) =>
        name === undefined
          ? []
          : [
              capacityValueOf(
                name,
                least,
                days,
                group.map((each) => priced.get(each) ?? []),
              ),
            ],
      )
      .filter(({ valuePerHour }) => valuePerHour >= least)
      .sort((one, other) => other.valuePerHour - one.valuePerHour);
  return {
    machines: rank(groupBy(machines, ({ name }) => name)),
    workCentres: rank(groupBy(machines, ({ source }) => source.workCentre)),
  };
}

/** From now on, cut at the plan's own midnights, or at each 24 hours if it has no dates. */
function daysOf({ clock, now }: TimedPlan, until: number): Stretch[] {
  const days: Stretch[] = [];
  let midnight = SECONDS_PER_DAY * Math.floor((clock?.wallTimeAt(now) ?? now) / SECONDS_PER_DAY);
  for (let start = now; start < until && days.length < MOST_DAYS; start = days[days.length - 1].end) {
    midnight += SECONDS_PER_DAY;
    days.push({ start, end: Math.min(until, clock?.secondOfWallTime(midnight) ?? midnight) });
  }
  return days;
}

function pricedDays(
  relaxed: RelaxedSchedule,
  { index, calendar = ALWAYS_OPEN }: TimedMachine,
  days: Stretch[],
): Priced[] {
  return days.map(({ start, end }) => ({
    value: relaxed.valueBetween(index, start, end),
    openSeconds: calendar.openBetween(start, end),
  }));
}

/** `machines` has each one's days. */
function capacityValueOf(name: string, least: number, days: Stretch[], machines: Priced[][]): CapacityValue {
  const perHour = (all: Priced[]): number => {
    const hours = toHours(sum(all, ({ openSeconds }) => openSeconds));
    return hours > 0 ? Math.round((100 * sum(all, ({ value }) => value)) / hours) / 100 : 0;
  };
  const best = days
    .map(({ start, end }, day) => ({
      startHour: toHours(start),
      endHour: toHours(end),
      valuePerHour: perHour(machines.map((priced) => priced[day])),
    }))
    .filter(({ valuePerHour }) => valuePerHour >= least)
    .sort((one, other) => other.valuePerHour - one.valuePerHour);
  return { name, valuePerHour: perHour(machines.flat()), days: best.slice(0, MOST_DAYS_KEPT) };
}
