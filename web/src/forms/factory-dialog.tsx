import type { ReactNode } from "react";
import {
  CreateFactoryDocument,
  DeleteFactoryDocument,
  type FactoryKind,
  FactoryPartDocument,
  UpdateFactoryDocument,
} from "../api/generated/operations.ts";
import { request } from "../api/request.ts";
import { edit, existing, type Reading } from "../api/save.ts";
import { Input, Select } from "../ui/fields.tsx";
import { PlanClock } from "../words/clock.ts";
import { FACTORY_KINDS } from "../words/labels.ts";
import { EditDialog } from "./edit-dialog.tsx";
import type { PartDialogProps } from "./job-dialog.tsx";
import { type Opening, OpeningFields, openingLabels } from "./opening-fields.tsx";
import { BLANK_ROUTE, type RouteValues, routeColumns, routeInput } from "./route-dialog.tsx";
import { Rows } from "./rows.tsx";
import { useShop } from "./shop.ts";

interface FactoryValues extends Opening {
  name: string;
  kind: FactoryKind;
  /** Only of a new factory. Each leads to it. */
  routes: RouteValues[];
}

async function readFactory(factoryId: string): Promise<Reading<FactoryValues>> {
  const { name, kind, shifts, downtime, plan } = existing(
    await request(FactoryPartDocument, { id: factoryId }),
    "Factory",
  );
  return {
    values: { name, kind, shifts, downtime, routes: [] },
    write: ({ routes: _, ...changed }) =>
      edit(UpdateFactoryDocument, { factoryId, expectedVersion: plan.version, ...changed, name: changed.name?.trim() }),
  };
}

export function FactoryDialog({ plan, part, onClose }: PartDialogProps): ReactNode {
  const factories = useShop(plan.id)?.factories ?? [];
  const clock = new PlanClock(plan);
  return (
    <EditDialog<FactoryValues>
      title={part?.name ?? "New factory or subcontractor"}
      thing="factory"
      wide
      clock={clock}
      onClose={onClose}
      part={
        part
          ? {
              read: () => readFactory(part.id),
              labels: {
                name: "Name",
                kind: ["Kind", (kind) => FACTORY_KINDS[kind]],
                routes: "Transport",
                ...openingLabels(clock),
              },
              removal: {
                consequence: "Its machines and routes go with it.",
                remove: () => edit(DeleteFactoryDocument, { factoryId: part.id }),
              },
            }
          : {
              blank: { name: "", kind: "SUBCONTRACTOR", shifts: [], downtime: [], routes: [BLANK_ROUTE] },
              create: ({ routes, name, ...factory }) =>
                edit(CreateFactoryDocument, {
                  planId: plan.id,
                  factory: { ...factory, name: name.trim(), machines: [] },
                  routes: routes.map((route) => routeInput({ ...route, to: name.trim() })),
                }),
            }
      }
    >
      {({ text, list }) => (
        <>
          <div className="fields">
            <Input label="Name" required {...text("name")} />
            <Select label="Kind" options={FACTORY_KINDS} {...text("kind")} />
          </div>
          {!part && (
            <fieldset className="group">
              <legend>Transport, each way</legend>
              <Rows thing="route" columns={routeColumns(factories)} blank={BLANK_ROUTE} {...list("routes")} />
            </fieldset>
          )}
          <OpeningFields
            shifts={list("shifts")}
            downtime={list("downtime")}
            clock={clock}
            otherwise="Without any, it is open round the clock."
          />
          {!part && (
            <small>
              Then add its machines under Machines, and offer them as choices in a product’s or a job’s steps.
            </small>
          )}
        </>
      )}
    </EditDialog>
  );
}
