import { type ReactNode, useEffect, useState } from "react";
import { useLocation } from "wouter";
import {
  DayDocument,
  type DayPlanFragment,
  DayPlansDocument,
  type DayPlansQuery,
} from "../api/generated/operations.ts";
import { useApi } from "../api/queries.ts";
import { Importer } from "../import/importer.tsx";
import { PlansPage } from "../plans/plans-page.tsx";
import { readStored, writeStored } from "../state/storage.ts";
import { Options } from "../ui/fields.tsx";
import { Loaded, Missing } from "../ui/states.tsx";
import { DayView } from "./day-view.tsx";

const STORED_AS = "greenshop.plan";

type Plans = DayPlansQuery["plans"]["nodes"];

export function WithDayPlan({ id, children }: { id: string; children(plan: DayPlanFragment): ReactNode }): ReactNode {
  return (
    <Loaded query={useApi(DayDocument, { id })} what="the plan">
      {({ plan }) => (plan ? children(plan) : <Missing thing="plan" />)}
    </Loaded>
  );
}

function Day({ id }: { id: string }): ReactNode {
  const [, navigate] = useLocation();
  const others = (useApi(DayPlansDocument, {}).data?.plans.nodes ?? []).filter((plan) => plan.id !== id);
  const switcher = others.length > 0 && (
    <select
      className="switcher"
      aria-label="Go to another plan"
      title="Go to another plan"
      value=""
      onChange={({ target }) => navigate(`/day/${target.value}`)}
    >
      <option value="" hidden />
      <Options options={others.map((plan) => [plan.id, plan.name])} />
    </select>
  );
  return (
    <>
      <WithDayPlan id={id}>{(plan) => <DayView key={id} plan={plan} switcher={switcher} />}</WithDayPlan>
      <Importer>{() => null}</Importer>
    </>
  );
}

export function DayPage({ id }: { id: string }): ReactNode {
  useEffect(() => writeStored("localStorage", STORED_AS, id), [id]);
  return <Day id={id} />;
}

/** The plan whose day this browser last opened, or else the one that was last published, or else last changed. */
function usualPlan(plans: Plans): Plans[number] | undefined {
  const publishedAt = (plan: Plans[number]): string => plan.publications.nodes[0]?.publishedAt ?? "";
  const stored = readStored("localStorage", STORED_AS);
  return (
    plans.find(({ id }) => id === stored) ??
    plans.toSorted((one, other) => publishedAt(other).localeCompare(publishedAt(one)))[0]
  );
}

/** It stays on its plan, so that another plan's publication does not take the page from under the planner. */
function Home({ plans }: { plans: Plans }): ReactNode {
  const [id, setId] = useState<string>();
  const usual = usualPlan(plans)?.id;
  if (id !== usual && !plans.some((plan) => plan.id === id)) setId(usual);
  return id === undefined ? <PlansPage /> : <Day id={id} />;
}

export function HomePage(): ReactNode {
  return (
    <Loaded query={useApi(DayPlansDocument, {})} what="the plans">
      {({ plans }) => <Home plans={plans.nodes} />}
    </Loaded>
  );
}
