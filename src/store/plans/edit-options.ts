import { MachineIndex } from "../../plan/document/expand.ts";
import { machinesOf } from "../../plan/document/lists.ts";
import type { Operation, Option } from "../../plan/document/plan.ts";
import type { FaultList } from "../../plan/faults/fault-list.ts";
import { quote } from "../../plan/faults/nearest-name.ts";
import type { WarningList } from "../../plan/faults/warning.ts";
import { isUuid } from "../ids.ts";
import { type Editor, type EditResult, notFound } from "./edit.ts";
import { append, type Changes, editPart, type PartId } from "./edit-part.ts";
import type { EditedPart, Path } from "./edited-parts.ts";
import type { StoredPlan } from "./rows-to-plan.ts";

/** The row of an option that an edit has made or changed. */
function partOf({ planId, after, warnings }: EditResult, operationId: string, { machine, workCentre }: Option): PartId {
  const machineId = after.machines.find(({ name }) => name === machine)?.id ?? null;
  const workCentreId = after.workCentres.find(({ name }) => name === workCentre)?.id ?? null;
  const [{ id }] = after.options.filter(
    (row) => row.operationId === operationId && row.machineId === machineId && row.workCentreId === workCentreId,
  );
  return { planId, id, warnings };
}

export async function createOption(editor: Editor, operationId: string, option: unknown): Promise<PartId> {
  const result = await editPart(editor, "operation", operationId, ({ part, path }) => [
    append(part.options, [...path, "options"], option, "option"),
  ]);
  return partOf(result, operationId, option as Option);
}

interface Found {
  operation: Operation;
  path: Path;
  index: number;
  /** Set if the id is that of one machine of the option's work centre. */
  member?: string;
}

async function editOption(
  editor: Editor,
  id: string,
  edit: (found: Found, draft: StoredPlan, faults: FaultList, warnings: WarningList) => EditedPart,
): Promise<EditResult & PartId> {
  const row = isUuid(id) && (await editor.prisma.option.findUnique({ where: { id } }));
  if (!row) throw notFound("option", "optionId");
  return editPart(editor, "operation", row.operationId, ({ part: operation, path }, draft, ...findings) => {
    const own = operation.options.findIndex((option) => draft.ids.get(option) === id);
    const machine = own < 0 ? machinesOf(draft.plan).find((each) => draft.ids.get(each) === row.machineId) : undefined;
    const index = machine?.workCentre
      ? operation.options.findIndex((each) => each.workCentre === machine.workCentre)
      : own;
    if (index < 0) throw notFound("option", "optionId");
    return [edit({ operation, path, index, member: machine?.name }, draft, ...findings)];
  });
}

/** A place or a time can be given in two ways, so setting one replaces the other. */
function withAlternativesCleared(changes: Changes<Option>): Changes<Option> {
  return {
    ...(changes.machine != null && { workCentre: null }),
    ...(changes.workCentre != null && { machine: null }),
    ...(changes.hours != null && { setupHours: null, hoursPerPiece: null }),
    ...(changes.hoursPerPiece != null && { hours: null }),
    ...changes,
  };
}

/** A change for one machine of a work centre gives that machine an option of its own, and leaves the centre's alone. */
export async function updateOption(editor: Editor, id: string, changes: Changes<Option>): Promise<PartId> {
  let changed: Option = {};
  const result = await editOption(editor, id, ({ operation: { options }, path, index, member }, _, faults) => {
    changed = options[index];
    if (member === undefined) {
      Object.assign(changed, withAlternativesCleared(changes));
      return { planPath: [...path, "options", index], inputPath: [] };
    }
    if ((changes.machine ?? member) !== member || changes.workCentre != null) {
      faults.add("IN_USE", ["optionId"], describeMember(member, changed, "be moved"));
      return { inputPath: [] };
    }
    changed = Object.assign({ ...changed }, withAlternativesCleared({ ...changes, machine: member }));
    options.splice(index + 1, 0, changed);
    return { planPath: [...path, "options", index + 1], inputPath: [] };
  });
  return partOf(result, result.id, changed);
}

export async function deleteOption(editor: Editor, id: string): Promise<PartId> {
  const result = await editOption(
    editor,
    id,
    ({ operation: { options }, index, member }, { plan }, faults, warnings) => {
      if (member !== undefined) {
        faults.add("IN_USE", ["optionId"], describeMember(member, options[index], "be deleted"));
        return { inputPath: ["optionId"] };
      }
      const [{ machine }] = options.splice(index, 1);
      const workCentre = new MachineIndex(plan).byName.get(machine)?.workCentre;
      if (workCentre !== undefined && options.some((option) => option.workCentre === workCentre)) {
        const message = `The operation can still run on ${quote(machine ?? "")}, on the terms of its work centre ${quote(workCentre)}.`;
        warnings.add("NOT_APPLIED", ["optionId"], message);
      }
      return { inputPath: ["optionId"] };
    },
  );
  return { ...result, id };
}

function describeMember(machine: string, { workCentre = "" }: Option, change: string): string {
  return `The operation can run on ${quote(machine)} through its option for the work centre ${quote(workCentre)}, so this cannot ${change} by itself. Change that one of its statedOptions, or take the machine out of the centre.`;
}
