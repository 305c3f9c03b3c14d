import { constructGreedily } from "../construction/construct.ts";
import { copySolution, type Problem, type Solution } from "../problem.ts";
import type { Random } from "../random.ts";
import { Annealer } from "../search/annealer.ts";
import type { Search } from "../search-context.ts";

function improve(annealer: Annealer, best: Solution, n: number): void {
  annealer.load(best);
  annealer.current = annealer.graph.cost;
  for (let k = 0; k < 20; k++) annealer.run(Math.min(10000, 50 * n), (best.cost / n) * 0.7 ** k);
  if (annealer.best.cost < best.cost) copySolution(annealer.best, best);
}

export function searchBriefly(
  problem: Problem,
  random: Random,
  starts: Solution[],
  shouldStop: () => boolean,
): Solution {
  const annealer = new Annealer(problem, random);
  annealer.setWeights(new Float64Array(problem.optionCount).fill(1));
  const best = [...starts, constructGreedily(problem)].reduce((a, b) => (b.cost < a.cost ? b : a));
  for (let round = 0; round < 3 && !shouldStop(); round++) improve(annealer, best, problem.operationCount);
  return best;
}

export const hybridGeneticSearch: Search = (context) => {
  const { problem, random, settings } = context;
  const annealer = new Annealer(problem, random);
  annealer.setWeights(new Float64Array(problem.optionCount).fill(1));
  const best = [...context.warmStarts, constructGreedily(problem)].reduce((a, b) => (b.cost < a.cost ? b : a));
  for (let generation = 1; ; generation++) {
    improve(annealer, best, problem.operationCount);
    context.report(best, { lowerBound: 0, evaluations: annealer.stats.tried });
    if (context.shouldStop() || generation === settings.maxGenerations) return undefined;
  }
};
