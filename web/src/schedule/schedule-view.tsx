import { memo, type ReactNode, useMemo } from "react";
import { Stat } from "../ui/layout.tsx";
import { counted, figure, hours, kilograms, money, NO_VALUE, percent } from "../words/figures.ts";
import { Breakdowns } from "./breakdowns.tsx";
import { layOut } from "./gantt/chart.ts";
import { GanttCard } from "./gantt-card.tsx";
import { JobResults } from "./job-results.tsx";
import type { Schedule } from "./schedule.ts";

const LEAST_KG_IN_TONNES = 100_000;

interface ScheduleViewProps {
  schedule: Schedule;
  explainedBy?: string;
  chartOnly?: boolean;
}

/** Memoised, as a live run renders its page for every batch of generations. */
export const ScheduleView = memo(({ schedule, explainedBy, chartOnly }: ScheduleViewProps): ReactNode => {
  const chart = useMemo(() => layOut(schedule), [schedule]);
  return (
    <>
      <GanttCard chart={chart} explainedBy={explainedBy} />
      {!chartOnly && <Breakdowns schedule={schedule} />}
      {!chartOnly && <JobResults chart={chart} />}
    </>
  );
});

/** What a planner asks first, after the cost. */
export function ScheduleStats({ schedule }: { schedule: Schedule | undefined }): ReactNode {
  if (!schedule) {
    return ["Carbon", "Late jobs", "Sent out"].map((label) => (
      <Stat key={label} label={label}>
        {NO_VALUE}
      </Stat>
    ));
  }
  const { jobs, operations, carbonKg, cost, emissions } = schedule;
  const carbon = carbonKg < LEAST_KG_IN_TONNES ? kilograms(carbonKg) : `${figure(carbonKg / 1000, 0)} t`;
  const late = jobs.filter((job) => job.late);
  const worst = late.reduce((most, job) => Math.max(most, job.tardinessHours), 0);
  const sent = operations.filter(({ outsourced }) => outsourced).length;
  return (
    <>
      <Stat label="Carbon" note={emissions.isKnown ? `${money(cost.carbon)} in tax` : "no figures for the machines"}>
        {emissions.isKnown ? carbon : "Not known"}
      </Stat>
      <Stat label="Late jobs" note={late.length > 0 ? `by up to ${hours(worst)}` : "all on time"}>
        {figure(late.length)} <small>of {figure(jobs.length)}</small>
      </Stat>
      <Stat label="Sent out" note={`${figure(sent)} of ${counted(operations.length, "operation")}`}>
        {percent((100 * sent) / Math.max(1, operations.length), 0)}
      </Stat>
    </>
  );
}
