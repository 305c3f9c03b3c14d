import type { Solution } from "../kernel/solution.ts";
import type { Search, Workspace } from "../search-context.ts";
import { CappedSearch } from "./capped.ts";
import { Exchange } from "./exchange.ts";
import { Generations } from "./generations.ts";
import { evolve } from "./genetic.ts";
import { Island } from "./island.ts";
import { sketch } from "./sketch.ts";

/** From this many operations, the greedy schedule is shown before anything else is done, and a sketch follows it. */
const LARGE_PLAN = 300;
/** The work of `searchBriefly`, in seconds. */
const BRIEF = 0.025;

/** `HGA` on one thread. At the end of each generation it reports, and now and then it trades its best with a neighbour. */
export const hybridGeneticSearch: Search = (context) => {
  const { problem, parameters, random, settings, warmStarts, capProblems } = context;
  const { migrationInterval } = parameters.population;
  const workspace = { problem, parameters, random, shouldStop: () => generations.interrupts() };
  const island = capProblems
    ? new CappedSearch(workspace, capProblems, warmStarts, context.island === 0)
    : new Island(workspace, warmStarts);
  const exchange = new Exchange(problem, context.exchangeBuffer, context.island, settings.threads);
  const migrates = settings.threads > 1 && parameters.mechanisms.population;
  const keepWaiting = (): boolean => generations.isRepeatable && !context.shouldStop();
  const endGeneration = (generation: number): void => {
    context.report(island.best, island.progress);
    if (!migrates || generation % migrationInterval !== 0) return;
    // What arrives was sent one migration ago, so that even a repeatable run seldom has to wait for it.
    const migrant = generation > migrationInterval ? exchange.receive(keepWaiting) : undefined;
    exchange.send(island.migrant, keepWaiting);
    if (migrant) island.admit(migrant);
  };
  const generations: Generations = new Generations(context, () => island.workSeconds, endGeneration);

  if (problem.operationCount >= LARGE_PLAN && !generations.goesOn()) return undefined;
  if (island instanceof CappedSearch) return void island.run(generations, context.island);
  const { lowerBound } = island;
  // The smallest plans are enumerated in less time than a local search takes to start.
  island.admit(lowerBound.prove(island.best, parameters.enumeration.firstTrials));
  if (lowerBound.value >= island.best.cost) {
    generations.goesOn();
    return "OPTIMAL";
  }
  if (problem.operationCount >= LARGE_PLAN && warmStarts.length === 0) sketch(island, generations);
  else island.polish();
  if (context.island === 0) island.admit(lowerBound.prove(island.best));
  lowerBound.raise(island.best);
  evolve(island, generations, context.island);
  return undefined;
};

/** A search on the calling thread, for so many seconds of work. By default it is enough to give another algorithm a start. */
export function searchBriefly(workspace: Workspace, warmStarts: Solution[], seconds = BRIEF): Island {
  const island = new Island(workspace, warmStarts);
  island.polish();
  evolve(island, {
    now: () => island.workSeconds,
    secondsAhead: () => Math.max(1e-3, seconds - island.workSeconds),
    goesOn: () => island.workSeconds < seconds && !workspace.shouldStop(),
  });
  return island;
}
