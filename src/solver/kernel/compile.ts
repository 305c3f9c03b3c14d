import { SECONDS_PER_HOUR } from "../../plan/time/clock.ts";
import { firstChangeoverSeconds, firstReady } from "../../plan/time/present.ts";
import {
  NO_TRIP,
  occupies,
  type TimedMachine,
  type TimedOption,
  type TimedPlan,
  type TimedRoute,
} from "../../plan/time/timed-plan.ts";
import { featureUses } from "./features.ts";
import { withPower } from "./power.ts";
import { type Changeovers, NEVER, type Problem, problemWith } from "./problem.ts";
import { isInPast, isLast, isSettled, priceOf, termsOf } from "./terms.ts";

/**
 * Flattens a plan. The options keep their order in `timed`. Started work stays in its job as an option that takes no
 * time, and what it means for the rest is in their releases and costs.
 */
export function compile(timed: TimedPlan): Problem {
  const { jobs, operations, machines } = timed;
  const rows = operations.flatMap((operation) =>
    operation.options.map((option) => ({ operation, option, seconds: operation.actual ? 0 : option.seconds })),
  );
  const terms = rows.map(({ operation, option }) => termsOf(timed, operation, option));
  const calendars = machines.map(({ calendar }) => calendar);
  const optionLane = column(Int32Array, rows, ({ option, seconds }) => {
    if (seconds > 0 && occupies(timed, option)) return option.machine;
    return calendars.push(seconds > 0 ? machines[option.machine].calendar : undefined) - 1;
  });
  const families = machines.map(familyIndexes);
  const changeovers = calendars.map((_, lane) => machines[lane] && changeoversOf(machines[lane], families[lane]));
  const routes = factoryPairs(timed);
  const pinRate = prohibitiveRate(timed, routes);
  const lateRates = operations.map((operation) => {
    if (operation.pinnedStart !== undefined) return pinRate;
    const { dueHour, latePenaltyPerHour } = jobs[operation.job];
    const canBeLate = isLast(timed, operation) && dueHour < Infinity && !operation.actual;
    return canBeLate ? latePenaltyPerHour / SECONDS_PER_HOUR : 0;
  });

  const problem: Problem = {
    jobCount: jobs.length,
    operationCount: operations.length,
    startedCount: operations.filter(({ actual }) => actual).length,
    optionCount: rows.length,
    factoryCount: Math.sqrt(routes.length),
    laneCount: calendars.length,
    sharedLaneCount: machines.length,
    features: [...new Set(featureUses(timed).map(({ feature }) => feature))],
    firstOperation: offsets(jobs.map((job) => job.operations.length)),
    jobDue: column(Float64Array, jobs, ({ dueHour }) => Math.min(NEVER, dueHour * SECONDS_PER_HOUR)),
    jobOf: column(Int32Array, operations, ({ job }) => job),
    firstOption: offsets(operations.map(({ options }) => options.length)),
    startIsPinned: column(Uint8Array, operations, (each) =>
      Number(each.pinnedStart !== undefined || isSettled(timed, each)),
    ),
    optionMachine: column(Int32Array, rows, ({ option }) => option.machine),
    optionLane,
    optionFactory: column(Int32Array, rows, ({ operation, option }) =>
      isInPast(timed, operation) ? timed.factories.length : option.factory,
    ),
    optionSeconds: column(Float64Array, rows, ({ seconds }) => seconds),
    optionCost: column(Float64Array, terms, ({ cost }) => cost),
    optionRelease: column(Float64Array, terms, ({ release }) => release),
    optionDue: column(Float64Array, terms, ({ due }) => due),
    optionLateRate: column(Float64Array, rows, ({ operation }) => lateRates[operation.index]),
    optionResumable: column(Uint8Array, rows, ({ operation }) => Number(operation.resumable)),
    optionWait: column(Float64Array, rows, ({ operation }) =>
      operation.actual || isLast(timed, operation) ? 0 : operation.waitSeconds,
    ),
    optionDelivery: column(Float64Array, terms, ({ delivery }) => delivery),
    optionFamily: column(
      Int32Array,
      rows,
      ({ operation, option }) => families[option.machine].get(operation.family) ?? 0,
    ),
    optionSetUp: column(Float64Array, rows, ({ operation, option }, row) =>
      changeovers[optionLane[row]] ? Math.min(NEVER, firstReady(machines[option.machine], operation.family)) : 0,
    ),
    optionFirstChangeover: column(Float64Array, rows, ({ operation, option }, row) =>
      changeovers[optionLane[row]] ? firstChangeoverSeconds(machines[option.machine], operation.family) : 0,
    ),
    travelSeconds: column(Float64Array, routes, ({ seconds }) => seconds),
    travelCost: column(Float64Array, routes, (route) => priceOf(timed, route)),
    calendars,
    changeovers,
    hasPlainLanes: [...calendars, ...changeovers].every((rule) => rule === undefined),
    makespanCostPerSecond: timed.makespanCostPerHour / SECONDS_PER_HOUR,
    steadiness: undefined,
    power: undefined,
    cap: undefined,
    baseCost: 0,
  };
  return withPower(problemWith(problem), timed);
}

/** With history there is one more factory, "the past", which is no distance from anywhere. */
export function factoryPairs(timed: TimedPlan): TimedRoute[] {
  const count = timed.factories.length + Number(timed.operations.some(({ actual }) => actual));
  return Array.from(
    { length: count ** 2 },
    (_, pair) => timed.routes[Math.floor(pair / count)]?.[pair % count] ?? NO_TRIP,
  );
}

/**
 * Missing a pin by a second costs more than the dearest choice of options and trips, all a week late.
 * That steers the local search. The decoder ranks such a schedule last, whatever the others cost.
 */
export function prohibitiveRate(timed: TimedPlan, routes: TimedRoute[]): number {
  const dearest = (items: (TimedOption | TimedRoute)[]): number =>
    items.reduce((most, item) => Math.max(most, priceOf(timed, item)), 0);
  const trip = dearest(routes);
  const choices = timed.operations.reduce((sum, { options }) => sum + dearest(options) + trip, 1);
  const perHour = timed.jobs.reduce((sum, job) => sum + job.latePenaltyPerHour, timed.makespanCostPerHour);
  return choices + 168 * perHour;
}

/** Index 0 stands for every family that no changeover names. */
function familyIndexes({ changeovers }: TimedMachine): Map<number, number> {
  const named = new Set([...changeovers].flatMap(([from, row]) => [from, ...row.keys()]));
  return new Map([...named].map((family, index) => [family, index + 1]));
}

function changeoversOf(machine: TimedMachine, indexes: Map<number, number>): Changeovers | undefined {
  if (indexes.size === 0) return undefined;
  const familyCount = indexes.size + 1;
  const seconds = new Float64Array(familyCount ** 2);
  for (const [from, row] of machine.changeovers) {
    for (const [to, needed] of row) seconds[(indexes.get(from) ?? 0) * familyCount + (indexes.get(to) ?? 0)] = needed;
  }
  return { familyCount, seconds };
}

/** `from` would take several times as long. */
function column<Column extends Float64Array | Int32Array | Uint8Array, Item>(
  Type: new (length: number) => Column,
  items: readonly Item[],
  read: (item: Item, index: number) => number,
): Column {
  const values = new Type(items.length);
  for (let index = 0; index < items.length; index++) values[index] = read(items[index], index);
  return values;
}

function offsets(lengths: number[]): Int32Array {
  const starts = new Int32Array(lengths.length + 1);
  for (const [index, length] of lengths.entries()) starts[index + 1] = starts[index] + length;
  return starts;
}
