import type { Placement } from "../../plan/document/schedule.ts";
import { builder } from "../core/builder.ts";
import { momentFields } from "../schedule/moments.ts";
import { ScheduledFactoryType, ScheduledMachineType, ScheduledOperationType } from "../schedule/types.ts";
import { factoryPart, machinePart, operationPart, type Part } from "../schedule/view.ts";

export const ProposedOperationType = builder.objectRef<Part<Placement>>("ProposedOperation").implement({
  description: "Where and when an operation would run. Its machine and factory show the schedule as it is, without it.",
  fields: (t) => ({
    name: t.string({ description: "The operation's name.", resolve: ({ item }) => item.operation }),
    machine: t.field({
      type: ScheduledMachineType,
      description: "The machine that it would run on.",
      resolve: ({ within, item }) => machinePart(within, item.machine),
    }),
    factory: t.field({
      type: ScheduledFactoryType,
      description: "The factory that it would run in.",
      resolve: ({ within, item }) => factoryPart(within, machinePart(within, item.machine).item.factory),
    }),
    outsourced: t.boolean({
      description: "Whether a subcontractor would do it.",
      resolve: ({ within, item }) => machinePart(within, item.machine).item.outsourced,
    }),
    ...momentFields(t, ["startHour", "startsAt"], "When it would start.", ({ item }) => item.startHour),
    ...momentFields(t, ["endHour", "endsAt"], "When it would end.", ({ item }) => item.endHour),
  }),
});

export const DisplacedOperationType = builder.objectRef<Part<Placement>>("DisplacedOperation").implement({
  description: "An operation that would change machine.",
  fields: (t) => ({
    operation: t.field({
      type: ScheduledOperationType,
      description: "As the schedule has it.",
      resolve: ({ within, item }) => operationPart(within, item),
    }),
    proposed: t.field({ type: ProposedOperationType, description: "As it would run.", resolve: (part) => part }),
  }),
});
