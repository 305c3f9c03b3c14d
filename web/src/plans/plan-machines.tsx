import { type ReactNode, useState } from "react";
import { type MachineRowFragment, PlanMachinesDocument, type Weekday } from "../api/generated/operations.ts";
import { usePages } from "../api/pages.ts";
import { Energy } from "../ui/badges.tsx";
import { SearchBox } from "../ui/fields.tsx";
import { Card } from "../ui/layout.tsx";
import { Empty, Loaded } from "../ui/states.tsx";
import { Table } from "../ui/table.tsx";
import { counted, figure } from "../words/figures.ts";
import { FACTORY_KINDS } from "../words/labels.ts";

const WEEK: Weekday[] = ["MONDAY", "TUESDAY", "WEDNESDAY", "THURSDAY", "FRIDAY", "SATURDAY", "SUNDAY"];

function describeDays(days: Weekday[]): string {
  const open = WEEK.filter((day) => days.includes(day));
  const names = open.map((day) => day[0] + day.slice(1, 3).toLowerCase());
  const isUnbroken = WEEK.indexOf(open[open.length - 1]) - WEEK.indexOf(open[0]) === open.length - 1;
  return isUnbroken && open.length > 2 ? `${names[0]}–${names.at(-1)}` : names.join(", ");
}

function Opening({ shifts, downtime }: MachineRowFragment): ReactNode {
  return (
    <>
      {shifts.map(({ days, startTime, endTime }) => `${describeDays(days)} ${startTime}–${endTime}`).join("; ") ||
        "Always"}
      {downtime.length > 0 && (
        <small>and down {downtime.length === 1 ? "once" : counted(downtime.length, "time")}</small>
      )}
    </>
  );
}

export function PlanMachines({ planId }: { planId: string }): ReactNode {
  const [search, setSearch] = useState("");
  const pages = usePages(PlanMachinesDocument, { id: planId, search }, ({ plan }) => plan?.machines);
  return (
    <Card title="Factories and machines" actions={<SearchBox label="Find a machine" onSearch={setSearch} />}>
      <Loaded query={pages.query} what="the machines">
        {() =>
          pages.rows.length === 0 ? (
            <Empty title="No machines">
              {search ? "Try a shorter part of the name." : "Import a plan that has them, such as the template."}
            </Empty>
          ) : (
            <Table
              label="Machines"
              {...pages}
              keyOf={({ id }) => id}
              above={({ factory }, index) =>
                pages.rows[index - 1]?.factory.name !== factory.name && (
                  <div className="row">
                    <strong>{factory.name}</strong> <span className="muted">{FACTORY_KINDS[factory.kind]}</span>
                  </div>
                )
              }
              columns={[
                { heading: "Machine", cell: ({ name }) => name },
                { heading: "Energy", cell: ({ energySource }) => <Energy source={energySource} /> },
                { heading: "Open", cell: Opening },
                { heading: "Power", kind: "figure", cell: ({ powerKw }) => `${figure(powerKw)} kW` },
                {
                  heading: "CO₂e an hour",
                  kind: "figure",
                  cell: (machine) => `${figure(machine.powerKw * machine.effectiveKgCo2PerKwh)} kg`,
                },
              ]}
            />
          )
        }
      </Loaded>
    </Card>
  );
}
