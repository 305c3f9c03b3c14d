import { type ReactNode, useState } from "react";
import { Link, useLocation } from "wouter";
import {
  PlanRunsDocument,
  type RunOrderField,
  type RunRowFragment,
  RunsDocument,
} from "../api/generated/operations.ts";
import { type Pages, usePages } from "../api/pages.ts";
import { RunBadge, WhatIfBadges } from "../ui/badges.tsx";
import { Card, PageHead } from "../ui/layout.tsx";
import { type Sorting, useSorting } from "../ui/sorting.ts";
import { Empty, Loaded } from "../ui/states.tsx";
import { type Column, Table } from "../ui/table.tsx";
import { useUrlState } from "../ui/url-state.ts";
import { timestamp } from "../words/clock.ts";
import { money, NO_VALUE, percent, seconds } from "../words/figures.ts";
import { ALGORITHMS, isUnfinished } from "../words/labels.ts";

const PLAN_COLUMN: Column<RunRowFragment> = { heading: "Plan", cell: (run) => run.planName };

const COLUMNS: Column<RunRowFragment>[] = [
  { heading: "Status", kind: "tight", cell: (run) => <RunBadge run={run} /> },
  {
    heading: "Search",
    cell: (run) => (
      <div className="row wrap">
        {ALGORITHMS[run.algorithm]}, {seconds(run.elapsedSeconds)}
        <WhatIfBadges whatIfs={run.whatIfs} />
      </div>
    ),
  },
  { heading: "Gap", kind: "figure", cell: (run) => (run.gapPercent === null ? NO_VALUE : percent(run.gapPercent)) },
  {
    heading: "Cost",
    field: "TOTAL_COST",
    kind: "figure",
    cell: (run) => (run.best ? money(run.best.total) : NO_VALUE),
  },
];

function RunList({
  pages,
  sorting,
  showsPlan,
}: {
  pages: Pages<unknown, RunRowFragment>;
  sorting: Sorting;
  showsPlan?: boolean;
}): ReactNode {
  const [first] = useUrlState("compare");
  const [chosen, setChosen] = useState(first ? [{ id: first, createdAt: "" }] : []);
  const [, navigate] = useLocation();
  const isChosen = (run: RunRowFragment): boolean => chosen.some(({ id }) => id === run.id);

  /** The older run is the one to measure from. A run named in the address has its date only in the list. */
  function compare(): void {
    const dated = chosen.map((run) => pages.rows.find(({ id }) => id === run.id) ?? run);
    const [before, after] = dated.sort((a, b) => a.createdAt.localeCompare(b.createdAt));
    navigate(`/compare/${before.id}/${after.id}`);
  }

  const started: Column<RunRowFragment> = {
    heading: "Run",
    field: "CREATED_AT",
    kind: "tight",
    cell: (run) => (
      <div className="row">
        <input
          type="checkbox"
          aria-label={`Compare the run of ${timestamp(run.createdAt)}`}
          disabled={run.scheduleVersion === 0}
          checked={isChosen(run)}
          onChange={() =>
            setChosen(isChosen(run) ? chosen.filter(({ id }) => id !== run.id) : [...chosen.slice(-1), run])
          }
        />
        <Link href={`/runs/${run.id}`}>{timestamp(run.createdAt)}</Link>
      </div>
    ),
  };
  const action = (
    <button
      type="button"
      className={chosen.length === 2 ? "button primary" : "button"}
      disabled={chosen.length < 2}
      onClick={compare}
    >
      Compare
    </button>
  );

  return (
    <Card
      title={showsPlan ? "All runs" : "Runs"}
      note={chosen.length === 1 ? "Tick one more to compare them." : "Tick two to compare them."}
      actions={action}
    >
      <Loaded query={pages.query} what="the runs">
        {() =>
          pages.paging.totalCount === 0 ? (
            <Empty title="No runs yet">
              {showsPlan ? "Open a plan and press" : "Press"} Solve. Each run is kept here, at an address of its own.
            </Empty>
          ) : (
            <Table
              label="Runs"
              {...pages}
              sorting={sorting}
              keyOf={({ id }) => id}
              isChosen={isChosen}
              columns={[started, ...(showsPlan ? [PLAN_COLUMN] : []), ...COLUMNS]}
            />
          )
        }
      </Loaded>
    </Card>
  );
}

export function PlanRuns({ planId }: { planId: string }): ReactNode {
  const sorting = useSorting<RunOrderField>();
  return (
    <RunList
      sorting={sorting}
      pages={usePages(PlanRunsDocument, { id: planId, order: sorting.order }, ({ plan }) => plan?.runs, isUnfinished)}
    />
  );
}

export function RunsPage(): ReactNode {
  const sorting = useSorting<RunOrderField>();
  return (
    <>
      <PageHead title="Runs">A run keeps its own copy of the plan, so later edits never change it.</PageHead>
      <RunList
        showsPlan
        sorting={sorting}
        pages={usePages(RunsDocument, { order: sorting.order }, ({ runs }) => runs, isUnfinished)}
      />
    </>
  );
}
