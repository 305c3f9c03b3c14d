import type { FieldRef } from "@pothos/core";
import type { MachineReport, OperationReport, Trip } from "../../plan/report/report.ts";
import { builder, type ObjectFields, type Types } from "../core/builder.ts";
import { arrayConnection, type Connection } from "../core/connection.ts";
import { MachineFilter, matches, matchesName } from "../plan/filters.ts";
import { ScheduledMachineOrder, ScheduledOperationOrder, TripOrder } from "./orders.ts";
import { ScheduledMachineConnection, ScheduledOperationConnection, TripConnection } from "./types.ts";
import {
  type MachinePart,
  machinePart,
  type OperationPart,
  operationPart,
  type Part,
  type ScheduleValue,
} from "./view.ts";

/** The lists that a schedule and several of its parts have in common. */
interface ListOptions<Parent, Item> {
  description: string;
  typicalSize?: number;
  of: (parent: Parent) => [within: ScheduleValue, items: readonly Item[]];
}

const ScheduledOperationFilter = builder.inputType("ScheduledOperationFilter", {
  description: "Picks operations of a schedule.",
  fields: (t) => ({
    job: t.string({ description: "Of the job with this name." }),
    machine: t.string({ description: "On the machine with this name." }),
    factory: t.string({ description: "In the factory with this name." }),
    outsourced: t.boolean({ description: "At a subcontractor, or not." }),
    fromHour: t.float({ description: "Ending at or after this hour." }),
    untilHour: t.float({ description: "Starting before this hour." }),
  }),
});

export function operationsField<Parent>(
  t: ObjectFields<Parent>,
  { of, ...options }: ListOptions<Parent, OperationReport>,
): FieldRef<Types, Connection<OperationPart>> {
  return arrayConnection(t, {
    ...options,
    type: ScheduledOperationConnection,
    filter: ScheduledOperationFilter,
    order: ScheduledOperationOrder,
    items: (parent, filter) => {
      const [within, operations] = of(parent);
      const isPicked = (item: OperationReport): boolean =>
        matches(item.job, filter.job) &&
        matches(item.machine, filter.machine) &&
        matches(item.factory, filter.factory) &&
        matches(item.outsourced, filter.outsourced) &&
        item.endHour >= (filter.fromHour ?? -Infinity) &&
        item.startHour < (filter.untilHour ?? Infinity);
      return operations.filter(isPicked).map((item) => operationPart(within, item));
    },
  });
}

export function machinesField<Parent>(
  t: ObjectFields<Parent>,
  { of, ...options }: ListOptions<Parent, MachineReport>,
): FieldRef<Types, Connection<MachinePart>> {
  return arrayConnection(t, {
    ...options,
    type: ScheduledMachineConnection,
    filter: MachineFilter,
    order: ScheduledMachineOrder,
    items: (parent, filter) => {
      const [within, machines] = of(parent);
      const isPicked = (item: MachineReport): boolean =>
        matchesName(item.name, filter) &&
        matches(item.energySource, filter.energySource) &&
        matches(item.outsourced ? "SUBCONTRACTOR" : "IN_HOUSE", filter.kind);
      return machines.filter(isPicked).map(({ name }) => machinePart(within, name));
    },
  });
}

const TripFilter = builder.inputType("TripFilter", {
  description: "Picks trips.",
  fields: (t) => ({
    job: t.string({ description: "Of the job with this name." }),
    from: t.string({ description: "From the factory with this name." }),
    to: t.string({ description: "To the factory with this name." }),
  }),
});

export function tripsField<Parent>(
  t: ObjectFields<Parent>,
  { of, ...options }: ListOptions<Parent, Trip>,
): FieldRef<Types, Connection<Part<Trip>>> {
  return arrayConnection(t, {
    ...options,
    type: TripConnection,
    filter: TripFilter,
    order: TripOrder,
    items: (parent, filter) => {
      const [within, trips] = of(parent);
      return trips
        .filter(({ job, from, to }) => matches(job, filter.job) && matches(from, filter.from) && matches(to, filter.to))
        .map((item) => ({ within, item }));
    },
  });
}
