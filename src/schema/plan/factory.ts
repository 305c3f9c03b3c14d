import type { FieldRef } from "@pothos/core";
import { isMetered } from "../../plan/document/lists.ts";
import { EMISSION_FACTORS } from "../../plan/time/timed-plan.ts";
import type { Changeover, Downtime, Machine, Shift } from "../../store/generated/client.ts";
import { machineList, optionsOfMachine } from "../../store/lists/lists.ts";
import { builder, type ObjectFields, type Types } from "../core/builder.ts";
import { rowConnection } from "../core/connection.ts";
import type { Context } from "../core/context.ts";
import {
  loadChangeovers,
  loadDowntime,
  loadFactory,
  loadSeries,
  loadShifts,
  loadWorkCentre,
  present,
} from "../core/loaders.ts";
import { ABOUT } from "./descriptions.ts";
import { ElectricityType, loadElectricity } from "./electricity.ts";
import { outputFields } from "./fields.ts";
import { MachineFilter } from "./filters.ts";
import { NameOrder } from "./orders.ts";
import { owningPlan } from "./plan.ts";
import { FactoryType, MachineConnection, MachineType, OptionConnection, RouteType, WorkCentreType } from "./types.ts";

const DowntimeType = builder.objectRef<Downtime>("Downtime").implement({
  description:
    "A stretch in which a machine or a factory is closed. Each end is an hour or a date-time, as it was given.",
  fields: (t) => outputFields(t, "downtime", {}),
});

const ShiftType = builder.objectRef<Shift>("Shift").implement({
  description: "A weekly opening time.",
  fields: (t) => outputFields(t, "shift", {}),
});

const ChangeoverType = builder.objectRef<Changeover>("Changeover").implement({
  description: "The time that a machine needs between two families of operations.",
  fields: (t) => outputFields(t, "changeover", {}),
});

function openingTimeFields<Owner extends { id: string }>(
  t: ObjectFields<Owner>,
  part: "factory" | "machine",
): Record<"downtime" | "shifts", FieldRef<Types, unknown>> {
  return {
    downtime: t.field({
      type: [DowntimeType],
      description: ABOUT[part].downtime,
      resolve: ({ id }, _, context) => loadDowntime(context, id),
    }),
    shifts: t.field({
      type: [ShiftType],
      description: ABOUT[part].shifts,
      resolve: ({ id }, _, context) => loadShifts(context, id),
    }),
  };
}

builder.objectFields(FactoryType, (t) =>
  outputFields(t, "factory", {
    ...openingTimeFields(t, "factory"),
    electricity: t.field({
      type: ElectricityType,
      nullable: true,
      description: ABOUT.factory.electricity,
      resolve: (factory, _, context) => loadElectricity(context, factory),
    }),
    plan: owningPlan(t),
    machines: rowConnection(t, {
      type: MachineConnection,
      description: "Its machines, in the order given.",
      filter: MachineFilter,
      order: NameOrder,
      list: machineList,
      parentColumn: "item.factory_id",
      typicalSize: 10,
    }),
  }),
);

builder.objectFields(WorkCentreType, (t) => ({
  name: t.exposeString("name", { description: "Unique among the plan's work centres." }),
  plan: owningPlan(t),
  machines: rowConnection(t, {
    type: MachineConnection,
    description: "Its machines, in the plan's order.",
    filter: MachineFilter,
    order: NameOrder,
    list: machineList,
    parentColumn: "item.work_centre_id",
    typicalSize: 10,
  }),
}));

async function hasMeter(context: Context, machine: Machine): Promise<boolean> {
  const [electricity] = await loadSeries(context, machine.factoryId);
  return isMetered({ electricity }, machine);
}

builder.objectFields(MachineType, (t) =>
  outputFields(t, "machine", {
    effectiveKgCo2PerKwh: t.float({
      description:
        "The emission factor that costs use: its own, or else that of its energy source. It is 0 if the machine is `metered`, as the factor then changes by the hour.",
      resolve: async (machine, _, context) =>
        (await hasMeter(context, machine)) ? 0 : (machine.kgCo2PerKwh ?? EMISSION_FACTORS[machine.energySource] ?? 0),
    }),
    metered: t.boolean({
      description: "Whether it draws on its factory's `electricity`, which it does if it is on `SOLAR` or `GRID`.",
      resolve: (machine, _, context) => hasMeter(context, machine),
    }),
    workCentre: t.field({
      type: WorkCentreType,
      nullable: true,
      description: "The work centre that it belongs to.",
      resolve: ({ workCentreId }, _, context) => (workCentreId ? loadWorkCentre(context, workCentreId) : null),
    }),
    unlimited: t.boolean({ description: ABOUT.machine.unlimited, resolve: ({ unlimited }) => unlimited ?? false }),
    ...openingTimeFields(t, "machine"),
    effectiveDowntime: t.field({
      type: [DowntimeType],
      description: "All the downtime that holds for it: its factory's, and then its own.",
      resolve: async ({ id, factoryId }, _, context) =>
        (await Promise.all([factoryId, id].map((owner) => loadDowntime(context, owner)))).flat(),
    }),
    effectiveShifts: t.field({
      type: [ShiftType],
      description: "The shifts that hold for it: its own, or else its factory's. With none, it is always open.",
      resolve: async ({ id, factoryId }, _, context) => {
        const [own, shared] = await Promise.all([id, factoryId].map((owner) => loadShifts(context, owner)));
        return own.length > 0 ? own : shared;
      },
    }),
    changeovers: t.field({
      type: [ChangeoverType],
      description: ABOUT.machine.changeovers,
      resolve: ({ id }, _, context) => loadChangeovers(context, id),
    }),
    plan: owningPlan(t),
    factory: t.field({
      type: FactoryType,
      description: "Where it stands.",
      resolve: ({ factoryId }, _, context) => present(loadFactory(context, factoryId)),
    }),
    options: rowConnection(t, {
      type: OptionConnection,
      description: "The work that it can do, job by job.",
      list: optionsOfMachine,
      parentColumn: "item.machine_id",
      typicalSize: 200,
    }),
  }),
);

builder.objectFields(RouteType, (t) =>
  outputFields(t, "route", {
    from: t.field({
      type: FactoryType,
      description: "Where it starts.",
      resolve: ({ fromId }, _, context) => present(loadFactory(context, fromId)),
    }),
    to: t.field({
      type: FactoryType,
      description: "Where it ends.",
      resolve: ({ toId }, _, context) => present(loadFactory(context, toId)),
    }),
    plan: owningPlan(t),
  }),
);
