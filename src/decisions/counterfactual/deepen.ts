import { settleSides } from "../../solver/sides/settle.ts";
import { Inquiry, type Line } from "./inquiry.ts";
import { questionsOn, type Tier } from "./questions.ts";
import type { Study } from "./study.ts";

/** Seconds of counted work for each thread, which take two to three times as long by the clock. */
const SECONDS = { multipliers: 0.15, limits: 0.06, steps: 1 };
/** A plan of this many operations gets those seconds. A larger one gets more, up to this many times as much. */
const GROWTH = { from: 400, most: 1.5 };
/** A question counts as searched after so many steps, unless it is settled sooner. Later it gets them in bursts. */
const FIRST_STEPS = 8;
const BURST = 3;
const FREE_STEPS = 4;
/** A question is left after this many steps without a gain, for each operation of the plan and at most. */
const PATIENCE = { perOperation: 3, most: 200 };
/**
 * The share of the time up to which a tier's questions are opened, and their claim on the time that is then left.
 * Few questions with good answers serve better than many with poor ones.
 */
const TIER_RULES: Record<Tier, { opensUntil: number; weight: number }> = {
  OUTSOURCED_JOB: { opensUntil: 1, weight: 1 },
  BLOCK: { opensUntil: 0.35, weight: 0.6 },
  IN_HOUSE_JOB: { opensUntil: 0.35, weight: 0.6 },
  OPERATION: { opensUntil: 0.25, weight: 0.3 },
};
/** So many blocks are opened as long as there is any time. */
const DEAREST_BLOCKS = 4;
/** Shares of the schedule's cost. Nearer than the first to its limit, an answer is good enough. */
const CLOSE_ENOUGH = 1e-4;
/** If a few free steps gain more than this, a search would measure how short the run was, and not the choice. */
const UNFINISHED = 5e-3;
/** In the units of `Baseline.work`: a few seconds. */
const SETTLING_WORK = 4e7;

function scaleOf({ problem }: Study): number {
  return Math.max(1, Math.min(GROWTH.most, Math.sqrt(problem.operationCount / GROWTH.from)));
}

/** Shares a fixed amount of work among the questions on these jobs. `isSettled` says that no quick alternative is cheaper. */
export function deepen(study: Study, jobs: number[], isSettled: boolean): Inquiry {
  const { problem, schedule, sides } = study;
  const inquiry = new Inquiry(study, isSettled ? SECONDS.multipliers * scaleOf(study) : 0);
  if (!isSettled) {
    inquiry.offer(settleSides(problem, sides.isOutside, schedule, (work) => work > SETTLING_WORK) ?? schedule);
    return inquiry;
  }
  const questions = questionsOn(study, jobs);
  const limitsEnd = inquiry.multipliers.workSeconds + SECONDS.limits * scaleOf(study);
  for (const { moving } of questions) if (inquiry.multipliers.workSeconds < limitsEnd) inquiry.limitOn(moving);
  for (let step = 0; step < FREE_STEPS && questions.length > 0; step++) inquiry.stepFreely(questions[0].job);
  if (inquiry.cheapest.cost < (1 - UNFINISHED) * schedule.cost) return inquiry;

  const seconds = SECONDS.steps * scaleOf(study);
  const dearestBlocks = questions.filter(({ tier }) => tier === "BLOCK").slice(0, DEAREST_BLOCKS);
  for (const question of questions) {
    const opensUntil = dearestBlocks.includes(question) ? 1 : TIER_RULES[question.tier].opensUntil;
    if (inquiry.workSeconds >= opensUntil * seconds) continue;
    const line = inquiry.open(question);
    while (line && line.steps < FIRST_STEPS && claimOf(inquiry, line) > 0) inquiry.step(line);
  }
  while (inquiry.workSeconds < seconds) {
    const claims = inquiry.lines.map((line) => claimOf(inquiry, line));
    const strongest = Math.max(0, ...claims);
    if (strongest === 0) break;
    for (let step = 0; step < BURST; step++) inquiry.step(inquiry.lines[claims.indexOf(strongest)]);
  }
  return inquiry;
}

/** Time goes to the answer that lies furthest above the multipliers' estimate, for the steps that it has had. */
function claimOf(inquiry: Inquiry, { question, best, steps, stepsAtBest }: Line): number {
  const { problem, schedule } = inquiry.study;
  const { estimate, least } = inquiry.limitOn(question.moving);
  const [difference, closeEnough] = [best.cost - schedule.cost, CLOSE_ENOUGH * schedule.cost];
  const patience = Math.min(PATIENCE.most, PATIENCE.perOperation * problem.operationCount);
  if (difference <= Math.max(0, least) + closeEnough + 1e-5 || steps - stepsAtBest > patience) return 0;
  const excess = Math.max(difference - estimate, 0.1 * difference);
  return (TIER_RULES[question.tier].weight * excess) / Math.sqrt(1 + steps);
}
