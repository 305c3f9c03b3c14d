import { type ReactNode, useState } from "react";
import { type MachineRowFragment, type PlanHeadFragment, PlanMachinesDocument } from "../api/generated/operations.ts";
import { usePages } from "../api/pages.ts";
import { MachineDialog } from "../forms/machine-dialog.tsx";
import type { Opening } from "../forms/opening-fields.tsx";
import { usePartDialog } from "../forms/use-part-dialog.tsx";
import { Energy } from "../ui/badges.tsx";
import { SearchBox } from "../ui/fields.tsx";
import { Card } from "../ui/layout.tsx";
import { useSorting } from "../ui/sorting.ts";
import { Empty, Loaded } from "../ui/states.tsx";
import { type Column, Table } from "../ui/table.tsx";
import { PlanClock } from "../words/clock.ts";
import { figure, kilograms, NO_VALUE } from "../words/figures.ts";
import { FACTORY_KINDS } from "../words/labels.ts";
import { describeDowntime, describeShifts } from "../words/opening.ts";

function notesOf({ workCentre, unlimited, costPerHour }: MachineRowFragment): string {
  const notes = [
    workCentre && `In ${workCentre.name}`,
    unlimited && "Unlimited",
    costPerHour !== null && `${figure(costPerHour)} an hour`,
  ];
  return notes.filter(Boolean).join(" · ");
}

export function openingColumns<Row extends Opening>(clock: PlanClock): Column<Row>[] {
  return [
    { heading: "Open", cell: ({ shifts }) => <span className="lines">{describeShifts(shifts) || "Always"}</span> },
    {
      heading: "Down",
      cell: ({ downtime }) => <span className="lines muted">{describeDowntime(downtime, clock) || NO_VALUE}</span>,
    },
  ];
}

export function PlanMachines({ plan }: { plan: PlanHeadFragment }): ReactNode {
  const clock = new PlanClock(plan);
  const [search, setSearch] = useState("");
  const sorting = useSorting<"NAME">();
  const { link, addButton, dialog } = usePartDialog(MachineDialog, plan);
  const pages = usePages(
    PlanMachinesDocument,
    { id: plan.id, search, order: sorting.order },
    (result) => result.plan?.machines,
  );
  return (
    <Card
      title="Machines"
      actions={
        <>
          <SearchBox label="Find a machine" onSearch={setSearch} />
          {addButton("New machine")}
        </>
      }
    >
      {dialog}
      <Loaded query={pages.query} what="the machines">
        {() =>
          pages.rows.length === 0 ? (
            <Empty title="No machines">
              {search ? "Try a shorter part of the name." : "Add a factory first, and then its machines."}
            </Empty>
          ) : (
            <Table
              label="Machines"
              {...pages}
              sorting={sorting}
              keyOf={({ id }) => id}
              above={({ factory }, index) =>
                pages.rows[index - 1]?.factory.name !== factory.name && (
                  <div className="row">
                    <strong>{factory.name}</strong> <span className="muted">{FACTORY_KINDS[factory.kind]}</span>
                  </div>
                )
              }
              columns={[
                {
                  heading: "Machine",
                  field: "NAME",
                  cell: (machine) => (
                    <>
                      {link(machine)}
                      <div className="muted">{notesOf(machine)}</div>
                    </>
                  ),
                },
                { heading: "Energy", cell: ({ energySource }) => <Energy source={energySource} /> },
                ...openingColumns<MachineRowFragment>(clock),
                { heading: "Power", kind: "figure", cell: ({ powerKw }) => `${figure(powerKw)} kW` },
                {
                  heading: "CO₂e an hour",
                  kind: "figure",
                  cell: (machine) =>
                    machine.metered ? "By the hour" : kilograms(machine.powerKw * machine.effectiveKgCo2PerKwh),
                },
              ]}
            />
          )
        }
      </Loaded>
    </Card>
  );
}
