import type { ReactNode } from "react";
import {
  type FactoryRowFragment,
  PlanFactoriesDocument,
  type PlanHeadFragment,
  PlanRoutesDocument,
} from "../api/generated/operations.ts";
import { useWholeList } from "../api/pages.ts";
import { FactoryDialog } from "../forms/factory-dialog.tsx";
import { RouteDialog } from "../forms/route-dialog.tsx";
import { usePartDialog } from "../forms/use-part-dialog.tsx";
import { Card } from "../ui/layout.tsx";
import { Empty, Loaded } from "../ui/states.tsx";
import { WholeTable } from "../ui/table.tsx";
import { PlanClock } from "../words/clock.ts";
import { emitted, figure, hours, money } from "../words/figures.ts";
import { FACTORY_KINDS } from "../words/labels.ts";
import { openingColumns } from "./plan-machines.tsx";

export function PlanFactories({ plan }: { plan: PlanHeadFragment }): ReactNode {
  const { link, addButton, dialog } = usePartDialog(FactoryDialog, plan);
  const factories = useWholeList(PlanFactoriesDocument, { id: plan.id }, (result) => result.plan?.factories);
  return (
    <Card
      title="Factories and subcontractors"
      note="A factory’s shifts hold for each of its machines that has none of its own."
      actions={addButton("New subcontractor")}
    >
      {dialog}
      <Loaded query={factories} what="the factories">
        {(rows) => (
          <WholeTable
            label="Factories"
            rows={rows}
            keyOf={({ id }) => id}
            columns={[
              { heading: "Factory", sortBy: ({ name }) => name, cell: link },
              { heading: "Kind", sortBy: ({ kind }) => kind, cell: ({ kind }) => FACTORY_KINDS[kind] },
              ...openingColumns<FactoryRowFragment>(new PlanClock(plan)),
              {
                heading: "Machines",
                kind: "figure",
                sortBy: ({ machines }) => machines.totalCount,
                cell: ({ machines }) => figure(machines.totalCount),
              },
            ]}
          />
        )}
      </Loaded>
    </Card>
  );
}

export function PlanRoutes({ plan }: { plan: PlanHeadFragment }): ReactNode {
  const { link, addButton, dialog } = usePartDialog(RouteDialog, plan);
  const routes = useWholeList(PlanRoutesDocument, { id: plan.id }, (result) => result.plan?.routes);
  return (
    <Card
      title="Transport"
      note="A route holds both ways, unless the way back is listed too."
      actions={addButton("New route")}
    >
      {dialog}
      <Loaded query={routes} what="the routes">
        {(rows) =>
          rows.length === 0 ? (
            <Empty title="No routes">A job needs one to go from one factory to another.</Empty>
          ) : (
            <WholeTable
              label="Routes"
              rows={rows.map((route) => ({ ...route, name: `${route.from.name} to ${route.to.name}` }))}
              keyOf={({ id }) => id}
              columns={[
                { heading: "Route", sortBy: ({ name }) => name, cell: (route) => link(route) },
                {
                  heading: "Takes",
                  kind: "figure",
                  sortBy: (route) => route.hours,
                  cell: (route) => hours(route.hours),
                },
                { heading: "Cost", kind: "figure", sortBy: ({ cost }) => cost, cell: ({ cost }) => money(cost ?? 0) },
                {
                  heading: "Carbon",
                  kind: "figure",
                  sortBy: ({ kgCo2 }) => kgCo2,
                  cell: ({ kgCo2 }) => emitted(kgCo2 ?? 0),
                },
              ]}
            />
          )
        }
      </Loaded>
    </Card>
  );
}
