import type { TimedPlan } from "../../plan/time/timed-plan.ts";
import { optionsOf, type Problem, range } from "../kernel/problem.ts";
import type { Timing } from "../kernel/timing.ts";
import { Baseline } from "./baseline.ts";
import { SideSearch } from "./side-search.ts";
import { type Span, splitSpan, subjectOf } from "./subjects.ts";

/** Effort is counted, not timed, so a schedule always gets the same answers. A unit is an operation visited. */
const WORK_PER_OPERATION = 3000;
/**
 * A larger plan gets less, so that a short run can still settle it. Its operations make do with the alternative of
 * their block or job.
 */
const LARGE_PLAN = 2500;

/** By machine: whether it is a subcontractor's. */
export function outsideMachines({ machines, factories }: TimedPlan): boolean[] {
  return machines.map(({ factory }) => factories[factory].outsourced);
}

/**
 * Tries the work of a schedule on the other side, while all other work keeps its machines. A job's answers depend on
 * the schedule alone, and not on which jobs were tried before.
 */
export class Sides {
  readonly baseline: Baseline;

  constructor(
    readonly problem: Problem,
    readonly isOutside: boolean[],
    timing: Timing,
    private readonly workPerOperation = WORK_PER_OPERATION * Math.min(1, LARGE_PLAN / problem.operationCount) ** 3,
  ) {
    this.baseline = new Baseline(problem, timing);
  }

  readonly isOutsourced = (operation: number): boolean =>
    this.isOutside[this.problem.optionMachine[this.baseline.timetable.options[operation]]];

  /** Pinned and started work has none. */
  otherSideOf(operation: number): number[] {
    const { problem, isOutside } = this;
    const side = this.isOutsourced(operation);
    return optionsOf(problem, operation).filter((option) => isOutside[problem.optionMachine[option]] !== side);
  }

  spanOf(job: number): Span {
    return { from: this.problem.firstOperation[job], to: this.problem.firstOperation[job + 1] };
  }

  /** The operations that a decision on the span would move. */
  movableIn(span: Span): number[] {
    return subjectOf(span, this.isOutsourced).filter((operation) => this.otherSideOf(operation).length > 0);
  }

  /** The different sets of a job's operations that its decisions are about: the job's, the runs', and single ones. */
  subjectsOf(job: number): number[][] {
    const whole = this.spanOf(job);
    const singles = range(whole.from, whole.to).map((from) => ({ from, to: from + 1 }));
    const sets = [whole, ...splitSpan(whole, this.isOutsourced), ...singles].map((span) => this.movableIn(span));
    return [...new Map(sets.filter(({ length }) => length > 0).map((set) => [set.join(), set])).values()];
  }

  /** Calls `read` for each subject that has an alternative, while the baseline's graph holds the best one found. */
  tryJob(job: number, read: (moving: number[]) => void): void {
    const { baseline, workPerOperation } = this;
    const answered = new Set<number>();
    for (const moving of this.subjectsOf(job)) {
      if (workPerOperation < WORK_PER_OPERATION && moving.length === 1 && answered.has(moving[0])) continue;
      const choices = new Map(moving.map((operation) => [operation, this.otherSideOf(operation)]));
      new SideSearch(baseline, choices, baseline.work + workPerOperation * moving.length).run(() => {
        for (const operation of moving) answered.add(operation);
        read(moving);
      });
    }
  }
}
