import { isInvalid } from "../kernel/decoder.ts";
import { copyTiming } from "../kernel/timing.ts";
import { planEffort, recipeFor } from "./effort.ts";
import type { SearchClock } from "./generations.ts";
import type { Island } from "./island.ts";

/** An only child is annealed so many more times, each planned to take this share of the time that is left. */
const PASSES = 3;
const PASS_SHARE = 0.7;

/** A first good schedule of a large plan, from rough multipliers. Local search alone would take far longer to get there. */
export function sketch(island: Island, clock: SearchClock): void {
  const { workspace } = island;
  const { problem, parameters } = workspace;
  const { boundShare, rounds, moves, shortRun, onlyChild } = parameters.sketch;
  island.findValid();
  const effort = planEffort(workspace, 1, recipeFor(workspace, 0), false);
  const began = clock.now();
  if (effort.rounds > 0) island.raiseBound(clock, boundShare * clock.secondsAhead(), 1);
  if (!island.lowerBound.lagrangian?.cycleCount) {
    island.polish();
    return;
  }
  const [spent, ahead] = [clock.now() - began, clock.secondsAhead()];
  const ends = clock.now() + ahead;
  // With little time left the sketch is the only child, and gets all that time.
  const isOnlyChild = ahead < shortRun * spent;
  const bidding = {
    rounds: isOnlyChild ? onlyChild.rounds : rounds,
    firstPenalty: parameters.negotiation.firstPenalty.founder,
    seconds: onlyChild.biddingShare * ahead,
  };
  const child = island.improve(copyTiming(island.best), { ...effort, moves: 0 }, clock, bidding);
  if (!clock.goesOn() || effort.moves === 0) return;
  const start = isInvalid(child.cost) ? island.best : child;
  island.calibrate(start);
  island.improve(start, { ...effort, moves: moves * problem.operationCount }, clock);
  // Annealing speeds up while its code is being compiled, so what fits is worked out again after each pass.
  for (let pass = 0; isOnlyChild && pass < PASSES && clock.goesOn() && clock.now() < ends; pass++) {
    const fitting = Math.ceil((PASS_SHARE * (ends - clock.now())) / island.pace.secondsPer.move);
    island.improve(island.best, { ...effort, moves: fitting }, clock);
  }
}
