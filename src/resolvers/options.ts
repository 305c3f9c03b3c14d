import type { FieldMap } from "@pothos/core";
import type { ObjectFields } from "../schema/core/builder.ts";
import { localId, rowId } from "../schema/core/ids.ts";
import type { Payload } from "../schema/core/user-error.ts";
import { updateFields } from "../schema/plan/fields.ts";
import { OptionInput } from "../schema/plan/inputs.ts";
import { OptionType, StatedOptionType } from "../schema/plan/types.ts";
import { createOption, deleteOption, updateOption } from "../store/plans/edit-options.ts";
import type { PartId } from "../store/plans/edit-part.ts";
import { defineEdit } from "./edit.ts";
import { idField, partPayload, planPayload } from "./part-payloads.ts";

const ABOUT_PAYLOAD = "The answer's `option` is null for a work centre, whose option is only a `statedOption`.";

function optionRowId(id: string): string {
  return localId("StatedOption", id) ?? rowId("Option", id);
}

function optionPayload(t: ObjectFields<Payload<PartId>>): FieldMap {
  return { ...partPayload(OptionType)(t), ...partPayload(StatedOptionType)(t) };
}

defineEdit("createOption", {
  description: `Lets one more machine, or a work centre, do an operation. ${ABOUT_PAYLOAD}`,
  input: (t) => ({
    operationId: idField(t, "The operation to add it to."),
    option: t.field({ type: OptionInput, required: true, description: "The new option." }),
  }),
  run: ({ operationId, option }, editor) => createOption(editor, rowId("Operation", operationId), option),
  payload: optionPayload,
});

defineEdit("updateOption", {
  description:
    "Changes an option. A field that is left out stays, and null removes one. " +
    "`hours` replaces a time by the piece, `hoursPerPiece` replaces `hours`, and a machine and a work centre replace each other. " +
    `Changing the \`Option\` of one machine of a work centre gives that machine an option of its own. ${ABOUT_PAYLOAD}`,
  input: (t) => ({ optionId: idField(t, "The `Option` or `StatedOption` to change."), ...updateFields(t, "option") }),
  run: ({ optionId, ...changes }, editor) => updateOption(editor, optionRowId(optionId), changes),
  payload: optionPayload,
});

defineEdit("deleteOption", {
  description:
    "Deletes an option, unless it is its operation's pin or only one, or is one machine's share of a work centre's.",
  input: (t) => ({ optionId: idField(t, "The `Option` or `StatedOption` to delete.") }),
  run: async ({ optionId }, editor) => ({
    ...(await deleteOption(editor, optionRowId(optionId))),
    deletedId: optionId,
  }),
  payload: (t) => ({
    ...planPayload(t),
    deletedId: t.exposeID("deletedId", { nullable: true, description: "The id of what was deleted." }),
  }),
});
