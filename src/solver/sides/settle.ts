import { Decoder, type TimedSolution } from "../kernel/decoder.ts";
import type { Problem } from "../kernel/problem.ts";
import { emptySolution, type Solution } from "../kernel/solution.ts";
import type { Timing } from "../kernel/timing.ts";
import { Sides } from "./sides.ts";

/** Well under the half cent from which a decision calls its alternative cheaper. */
export const LEAST_GAIN = 0.002;
/** What laying out a schedule afresh costs for each operation, in the units of `Baseline.work`. */
const WORK_TO_LOAD = 30;
/** Ends it where nothing else does. It is about half a minute's work. */
const MOST_WORK = 5e8;

/** A schedule counts as cheaper than one of this cost only below this. */
export function ceilingBelow(cost: number): number {
  return cost - Math.max(LEAST_GAIN, 1e-12 * cost);
}

/**
 * Takes each alternative that is cheaper than the schedule, job after job and round again, until a whole round finds
 * none or `shouldStop` says so. Undefined if it took none.
 */
export function settleSides(
  problem: Problem,
  isOutside: boolean[],
  timing: Timing,
  shouldStop: (work: number) => boolean,
): TimedSolution | undefined {
  const decoder = new Decoder(problem);
  let sides = new Sides(problem, isOutside, timing);
  let best: TimedSolution | undefined;
  let work = 0;
  for (let job = 0, settled = 0; settled < problem.jobCount; job = (job + 1) % problem.jobCount) {
    const spent = work + sides.baseline.work;
    if (spent > MOST_WORK || shouldStop(spent)) break;
    const { graph } = sides.baseline;
    const ceiling = ceilingBelow(graph.cost);
    let cheaper: Solution | undefined;
    sides.tryJob(job, () => {
      if (graph.cost >= (cheaper?.cost ?? ceiling)) return;
      cheaper ??= emptySolution(problem);
      graph.save(cheaper);
    });
    settled = cheaper ? 0 : settled + 1;
    if (!cheaper) continue;
    best = decoder.decode(cheaper);
    work += sides.baseline.work + WORK_TO_LOAD * problem.operationCount;
    sides = new Sides(problem, isOutside, best);
  }
  return best;
}
