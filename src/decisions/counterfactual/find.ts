import type { Placement } from "../../plan/document/schedule.ts";
import { priceSchedule } from "../../plan/referee/price.ts";
import type { Scenario } from "../../plan/scenario/scenario.ts";
import { placementsOf, type Timing } from "../../solver/kernel/timing.ts";
import { LEAST_GAIN } from "../../solver/sides/settle.ts";
import { Answers } from "../answers.ts";
import { type AlternativeRow, FINDINGS_VERSION, type Findings, OBSTACLE_LETTERS } from "../findings.ts";
import { deepen } from "./deepen.ts";
import type { Inquiry } from "./inquiry.ts";
import { improvementOf, measureEdit, measureSchedule } from "./measure.ts";
import { obstaclesOf } from "./obstacles.ts";
import { rankJobs } from "./questions.ts";
import { Study } from "./study.ts";

export interface FindOptions {
  /** Whether the weightiest decisions are searched, after all have had their quick alternatives. */
  searches?: boolean;
  /** The share of the jobs to answer for: the one with this index, of so many. Default: all jobs. */
  part?: [index: number, count: number];
  /** Is shown each alternative as a whole schedule. That takes far longer than finding it. */
  witness?: (row: AlternativeRow, operations: Placement[]) => void;
  /** For each operation's quick alternatives, in place of the usual amount for a plan of this size. */
  work?: number;
}

/** The best alternative found for each operation, run of operations on one side, and job of a schedule. */
export function findAlternatives(
  scenario: Scenario,
  placements: readonly Placement[],
  { searches, part: [part, partCount] = [0, 1], witness, work }: FindOptions = {},
): Findings {
  if (priceSchedule(scenario.plan, placements).faults.length > 0) {
    const obstacles = OBSTACLE_LETTERS.RULES_BROKEN.repeat(placements.length);
    return { version: FINDINGS_VERSION, obstacles, alternatives: [] };
  }
  const study = new Study(scenario, placements, work);
  const { timed, problem, schedule, sides } = study;
  const { graph } = sides.baseline;
  const jobs = rankJobs(study).filter((_, rank) => rank % partCount === part);
  const show = (row: AlternativeRow, timing: Timing): AlternativeRow => {
    witness?.(row, placementsOf(timed, problem, timing));
    return row;
  };
  const rows: AlternativeRow[] = [];
  let isSettled = true;
  for (const job of jobs) {
    sides.tryJob(job, (moving) => {
      rows.push(show(measureEdit(study, moving), graph.timing));
      if (graph.cost < schedule.cost - 2 * LEAST_GAIN - 1e-12 * schedule.cost) isSettled = false;
    });
  }
  const found = searches ? findingsOf(deepen(study, jobs, isSettled), show) : { alternatives: [] };
  rows.push(...found.alternatives);

  const answers = new Answers(rows, timed.carbonTaxPerKg);
  const subjects = jobs.flatMap((job) => sides.subjectsOf(job));
  const used = new Set(subjects.flatMap((moving) => [answers.best(moving, false), answers.best(moving, true)]));
  const alternatives = rows.filter((row) => used.has(row));
  return { version: FINDINGS_VERSION, obstacles: obstaclesOf(study, scenario), ...found, alternatives };
}

/** What an inquiry adds to the quick alternatives. */
export function findingsOf(
  { study, lines, limits, multipliers, cheapest }: Inquiry,
  show: (row: AlternativeRow, timing: Timing) => AlternativeRow = (row) => row,
): Omit<Findings, "version" | "obstacles"> {
  const leastOfAny = study.leastDifference(multipliers.bound);
  const outcomes = lines.flatMap(({ question, isTooClose }) =>
    question.keys.map((key) => [key, isTooClose ? "TOO_CLOSE" : "SEARCHED"] as const),
  );
  const sharper = [...limits].filter(([, { least }]) => least > leastOfAny).map(([key, { least }]) => [key, least]);
  const improvement = improvementOf(study, cheapest);
  return {
    alternatives: lines.map(({ question, best }) => show(measureSchedule(study, question.moving, best), best)),
    searches: Object.fromEntries(outcomes),
    leastOfAny,
    leastDifferences: Object.fromEntries(sharper),
    // Under a move cost, a better balance need not be cheaper.
    ...(improvement.saving > 2 * LEAST_GAIN && { improvement }),
  };
}
