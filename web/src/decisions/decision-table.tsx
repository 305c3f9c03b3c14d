import { type ReactNode, useState } from "react";
import { Link } from "wouter";
import type { DecisionRowFragment } from "../api/generated/operations.ts";
import type { Paging } from "../api/pages.ts";
import { Icon } from "../ui/icon.tsx";
import { Pairs } from "../ui/layout.tsx";
import type { Sorting, SortValue } from "../ui/sorting.ts";
import { Table } from "../ui/table.tsx";
import type { PlanClock } from "../words/clock.ts";
import { counted, kilograms, money, NO_VALUE, signed } from "../words/figures.ts";
import { COST_PARTS, REASONS } from "../words/labels.ts";

const MOST_NAMED = 4;
const HALF_A_CENT = 0.005;

interface ReasoningProps {
  decision: DecisionRowFragment;
  runId: string;
  clock: PlanClock;
}

function Reasoning({ decision, runId, clock }: ReasoningProps): ReactNode {
  const { explanation, alternative, job, leavesHour, returnsHour } = decision;
  return (
    <div className="reasoning">
      <div>
        <p>{explanation}</p>
        {leavesHour !== null && returnsHour !== null && (
          <p className="muted">Away {clock.span(leavesHour, returnsHour)}.</p>
        )}
        <Link href={`/runs/${runId}?${new URLSearchParams({ job: job.name })}`}>Follow this job in the chart</Link>
      </div>
      {alternative && (
        <div>
          <h4>The alternative</h4>
          <Pairs
            pairs={alternative.operations.map(({ name, machine, startHour }) => [
              name,
              `${machine.name}, ${clock.moment(startHour)}`,
            ])}
          />
          <p className="muted">
            Complete {clock.moment(alternative.completionHour)}.
            {alternative.shiftedOperationCount > 0 &&
              ` It shifts ${counted(alternative.shiftedOperationCount, "other operation")}.`}
          </p>
        </div>
      )}
      {alternative && (
        <div className="figures">
          <h4>Its cost, by part</h4>
          <Pairs
            pairs={[
              ...COST_PARTS.filter(([part]) => alternative.costDifference[part] !== 0),
              ["total", "Total"] as const,
            ].map(([part, label]) => [label, signed(alternative.costDifference[part])])}
          />
        </div>
      )}
    </div>
  );
}

function Difference({ alternative }: { alternative: NonNullable<DecisionRowFragment["alternative"]> }): ReactNode {
  const { costDifference, searched, leastDifference } = alternative;
  const least = leastDifference ?? -Infinity;
  const kind = searched ? "searched" : "at most";
  const note =
    costDifference.total - least < HALF_A_CENT ? "proven" : least > 0 ? `${kind}, at least ${signed(least)}` : kind;
  return (
    <>
      <strong>{signed(costDifference.total)}</strong>
      <small>{note}</small>
    </>
  );
}

interface DecisionTableProps {
  runId: string;
  clock: PlanClock;
  rows: DecisionRowFragment[];
  paging: Paging;
  sorting: Sorting;
}

export const DECISION_ORDERS = {
  work: ({ job }) => job.name,
  place: ({ subcontractors }) => subcontractors[0]?.name,
  reason: ({ reason }) => REASONS[reason],
  cost: ({ cost }) => cost.total,
  otherCost: ({ alternative }) => alternative?.costDifference.total,
  otherCarbon: ({ alternative }) => alternative?.carbonKgDifference,
} satisfies Record<string, (row: DecisionRowFragment) => SortValue>;

export function DecisionTable({ sorting, runId, clock, rows, paging }: DecisionTableProps): ReactNode {
  // One is open from the start, to show what is inside: the first that has an alternative to tell of.
  const [choice, setChoice] = useState<{ row?: DecisionRowFragment }>();
  const open = choice ? choice.row : (rows.find(({ alternative }) => alternative) ?? rows[0]);
  return (
    <Table
      label="Decisions"
      rows={rows}
      paging={paging}
      sorting={sorting}
      keyOf={(_, index) => index}
      isChosen={(row) => row === open}
      below={(row) => row === open && <Reasoning decision={row} runId={runId} clock={clock} />}
      columns={[
        {
          heading: "Work",
          field: "work",
          cell: (row) => (
            <button
              type="button"
              className="disclosure"
              aria-expanded={row === open}
              onClick={() => setChoice(row === open ? {} : { row })}
            >
              <Icon name="right" />
              <span>
                <strong>{row.job.name}</strong>
                <small>
                  {row.operations.length > MOST_NAMED
                    ? counted(row.operations.length, "operation")
                    : row.operations.map(({ name }) => name).join(", ")}
                </small>
              </span>
            </button>
          ),
        },
        {
          heading: "Done by",
          field: "place",
          cell: ({ subcontractors, operations }) => (
            <>
              {subcontractors.map(({ name }) => name).join(", ") || "In-house"}
              {operations.length <= MOST_NAMED && (
                <small>{[...new Set(operations.map(({ machine }) => machine.name))].join(", ")}</small>
              )}
            </>
          ),
        },
        {
          heading: "Why",
          field: "reason",
          kind: "tight",
          cell: (row) => <span className={row.alternative ? "badge accent" : "badge"}>{REASONS[row.reason]}</span>,
        },
        { heading: "Cost", field: "cost", kind: "figure", cell: ({ cost }) => money(cost.total) },
        {
          heading: "Alternative costs",
          field: "otherCost",
          kind: "figure",
          cell: ({ alternative }) => (alternative ? <Difference alternative={alternative} /> : NO_VALUE),
        },
        {
          heading: "Alternative emits",
          field: "otherCarbon",
          kind: "figure",
          cell: ({ alternative }) => (alternative ? signed(alternative.carbonKgDifference, kilograms) : NO_VALUE),
        },
      ]}
    />
  );
}
