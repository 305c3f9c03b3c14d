import { type ReactNode, useMemo } from "react";
import { Lateness } from "../ui/badges.tsx";
import { Card } from "../ui/layout.tsx";
import { WholeTable } from "../ui/table.tsx";
import { useUrlState } from "../ui/url-state.ts";
import { describeOrder, emitted, money, NO_VALUE } from "../words/figures.ts";
import type { Chart, Job } from "./gantt/chart.ts";

function subcontractorsOf({ steps }: Job): string {
  const sent = steps.filter((step) => "operation" in step && step.operation.outsourced);
  return [...new Set(sent.map(({ lane }) => lane.factory.name))].join(", ");
}

export function useFollow(): (job: string) => void {
  const [, follow] = useUrlState("job");
  return (job) => {
    follow(job);
    document.getElementById("gantt")?.scrollIntoView();
    document.querySelector<HTMLElement>("#gantt [role=application]")?.focus({ preventScroll: true });
  };
}

function orderOf({ productName, quantity }: Job): string {
  return describeOrder(productName, quantity);
}

export function JobResults({ chart: { jobs, clock } }: { chart: Chart }): ReactNode {
  const show = useFollow();
  const [followed] = useUrlState("job");
  const latestFirst = useMemo(() => [...jobs.values()].sort((a, b) => b.tardinessHours - a.tardinessHours), [jobs]);

  return (
    <Card title="Jobs" note="Late jobs first. Choose one to follow it in the chart.">
      <WholeTable
        label="Jobs"
        rows={latestFirst}
        keyOf={({ name }) => name}
        isChosen={({ name }) => name === followed}
        columns={[
          {
            heading: "Job",
            sortBy: (job) => job.name,
            cell: (job) => (
              <button type="button" className="link" onClick={() => show(job.name)}>
                {job.name}
              </button>
            ),
          },
          ...(latestFirst.some(orderOf)
            ? [{ heading: "Order", sortBy: (job: Job) => job.productName ?? job.quantity, cell: orderOf }]
            : []),
          {
            heading: "Sent to",
            sortBy: (job) => subcontractorsOf(job) || null,
            cell: (job) => subcontractorsOf(job) || <span className="muted">Stays in-house</span>,
          },
          {
            heading: "Due",
            sortBy: (job) => job.dueHour,
            kind: "tight",
            cell: ({ dueHour }) => (dueHour === null ? NO_VALUE : clock.moment(dueHour)),
          },
          {
            heading: "Complete",
            sortBy: (job) => job.completionHour,
            kind: "tight",
            cell: (job) => clock.moment(job.completionHour),
          },
          {
            heading: "Result",
            sortBy: (job) => (job.dueHour === null ? null : job.completionHour - job.dueHour),
            kind: "tight",
            cell: (job) => <Lateness job={job} />,
          },
          {
            heading: "Penalty",
            sortBy: (job) => job.cost.tardiness,
            kind: "figure",
            cell: (job) => (job.late ? money(job.cost.tardiness) : NO_VALUE),
          },
          { heading: "Carbon", sortBy: (job) => job.carbonKg, kind: "figure", cell: (job) => emitted(job.carbonKg) },
          { heading: "Cost", sortBy: (job) => job.cost.total, kind: "figure", cell: (job) => money(job.cost.total) },
        ]}
      />
    </Card>
  );
}
