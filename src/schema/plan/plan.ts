import type { FieldRef } from "@pothos/core";
import type { Plan } from "../../store/generated/client.ts";
import {
  factoryList,
  jobList,
  machineList,
  operationList,
  productList,
  routeList,
  workCentreList,
} from "../../store/lists/lists.ts";
import { builder, type ObjectFields, type Types } from "../core/builder.ts";
import { rowConnection } from "../core/connection.ts";
import { loadPlan, present } from "../core/loaders.ts";
import { outputFields } from "./fields.ts";
import {
  FactoryFilter,
  JobFilter,
  MachineFilter,
  OperationFilter,
  ProductFilter,
  WorkCentreFilter,
} from "./filters.ts";
import { JobOrder, NameOrder } from "./orders.ts";
import {
  FactoryConnection,
  JobConnection,
  MachineConnection,
  OperationConnection,
  PlanType,
  ProductConnection,
  RouteConnection,
  WorkCentreConnection,
} from "./types.ts";

/** The link from a part to its plan. */
export function owningPlan<Part extends { planId: string }>(t: ObjectFields<Part>): FieldRef<Types, Plan> {
  return t.field({
    type: PlanType,
    description: "The plan that it belongs to.",
    resolve: ({ planId }, _, context) => present(loadPlan(context, planId)),
  });
}

builder.objectFields(PlanType, (t) =>
  outputFields(t, "plan", {
    rolledHours: t.exposeFloat("rolledHours", { description: "How far `rollPlan` has moved hour 0, in all." }),
    version: t.exposeInt("version", {
      description: "It starts at 1, and rises by one with each edit that changes it or any of its parts.",
    }),
    createdAt: t.string({ description: "When it was stored.", resolve: (plan) => plan.createdAt.toISOString() }),
    updatedAt: t.string({
      description: "When it or any of its parts was last edited.",
      resolve: (plan) => plan.updatedAt.toISOString(),
    }),
    factories: rowConnection(t, {
      type: FactoryConnection,
      description: "Its factories, in the order given.",
      filter: FactoryFilter,
      order: NameOrder,
      list: factoryList,
      parentColumn: "item.plan_id",
      typicalSize: 100,
    }),
    machines: rowConnection(t, {
      type: MachineConnection,
      description: "The machines of all its factories, factory by factory.",
      filter: MachineFilter,
      order: NameOrder,
      list: machineList,
      parentColumn: "item.plan_id",
      typicalSize: 200,
    }),
    workCentres: rowConnection(t, {
      type: WorkCentreConnection,
      description: "Its work centres, in the order of their first machines.",
      filter: WorkCentreFilter,
      order: NameOrder,
      list: workCentreList,
      parentColumn: "item.plan_id",
      typicalSize: 100,
    }),
    products: rowConnection(t, {
      type: ProductConnection,
      description: "Its products, in the order given.",
      filter: ProductFilter,
      order: NameOrder,
      list: productList,
      parentColumn: "item.plan_id",
    }),
    routes: rowConnection(t, {
      type: RouteConnection,
      description: "Its routes, in the order given.",
      list: routeList,
      parentColumn: "item.plan_id",
    }),
    jobs: rowConnection(t, {
      type: JobConnection,
      description: "Its jobs, in the order given.",
      filter: JobFilter,
      order: JobOrder,
      list: jobList,
      parentColumn: "item.plan_id",
    }),
    operations: rowConnection(t, {
      type: OperationConnection,
      description: "The operations of all its jobs, job by job.",
      filter: OperationFilter,
      list: operationList,
      parentColumn: "job.plan_id",
    }),
  }),
);
