import { Decoder, isInvalid, type TimedSolution } from "../kernel/decoder.ts";
import { jobTerms, NEVER, operationsOf, type Problem } from "../kernel/problem.ts";
import { holdMetered, type Solution, solutionByTime } from "../kernel/solution.ts";
import { holdSteady } from "../kernel/steadiness.ts";
import type { Timing } from "../kernel/timing.ts";
import type { Random } from "../random.ts";
import { cheapestRoute, type RoutingRules } from "./routing.ts";
import { Timetable } from "./timetable.ts";
import { usefulWait } from "./waiting.ts";

/** Inserts whole jobs one at a time, the most pressing first. With `random`, that order is blurred. */
export function constructGreedily(problem: Problem, random?: Random): TimedSolution {
  const timetable = new Timetable(problem);
  for (const job of jobsByUrgency(problem, random)) insertJob(timetable, job);
  return decodeSteady(timetable);
}

/**
 * The solution nearest to an earlier schedule, which may be partial or out of date. A valid one loses nothing.
 * Otherwise its operations keep their machines and order where they can, and the rest go into the gaps.
 */
export function constructFrom(problem: Problem, earlier: Timing): TimedSolution {
  const solution = holdSteady(problem, solutionByTime(problem, earlier.options, earlier.start), earlier.start);
  holdMetered(problem, solution, earlier.start);
  const unchanged = earlier.options.includes(-1) ? undefined : new Decoder(problem).decode(solution);
  if (unchanged && !isInvalid(unchanged.cost)) return unchanged;
  const jobs = jobsByUrgency(problem);
  const mend = (first: number[]): TimedSolution => {
    const timetable = new Timetable(problem);
    for (const job of first) insertJob(timetable, job);
    bookInOrder(timetable, solution);
    for (const job of jobs) insertJob(timetable, job);
    return decodeSteady(timetable);
  };
  const mended = mend([]);
  // Work that leads up to a pin has a deadline, so if need be it chooses first.
  return isInvalid(mended.cost) ? mend(jobs.filter((job) => pinDeadline(problem, job) < NEVER)) : mended;
}

function decodeSteady(timetable: Timetable): TimedSolution {
  const { problem, start } = timetable;
  return new Decoder(problem).decode(holdSteady(problem, timetable.toSolution(), start));
}

/**
 * Moves each operation in turn into the first gap that holds it, so that none waits behind idle time it could use.
 * Metered work keeps as much of its wait as makes it cheaper.
 */
export function compact(problem: Problem, solution: Solution): Solution {
  const timetable = new Timetable(problem);
  for (const operation of solution.order) {
    const [option, hold] = [solution.options[operation], solution.holds[operation]];
    const mayWait = hold > 0 && timetable.kernel.drawnKw(option) > 0;
    timetable.bookEarliest(operation, option, mayWait ? usefulWait(timetable, operation, option, hold) : hold);
  }
  return timetable.toSolution();
}

/**
 * Books a job's unbooked operations into the timetable's gaps, the cheapest way. `breadth` partial routes are
 * followed through each factory: by default a fast, a cheap and a middle one. If the job cannot reach its own booked
 * work in time, it leaves times that only a decoder mends.
 */
export function insertJob(
  timetable: Timetable,
  job: number,
  { breadth = 3, surcharges, longestWait }: Partial<RoutingRules> = {},
): void {
  const { problem } = timetable;
  const rules = { breadth, breadthIsPerFactory: true, surcharges, longestWait };
  for (const { operation, option, start, end } of cheapestRoute(timetable, problem.firstOperation[job], rules)) {
    if (!timetable.isBooked(operation)) timetable.book(operation, option, start, end);
  }
  // What found no open time is booked all the same, for the search to mend or to report.
  for (const operation of operationsOf(problem, job)) timetable.bookEarliest(operation, problem.firstOption[operation]);
}

export function bookInOrder(timetable: Timetable, { order, options, holds }: Solution): void {
  for (const operation of order) {
    if (options[operation] >= 0) timetable.bookEarliest(operation, options[operation], holds[operation]);
  }
}

/** Jobs that must reach a pin, then by due time, brought forward by a high penalty for little work. */
export function jobsByUrgency(problem: Problem, random?: Random): number[] {
  const { firstOperation, firstOption, optionSeconds, optionDue } = problem;
  const jobs = Array.from({ length: problem.jobCount }, (_, job) => {
    const last = firstOperation[job + 1] - 1;
    let seconds = 1;
    for (let operation = firstOperation[job]; operation <= last; operation++)
      seconds += optionSeconds[firstOption[operation]];
    const { rate } = jobTerms(problem, job);
    const due = rate > 0 ? Math.max(seconds, optionDue[firstOption[last]]) / Math.sqrt(rate) : NEVER / seconds;
    const blur = (): number => (random ? 0.5 + random.fraction() : 1);
    return { job, deadline: Math.min(NEVER, 4 * pinDeadline(problem, job) * blur()), due: due * blur() };
  });
  return jobs.sort((one, other) => one.deadline - other.deadline || one.due - other.due).map(({ job }) => job);
}

/** The start of the job's first pin that has free work before it, or `NEVER`. */
function pinDeadline({ firstOperation, firstOption, startIsPinned, optionRelease }: Problem, job: number): number {
  for (let operation = firstOperation[job] + 1; operation < firstOperation[job + 1]; operation++) {
    if (startIsPinned[operation] > startIsPinned[operation - 1]) return optionRelease[firstOption[operation]];
  }
  return NEVER;
}
