import { sum } from "../../plan/document/amounts.ts";
import { operationsOf, optionsOf, range } from "../../solver/kernel/problem.ts";
import { splitSpan } from "../../solver/sides/subjects.ts";
import { questionKey } from "../findings.ts";
import type { Study } from "./study.ts";

/** In the order in which they are searched. */
export const TIERS = ["OUTSOURCED_JOB", "BLOCK", "IN_HOUSE_JOB", "OPERATION"] as const;
export type Tier = (typeof TIERS)[number];

/** What would it cost to have these operations on the other side? Decisions that ask the same share one. */
export interface Question {
  /** Of those decisions, by `questionKey`. */
  keys: string[];
  tier: Tier;
  job: number;
  moving: number[];
  /** The options that an answer may not use. */
  barred: number[];
}

/** The options that keep some operations on their side. */
export function ownSideOf({ problem, sides }: Study, operations: number[]): number[] {
  return operations.flatMap((operation) => {
    const across = sides.otherSideOf(operation);
    return optionsOf(problem, operation).filter((option) => !across.includes(option));
  });
}

/** A decision on a whole job also keeps the work that is on the other side already from coming over. */
export function questionOn(study: Study, moving: number[], tier: Tier): Question {
  const { problem, sides } = study;
  const job = problem.jobOf[moving[0]];
  const isWholeJob = tier === "OUTSOURCED_JOB" || tier === "IN_HOUSE_JOB";
  const isAcross = (operation: number): boolean => sides.isOutsourced(operation) !== sides.isOutsourced(moving[0]);
  const staying = isWholeJob ? operationsOf(problem, job).filter(isAcross) : [];
  const barred = [...ownSideOf(study, moving), ...staying.flatMap((operation) => sides.otherSideOf(operation))];
  return { keys: [questionKey(moving, isWholeJob)], tier, job, moving, barred };
}

/** All jobs: those that send work out and then the others, each the dearest first. */
export function rankJobs(study: Study): number[] {
  const { problem, sides } = study;
  return range(0, problem.jobCount)
    .map((job) => {
      const moving = sides.movableIn(sides.spanOf(job));
      return { job, isSent: Number(moving.some(sides.isOutsourced)), cost: costOf(study, moving) };
    })
    .sort((one, other) => other.isSent - one.isSent || other.cost - one.cost)
    .map(({ job }) => job);
}

/** Those of these jobs' decisions, tier by tier and the dearest work first. */
export function questionsOn(study: Study, jobs: number[]): Question[] {
  const { sides } = study;
  const byBars = new Map<string, Question>();
  const add = (moving: number[], tier: Tier): void => {
    if (moving.length === 0) return;
    const question = questionOn(study, moving, tier);
    const same = byBars.get(question.barred.join());
    if (same) same.keys.push(...question.keys);
    else byBars.set(question.barred.join(), question);
  };
  for (const job of jobs) {
    const whole = sides.spanOf(job);
    const moving = sides.movableIn(whole);
    add(moving, moving.some(sides.isOutsourced) ? "OUTSOURCED_JOB" : "IN_HOUSE_JOB");
    for (const span of splitSpan(whole, sides.isOutsourced))
      if (sides.isOutsourced(span.from)) add(sides.movableIn(span), "BLOCK");
    for (const from of range(whole.from, whole.to)) add(sides.movableIn({ from, to: from + 1 }), "OPERATION");
  }
  return [...byBars.values()]
    .map((question) => ({ question, rank: TIERS.indexOf(question.tier), cost: costOf(study, question.moving) }))
    .sort((one, other) => one.rank - other.rank || other.cost - one.cost)
    .map(({ question }) => question);
}

function costOf({ problem, schedule }: Study, operations: number[]): number {
  return sum(operations, (operation) => problem.optionCost[schedule.options[operation]]);
}
