import { rowId } from "../schema/core/ids.ts";
import { updateFields } from "../schema/plan/fields.ts";
import { FactoryInput, MachineInput, RouteInput } from "../schema/plan/inputs.ts";
import { FactoryType, MachineType, RouteType } from "../schema/plan/types.ts";
import { updateElectricity } from "../store/plans/edit-electricity.ts";
import {
  createFactory,
  createMachine,
  createRoute,
  deleteFactory,
  deleteMachine,
  updateFactory,
  updateMachine,
} from "../store/plans/edit-factories.ts";
import { deletePart, updatePart } from "../store/plans/edit-part.ts";
import { defineEdit } from "./edit.ts";
import { deletedPartPayload, idField, partPayload, UPDATE_RULE } from "./part-payloads.ts";

defineEdit("createFactory", {
  description: "Adds a factory with its machines and routes. Jobs can then be given options on its machines.",
  input: (t) => ({
    planId: idField(t, "The plan to add it to."),
    factory: t.field({ type: FactoryInput, required: true, description: "The new factory." }),
    routes: t.field({ type: [RouteInput], description: "Routes to add with it." }),
  }),
  run: ({ planId, factory, routes }, editor) => createFactory(editor, rowId("Plan", planId), factory, routes ?? []),
  payload: partPayload(FactoryType),
});

defineEdit("updateFactory", {
  description: `Changes a factory. Routes and jobs follow a new name. ${UPDATE_RULE} Its electricity is replaced as a whole.`,
  input: (t) => ({ factoryId: idField(t, "The factory to change."), ...updateFields(t, "factory", "machines") }),
  run: ({ factoryId, ...changes }, editor) => updateFactory(editor, rowId("Factory", factoryId), changes),
  payload: partPayload(FactoryType),
});

defineEdit("updateElectricity", {
  description: `Changes a part of a factory's electricity, such as its prices. ${UPDATE_RULE} A series is replaced as a whole.`,
  input: (t) => ({ factoryId: idField(t, "The factory to change."), ...updateFields(t, "electricity") }),
  run: ({ factoryId, ...changes }, editor) => updateElectricity(editor, rowId("Factory", factoryId), changes),
  payload: partPayload(FactoryType),
});

defineEdit("deleteFactory", {
  description: "Deletes a factory with its machines, their options and its routes, unless a job cannot do without it.",
  input: (t) => ({ factoryId: idField(t, "The factory to delete.") }),
  run: ({ factoryId }, editor) => deleteFactory(editor, rowId("Factory", factoryId)),
  payload: deletedPartPayload("Factory"),
});

defineEdit("createMachine", {
  description: "Adds a machine to a factory.",
  input: (t) => ({
    factoryId: idField(t, "The factory to add it to."),
    machine: t.field({ type: MachineInput, required: true, description: "The new machine." }),
  }),
  run: ({ factoryId, machine }, editor) => createMachine(editor, rowId("Factory", factoryId), machine),
  payload: partPayload(MachineType),
});

defineEdit("updateMachine", {
  description: `Changes a machine. Options and pins follow a new name, and options follow a new rate or work centre. ${UPDATE_RULE}`,
  input: (t) => ({
    machineId: idField(t, "The machine to change."),
    factoryId: t.id({ description: "A factory of the same plan to move it to." }),
    ...updateFields(t, "machine"),
  }),
  run: ({ machineId, factoryId, ...changes }, editor) => {
    const target = factoryId == null ? undefined : rowId("Factory", factoryId);
    return updateMachine(editor, rowId("Machine", machineId), changes, target);
  },
  payload: partPayload(MachineType),
});

defineEdit("deleteMachine", {
  description:
    "Deletes a machine with its options, unless it is some operation's pin or only option, or has reported work.",
  input: (t) => ({ machineId: idField(t, "The machine to delete.") }),
  run: ({ machineId }, editor) => deleteMachine(editor, rowId("Machine", machineId)),
  payload: deletedPartPayload("Machine"),
});

defineEdit("createRoute", {
  description: "Adds a route, or the reverse of one that differs on the way back.",
  input: (t) => ({
    planId: idField(t, "The plan to add it to."),
    route: t.field({ type: RouteInput, required: true, description: "The new route." }),
  }),
  run: ({ planId, route }, editor) => createRoute(editor, rowId("Plan", planId), route),
  payload: partPayload(RouteType),
});

defineEdit("updateRoute", {
  description: `Changes a route. ${UPDATE_RULE}`,
  input: (t) => ({ routeId: idField(t, "The route to change."), ...updateFields(t, "route", "from", "to") }),
  run: ({ routeId, ...changes }, editor) => updatePart(editor, "route", rowId("Route", routeId), changes),
  payload: partPayload(RouteType),
});

defineEdit("deleteRoute", {
  description: "Deletes a route, unless a job could need it.",
  input: (t) => ({ routeId: idField(t, "The route to delete.") }),
  run: ({ routeId }, editor) => deletePart(editor, "route", rowId("Route", routeId)),
  payload: deletedPartPayload("Route"),
});
