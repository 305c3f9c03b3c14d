import type { InputFieldRef } from "@pothos/core";
import type { DueFilter } from "../../store/lists/due.ts";
import type { NameFilter } from "../../store/lists/lists.ts";
import { builder, type InputFields, type Types } from "../core/builder.ts";
import { EnergySourceEnum, FactoryKindEnum } from "./enums.ts";

export function nameFilterFields(
  t: InputFields,
): Record<keyof NameFilter, InputFieldRef<Types, string | null | undefined>> {
  return {
    name: t.string({ description: "Exactly this name." }),
    nameContains: t.string({ description: "A part of the name, in any case. No character is a wildcard." }),
  };
}

/** The same test as the database's, for lists in memory. */
export function matchesName(name: string, filter: NameFilter): boolean {
  return matches(name, filter.name) && name.toUpperCase().includes(filter.nameContains?.toUpperCase() ?? "");
}

export function matches<Value>(value: Value, wanted: Value | null | undefined): boolean {
  return wanted == null || value === wanted;
}

export const PlanFilter = builder.inputType("PlanFilter", { description: "Picks plans.", fields: nameFilterFields });

type Optional<Value> = InputFieldRef<Types, Value | null | undefined>;

const ABOUT_DUE_AT = "Without an offset it is read in the plan's time zone. A plan without `startsAt` has no such job.";

export function dueFilterFields(t: InputFields): { [Field in keyof DueFilter]-?: Optional<DueFilter[Field]> } {
  return {
    dueFromHour: t.float({ description: "Due at or after this hour." }),
    dueUntilHour: t.float({ description: "Due before this hour." }),
    dueFromAt: t.string({ description: `Due at or after this date-time. ${ABOUT_DUE_AT}` }),
    dueUntilAt: t.string({ description: `Due before this date-time. ${ABOUT_DUE_AT}` }),
  };
}

export const JobFilter = builder.inputType("JobFilter", {
  description: "Picks jobs.",
  fields: (t) => ({ ...nameFilterFields(t), ...dueFilterFields(t) }),
});

export const ProductFilter = builder.inputType("ProductFilter", {
  description: "Picks products.",
  fields: nameFilterFields,
});

export const WorkCentreFilter = builder.inputType("WorkCentreFilter", {
  description: "Picks work centres.",
  fields: nameFilterFields,
});

export const FactoryFilter = builder.inputType("FactoryFilter", {
  description: "Picks factories.",
  fields: (t) => ({ ...nameFilterFields(t), kind: t.field({ type: FactoryKindEnum, description: "Of this kind." }) }),
});

export const MachineFilter = builder.inputType("MachineFilter", {
  description: "Picks machines.",
  fields: (t) => ({
    ...nameFilterFields(t),
    kind: t.field({ type: FactoryKindEnum, description: "In a factory of this kind." }),
    energySource: t.field({ type: EnergySourceEnum, description: "Powered by this." }),
  }),
});

export const OperationFilter = builder.inputType("OperationFilter", {
  description: "Picks operations.",
  fields: (t) => ({ ...nameFilterFields(t), family: t.string({ description: "Of this family." }) }),
});
