import { machinesOf } from "../../plan/document/lists.ts";
import { throwFaults } from "../../plan/faults/fault.ts";
import type { FaultList } from "../../plan/faults/fault-list.ts";
import { isUuid } from "../ids.ts";
import { type Editor, editPlan, notFound } from "./edit.ts";
import { addedPart, type PartId } from "./edit-part.ts";
import { freeName, rename } from "./rename.ts";
import { reportEmptiedCentres } from "./routings.ts";
import type { StoredPlan } from "./rows-to-plan.ts";

/** A plan document has a work centre only as a name on its machines, so these edit the machines. */

function centresOf({ workCentreIds }: StoredPlan): { name: string; id: string }[] {
  return [...workCentreIds].map(([name, id]) => ({ name, id }));
}

/** Makes these the centre's machines, and no others. */
function setMachines(
  { plan, ids }: StoredPlan,
  name: string,
  machineIds: string[],
  field: string,
  faults: FaultList,
): void {
  const machines = new Map(machinesOf(plan).map((machine) => [ids.get(machine), machine]));
  for (const machine of machines.values()) if (machine.workCentre === name) delete machine.workCentre;
  for (const [index, id] of machineIds.entries()) {
    const machine = machines.get(id);
    if (machine) machine.workCentre = name;
    else faults.add("NOT_FOUND", [field, index], "The plan has no machine with this id.");
  }
  throwFaults(faults.toArray());
  reportEmptiedCentres(plan, (message) => faults.add("IN_USE", [field], message));
  throwFaults(faults.toArray());
}

function requireMachines(machineIds: string[] | null, faults: FaultList): string[] {
  if (!machineIds?.length) faults.add("INVALID_VALUE", ["machineIds"], "A work centre needs at least one machine.");
  return machineIds ?? [];
}

export async function createWorkCentre(
  editor: Editor,
  planId: string,
  wanted: unknown,
  machineIds: string[],
): Promise<PartId> {
  const result = await editPlan(editor, planId, {}, (draft, faults) => {
    const name = freeName(wanted, centresOf(draft), faults) ?? "";
    setMachines(draft, name, requireMachines(machineIds, faults), "machineIds", faults);
    return [{ inputPath: ["machineIds"] }];
  });
  return addedPart(result, "workCentres");
}

async function editWorkCentre(
  editor: Editor,
  id: string,
  field: string,
  edit: (centre: { name: string }, draft: StoredPlan, faults: FaultList) => void,
): Promise<PartId> {
  const row = isUuid(id) && (await editor.prisma.workCentre.findUnique({ where: { id } }));
  if (!row) throw notFound("work centre", "workCentreId");
  const { warnings } = await editPlan(editor, row.planId, {}, (draft, faults) => {
    const centre = centresOf(draft).find((each) => each.id === id);
    if (!centre) throw notFound("work centre", "workCentreId");
    edit(centre, draft, faults);
    return [{ inputPath: [field] }];
  });
  return { planId: row.planId, id, warnings };
}

export function updateWorkCentre(
  editor: Editor,
  id: string,
  { name, machineIds }: { name?: unknown; machineIds?: string[] | null },
): Promise<PartId> {
  return editWorkCentre(editor, id, "machineIds", (centre, draft, faults) => {
    rename(draft.plan, "workCentre", centre, centresOf(draft), name, faults);
    draft.workCentreIds.set(centre.name, id);
    if (machineIds !== undefined)
      setMachines(draft, centre.name, requireMachines(machineIds, faults), "machineIds", faults);
  });
}

export function deleteWorkCentre(editor: Editor, id: string): Promise<PartId> {
  return editWorkCentre(editor, id, "workCentreId", ({ name }, draft, faults) =>
    setMachines(draft, name, [], "workCentreId", faults),
  );
}
