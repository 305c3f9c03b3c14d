import {
  type EnergySource,
  MachinePartDocument,
  UpdateMachineDocument,
  type UpdateMachineInput,
} from "../api/generated/operations.ts";
import { request } from "../api/request.ts";
import { edit, existing, type Reader } from "../api/save.ts";
import { asNumber, asText, textOf } from "./form.ts";
import type { Opening } from "./opening-fields.tsx";

export interface MachineValues extends Opening {
  name: string;
  factoryId: string;
  workCentre: string;
  energySource: EnergySource;
  powerKw: string;
  kgCo2PerKwh: string;
  costPerHour: string;
  unlimited: boolean;
  initialFamily: string;
  changeovers: { from: string; to: string; hours: string }[];
}

export function machineInput(values: Partial<MachineValues>): Omit<UpdateMachineInput, "machineId"> {
  return {
    ...values,
    name: values.name?.trim(),
    workCentre: asText(values.workCentre),
    powerKw: asNumber(values.powerKw),
    kgCo2PerKwh: asNumber(values.kgCo2PerKwh),
    costPerHour: asNumber(values.costPerHour),
    initialFamily: asText(values.initialFamily),
    changeovers: values.changeovers?.map(({ from, to, hours }) => ({
      from: from.trim(),
      to: to.trim(),
      hours: Number(hours),
    })),
  };
}

export function machineReader(machineId: string): Reader<MachineValues> {
  return async () => {
    const machine = existing(await request(MachinePartDocument, { id: machineId }), "Machine");
    const { name, energySource, unlimited, shifts, downtime } = machine;
    return {
      values: {
        name,
        energySource,
        unlimited,
        shifts,
        downtime,
        factoryId: machine.factory.id,
        workCentre: textOf(machine.workCentre?.name),
        powerKw: textOf(machine.powerKw),
        kgCo2PerKwh: textOf(machine.kgCo2PerKwh),
        costPerHour: textOf(machine.costPerHour),
        initialFamily: textOf(machine.initialFamily),
        changeovers: machine.changeovers.map((changeover) => ({ ...changeover, hours: textOf(changeover.hours) })),
      },
      write: (changed) =>
        edit(UpdateMachineDocument, { machineId, expectedVersion: machine.plan.version, ...machineInput(changed) }),
    };
  };
}
