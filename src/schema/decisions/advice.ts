import type { CapacityValue, DayValue, SubcontractorWorth } from "../../decisions/advice/advice.ts";
import { describeWorth } from "../../decisions/advice/sentences.ts";
import { builder } from "../core/builder.ts";
import { arrayConnection, connectionType } from "../core/connection.ts";
import { digestOf, partIdField } from "../schedule/ids.ts";
import { momentFields } from "../schedule/moments.ts";
import { CostType, ScheduledFactoryType, ScheduledMachineType, ScheduleType } from "../schedule/types.ts";
import { factoryPart, machinePart, type Part, viewOf } from "../schedule/view.ts";
import { adviceIn } from "./view.ts";

const DayValueType = builder.objectRef<Part<DayValue>>("DayValue").implement({
  description: "An estimate of what an hour is worth on one day.",
  fields: (t) => ({
    ...momentFields(t, ["startHour", "startsAt"], "The day's start: midnight, or now.", ({ item }) => item.startHour),
    ...momentFields(t, ["endHour", "endsAt"], "Its end: midnight, or the schedule's.", ({ item }) => item.endHour),
    estimatedValuePerHour: t.float({
      description: "The mean over that day's open hours.",
      resolve: ({ item }) => item.valuePerHour,
    }),
  }),
});

type Capacity = Part<CapacityValue> & { isMachine: boolean };

const CapacityValueType = builder.objectRef<Capacity>("CapacityValue").implement({
  description:
    "An estimate of what one more open hour would save, from the lower bound's multipliers. It holds for the first " +
    "few hours, and leaves out the makespan's cost. Check it with the what-ifs `extraOpenTime` and `extraMachines`.",
  fields: (t) => ({
    id: partIdField(t, "CapacityValue", ({ item, isMachine }) => digestOf([item.name, isMachine])),
    name: t.string({ description: "The name of the machine or the work centre.", resolve: ({ item }) => item.name }),
    machines: t.field({
      type: [ScheduledMachineType],
      description: "That machine, or those of the work centre.",
      resolve: ({ within, item, isMachine }) =>
        viewOf(within)
          .timed.machines.filter(({ name, source }) => (isMachine ? name : source.workCentre) === item.name)
          .map(({ name }) => machinePart(within, name)),
    }),
    estimatedValuePerHour: t.float({
      description: "For one hour of one machine: the mean over the open hours from now to the schedule's end.",
      resolve: ({ item }) => item.valuePerHour,
    }),
    days: t.field({
      type: [DayValueType],
      description: "The open days on which an hour is worth most, the best first and 14 at most.",
      resolve: ({ within, item }) => item.days.map((day) => ({ within, item: day })),
    }),
  }),
});
const CapacityValueConnection = connectionType(CapacityValueType);

const WorthType = builder.objectRef<Part<SubcontractorWorth>>("SubcontractorWorth").implement({
  description:
    "The best schedule that a short search found without a subcontractor, which keeps only the work that no other " +
    "place can take. Its figures are null if that is all of its work, or if no valid schedule was found.",
  fields: (t) => ({
    id: partIdField(t, "SubcontractorWorth", ({ within, item }) => viewOf(within).factories.get(item.name)),
    subcontractor: t.field({
      type: ScheduledFactoryType,
      description: "Who it is about.",
      resolve: ({ within, item }) => factoryPart(within, item.name),
    }),
    operationCount: t.int({
      description: "Its operations in this schedule that have not started.",
      resolve: ({ item }) => item.operationCount,
    }),
    soleSourceCount: t.int({
      description: "Those of them that are pinned to it or have no option elsewhere.",
      resolve: ({ item }) => item.soleSourceCount,
    }),
    costDifference: t.field({
      type: CostType,
      nullable: true,
      description: "That schedule's cost minus this one's. The total is the most that the subcontractor is worth.",
      resolve: ({ item }) => item.without?.costDifference,
    }),
    leastDifference: t.float({
      nullable: true,
      description: "The least that it is proven to be worth. It may be negative, and is null if it has no work.",
      resolve: ({ item }) => item.without?.leastDifference,
    }),
    carbonKgDifference: t.float({
      nullable: true,
      description: "What that schedule emits minus what this one emits.",
      resolve: ({ item }) => item.without?.carbonKgDifference,
    }),
    searched: t.boolean({
      description: "False if the plan is too large for the search, which leaves only a rough upper limit.",
      resolve: ({ item }) => item.without?.searched ?? false,
    }),
    explanation: t.string({
      description: "The same in English. Its wording may change.",
      resolve: ({ within, item }) => describeWorth(item, viewOf(within).report.emissions.isKnown),
    }),
  }),
});
const WorthConnection = connectionType(WorthType);

builder.objectFields(ScheduleType, (t) => ({
  machineValues: arrayConnection(t, {
    type: CapacityValueConnection,
    description: "The machines on which more open time would pay, the most valuable first.",
    typicalSize: 200,
    items: async (within, _, context) =>
      (await adviceIn(within, context)).machines.map((item) => ({ within, item, isMachine: true })),
  }),
  workCentreValues: arrayConnection(t, {
    type: CapacityValueConnection,
    description: "The same for the work centres.",
    typicalSize: 20,
    items: async (within, _, context) =>
      (await adviceIn(within, context)).workCentres.map((item) => ({ within, item, isMachine: false })),
  }),
  subcontractorWorths: arrayConnection(t, {
    type: WorthConnection,
    description: "What doing without each subcontractor would cost and emit, in the plan's order.",
    typicalSize: 10,
    items: async (within, _, context) =>
      (await adviceIn(within, context)).subcontractors.map((item) => ({ within, item })),
  }),
}));
