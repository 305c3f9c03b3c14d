import { sum } from "../../plan/document/amounts.ts";
import type { SettledPlan } from "../../plan/document/settled.ts";
import type { TimedPlan } from "../../plan/time/timed-plan.ts";
import { factoryPairs, prohibitiveRate } from "./compile.ts";
import { type Problem, problemWith } from "./problem.ts";
import { fixedKgOf } from "./terms.ts";

/** Passing the cap costs as much as the dearest choices would if every job were this many weeks late. */
const OVERRUN_WEEKS = 1000;

/** `price` is the shadow price for each kg, which `timed` and so `problem` must already have in their tax. */
export function withCarbonCap(problem: Problem, timed: TimedPlan, capKg: number, price = 0): Problem {
  const routes = factoryPairs(timed);
  const optionKg = timed.operations.flatMap((operation) =>
    operation.options.map((option) => fixedKgOf(timed, operation, option)),
  );
  const cap = {
    kg: capKg,
    price,
    optionKg: Float64Array.from(optionKg),
    travelKg: Float64Array.from(routes, ({ kgCo2 }) => kgCo2),
    overrunCost: OVERRUN_WEEKS * (prohibitiveRate(timed, routes) + dearestEnergy(problem)) + price * capKg,
  };
  return problemWith(problem, { cap, baseCost: problem.baseCost - price * capKg });
}

/** A measure of what all the options' electricity could cost. */
function dearestEnergy({ power, optionSeconds }: Problem): number {
  if (!power) return 0;
  const rate = sum(power.curves, (curve) => curve.dearestRate);
  return power.optionKw.reduce((total, kw, option) => total + kw * optionSeconds[option] * rate, 0);
}

/** The same plan, in which each kg costs 1 and nothing else costs anything. */
export function carbonOnly(plan: SettledPlan): SettledPlan {
  return {
    ...plan,
    carbonTaxPerTonne: 1000,
    makespanCostPerHour: 0,
    factories: plan.factories.map((factory) => {
      if (!factory.electricity) return factory;
      const { kgCo2PerKwh, solarKw } = factory.electricity;
      return { ...factory, electricity: { kgCo2PerKwh, solarKw } };
    }),
    routes: plan.routes?.map((route) => ({ ...route, cost: 0 })),
    jobs: plan.jobs.map((job) => ({
      ...job,
      latePenaltyPerHour: 0,
      operations: job.operations.map((operation) => ({
        ...operation,
        options: operation.options.map((option) => ({ ...option, costPerHour: 0, costPerPiece: 0, minimumCost: 0 })),
      })),
    })),
  };
}
