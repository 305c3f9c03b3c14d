import { copyTiming } from "../kernel/timing.ts";
import { planEffort, recipeFor } from "./effort.ts";
import type { SearchClock } from "./generations.ts";
import type { Island } from "./island.ts";

/** A first good schedule of a large plan, from rough multipliers. Local search alone would take far longer to get there. */
export function sketch(island: Island, clock: SearchClock): void {
  const { workspace } = island;
  const { problem, parameters } = workspace;
  const { boundShare, rounds, moves, shortRun, shortFactor } = parameters.sketch;
  island.findValid();
  const effort = planEffort(workspace, 1, recipeFor(workspace, 0), false);
  const began = clock.now();
  if (effort.rounds > 0) island.raiseBound(clock, boundShare * clock.secondsAhead(), 1);
  if (!island.lowerBound.lagrangian?.cycleCount) {
    island.polish();
    return;
  }
  // With little time left the sketch is the only child, and gets most of that time.
  const [spent, ahead] = [clock.now() - began, clock.secondsAhead()];
  const factor = ahead < shortRun * spent ? Math.max(1, (shortFactor * ahead) / spent) : 1;
  const { founder } = parameters.negotiation.firstPenalty;
  const child = island.improve(copyTiming(island.best), { ...effort, moves: 0 }, factor * rounds, founder, clock);
  if (!clock.goesOn()) return;
  island.calibrate(child);
  island.improve(child, { ...effort, moves: effort.moves && factor * moves * problem.operationCount }, 0, 0, clock);
}
