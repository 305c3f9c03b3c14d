import { type ReactNode, useState } from "react";
import {
  type JobOrderField,
  type JobRowFragment,
  type PlanHeadFragment,
  PlanJobsDocument,
} from "../api/generated/operations.ts";
import { usePages } from "../api/pages.ts";
import { saveChanges } from "../api/save.ts";
import { textOf } from "../forms/form.ts";
import { jobReader } from "../forms/job.ts";
import { JobDialog } from "../forms/job-dialog.tsx";
import { usePartDialog } from "../forms/use-part-dialog.tsx";
import { NewOrder } from "../orders/order-dialog.tsx";
import { Editable } from "../ui/editable.tsx";
import { SearchBox } from "../ui/fields.tsx";
import { Card } from "../ui/layout.tsx";
import { useSorting } from "../ui/sorting.ts";
import { Empty, Loaded } from "../ui/states.tsx";
import { type Column, Table } from "../ui/table.tsx";
import { PlanClock } from "../words/clock.ts";
import { figure } from "../words/figures.ts";

interface TermProps {
  job: JobRowFragment;
  field: "due" | "penalty" | "quantity";
  label: string;
  type?: PlanClock["fieldType"];
  value: string;
  children: string;
}

function Term({ job, field, label, type = "number", ...shown }: TermProps): ReactNode {
  const save = (text: string, seen: string): Promise<unknown> =>
    saveChanges(jobReader(job.id), { [field]: seen }, { [field]: text });
  return <Editable label={`${label} of ${job.name}`} type={type} save={save} {...shown} />;
}

function Due({ job, clock }: { job: JobRowFragment; clock: PlanClock }): ReactNode {
  const hour = clock.either(job.dueHour, job.dueAt);
  return (
    <Term job={job} field="due" label="Due time" type={clock.fieldType} value={clock.fieldText(job.dueHour, job.dueAt)}>
      {hour === undefined ? "None" : clock.moment(hour)}
    </Term>
  );
}

export function Steps({ operations: { nodes, totalCount } }: Pick<JobRowFragment, "operations">): ReactNode {
  const steps = `${nodes.map(({ name }) => name).join(" › ")}${totalCount > nodes.length ? ` and ${totalCount - nodes.length} more` : ""}`;
  return (
    <span className="muted" title={steps}>
      {steps}
    </span>
  );
}

const ORDER_COLUMNS: Column<JobRowFragment>[] = [
  { heading: "Product", cell: ({ product }) => <span className="name">{product?.name}</span> },
  {
    heading: "Quantity",
    field: "QUANTITY",
    kind: "figure",
    cell: (job) => (
      <Term job={job} field="quantity" label="Quantity" value={textOf(job.quantity)}>
        {figure(job.quantity)}
      </Term>
    ),
  },
];

const PENALTY_COLUMN: Column<JobRowFragment> = {
  heading: "Penalty an hour",
  field: "LATE_PENALTY",
  kind: "figure",
  cell: (job) => (
    <Term job={job} field="penalty" label="Late penalty" value={textOf(job.latePenaltyPerHour)}>
      {figure(job.latePenaltyPerHour ?? 0)}
    </Term>
  ),
};

export function PlanJobs({ plan }: { plan: PlanHeadFragment }): ReactNode {
  const [search, setSearch] = useState("");
  const sorting = useSorting<JobOrderField>();
  const { link, dialog } = usePartDialog(JobDialog, plan);
  const pages = usePages(
    PlanJobsDocument,
    { id: plan.id, search, order: sorting.order },
    (result) => result.plan?.jobs,
  );
  const clock = new PlanClock(plan);
  return (
    <Card
      title="Jobs"
      actions={
        <>
          <SearchBox label="Find a job" onSearch={setSearch} />
          <NewOrder plan={plan} />
        </>
      }
    >
      {dialog}
      <Loaded query={pages.query} what="the jobs">
        {() => {
          if (plan.jobs.totalCount === 0)
            return <Empty title="No jobs yet">Drop a workbook or a CSV file of jobs on this page.</Empty>;
          if (pages.rows.length === 0)
            return <Empty title="No job has that in its name">Try a shorter part of the name.</Empty>;
          return (
            <Table
              label="Jobs"
              {...pages}
              sorting={sorting}
              keyOf={({ id }) => id}
              columns={[
                { heading: "Job", field: "NAME", cell: link },
                ...(pages.rows.some(({ product, quantity }) => product || quantity !== 1) ? ORDER_COLUMNS : []),
                { heading: "Operations", kind: "wide", cell: Steps },
                { heading: "Due", field: "DUE", kind: "figure", cell: (job) => <Due job={job} clock={clock} /> },
                PENALTY_COLUMN,
              ]}
            />
          );
        }}
      </Loaded>
    </Card>
  );
}
