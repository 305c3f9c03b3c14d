import { machinesOf } from "../../plan/document/lists.ts";
import type { Factory, Machine } from "../../plan/document/plan.ts";
import { throwFaults } from "../../plan/faults/fault.ts";
import { quote } from "../../plan/faults/nearest-name.ts";
import { type Editor, editPlan } from "./edit.ts";
import { addedPart, append, type Changes, editPart, findPart, type PartId, withTwinsCleared } from "./edit-part.ts";
import { rename } from "./rename.ts";
import { reportEmptiedCentres, withdrawMachines } from "./routings.ts";

export async function createFactory(
  editor: Editor,
  planId: string,
  factory: unknown,
  routes: unknown[],
): Promise<PartId> {
  const result = await editPlan(editor, planId, { hasSeries: Object(factory).electricity != null }, ({ plan }) => {
    const planRoutes = plan.routes ?? [];
    plan.routes = planRoutes;
    return [
      append(plan.factories, ["factories"], factory, "factory"),
      ...routes.map((route, index) => append(planRoutes, ["routes"], route, "routes", index)),
    ];
  });
  return addedPart(result, "factories");
}

export async function createMachine(editor: Editor, factoryId: string, machine: unknown): Promise<PartId> {
  const result = await editPart(editor, "factory", factoryId, ({ part, path }) => [
    append(part.machines, [...path, "machines"], machine, "machine"),
  ]);
  return addedPart(result, "machines");
}

export async function createRoute(editor: Editor, planId: string, route: unknown): Promise<PartId> {
  const result = await editPlan(editor, planId, {}, ({ plan }) => {
    plan.routes ??= [];
    return [append(plan.routes, ["routes"], route, "route")];
  });
  return addedPart(result, "routes");
}

export function updateFactory(editor: Editor, id: string, { name, ...changes }: Changes<Factory>): Promise<PartId> {
  return editPart(
    editor,
    "factory",
    id,
    ({ part, path }, { plan }, faults) => {
      Object.assign(part, changes);
      rename(plan, "factory", part, plan.factories, name, faults);
      return [{ planPath: path, inputPath: [] }];
    },
    changes.electricity !== undefined,
  );
}

/** With `factoryId`, the machine also moves to that factory of the same plan. */
export function updateMachine(
  editor: Editor,
  id: string,
  { name, ...changes }: Changes<Machine>,
  factoryId?: string,
): Promise<PartId> {
  return editPart(editor, "machine", id, ({ part, siblings, index }, draft, faults) => {
    Object.assign(part, withTwinsCleared("machine", changes));
    rename(draft.plan, "machine", part, machinesOf(draft.plan), name, faults);
    if (changes.workCentre !== undefined) {
      reportEmptiedCentres(draft.plan, (message) => faults.add("IN_USE", ["workCentre"], message));
      throwFaults(faults.toArray());
    }
    const target = factoryId === undefined ? siblings : findPart(draft, "factory", factoryId).part.machines;
    if (target !== siblings) target.push(...siblings.splice(index, 1));
    return [{ planPath: findPart(draft, "machine", id).path, inputPath: [] }];
  });
}

export function deleteMachine(editor: Editor, id: string): Promise<PartId> {
  return editPart(editor, "machine", id, ({ part, siblings, index }, { plan }, faults) => {
    withdrawMachines(plan, [part], (message) => faults.add("IN_USE", ["machineId"], message));
    if (faults.count === 0) siblings.splice(index, 1);
    return [{ inputPath: ["machineId"] }];
  });
}

export function deleteFactory(editor: Editor, id: string): Promise<PartId> {
  return editPart(editor, "factory", id, ({ part: { name, machines }, siblings, index }, { plan }, faults) => {
    const report = (message: string): void => faults.add("IN_USE", ["factoryId"], message);
    withdrawMachines(plan, machines, report);
    for (const job of plan.jobs) {
      if (job.shipsFrom === name) report(`Job ${quote(job.name)} ships from ${quote(name)}.`);
      if (job.deliverTo === name) report(`Job ${quote(job.name)} is delivered to ${quote(name)}.`);
      const { to, from } = job.lastTrip ?? {};
      if (to === name || from === name) report(`The last trip of job ${quote(job.name)} is to or from ${quote(name)}.`);
    }
    if (faults.count === 0) {
      siblings.splice(index, 1);
      plan.routes = plan.routes?.filter(({ from, to }) => from !== name && to !== name);
    }
    return [{ inputPath: ["factoryId"] }];
  });
}
