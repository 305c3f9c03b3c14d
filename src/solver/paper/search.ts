import { constructGreedily } from "../construction/construct.ts";
import { MOST_GENERATIONS } from "../options.ts";
import type { Search } from "../search-context.ts";
import { Evaluator } from "./evaluator.ts";
import { Genetic } from "./genetic.ts";
import { paperParameters } from "./parameters.ts";

/** `PAPER_GA` and `PAPER_HGA`, from Alpaslan Takan (2024), doi:10.1016/j.eswa.2024.123983. */
export const paperSearch: Search = ({ problem, settings, random, warmStarts, shouldStop, report }) => {
  const parameters = paperParameters(problem.operationCount, settings.algorithm === "PAPER_HGA", settings.paper);
  const hasClock = settings.timeLimitSeconds < Infinity;
  const generations = settings.maxGenerations ?? (hasClock ? MOST_GENERATIONS : parameters.generations);
  // The paper has no pins, and a random order almost never keeps them.
  const seeds = problem.startIsPinned.includes(1) ? [...warmStarts, constructGreedily(problem)] : warmStarts;
  const evaluator = new Evaluator(problem, shouldStop);
  const genetic = new Genetic(problem, parameters, random, evaluator, seeds);
  for (let generation = 1; generation <= generations; generation++) {
    if (!evaluator.stopped) genetic.evolve();
    report(genetic.best, { evaluations: evaluator.count });
    evaluator.look();
    if (evaluator.stopped) return undefined;
  }
  return "GENERATION_LIMIT";
};
