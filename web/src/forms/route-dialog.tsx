import type { ReactNode } from "react";
import {
  CreateRouteDocument,
  DeleteRouteDocument,
  type RouteInput,
  RoutePartDocument,
  UpdateRouteDocument,
} from "../api/generated/operations.ts";
import { request } from "../api/request.ts";
import { edit, existing, type Reading } from "../api/save.ts";
import { Input, named, Options, Select } from "../ui/fields.tsx";
import { PlanClock } from "../words/clock.ts";
import { EditDialog } from "./edit-dialog.tsx";
import { asNumber, textOf } from "./form.ts";
import type { PartDialogProps } from "./job-dialog.tsx";
import { inputColumn, type RowColumn } from "./rows.tsx";
import { useShop } from "./shop.ts";

export type RouteValues = Record<"from" | "to" | "hours" | "cost" | "kgCo2", string>;

export const BLANK_ROUTE: RouteValues = { from: "", to: "", hours: "", cost: "", kgCo2: "" };
const LABELS: RouteValues = { from: "From", to: "To", hours: "Hours", cost: "Cost a trip", kgCo2: "kg CO₂e a trip" };

export function routeInput({ from, to, hours, cost, kgCo2 }: RouteValues): RouteInput {
  return { from, to, hours: Number(hours), cost: asNumber(cost), kgCo2: asNumber(kgCo2) };
}

/** For the routes to one factory. */
export function routeColumns(factories: { name: string }[]): RowColumn<RouteValues>[] {
  return [
    [
      LABELS.from,
      (row, label) => (
        <select aria-label={label} required {...row.text("from")}>
          <Options options={named(factories, "Choose…")} />
        </select>
      ),
    ],
    inputColumn(LABELS.hours, "hours", "number", true),
    inputColumn(LABELS.cost, "cost", "number"),
    inputColumn(LABELS.kgCo2, "kgCo2", "number"),
  ];
}

async function readRoute(routeId: string): Promise<Reading<RouteValues>> {
  const route = existing(await request(RoutePartDocument, { id: routeId }), "Route");
  return {
    values: { ...BLANK_ROUTE, hours: textOf(route.hours), cost: textOf(route.cost), kgCo2: textOf(route.kgCo2) },
    write: ({ hours, cost, kgCo2 }) =>
      edit(UpdateRouteDocument, {
        routeId,
        expectedVersion: route.plan.version,
        hours: asNumber(hours),
        cost: asNumber(cost),
        kgCo2: asNumber(kgCo2),
      }),
  };
}

export function RouteDialog({ plan, part, onClose }: PartDialogProps): ReactNode {
  const factories = named(useShop(plan.id)?.factories ?? [], "Choose…");
  return (
    <EditDialog<RouteValues>
      title={part?.name ?? "New route"}
      thing="route"
      clock={new PlanClock(plan)}
      onClose={onClose}
      part={
        part
          ? {
              read: () => readRoute(part.id),
              labels: LABELS,
              removal: {
                consequence: "No job can then make this trip.",
                remove: () => edit(DeleteRouteDocument, { routeId: part.id }),
              },
            }
          : {
              blank: BLANK_ROUTE,
              create: (route) => edit(CreateRouteDocument, { planId: plan.id, route: routeInput(route) }),
            }
      }
    >
      {({ text }) => (
        <div className="fields">
          {!part && <Select label={LABELS.from} required options={factories} {...text("from")} />}
          {!part && <Select label={LABELS.to} required options={factories} {...text("to")} />}
          <Input label={LABELS.hours} type="number" min={0} required {...text("hours")} />
          <Input label={LABELS.cost} type="number" min={0} {...text("cost")} />
          <Input label={LABELS.kgCo2} type="number" min={0} {...text("kgCo2")} />
        </div>
      )}
    </EditDialog>
  );
}
