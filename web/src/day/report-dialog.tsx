import type { ReactNode } from "react";
import type { PlanHeadFragment } from "../api/generated/operations.ts";
import { EditDialog, type Labels } from "../forms/edit-dialog.tsx";
import { useShop } from "../forms/shop.ts";
import { Button } from "../ui/button.tsx";
import { Input, named, Select } from "../ui/fields.tsx";
import { PlanClock } from "../words/clock.ts";
import type { Work } from "./pins.ts";
import { NO_REPORT, type ReportValues, reportReader } from "./reports.ts";

export interface PlannedWork extends Work {
  machine: string;
  startHour: number;
  endHour: number;
}

const LABELS: Labels<ReportValues> = {
  machine: "Machine",
  start: ["Started", (text) => text.replace("T", " ")],
  end: ["Ended", (text) => text.replace("T", " ")],
  hoursLeft: "Hours left",
};

interface ReportDialogProps {
  plan: PlanHeadFragment;
  work: PlannedWork;
  nowHour: number;
  onClose(): void;
}

export function ReportDialog({
  plan,
  work: { job, operation, machine, startHour, endHour },
  nowHour,
  onClose,
}: ReportDialogProps): ReactNode {
  const clock = new PlanClock(plan);
  const machines = useShop(plan.id)?.machines ?? [];
  const at = (hour: number): string => clock.fieldValue(Math.min(hour, nowHour));
  return (
    <EditDialog
      title={`${operation} of ${job}`}
      thing="report"
      clock={clock}
      part={{ read: reportReader(plan.id, { job, operation }, nowHour), labels: LABELS }}
      onClose={onClose}
    >
      {({ values, text, set }) => {
        const begun = { machine: values.machine || machine, start: values.start || at(startHour) };
        return (
          <>
            <div className="row wrap">
              {values.start === "" && (
                <Button onClick={() => set({ machine: begun.machine, start: at(nowHour) })}>Started now</Button>
              )}
              {values.end === "" && <Button onClick={() => set({ ...begun, end: at(nowHour) })}>Done now</Button>}
              {startHour < nowHour && values.end === "" && (
                <Button onClick={() => set({ ...begun, end: endHour <= nowHour ? at(endHour) : "" })}>
                  As planned
                </Button>
              )}
              {values.start !== "" && (
                <Button look="quiet" onClick={() => set(NO_REPORT)}>
                  Not started
                </Button>
              )}
            </div>
            <div className="field-pair">
              <Input
                label="Started"
                type={clock.fieldType}
                required={values.end !== "" || values.hoursLeft !== ""}
                {...text("start")}
                onChange={({ target }) => set({ machine: begun.machine, start: target.value })}
              />
              <Input label="Ended" type={clock.fieldType} {...text("end")} />
              <Select
                label="Machine"
                options={named(machines, "Not started")}
                required={values.start !== ""}
                {...text("machine")}
              />
              {values.end === "" && <Input label="Hours left" type="number" min={0} {...text("hoursLeft")} />}
            </div>
          </>
        );
      }}
    </EditDialog>
  );
}
