import type { Cost } from "../../plan/document/cost.ts";
import type { Trip } from "../../plan/report/report.ts";
import { builder, type ObjectType } from "../core/builder.ts";
import { connectionType } from "../core/connection.ts";
import { derivedNodeType } from "../core/node.ts";
import { keyOfSchedule } from "./ids.ts";
import { loadSchedule } from "./stored.ts";
import type { FactoryPart, JobPart, MachinePart, OperationPart, Part, ScheduleValue } from "./view.ts";

const ABOUT_COST: Record<keyof Cost, string> = {
  total: "The sum of the parts.",
  tardiness: "Late penalties.",
  machine: "The price of the hours worked.",
  carbon: "The tax on what machines and trips emit.",
  transport: "The price of the trips.",
  makespan: "The charge for the time until the last job is complete.",
  energy:
    "The price of the electricity that metered machines draw. It is negative if negative prices outweigh the rest.",
};

export const CostType = builder.objectRef<Cost>("Cost").implement({
  description: "A cost by parts, in the plan's currency.",
  fields: (t) =>
    Object.fromEntries(
      Object.entries(ABOUT_COST).map(([field, description]) => [
        field,
        t.exposeFloat(field as keyof Cost, { description }),
      ]),
    ),
});

/** These types refer to each other, so they are named here and get their fields in other files. */
function declareType<Shape>(name: string, description: string): ObjectType<Shape> {
  return builder.objectRef<Shape>(name).implement({ description });
}

export const ScheduleType = derivedNodeType<ScheduleValue>("Schedule", {
  description:
    "What runs where and when. It describes the plan as it was solved, whatever has been edited since. " +
    "Its date-times are null if the plan has no `startsAt`.",
  aboutId:
    "It stands for this content: a run's next schedule or bound has a new id, and a run that has ended keeps its last. " +
    "`schedule` and `node` find it for as long as a run or a sweep has it.",
  keyOf: keyOfSchedule,
  load: loadSchedule,
});
export const ScheduledOperationType = declareType<OperationPart>("ScheduledOperation", "An operation in a schedule.");
export const ScheduledJobType = declareType<JobPart>("ScheduledJob", "A job in a schedule.");
export const ScheduledMachineType = declareType<MachinePart>("ScheduledMachine", "A machine in a schedule.");
export const ScheduledFactoryType = declareType<FactoryPart>("ScheduledFactory", "A factory in a schedule.");
export const TripType = declareType<Part<Trip>>("Trip", "A job's move from one factory to another.");

export const ScheduledOperationConnection = connectionType(ScheduledOperationType);
export const ScheduledJobConnection = connectionType(ScheduledJobType);
export const ScheduledMachineConnection = connectionType(ScheduledMachineType);
export const ScheduledFactoryConnection = connectionType(ScheduledFactoryType);
export const TripConnection = connectionType(TripType);
