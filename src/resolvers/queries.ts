import { builder, type ObjectType } from "../schema/core/builder.ts";
import { rowConnection } from "../schema/core/connection.ts";
import { findById, findNode, NodeInterface } from "../schema/core/node.ts";
import { FactoryFilter, JobFilter, MachineFilter, PlanFilter } from "../schema/plan/filters.ts";
import { JobOrder, NameOrder, PlanOrder } from "../schema/plan/orders.ts";
import { FactoryConnection, JobConnection, MachineConnection, PlanConnection, PlanType } from "../schema/plan/types.ts";
import { RunConnection, RunFilter, RunOrder, RunType } from "../schema/runs/run.ts";
import { ScheduleType } from "../schema/schedule/types.ts";
import { factoryList, jobList, machineList, planList, runList } from "../store/lists/lists.ts";

/** Declares the query `name(id: ID!)`. */
export function defineLookup<Shape>(name: string, type: ObjectType<Shape>): void {
  builder.queryField(name, (t) =>
    t.field({
      type: type as ObjectType<unknown>,
      nullable: true,
      description: `The ${name} with this id, or null.`,
      args: { id: t.arg.id({ required: true, description: `The ${name}'s id.` }) },
      resolve: (_, { id }, context) => findById(context, type, id),
    }),
  );
}

defineLookup("plan", PlanType);
defineLookup("run", RunType);
defineLookup("schedule", ScheduleType);

builder.queryFields((t) => ({
  readOnly: t.boolean({
    description: "Whether this request's key may only read, so that a client can hide what it cannot use.",
    resolve: (_, __, { isReadOnly = false }) => isReadOnly,
  }),
  serverTime: t.string({
    description: "The time by the server's clock, so that all terminals can report by the same one.",
    resolve: () => new Date().toISOString(),
  }),
  node: t.field({
    type: NodeInterface,
    nullable: true,
    description: "The object with this id, or null.",
    args: { id: t.arg.id({ required: true, description: "The id of an object of any type." }) },
    resolve: (_, { id }, context) => findNode(context, id),
  }),
  plans: rowConnection(t, {
    type: PlanConnection,
    description: "All plans, newest first.",
    filter: PlanFilter,
    order: PlanOrder,
    list: planList,
  }),
  factories: rowConnection(t, {
    type: FactoryConnection,
    description: "The factories of all plans, plan by plan from the oldest.",
    filter: FactoryFilter,
    order: NameOrder,
    list: factoryList,
  }),
  machines: rowConnection(t, {
    type: MachineConnection,
    description: "The machines of all plans, plan by plan from the oldest.",
    filter: MachineFilter,
    order: NameOrder,
    list: machineList,
  }),
  jobs: rowConnection(t, {
    type: JobConnection,
    description: "The jobs of all plans, plan by plan from the oldest.",
    filter: JobFilter,
    order: JobOrder,
    list: jobList,
  }),
  runs: rowConnection(t, {
    type: RunConnection,
    description: "The runs of all plans, newest first.",
    filter: RunFilter,
    order: RunOrder,
    list: runList,
  }),
}));
