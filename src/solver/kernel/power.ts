import { greatestCommonDivisor, sum } from "../../plan/document/amounts.ts";
import { drawingStretches, drawsOf } from "../../plan/referee/metering.ts";
import { ALWAYS_OPEN } from "../../plan/time/calendar.ts";
import { SECONDS_PER_HOUR, toHours } from "../../plan/time/clock.ts";
import { SECONDS_PER_WEEK } from "../../plan/time/shifts.ts";
import type { Supply } from "../../plan/time/supply.ts";
import { occupies, type TimedPlan } from "../../plan/time/timed-plan.ts";
import { type Problem, problemWith } from "./problem.ts";
import { SupplyCurve } from "./supply-curve.ts";

/** Work waits at most a week past its due time or the shop's backlog, and at most four past that backlog. */
const LONGEST_WAIT = { pastDue: SECONDS_PER_WEEK, pastBacklog: 4 * SECONDS_PER_WEEK };
/** Power is rounded to this, so that loads add up and cancel exactly. */
const KW_UNIT = 2 ** -30;

/**
 * Adds hourly electricity to a problem, if the plan has any. Each option's cost gains what its energy costs at the least
 * rate. Where negative prices take that below zero, all the operation's options are raised alike, and `baseCost` lowered.
 */
export function withPower(problem: Problem, timed: TimedPlan): Problem {
  const supplied = timed.factories.flatMap(({ supply }, factory) => (supply ? [{ supply, factory }] : []));
  if (supplied.length === 0) return problem;
  const started = timed.operations.flatMap((operation) => {
    const { actual, options } = operation;
    return actual
      ? [{ operation, option: options[0], startHour: toHours(actual.start), endHour: toHours(actual.end) }]
      : [];
  });
  const curves = supplied.map(({ supply, factory }) => {
    const running = started.filter(({ option, endHour }) => option.factory === factory && endHour > toHours(timed.now));
    const loads = running.flatMap((work) =>
      drawingStretches(timed, work).map((stretch) => ({
        ...stretch,
        kw: timed.machines[work.option.machine].source.powerKw,
      })),
    );
    return new SupplyCurve(supply, timed.carbonTaxPerKg, loads);
  });

  const machineCurve = timed.machines.map(({ factory }) => supplied.findIndex((each) => each.factory === factory));
  const optionCurve = problem.optionMachine.map((machine) => Math.max(0, machineCurve[machine]));
  const optionKw = problem.optionSeconds.map((seconds, option) => {
    const { isMetered, source } = timed.machines[problem.optionMachine[option]];
    return isMetered && seconds > 0 ? Math.round(source.powerKw / KW_UNIT) * KW_UNIT : 0;
  });
  const draws = [...drawsOf(timed, started).values()];
  const startedKg = sum(draws, ({ kgCo2 }) => kgCo2);
  const cycle = cycleOf(
    timed,
    supplied.map(({ supply }) => supply),
  );
  const power = { curves, optionCurve, optionKw, lastHold: lastHoldsOf(problem, timed), startedKg, cycle };
  const powered = problemWith(problem, { power });
  const optionCost = problem.optionCost.map((cost, option) => cost + leastEnergyCost(powered, option));
  let baseCost = sum(draws, ({ cost }) => cost) + timed.carbonTaxPerKg * startedKg;
  for (const { index } of timed.operations) {
    const costs = optionCost.subarray(problem.firstOption[index], problem.firstOption[index + 1]);
    const least = costs.reduce((low, cost) => Math.min(low, cost), 0);
    for (let option = 0; least < 0 && option < costs.length; option++) costs[option] -= least;
    baseCost += least;
  }
  return problemWith(powered, { optionCost, baseCost });
}

/** What the option's electricity costs at the least rate, with its tax. */
export function leastEnergyCost({ power, optionSeconds }: Problem, option: number): number {
  return power ? power.optionKw[option] * optionSeconds[option] * power.curves[power.optionCurve[option]].leastRate : 0;
}

/** By option. The backlog is when the busiest machine would be done, if all work were shared evenly among its options. */
function lastHoldsOf({ optionCount, firstOption, firstOperation, jobDue }: Problem, timed: TimedPlan): Float64Array {
  const loads = timed.machines.map(() => 0);
  const open = timed.operations.filter(({ actual }) => !actual);
  for (const { options } of open) {
    for (const option of options) if (occupies(timed, option)) loads[option.machine] += option.seconds / options.length;
  }
  const backlog = timed.machines.reduce((last, { index, calendar = ALWAYS_OPEN }) => {
    const done = calendar.afterOpen(timed.now, Math.ceil(loads[index]));
    return done < Infinity ? Math.max(last, done) : last;
  }, timed.now);
  const lastHold = new Float64Array(optionCount);
  for (const { index, position, operations, dueHour } of timed.jobs) {
    const chain = sum(operations.slice(position.step), ({ options, waitSeconds }) =>
      options.reduce((longest, { seconds }) => Math.max(longest, waitSeconds + seconds), 0),
    );
    const busy = Math.max(backlog, position.readySecond + chain);
    const wanted = Math.max(busy, dueHour < Infinity ? jobDue[index] : 0) + LONGEST_WAIT.pastDue;
    const hours = Math.ceil(toHours(Math.min(wanted, busy + LONGEST_WAIT.pastBacklog)));
    lastHold.fill(hours * SECONDS_PER_HOUR, firstOption[firstOperation[index]], firstOption[firstOperation[index + 1]]);
  }
  return lastHold;
}

/** Undefined where shifts or a series follow the wall clock, or the series have no common period of whole seconds. */
function cycleOf(timed: TimedPlan, supplies: Supply[]): { from: number; seconds: number } | undefined {
  let seconds = 1;
  for (const { isConstant, clock, periodSeconds } of supplies.flatMap(({ series }) => series)) {
    if (isConstant) continue;
    if (clock || !Number.isInteger(periodSeconds) || seconds > LONGEST_WAIT.pastBacklog) return undefined;
    seconds *= periodSeconds / greatestCommonDivisor(seconds, periodSeconds);
  }
  const lastEnd = timed.operations.reduce((last, { actual }) => Math.max(last, actual?.end ?? 0), 0);
  const from = timed.machines.reduce((last, { calendar }) => Math.max(last, calendar?.alwaysOpenFrom ?? 0), lastEnd);
  return from < Infinity ? { from, seconds } : undefined;
}
