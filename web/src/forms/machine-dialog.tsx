import type { ReactNode } from "react";
import { CreateMachineDocument, DeleteMachineDocument, type MachineInput } from "../api/generated/operations.ts";
import { edit } from "../api/save.ts";
import { Check, Input, Select } from "../ui/fields.tsx";
import { PlanClock } from "../words/clock.ts";
import { counted } from "../words/figures.ts";
import { ENERGY_SOURCES } from "../words/labels.ts";
import { EditDialog, type Labels } from "./edit-dialog.tsx";
import type { PartDialogProps } from "./job-dialog.tsx";
import { type MachineValues, machineInput, machineReader } from "./machine.ts";
import { OpeningFields, openingLabels } from "./opening-fields.tsx";
import { inputColumn, type RowColumn, Rows } from "./rows.tsx";
import { useShop } from "./shop.ts";

const BLANK: MachineValues = {
  name: "",
  factoryId: "",
  workCentre: "",
  energySource: "SOLAR",
  powerKw: "",
  kgCo2PerKwh: "",
  costPerHour: "",
  unlimited: false,
  initialFamily: "",
  shifts: [],
  downtime: [],
  changeovers: [],
};

const CHANGEOVER_COLUMNS: RowColumn<MachineValues["changeovers"][number]>[] = [
  inputColumn("From family", "from", "text", true),
  inputColumn("To family", "to", "text", true),
  inputColumn("Hours", "hours", "number", true),
];

export function MachineDialog({ plan, part, onClose }: PartDialogProps): ReactNode {
  const shop = useShop(plan.id);
  const clock = new PlanClock(plan);
  const factories = (shop?.factories ?? []).map(({ id, name }): [string, string] => [id, name]);
  const labels: Labels<MachineValues> = {
    name: "Name",
    factoryId: ["Factory", (id) => new Map(factories).get(id) ?? ""],
    workCentre: "Work centre",
    energySource: ["Energy", (source) => ENERGY_SOURCES[source]],
    powerKw: "Power in kW",
    kgCo2PerKwh: "kg CO₂e a kWh",
    costPerHour: "Cost an hour",
    unlimited: "Any number at once",
    initialFamily: "Set up for",
    changeovers: [
      "Changeovers",
      (rows) => rows.map(({ from, to, hours }) => `${from} to ${to}: ${hours} h`).join("\n"),
    ],
    ...openingLabels(clock),
  };
  return (
    <EditDialog<MachineValues>
      title={part?.name ?? "New machine"}
      thing="machine"
      wide
      clock={clock}
      onClose={onClose}
      part={
        part
          ? {
              read: machineReader(part.id),
              labels,
              removal: {
                consequence: "No operation can then run on it.",
                remove: () => edit(DeleteMachineDocument, { machineId: part.id }),
              },
            }
          : {
              blank: BLANK,
              create: ({ factoryId, ...values }) =>
                edit(CreateMachineDocument, { factoryId, machine: machineInput(values) as MachineInput }),
            }
      }
    >
      {({ text, check, list, values }) => (
        <>
          <div className="fields">
            <Input label="Name" required {...text("name")} />
            <Select label="Factory" required options={[["", "Choose…"], ...factories]} {...text("factoryId")} />
            <Input
              label="Work centre"
              suggestions={shop?.workCentres.map(({ name }) => name)}
              {...text("workCentre")}
            />
            <Input label="Cost an hour" type="number" min={0} {...text("costPerHour")} />
            <Select label="Energy" options={ENERGY_SOURCES} {...text("energySource")} />
            <Input label="Power in kW" type="number" min={0} required {...text("powerKw")} />
            <Input
              label="kg CO₂e a kWh"
              type="number"
              min={0}
              placeholder="As for its energy"
              {...text("kgCo2PerKwh")}
            />
          </div>
          <Check {...check("unlimited")}>It takes any number of jobs at once, as an outside service does</Check>
          <OpeningFields
            shifts={list("shifts")}
            downtime={list("downtime")}
            clock={clock}
            otherwise="It has none of its own, so it keeps its factory’s hours."
          />
          <details className="group">
            <summary>{counted(values.changeovers.length, "changeover")}</summary>
            <Input
              label="Set up for"
              hint="The family that it is ready for before its first operation."
              {...text("initialFamily")}
            />
            <Rows
              thing="changeover"
              columns={CHANGEOVER_COLUMNS}
              blank={{ from: "", to: "", hours: "" }}
              {...list("changeovers")}
            />
          </details>
        </>
      )}
    </EditDialog>
  );
}
