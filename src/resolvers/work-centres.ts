import { rowId } from "../schema/core/ids.ts";
import { WorkCentreType } from "../schema/plan/types.ts";
import { createWorkCentre, deleteWorkCentre, updateWorkCentre } from "../store/plans/edit-work-centres.ts";
import { defineEdit } from "./edit.ts";
import { deletedPartPayload, idField, partPayload } from "./part-payloads.ts";

const ABOUT_MACHINES = "At least one, of any factories. A machine that is in another centre leaves that one.";

function machineRowIds(ids: string[]): string[] {
  return ids.map((id) => rowId("Machine", id));
}

defineEdit("createWorkCentre", {
  description: "Groups machines into a work centre. Giving a machine a new `workCentre` does the same.",
  input: (t) => ({
    planId: idField(t, "The plan to add it to."),
    name: t.string({ required: true, description: "Unique among the plan's work centres." }),
    machineIds: t.idList({ required: true, description: ABOUT_MACHINES }),
  }),
  run: ({ planId, name, machineIds }, editor) =>
    createWorkCentre(editor, rowId("Plan", planId), name, machineRowIds(machineIds)),
  payload: partPayload(WorkCentreType),
});

defineEdit("updateWorkCentre", {
  description: "Renames a work centre, or replaces its machines. Its options follow. A field that is left out stays.",
  input: (t) => ({
    workCentreId: idField(t, "The work centre to change."),
    name: t.string({ description: "Unique among the plan's work centres." }),
    machineIds: t.idList({ description: ABOUT_MACHINES }),
  }),
  run: ({ workCentreId, name, machineIds }, editor) =>
    updateWorkCentre(editor, rowId("WorkCentre", workCentreId), {
      name,
      machineIds: machineIds && machineRowIds(machineIds),
    }),
  payload: partPayload(WorkCentreType),
});

defineEdit("deleteWorkCentre", {
  description: "Deletes a work centre, unless some option names it. Its machines stay.",
  input: (t) => ({ workCentreId: idField(t, "The work centre to delete.") }),
  run: ({ workCentreId }, editor) => deleteWorkCentre(editor, rowId("WorkCentre", workCentreId)),
  payload: deletedPartPayload("WorkCentre"),
});
