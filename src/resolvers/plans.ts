import { rowId } from "../schema/core/ids.ts";
import { defineAction, defineMutation } from "../schema/core/payload.ts";
import { updateFields } from "../schema/plan/fields.ts";
import { PlanInput } from "../schema/plan/inputs.ts";
import { copyPlan, createPlan } from "../store/plans/create.ts";
import { deletePlan } from "../store/plans/delete.ts";
import { updatePlan } from "../store/plans/edit-part.ts";
import { defineEdit } from "./edit.ts";
import { deletedIdPayload, idField, planPayload, UPDATE_RULE } from "./part-payloads.ts";

defineAction("Mutation", "createPlan", PlanInput, {
  description: "Stores a whole plan.",
  run: (input, { services }) => createPlan(services, input),
  payload: planPayload,
});

defineEdit("updatePlan", {
  description: `Changes a plan's own values. ${UPDATE_RULE}`,
  input: (t) => ({
    planId: idField(t, "The plan to change."),
    ...updateFields(t, "plan", "factories", "routes", "products", "jobs"),
  }),
  run: ({ planId, ...changes }, editor) => updatePlan(editor, rowId("Plan", planId), changes),
  payload: planPayload,
});

defineMutation("copyPlan", {
  description: "Makes a new plan with all the parts of another, and none of its runs.",
  input: (t) => ({
    planId: idField(t, "The plan to copy."),
    name: t.string({ description: "The copy's name. None means the original's." }),
  }),
  run: ({ planId, name }, { services }) => copyPlan(services, rowId("Plan", planId), name ?? undefined),
  payload: planPayload,
});

defineEdit("deletePlan", {
  description: "Deletes a plan with all its parts. Its runs stay.",
  input: (t) => ({ planId: idField(t, "The plan to delete.") }),
  run: async ({ planId }, editor) => {
    const id = rowId("Plan", planId);
    await deletePlan(editor, id);
    return { id };
  },
  payload: deletedIdPayload("Plan"),
});
