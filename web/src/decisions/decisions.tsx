import { type ReactNode, useMemo, useState } from "react";
import { Link } from "wouter";
import {
  BlockDecisionsDocument,
  type DecisionFilter,
  JobDecisionsDocument,
  OperationDecisionsDocument,
  type RunDetailFragment,
  WorkOrdersDocument,
} from "../api/generated/operations.ts";
import { useLocalPages, usePages, useWholeList } from "../api/pages.ts";
import type { Schedule } from "../schedule/schedule.ts";
import { Segmented, Select } from "../ui/fields.tsx";
import { Card } from "../ui/layout.tsx";
import { sorted, useSorting } from "../ui/sorting.ts";
import { Empty, ErrorNotice, Loaded } from "../ui/states.tsx";
import { WholeTable } from "../ui/table.tsx";
import { PlanClock } from "../words/clock.ts";
import { emitted, figure, hours, money } from "../words/figures.ts";
import { REASONS } from "../words/labels.ts";
import { DECISION_ORDERS, DecisionTable } from "./decision-table.tsx";

const LISTS = {
  sent: {
    document: BlockDecisionsDocument,
    outcome: undefined,
    note: "Work that a subcontractor does, against doing it in-house.",
  },
  kept: {
    document: OperationDecisionsDocument,
    outcome: "IN_HOUSE",
    note: "Each operation that stays, against sending it out.",
  },
  jobs: {
    document: JobDecisionsDocument,
    outcome: undefined,
    note: "Each job as a whole, against keeping it in-house or sending it out.",
  },
} as const;

interface Props {
  runId: string;
  clock: PlanClock;
}

function WorkOrders({ runId, clock }: Props): ReactNode {
  const orders = useWholeList(WorkOrdersDocument, { id: runId }, ({ run }) => run?.schedule?.workOrders);
  return (
    <Card title="What goes to whom">
      <Loaded query={orders} what="the work orders">
        {(rows) =>
          rows.length === 0 ? (
            <Empty title="Everything stays in-house">
              This schedule sends nothing to a subcontractor. The reasons are below.
            </Empty>
          ) : (
            <WholeTable
              label="Work orders"
              rows={rows}
              keyOf={({ subcontractor }) => subcontractor.name}
              columns={[
                {
                  heading: "Subcontractor",
                  sortBy: (order) => order.subcontractor.name,
                  cell: ({ subcontractor }) => <strong>{subcontractor.name}</strong>,
                },
                {
                  heading: "First handed over",
                  sortBy: (order) => order.firstArrivalHour,
                  kind: "tight",
                  cell: (order) => clock.moment(order.firstArrivalHour),
                },
                {
                  heading: "Last ready",
                  sortBy: (order) => order.lastReadyHour,
                  kind: "tight",
                  cell: (order) => clock.moment(order.lastReadyHour),
                },
                {
                  heading: "Operations",
                  sortBy: (order) => order.operationCount,
                  kind: "figure",
                  cell: (order) => figure(order.operationCount),
                },
                {
                  heading: "Work",
                  sortBy: (order) => order.hours,
                  kind: "figure",
                  cell: (order) => hours(order.hours),
                },
                {
                  heading: "Carbon",
                  sortBy: (order) => order.carbonKg,
                  kind: "figure",
                  cell: (order) => emitted(order.carbonKg),
                },
                {
                  heading: "Cost with trips and tax",
                  sortBy: (order) => order.cost.total,
                  kind: "figure",
                  cell: (order) => money(order.cost.total),
                },
              ]}
            />
          )
        }
      </Loaded>
    </Card>
  );
}

function DecisionList({
  runId,
  clock,
  list,
  reason,
}: Props & { list: keyof typeof LISTS; reason: DecisionFilter["reason"] }): ReactNode {
  const { document, outcome } = LISTS[list];
  const variables = { id: runId, filter: { outcome, reason } };
  const sorting = useSorting<keyof typeof DECISION_ORDERS>();
  const { order } = sorting;
  const pages = usePages(document, variables, ({ run }) => run?.schedule?.decisions);
  // The API has only one order for these, so any other needs them all.
  const all = useWholeList(document, variables, ({ run }) => run?.schedule?.decisions, order !== undefined);
  const inOrder = order && all.data && sorted(all.data, DECISION_ORDERS[order.field], order.direction);
  const sortedPages = useLocalPages(inOrder ?? [], JSON.stringify(order));
  return (
    <Loaded query={pages.query} what="the decisions">
      {() =>
        pages.rows.length === 0 ? (
          <Empty title="No such decisions">
            {reason ? "None has this reason. Choose another, or any reason." : "Choose another list above."}
          </Empty>
        ) : (
          <>
            <ErrorNotice error={all.error} />
            <DecisionTable runId={runId} clock={clock} sorting={sorting} {...(inOrder ? sortedPages : pages)} />
          </>
        )
      }
    </Loaded>
  );
}

export function Decisions({ run, schedule }: { run: RunDetailFragment; schedule: Schedule }): ReactNode {
  const clock = useMemo(() => new PlanClock(schedule), [schedule]);
  const [list, setList] = useState<keyof typeof LISTS>(schedule.jobs.some((job) => job.outsourced) ? "sent" : "kept");
  const [reason, setReason] = useState<DecisionFilter["reason"]>();
  const { RULES_BROKEN: _, ...reasons } = REASONS;
  const choices = (
    <>
      <Select
        label="Reason"
        options={{ "": "Any", ...reasons }}
        onChange={({ target }) => setReason((target.value || undefined) as typeof reason)}
      />
      <Segmented
        label="Decisions"
        options={{ sent: "Sent out", kept: "Kept in-house", jobs: "By job" }}
        value={list}
        onChange={setList}
      />
    </>
  );
  return (
    <>
      <WorkOrders runId={run.id} clock={clock} />
      <Card title="Why, and what the alternative would cost" note={LISTS[list].note} actions={choices}>
        <DecisionList key={list} runId={run.id} clock={clock} list={list} reason={reason} />
      </Card>
      {run.plan && (
        <p className="muted">
          These decisions hold at a carbon tax of {figure(schedule.carbonTaxPerTonne)} a tonne.{" "}
          <Link href={`/plans/${run.plan.id}/curve`}>See where another tax changes them</Link>.
        </p>
      )}
    </>
  );
}
