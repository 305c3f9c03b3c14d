import { type ReactNode, useState } from "react";
import { Link } from "wouter";
import { type PlanOrderField, PlansDocument, type PlansQuery } from "../api/generated/operations.ts";
import { usePages } from "../api/pages.ts";
import { Importer } from "../import/importer.tsx";
import { StatusBadge } from "../ui/badges.tsx";
import { DownloadButton } from "../ui/downloads.tsx";
import { SearchBox } from "../ui/fields.tsx";
import { Icon } from "../ui/icon.tsx";
import { Card, PageHead } from "../ui/layout.tsx";
import { useSorting } from "../ui/sorting.ts";
import { Empty, Loaded } from "../ui/states.tsx";
import { type Column, Table } from "../ui/table.tsx";
import { timestamp } from "../words/clock.ts";
import { figure, money } from "../words/figures.ts";
import { isUnfinished } from "../words/labels.ts";
import { LatestSchedule } from "./latest-schedule.tsx";

type PlanRow = PlansQuery["plans"]["nodes"][number];

function LastRun({ plan }: { plan: PlanRow }): ReactNode {
  const [run] = plan.runs.nodes;
  if (!run) return <span className="muted">Not solved yet</span>;
  return (
    <Link href={`/runs/${run.id}`}>
      {run.status === "COMPLETED" && run.best ? `Cost ${money(run.best.total)}` : <StatusBadge status={run.status} />}
    </Link>
  );
}

const COLUMNS: Column<PlanRow>[] = [
  { heading: "Plan", field: "NAME", cell: ({ id, name }) => <Link href={`/plans/${id}`}>{name}</Link> },
  { heading: "Jobs", kind: "figure", cell: ({ jobs }) => figure(jobs.totalCount) },
  { heading: "Machines", kind: "figure", cell: ({ machines }) => figure(machines.totalCount) },
  { heading: "Tax a tonne", kind: "figure", cell: ({ carbonTaxPerTonne }) => figure(carbonTaxPerTonne) },
  { heading: "Changed", field: "UPDATED_AT", kind: "figure", cell: ({ updatedAt }) => timestamp(updatedAt) },
  { heading: "Last run", kind: "figure", cell: (plan) => <LastRun plan={plan} /> },
];

export function PlansPage(): ReactNode {
  const [search, setSearch] = useState("");
  const sorting = useSorting<PlanOrderField>();
  const pages = usePages(
    PlansDocument,
    { search, order: sorting.order },
    ({ plans }) => plans,
    (plan) => plan.runs.nodes.some(isUnfinished),
  );
  const templatePath = pages.query.data?.templatePath;
  return (
    <>
      <PageHead title="Plans">
        What runs where and when, in-house or at a subcontractor, for the least late penalties, machine cost and carbon
        tax.
      </PageHead>
      <div className="with-aside">
        <Card title="Your plans" actions={<SearchBox label="Find a plan" onSearch={setSearch} />}>
          <Loaded query={pages.query} what="the plans">
            {() => {
              if (pages.rows.length > 0)
                return <Table label="Plans" {...pages} sorting={sorting} keyOf={({ id }) => id} columns={COLUMNS} />;
              if (search) return <Empty title="No plan has that in its name">Try a shorter part of the name.</Empty>;
              return (
                <Empty title="No plans yet">
                  Download the template, fill in your machines and jobs, and drop it on this page. It also works just as
                  it is.
                </Empty>
              );
            }}
          </Loaded>
        </Card>
        <Importer>
          {(choose) => (
            <section className="drop-zone" aria-label="Import a plan">
              <h2>Drop a file to import a plan</h2>
              <p className="muted">Excel, CSV, JSON or job-shop text</p>
              <div className="row wrap">
                <button type="button" className="button" onClick={choose}>
                  <Icon name="upload" /> Choose a file
                </button>
                {templatePath && <DownloadButton path={templatePath}>Template</DownloadButton>}
              </div>
            </section>
          )}
        </Importer>
      </div>
      <LatestSchedule />
    </>
  );
}
