import { useMutation } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { Link, useLocation } from "wouter";
import { type PlanHeadFragment, PlanSweepsDocument, StartSweepDocument } from "../api/generated/operations.ts";
import { usePages } from "../api/pages.ts";
import { useIdempotency } from "../api/queries.ts";
import { accepted, request } from "../api/request.ts";
import { ExclusionFields, NO_EXCLUSIONS } from "../runs/exclusions.tsx";
import { StatusBadge } from "../ui/badges.tsx";
import { roundStep } from "../ui/chart-style.ts";
import { editsSaved } from "../ui/editable.tsx";
import { Input, numberIn, Submit, submitted } from "../ui/fields.tsx";
import { Card } from "../ui/layout.tsx";
import { Empty, ErrorNotice, Loaded } from "../ui/states.tsx";
import { Table } from "../ui/table.tsx";
import { timestamp } from "../words/clock.ts";
import { figure } from "../words/figures.ts";
import { isUnfinished } from "../words/labels.ts";

const DEFAULT_SECONDS = 30;
/** The range that is offered reaches well past today's tax, where the schedule starts to change. */
const RANGE_FACTOR = 25;
const LEAST_TOP_TAX = 1000;

export function SweepForm({ plan }: { plan: PlanHeadFragment }): ReactNode {
  const [exclusions, setExclusions] = useState(NO_EXCLUSIONS);
  const [, navigate] = useLocation();
  const [withKey] = useIdempotency();
  const starting = useMutation({
    async mutationFn(form: FormData) {
      await editsSaved();
      const input = withKey({
        planId: plan.id,
        fromTaxPerTonne: Number(form.get("from")),
        toTaxPerTonne: Number(form.get("to")),
        timeLimitSeconds: numberIn(form, "seconds"),
        ...exclusions,
      });
      return accepted((await request(StartSweepDocument, { input })).startSweep);
    },
  });
  const topTax = roundStep(Math.max(LEAST_TOP_TAX, RANGE_FACTOR * plan.carbonTaxPerTonne));
  return (
    <form
      className="card-body"
      onSubmit={submitted((form) =>
        starting.mutate(form, { onSuccess: ({ sweep }) => navigate(`/sweeps/${sweep?.id}`) }),
      )}
    >
      <div className="field-pair">
        <Input label="Lowest tax" name="from" type="number" min={0} required defaultValue={0} />
        <Input label="Highest tax" name="to" type="number" min={0} required defaultValue={topTax} />
      </div>
      <Input
        label="Time limit in seconds"
        name="seconds"
        type="number"
        min={0}
        required
        defaultValue={DEFAULT_SECONDS}
      />
      <fieldset className="group">
        <legend>What if, for this curve only</legend>
        <ExclusionFields planId={plan.id} value={exclusions} onChange={setExclusions} />
      </fieldset>
      <ErrorNotice error={starting.error} />
      <Submit busy={starting.isPending}>Trace the curve</Submit>
    </form>
  );
}

export function PlanSweeps({ planId }: { planId: string }): ReactNode {
  const pages = usePages(PlanSweepsDocument, { id: planId }, ({ plan }) => plan?.sweeps, isUnfinished);
  return (
    <Card
      title="Carbon-tax curves"
      note="At which taxes does the cheapest schedule change, and how much carbon does each change save?"
    >
      <Loaded query={pages.query} what="the curves">
        {() =>
          pages.paging.totalCount === 0 ? (
            <Empty title="No curves yet">Choose a range of taxes and press Trace the curve.</Empty>
          ) : (
            <Table
              label="Curves"
              {...pages}
              keyOf={({ id }) => id}
              columns={[
                {
                  heading: "Curve",
                  cell: ({ id, createdAt }) => <Link href={`/sweeps/${id}`}>{timestamp(createdAt)}</Link>,
                },
                { heading: "Status", cell: ({ status }) => <StatusBadge status={status} /> },
                {
                  heading: "Tax a tonne",
                  kind: "figure",
                  cell: (sweep) => `${figure(sweep.fromTaxPerTonne)} to ${figure(sweep.toTaxPerTonne)}`,
                },
              ]}
            />
          )
        }
      </Loaded>
    </Card>
  );
}
