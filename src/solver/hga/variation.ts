import { insertJob } from "../construction/construct.ts";
import { Timetable } from "../construction/timetable.ts";
import { operationsOf } from "../kernel/problem.ts";
import { copyTiming, type Timing } from "../kernel/timing.ts";
import type { Workspace } from "../search-context.ts";

/** Each job keeps its machines and times from one parent or the other. The child's operations may overlap. */
export function crossByJob({ problem, random }: Workspace, one: Timing, other: Timing): Timing {
  const child = copyTiming(one);
  for (let job = 0; job < problem.jobCount; job++) {
    if (random.chance(0.5)) continue;
    for (const operation of operationsOf(problem, job)) inherit(child, other, operation, 0);
  }
  return child;
}

/** What one parent starts before a random moment stays; the rest is as the other has it, but not before that moment. */
export function crossByTime({ problem, random }: Workspace, one: Timing, other: Timing): Timing {
  const child = copyTiming(one);
  const cut = one.start[random.below(problem.operationCount)];
  for (let operation = 0; operation < problem.operationCount; operation++) {
    if (one.start[operation] >= cut) inherit(child, other, operation, Math.max(0, cut - other.start[operation]));
  }
  return child;
}

/**
 * Each operation starts part of the way between its two starts, on either parent's machine. The child keeps every order
 * that its parents share, so it lies on a path between them, as in path relinking (Peng, Lü and Cheng, 2015).
 */
export function crossByBlend({ problem, random }: Workspace, one: Timing, other: Timing): Timing {
  const child = copyTiming(one);
  const share = 0.3 + 0.4 * random.fraction();
  for (let operation = 0; operation < problem.operationCount; operation++) {
    if (random.chance(share)) child.options[operation] = other.options[operation];
    child.start[operation] += Math.round(share * (other.start[operation] - one.start[operation]));
    child.end[operation] += Math.round(share * (other.end[operation] - one.end[operation]));
  }
  return child;
}

function inherit(child: Timing, parent: Timing, operation: number, delay: number): void {
  child.options[operation] = parent.options[operation];
  child.start[operation] = parent.start[operation] + delay;
  child.end[operation] = parent.end[operation] + delay;
}

/**
 * Ruin and recreate (Schrimpf and others, 2000). It takes a few whole jobs out of a schedule and puts them back in a
 * random order, each the cheapest way by blurred costs. Transport makes single operations cling to their factory,
 * while whole jobs can change it.
 */
export function ruinAndRecreate(
  { problem, parameters, random }: Workspace,
  parent: Timing,
  moneyScale: number,
): Timing {
  const { mostJobsRemoved, recreateBreadth, recreateBlur, recreateWait } = parameters.genetic;
  const jobs = new Set(Array.from({ length: 1 + random.below(mostJobsRemoved) }, () => random.below(problem.jobCount)));
  const timetable = new Timetable(problem);
  for (let operation = 0; operation < problem.operationCount; operation++) {
    if (jobs.has(problem.jobOf[operation]) || timetable.isBooked(operation)) continue;
    timetable.book(operation, parent.options[operation], parent.start[operation]);
  }
  for (const job of jobs) {
    const surcharges = Array.from(
      { length: problem.factoryCount },
      () => recreateBlur * moneyScale * random.fraction(),
    );
    insertJob(timetable, job, { breadth: recreateBreadth, surcharges, longestWait: recreateWait });
  }
  return timetable;
}

/** Moves one whole job earlier or later, over whatever is there. */
export function slideJob({ problem, parameters, random }: Workspace, parent: Timing, meanSeconds: number): Timing {
  const child = copyTiming(parent);
  const job = random.below(problem.jobCount);
  const shift = (2 * random.fraction() - 1) * (parameters.genetic.slide * meanSeconds);
  for (const operation of operationsOf(problem, job)) {
    if (problem.startIsPinned[operation] === 0)
      inherit(child, parent, operation, Math.max(shift, -parent.start[operation]));
  }
  return child;
}
