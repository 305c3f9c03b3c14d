import { type ReactNode, useState } from "react";
import type { DayPlanFragment } from "../api/generated/operations.ts";
import { ExclusionFields, type Exclusions } from "../runs/exclusions.tsx";
import type { Schedule } from "../schedule/schedule.ts";
import { Dialog } from "../ui/dialog.tsx";
import { Check, Input, numberIn, Submit, submitted } from "../ui/fields.tsx";
import { ErrorNotice } from "../ui/states.tsx";
import { PlanClock } from "../words/clock.ts";
import { figure, kilograms } from "../words/figures.ts";
import { type Replanning, usualSettings } from "./replan.ts";

interface ReplanDialogProps {
  plan: DayPlanFragment;
  schedule: Schedule | undefined;
  replanning: Replanning;
  onClose(): void;
}

export function ReplanDialog({ plan, schedule, replanning, onClose }: ReplanDialogProps): ReactNode {
  const [usual] = useState(() => usualSettings(plan, schedule));
  const [exclusions, setExclusions] = useState<Exclusions>(usual);
  const amount = (
    name: "timeLimitSeconds" | "moveCost" | "freezeHours" | "carbonCapKg" | "carbonTaxPerTonne",
  ): object => ({
    name,
    type: "number",
    min: 0,
    defaultValue: usual[name] ?? undefined,
  });

  function start(form: FormData): void {
    const { allowOutsourcing, excludedFactories, excludedMachines } = exclusions;
    replanning.mutate(
      {
        allowOutsourcing,
        excludedFactories,
        excludedMachines,
        timeLimitSeconds: numberIn(form, "timeLimitSeconds"),
        moveCost: numberIn(form, "moveCost"),
        freezeHours: numberIn(form, "freezeHours"),
        carbonCapKg: numberIn(form, "carbonCapKg"),
        carbonTaxPerTonne: numberIn(form, "carbonTaxPerTonne"),
        progress: form.has("reported") ? "REPORTED" : "ASSUMED",
      },
      { onSuccess: onClose },
    );
  }

  return (
    <Dialog title="How to plan" onClose={onClose}>
      <form className="card-body" onSubmit={submitted(start)}>
        <Input
          label="Carbon cap in kg CO₂e"
          placeholder="No cap"
          hint={
            schedule?.emissions.isKnown
              ? `As things stand the schedule emits ${kilograms(schedule.carbonKg)}, with the work that is done.`
              : undefined
          }
          {...amount("carbonCapKg")}
        />
        <div className="field-pair">
          <Input
            label="Carbon tax a tonne"
            placeholder={`${figure(plan.carbonTaxPerTonne)}, as in the plan`}
            {...amount("carbonTaxPerTonne")}
          />
          <Input label="Time limit in seconds" required {...amount("timeLimitSeconds")} />
        </div>
        <ExclusionFields planId={plan.id} value={exclusions} onChange={setExclusions} />
        {plan.publishedRun && (
          <fieldset className="group">
            <legend>Steadiness</legend>
            <Input
              label="Move an operation only to save more than"
              hint="With 0, it looks for the cheapest schedule, however much moves."
              {...amount("moveCost")}
            />
            <Input label="Hours from now in which nothing should move" {...amount("freezeHours")} />
            <Check name="reported" defaultChecked={usual.progress === "REPORTED"}>
              Count only reported work as done
            </Check>
          </fieldset>
        )}
        <ErrorNotice error={replanning.error} clock={new PlanClock(plan)} />
        <Submit busy={replanning.isPending}>{plan.publishedRun ? "Re-plan" : "Make a schedule"}</Submit>
      </form>
    </Dialog>
  );
}
