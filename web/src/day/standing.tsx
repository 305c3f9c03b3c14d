import type { ReactNode } from "react";
import { Link } from "wouter";
import type { DayPlanFragment, DayRunFragment } from "../api/generated/operations.ts";
import { ScheduleStats } from "../schedule/schedule-view.tsx";
import { WhatIfBadges } from "../ui/badges.tsx";
import { Stat } from "../ui/layout.tsx";
import { timestamp } from "../words/clock.ts";
import { counted, kilograms, money, signed } from "../words/figures.ts";
import { isUnfinished } from "../words/labels.ts";
import type { Outlook } from "./outlook.ts";

/** Causes come before their effects. The others are for programs, or are shown in the chart and the lists. */
const WORTH_SHOWING = [
  "OVERRUN",
  "OVERLAP",
  "OUT_OF_ORDER",
  "PLANNED_AGAIN",
  "PIN_RELEASED",
  "MISSING_ROUTE",
  "NOT_AN_OPTION",
  "SERIES_REPEATS",
];

export function worthShowing<Warning extends { code: string }>(warnings: Warning[]): Warning[] {
  return WORTH_SHOWING.flatMap((wanted) => warnings.filter(({ code }) => code === wanted));
}

function describeChanges({ changes: { moves, addedOperations } }: Outlook): string {
  const parts = [
    moves.totalCount > 0 && `${counted(moves.totalCount, "operation has", "operations have")} had to move`,
    addedOperations.totalCount > 0 &&
      `${counted(addedOperations.totalCount, "new operation is", "new operations are")} fitted in`,
  ].filter(Boolean);
  return parts.length > 0
    ? `${parts.join(", and ")}. The chart shows how the work will now go.`
    : "No operation has had to move.";
}

/** Jobs that have been cleared would look like a saving. */
function describeCost({ costDifference, removedOperations }: Outlook["changes"]): string {
  if (removedOperations.totalCount > 0) return "of the work that is still in the plan";
  const difference = signed(costDifference.total);
  return difference === "0" ? "as published" : `${difference} since published`;
}

/** Whether the schedule in force still holds. */
export function Standing({
  plan,
  run,
  outlook,
}: {
  plan: DayPlanFragment;
  run: DayRunFragment;
  outlook: Outlook;
}): ReactNode {
  const { schedule, changes } = outlook;
  const [publication] = plan.publications.nodes;
  const [latest] = plan.latest.nodes;
  const hasProposal = latest?.startedFrom?.id === run.id && !latest.planChanged;
  const cap = run.whatIfs.carbonCapKg;
  const hasChanged = run.planChanged || changes.moves.totalCount > 0;
  return (
    <section className={hasChanged ? "card summary changed" : "card summary"} aria-label="Schedule in force">
      <div className="standing">
        <h2>
          {run.planChanged
            ? "The plan has changed since this schedule was made"
            : hasChanged
              ? "The work is behind this schedule"
              : "The schedule in force is up to date"}
        </h2>
        {hasChanged && <p>{describeChanges(outlook)}</p>}
        {cap !== null && schedule.carbonKg > cap + 0.01 && (
          <p className="late">It now passes the cap by {kilograms(schedule.carbonKg - cap)}.</p>
        )}
        <div className="facts">
          <Link href={`/runs/${run.id}`}>Published {timestamp(publication.publishedAt)}</Link>
          <Link href={`/runs/${run.id}/decisions`}>What goes out, and why</Link>
          {hasProposal && (
            <Link href={`/day/${plan.id}?proposal=${latest.id}`}>
              {isUnfinished(latest) ? "A re-plan is under way" : "A re-plan is waiting"}
            </Link>
          )}
          <WhatIfBadges whatIfs={{ ...run.whatIfs, nowAt: null, nowHour: null }} />
        </div>
      </div>
      <dl className="stats">
        <Stat label="Total cost" note={describeCost(changes)}>
          {money(schedule.cost.total)}
        </Stat>
        <ScheduleStats schedule={schedule} />
      </dl>
    </section>
  );
}
