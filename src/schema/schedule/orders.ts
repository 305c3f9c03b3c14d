import type { Trip } from "../../plan/report/report.ts";
import { ABOUT_NAME_ORDER, defineOrder, type ItemKey } from "../core/order.ts";
import type { JobPart, MachinePart, OperationPart, Part } from "./view.ts";

export const ScheduledJobOrder = defineOrder<ItemKey<JobPart>>("ScheduledJob", {
  NAME: [ABOUT_NAME_ORDER, ({ item }) => item.name],
  DUE: ["When it is due.", ({ item }) => item.dueHour],
  START: ["When its first operation starts.", ({ item }) => item.startHour],
  COMPLETION: ["When it is complete.", ({ item }) => item.completionHour],
  TARDINESS: ["How late it is.", ({ item }) => item.tardinessHours],
  SLACK: [
    "The hours from its completion to its due time, which are negative if it is late.",
    ({ item }) => (item.dueHour === undefined ? undefined : item.dueHour - item.completionHour),
  ],
  COST: ["The total of its cost.", ({ item }) => item.cost.total],
  CARBON: ["What it emits.", ({ item }) => item.carbonKg],
});

export const ScheduledOperationOrder = defineOrder<ItemKey<OperationPart>>("ScheduledOperation", {
  START: ["When it starts.", ({ item }) => item.startHour],
  END: ["When it ends.", ({ item }) => item.endHour],
  JOB: ["Its job's name.", ({ item }) => item.job],
  MACHINE: ["Its machine's name.", ({ item }) => item.machine],
  MACHINE_COST: ["The price of its hours and pieces.", ({ item }) => item.machineCost],
  CARBON: ["What it emits.", ({ item }) => item.carbonKg],
});

export const ScheduledMachineOrder = defineOrder<ItemKey<MachinePart>>("ScheduledMachine", {
  NAME: [ABOUT_NAME_ORDER, ({ item }) => item.name],
  BUSY_HOURS: ["The hours worked.", ({ item }) => item.busyHours],
  UTILISATION: ["The share of its open hours that it works.", ({ item }) => item.utilisationPercent],
  MACHINE_COST: ["The price of its work.", ({ item }) => item.machineCost],
  CARBON: ["What its work emits.", ({ item }) => item.carbonKg],
});

export const TripOrder = defineOrder<ItemKey<Part<Trip>>>("Trip", {
  DEPARTURE: ["When it leaves.", ({ item }) => item.departureHour],
  ARRIVAL: ["When it arrives.", ({ item }) => item.arrivalHour],
});
