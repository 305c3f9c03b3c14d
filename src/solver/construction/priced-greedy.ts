import { sum } from "../../plan/document/amounts.ts";
import { SECONDS_PER_HOUR } from "../../plan/time/clock.ts";
import type { TimedSolution } from "../kernel/decoder.ts";
import { type CarbonCap, type Problem, problemWith } from "../kernel/problem.ts";
import { constructGreedily } from "./construct.ts";

/**
 * A greedy schedule that pays `price` more for each kg, and ignores the cap. It takes metered work at its grid's mean
 * factor, which is much quicker than compiling the plan at that price. Its cost includes the price.
 */
export function constructAtPrice(problem: Problem, cap: CarbonCap, price: number): TimedSolution {
  const { power, optionSeconds } = problem;
  const factors = power?.curves.map(
    ({ supply: { kgCo2PerKwh } }) => sum(kgCo2PerKwh.values, Number) / kgCo2PerKwh.values.length,
  );
  const drawnKg = (option: number): number =>
    power && factors
      ? (power.optionKw[option] * optionSeconds[option] * factors[power.optionCurve[option]]) / SECONDS_PER_HOUR
      : 0;
  return constructGreedily(
    problemWith(problem, {
      cap: undefined,
      optionCost: problem.optionCost.map((cost, option) => cost + price * (cap.optionKg[option] + drawnKg(option))),
      travelCost: problem.travelCost.map((cost, trip) => cost + price * cap.travelKg[trip]),
    }),
  );
}
