import type { WorkOrder, WorkOrderLine } from "../../decisions/work-orders.ts";
import { builder } from "../core/builder.ts";
import { arrayConnection, connectionType } from "../core/connection.ts";
import { matches } from "../plan/filters.ts";
import { partIdField } from "../schedule/ids.ts";
import { momentFields } from "../schedule/moments.ts";
import {
  CostType,
  ScheduledFactoryType,
  ScheduledJobType,
  ScheduledOperationType,
  ScheduleType,
  TripType,
} from "../schedule/types.ts";
import { factoryPart, jobPart, operationPart, type Part, viewOf } from "../schedule/view.ts";
import { workOrdersIn } from "./view.ts";

const WorkOrderLineType = builder.objectRef<Part<WorkOrderLine>>("WorkOrderLine").implement({
  description: "One stay of a job at a subcontractor.",
  fields: (t) => ({
    id: partIdField(t, "WorkOrderLine", ({ within, item }) => operationPart(within, item.operations[0]).frozen.index),
    job: t.field({
      type: ScheduledJobType,
      description: "What is handed over.",
      resolve: ({ within, item }) => jobPart(within, item.job),
    }),
    quantity: t.float({
      description: "The number of pieces.",
      resolve: ({ within, item }) => jobPart(within, item.job).item.quantity,
    }),
    operations: t.field({
      type: [ScheduledOperationType],
      description: "What is to be done, in order.",
      resolve: ({ within, item }) => item.operations.map((operation) => operationPart(within, operation)),
    }),
    inboundTrip: t.field({
      type: TripType,
      nullable: true,
      description: "The trip that brings it. Null if the job starts there.",
      resolve: ({ within, item }) => item.inbound && { within, item: item.inbound },
    }),
    outboundTrip: t.field({
      type: TripType,
      nullable: true,
      description: "The trip that takes it away. Null if the job ends there.",
      resolve: ({ within, item }) => item.outbound && { within, item: item.outbound },
    }),
    ...momentFields(
      t,
      ["arrivalHour", "arrivesAt"],
      "When it is handed over: its arrival, or its start if no trip brings it.",
      ({ item }) => item.arrivalHour,
    ),
    ...momentFields(t, ["readyHour", "readyAt"], "When it is to be handed back.", ({ item }) => item.readyHour),
    hours: t.float({ description: "The hours worked.", resolve: ({ item }) => item.hours }),
    cost: t.field({
      type: CostType,
      description:
        "`machine` is the subcontractor's price. Both trips count, but one to another subcontractor counts only there.",
      resolve: ({ item }) => item.cost,
    }),
    carbonKg: t.float({ description: "What the work and those trips emit.", resolve: ({ item }) => item.carbonKg }),
  }),
});
const WorkOrderLineConnection = connectionType(WorkOrderLineType);

const WorkOrderType = builder.objectRef<Part<WorkOrder>>("WorkOrder").implement({
  description: "All that a schedule asks of one subcontractor.",
  fields: (t) => ({
    id: partIdField(t, "WorkOrder", ({ within, item }) => viewOf(within).factories.get(item.subcontractor)),
    subcontractor: t.field({
      type: ScheduledFactoryType,
      description: "Who is asked.",
      resolve: ({ within, item }) => factoryPart(within, item.subcontractor),
    }),
    lines: arrayConnection(t, {
      type: WorkOrderLineConnection,
      description: "Each stay of a job, in order of arrival.",
      typicalSize: 100,
      items: ({ within, item }) => item.lines.map((line) => ({ within, item: line })),
    }),
    operationCount: t.int({ description: "The operations of all lines.", resolve: ({ item }) => item.operationCount }),
    hours: t.float({ description: "The hours of all lines.", resolve: ({ item }) => item.hours }),
    cost: t.field({ type: CostType, description: "The cost of all lines.", resolve: ({ item }) => item.cost }),
    carbonKg: t.float({ description: "The emissions of all lines.", resolve: ({ item }) => item.carbonKg }),
    ...momentFields(
      t,
      ["firstArrivalHour", "firstArrivalAt"],
      "When the first job is handed over.",
      ({ item }) => item.firstArrivalHour,
    ),
    ...momentFields(
      t,
      ["lastReadyHour", "lastReadyAt"],
      "When the last job is to be handed back.",
      ({ item }) => item.lastReadyHour,
    ),
  }),
});
const WorkOrderConnection = connectionType(WorkOrderType);

const WorkOrderFilter = builder.inputType("WorkOrderFilter", {
  description: "Picks work orders.",
  fields: (t) => ({ factory: t.string({ description: "For the subcontractor with this name." }) }),
});

builder.objectField(ScheduleType, "workOrders", (t) =>
  arrayConnection(t, {
    type: WorkOrderConnection,
    description: "A work order for each subcontractor that has work, in the plan's order.",
    filter: WorkOrderFilter,
    typicalSize: 10,
    items: (within, filter) =>
      workOrdersIn(within)
        .filter(({ subcontractor }) => matches(subcontractor, filter.factory))
        .map((item) => ({ within, item })),
  }),
);
