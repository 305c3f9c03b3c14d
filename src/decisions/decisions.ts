import type { DateTimeText, Plan } from "../plan/document/plan.ts";
import type { Cost, Schedule } from "../plan/document/schedule.ts";
import { reportSchedule } from "../plan/report/report.ts";
import { clockOf } from "../plan/time/clock.ts";
import { type Choice, type Choices, choicesOf, type Outcome } from "./choices.ts";
import type { Findings } from "./findings.ts";
import { sentenceFor } from "./sentences.ts";
import { type Alternative, type Reason, Verdicts } from "./verdicts.ts";

/** A choice with its reason, as plain JSON. Things are given by name. */
export interface Decision {
  job: string;
  operations: string[];
  outcome: Outcome;
  subcontractors: string[];
  leavesHour?: number;
  returnsHour?: number;
  leavesAt?: DateTimeText;
  returnsAt?: DateTimeText;
  cost: Cost;
  carbonKg: number;
  reason: Reason;
  explanation: string;
  alternative?: Alternative;
}

export type Decisions = Record<keyof Choices, Decision[]>;

/** `plan` is the one that was solved: a scenario's. */
export function describeDecisions(plan: Plan, schedule: Schedule, findings: Findings): Decisions {
  const report = reportSchedule(plan, schedule);
  const clock = clockOf(plan);
  const verdicts = new Verdicts(report, plan.carbonTaxPerTonne, findings, schedule);
  const describe = (choice: Choice): Decision => {
    const { outcome, subcontractors, leavesHour, returnsHour, cost, carbonKg } = choice;
    const verdict = verdicts.on(choice);
    const isAway = leavesHour !== undefined && returnsHour !== undefined;
    return {
      job: choice.job.name,
      operations: choice.operations.map(({ operation }) => operation),
      outcome,
      subcontractors,
      ...(isAway && { leavesHour, returnsHour }),
      ...(isAway && clock && { leavesAt: clock.dateTimeAt(leavesHour), returnsAt: clock.dateTimeAt(returnsHour) }),
      cost,
      carbonKg,
      reason: verdict.reason,
      explanation: sentenceFor(choice, verdict),
      ...(verdict.alternative && { alternative: verdict.alternative }),
    };
  };
  const { operations, blocks, jobs } = choicesOf(report, plan.carbonTaxPerTonne);
  return { operations: operations.map(describe), blocks: blocks.map(describe), jobs: jobs.map(describe) };
}
