import { constructGreedily } from "../construction/construct.ts";
import { isInvalid } from "../kernel/decoder.ts";
import { copyTiming, type Timing } from "../kernel/timing.ts";
import type { SearchClock } from "./generations.ts";
import type { Island } from "./island.ts";
import type { Population } from "./population.ts";
import { crossByBlend, crossByJob, crossByTime } from "./variation.ts";

/** The genetic loop, in the manner of hybrid genetic search (Vidal and others, 2012). Each epoch is a new population. */
export function evolve(island: Island, clock: SearchClock, firstTurn = 0): void {
  const { random, parameters } = island.workspace;
  const { founderRounds, firstPenalty } = parameters.negotiation;
  island.raiseBound(
    clock,
    parameters.genetic.openingShare * clock.secondsAhead(),
    parameters.subgradient.informativeAfter,
  );

  for (let turn = firstTurn; clock.goesOn(); turn++) {
    const { population, seconds, effortWithin } = island.beginEpoch(clock.secondsAhead(), turn);
    const began = clock.now();
    for (let now = began; now < began + seconds && clock.goesOn(); now = clock.now()) {
      island.findValid();
      population.progress = (now - began) / seconds;
      const effort = effortWithin(clock.secondsAhead());
      const rounds = random.chance(effort.negotiatedShare) ? effort.rounds : 0;
      const [origin, child] = selectAndVary(island, population);
      const factor = origin === "founder" ? founderRounds : 1;
      const bred = island.improve(child, effort, clock, {
        rounds: factor * rounds,
        firstPenalty: firstPenalty[origin],
      });
      // Among tight pins hardly any child is valid, and only local search on the best gets anywhere.
      const isLost = isInvalid(bred.cost) && !isInvalid(island.best.cost) && clock.goesOn();
      population.add(isLost ? island.improve(island.best, effort, clock) : bred);
      island.raiseBound(clock, parameters.genetic.boundShare * (clock.now() - now));
    }
  }
}

/** The next child, whose operations may overlap. Warm starts come first, then founders, and then offspring. */
function selectAndVary(island: Island, population: Population): ["founder" | "child" | "mutant", Timing] {
  const { problem, parameters, random } = island.workspace;
  const warmStart = island.warmStarts.shift();
  if (warmStart) {
    population.add(warmStart);
    return ["child", copyTiming(warmStart)];
  }
  if (!population.isFounded) return ["founder", constructGreedily(problem, random)];
  const blends = island.isMakespanOnly && random.chance(parameters.genetic.blendShare);
  const cross = blends ? crossByBlend : random.chance(0.5) ? crossByTime : crossByJob;
  if (population.size === 1 || random.chance(parameters.genetic.mutantShare)) {
    return ["mutant", island.mutate(population.elite(random))];
  }
  return ["child", cross(island.workspace, ...population.parents(random))];
}
