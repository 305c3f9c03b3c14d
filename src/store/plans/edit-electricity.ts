import type { Electricity } from "../../plan/document/plan.ts";
import { quote } from "../../plan/faults/nearest-name.ts";
import { refusal } from "../../settings/refusal.ts";
import type { Editor } from "./edit.ts";
import { type Changes, editPart, type PartId } from "./edit-part.ts";

/** Changes some fields of a factory's electricity, and keeps the others. Paths in faults start at the field. */
export function updateElectricity(editor: Editor, factoryId: string, changes: Changes<Electricity>): Promise<PartId> {
  return editPart(
    editor,
    "factory",
    factoryId,
    ({ part, path }) => {
      if (!part.electricity && changes.kgCo2PerKwh == null) {
        const message = `Factory ${quote(part.name)} has no electricity yet, and that needs kgCo2PerKwh, what the grid emits. Give that series first. One value will do.`;
        throw refusal("INVALID_VALUE", message, ["kgCo2PerKwh"]);
      }
      part.electricity = { ...part.electricity, ...changes } as Electricity;
      return [{ planPath: [...path, "electricity"], inputPath: [] }];
    },
    true,
  );
}
