import type { ReactNode } from "react";
import { PlanSettingsDocument, UpdatePlanDocument } from "../api/generated/operations.ts";
import { request } from "../api/request.ts";
import { edit, type Reader } from "../api/save.ts";
import { Input } from "../ui/fields.tsx";
import { PlanClock, TIME_ZONES } from "../words/clock.ts";
import { EditDialog } from "./edit-dialog.tsx";
import { asNumber, asText, textOf } from "./form.ts";
import type { PartDialogProps } from "./job-dialog.tsx";

const LABELS = { name: "Name", tax: "Carbon tax a tonne", startsAt: "Starts", timeZone: "Time zone" };

export function settingsReader(planId: string): Reader<typeof LABELS> {
  return async () => {
    const { plan } = await request(PlanSettingsDocument, { id: planId });
    if (!plan) throw new Error("This plan has been deleted in the meantime.");
    return {
      values: {
        name: plan.name,
        tax: textOf(plan.carbonTaxPerTonne),
        startsAt: plan.startsAt === null ? "" : new PlanClock(plan).fieldValue(0),
        timeZone: textOf(plan.timeZone),
      },
      write: ({ name, tax, startsAt, timeZone }) =>
        edit(UpdatePlanDocument, {
          planId,
          expectedVersion: plan.version,
          name: name?.trim(),
          carbonTaxPerTonne: asNumber(tax),
          startsAt: asText(startsAt),
          timeZone: asText(timeZone),
        }),
    };
  };
}

export function SettingsDialog({ plan, onClose }: PartDialogProps): ReactNode {
  return (
    <EditDialog
      title="Settings"
      thing="plan"
      clock={new PlanClock(plan)}
      part={{ read: settingsReader(plan.id), labels: LABELS }}
      onClose={onClose}
    >
      {({ text, values }) => (
        <>
          <Input label={LABELS.name} required {...text("name")} />
          <Input label={LABELS.tax} type="number" min={0} required {...text("tax")} />
          <Input
            label={LABELS.startsAt}
            type="datetime-local"
            hint="Hour 0. Whatever is given in hours moves with it."
            {...text("startsAt")}
          />
          <Input
            label={LABELS.timeZone}
            suggestions={TIME_ZONES}
            required={plan.startsAt === null && values.startsAt !== ""}
            {...text("timeZone")}
          />
        </>
      )}
    </EditDialog>
  );
}
