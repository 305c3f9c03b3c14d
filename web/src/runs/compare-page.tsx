import type { ReactNode } from "react";
import { Link } from "wouter";
import { type ComparedRunFragment, ComparedRunsDocument, MovesDocument } from "../api/generated/operations.ts";
import { useWholeList } from "../api/pages.ts";
import { pollWhile, useApi } from "../api/queries.ts";
import { StatusBadge, WhatIfBadges } from "../ui/badges.tsx";
import { Card, PageHead } from "../ui/layout.tsx";
import { Empty, Loaded, Missing, Notice } from "../ui/states.tsx";
import { Table } from "../ui/table.tsx";
import { PlanClock, timestamp } from "../words/clock.ts";
import { counted, describeChange, figure, hours, kilograms, money, percent, signed } from "../words/figures.ts";
import { ALGORITHMS, COST_PARTS, isUnfinished } from "../words/labels.ts";
import { MoveTable } from "./move-table.tsx";

type Totals = NonNullable<ComparedRunFragment["schedule"]>;
type Measure = [label: string, read: (totals: Totals) => number, word: (value: number) => string];

const MEASURES: Measure[] = [
  ["Total cost", ({ cost }) => cost.total, money],
  ...COST_PARTS.map(([part, label]): Measure => [label, ({ cost }) => cost[part], money]),
  ["Carbon", ({ carbonKg }) => carbonKg, kilograms],
  ["Late jobs", ({ lateJobs }) => lateJobs.totalCount, figure],
  ["Operations sent out", ({ sentOut }) => sentOut.totalCount, figure],
  ["Last job complete after", ({ makespanHours }) => makespanHours, hours],
];

function Side({ letter, run }: { letter: string; run: ComparedRunFragment }): ReactNode {
  return (
    <section className="card side" aria-label={`Run ${letter}`}>
      <span className="letter">{letter}</span>
      <div>
        <Link href={`/runs/${run.id}`}>
          <bdi>{run.planName}</bdi>, {timestamp(run.createdAt)}
        </Link>
        <div className="facts">
          <span>{ALGORITHMS[run.algorithm]}</span>
          {run.gapPercent !== null && <span>Gap {percent(run.gapPercent)}</span>}
          {run.status !== "COMPLETED" && <StatusBadge status={run.status} />}
          <WhatIfBadges whatIfs={run.whatIfs} />
        </div>
      </div>
    </section>
  );
}

function Differences({ before, after }: { before: Totals; after: Totals }): ReactNode {
  const [cost, carbon] = [after.cost.total - before.cost.total, after.carbonKg - before.carbonKg];
  const emits =
    before.emissions.isKnown && after.emissions.isKnown ? ` and emits ${describeChange(carbon, kilograms)}` : "";
  const taxes = [before, after].map(({ carbonTaxPerTonne }) => figure(carbonTaxPerTonne));
  return (
    <Card
      title={`B costs ${describeChange(cost, money)}${emits}`}
      note={
        taxes[0] === taxes[1]
          ? `Both at a carbon tax of ${taxes[0]} a tonne.`
          : `A is taxed at ${taxes[0]} a tonne, and B at ${taxes[1]}.`
      }
    >
      <Table
        label="Differences"
        rows={MEASURES.filter(([, read], index) => index === 0 || read(before) !== 0 || read(after) !== 0)}
        keyOf={([label]) => label}
        isChosen={(measure) => measure === MEASURES[0]}
        columns={[
          {
            heading: "Measure",
            cell: ([label]) => (
              <span className={COST_PARTS.some((part) => part[1] === label) ? "indented" : undefined}>{label}</span>
            ),
          },
          { heading: "A", kind: "figure", cell: ([, read, word]) => word(read(before)) },
          { heading: "B", kind: "figure", cell: ([, read, word]) => word(read(after)) },
          {
            heading: "B − A",
            kind: "figure",
            cell: ([, read, word]) => <strong>{signed(read(after) - read(before), word)}</strong>,
          },
        ]}
      />
    </Card>
  );
}

function Moves({ beforeRun, afterRun, clock }: { beforeRun: string; afterRun: string; clock: PlanClock }): ReactNode {
  const moves = useWholeList(
    MovesDocument,
    { beforeRun, afterRun },
    ({ compareRuns }) => compareRuns.comparison?.moves,
  );
  const totalCount = moves.data?.length ?? 0;
  return (
    <Card
      title="What moved"
      note={totalCount > 0 && `${counted(totalCount, "operation")} on another machine or at another time.`}
    >
      <Loaded query={moves} what="the moves">
        {(rows) =>
          totalCount === 0 ? (
            <Empty title="Nothing moved">
              Every operation that both runs have is on the same machine at the same time.
            </Empty>
          ) : (
            <MoveTable moves={rows} clock={clock} where=" in B" />
          )
        }
      </Loaded>
    </Card>
  );
}

export function ComparePage(ids: { before: string; after: string }): ReactNode {
  const query = useApi(ComparedRunsDocument, ids, {
    refetchInterval: ({ state: { data, error } }) =>
      pollWhile(
        [data?.before, data?.after].some((run) => run && isUnfinished(run)),
        error,
      ),
  });
  const swap = (
    <Link className="button" href={`/compare/${ids.after}/${ids.before}`} replace>
      Swap A and B
    </Link>
  );
  return (
    <Loaded query={query} what="the comparison">
      {({ before, after, compareRuns: { comparison, userErrors } }) => {
        if (!before || !after) return <Missing thing="run" />;
        const [added, removed] = [
          comparison?.addedOperations.totalCount ?? 0,
          comparison?.removedOperations.totalCount ?? 0,
        ];
        return (
          <>
            <PageHead title="Compare two runs" parent={{ href: "/runs", label: "Runs" }} actions={swap} />
            <div className="columns">
              <Side letter="A" run={before} />
              <Side letter="B" run={after} />
            </div>
            {added + removed > 0 && (
              <Notice tone="warning">
                The runs are of different work: {counted(removed, "operation")} only in A, and {figure(added)} only in
                B.
              </Notice>
            )}
            {before.schedule && after.schedule ? (
              <div className="columns uneven">
                <Differences before={before.schedule} after={after.schedule} />
                <Moves
                  key={`${before.scheduleVersion} ${after.scheduleVersion}`}
                  beforeRun={before.id}
                  afterRun={after.id}
                  clock={new PlanClock(after.schedule)}
                />
              </div>
            ) : (
              <Empty title="Both runs need a schedule">{userErrors.map(({ message }) => message).join(" ")}</Empty>
            )}
          </>
        );
      }}
    </Loaded>
  );
}
