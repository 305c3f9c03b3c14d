import type { InputFieldRef } from "@pothos/core";
import type { Notice } from "../formats/findings.ts";
import { constantSeries, FIELD_OF_KIND, type PlanDates, type SeriesKind } from "../formats/series/kinds.ts";
import type { Series } from "../plan/document/plan.ts";
import { LARGEST_AMOUNT } from "../plan/document/plan-schema.ts";
import type { InputError } from "../plan/faults/fault.ts";
import { quote } from "../plan/faults/nearest-name.ts";
import type { InputFields, Types } from "../schema/core/builder.ts";
import { rowId } from "../schema/core/ids.ts";
import { refusal } from "../settings/refusal.ts";
import type { Editor } from "../store/plans/edit.ts";
import { updateElectricity } from "../store/plans/edit-electricity.ts";
import type { PartId } from "../store/plans/edit-part.ts";
import { factorySetting } from "../store/plans/factory-setting.ts";
import { asWarning } from "./uploads.ts";

interface Target {
  factoryId: string;
  kgCo2PerKwh?: number | null;
  solarPricePerKwh?: number | null;
}

export const ABOUT_FACTORY = "The factory whose electricity it is. Its other series stay.";

export function carbonField(t: InputFields): InputFieldRef<Types, number | null | undefined> {
  return t.float({
    description: "Also sets the grid's carbon, to one value for all hours. A factory with no electricity yet needs it.",
  });
}

export function solarPriceField(t: InputFields): InputFieldRef<Types, number | null | undefined> {
  return t.float({ description: "Also sets what selling the roof's power would have earned." });
}

/** Checks what can be checked before the series is made. No lock is held while it is. */
export async function storeSeries<Made extends { series: Series; notices?: Notice[] }>(
  { factoryId, kgCo2PerKwh, solarPricePerKwh }: Target,
  kind: SeriesKind,
  editor: Editor,
  make: (dates: PlanDates) => Made | Promise<Made>,
): Promise<Made & PartId> {
  const id = rowId("Factory", factoryId);
  const { name, hasElectricity, dates } = await factorySetting(editor.prisma, id);
  const refuseCarbon = (message: string): InputError => refusal("INVALID_VALUE", message, ["kgCo2PerKwh"]);
  if (kgCo2PerKwh == null && kind !== "CARBON" && !hasElectricity) {
    throw refuseCarbon(
      `Factory ${quote(name)} has no electricity yet, so it needs its grid's carbon too. ` +
        "Add kgCo2PerKwh with one value, such as 0.35, or import a CARBON file first.",
    );
  }
  if (kgCo2PerKwh != null && kind === "CARBON") throw refuseCarbon("The file gives the carbon. Leave out kgCo2PerKwh.");
  if (kgCo2PerKwh != null && (kgCo2PerKwh < 0 || kgCo2PerKwh > LARGEST_AMOUNT)) {
    throw refuseCarbon(`kgCo2PerKwh must be from 0 to ${LARGEST_AMOUNT}, not ${kgCo2PerKwh}.`);
  }
  const made = await make(dates);
  const stored = await updateElectricity(editor, id, {
    ...(kgCo2PerKwh != null && { kgCo2PerKwh: constantSeries(kgCo2PerKwh) }),
    ...(solarPricePerKwh != null && { solarPricePerKwh }),
    [FIELD_OF_KIND[kind]]: made.series,
  });
  return { ...made, ...stored, warnings: [...(made.notices ?? []).flatMap(asWarning), ...(stored.warnings ?? [])] };
}
