import { useMutation } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { useLocation } from "wouter";
import {
  type Algorithm,
  type PlanHeadFragment,
  type RunDetailFragment,
  SolveDocument,
  type SolveInput,
} from "../api/generated/operations.ts";
import { useIdempotency } from "../api/queries.ts";
import { accepted, request } from "../api/request.ts";
import { editsSaved } from "../ui/editable.tsx";
import { Check, Input, numberIn, Select, Submit, submitted, textIn } from "../ui/fields.tsx";
import { ErrorNotice } from "../ui/states.tsx";
import { PlanClock } from "../words/clock.ts";
import { figure } from "../words/figures.ts";
import { ALGORITHMS } from "../words/labels.ts";
import { ExclusionFields, type Exclusions, NO_EXCLUSIONS } from "./exclusions.tsx";

export const DEFAULT_SECONDS = 10;

const ABOUT: Record<Algorithm, string> = {
  HGA: "The one to use. It also shows how close it is to the cheapest.",
  MIP: "For small plans without shifts, downtime, changeovers or electricity by the hour.",
  PAPER_HGA: "For comparison. It proves no bound.",
  PAPER_GA: "For comparison. It proves no bound.",
};

interface SolveFormProps {
  plan: PlanHeadFragment;
  /** A run whose choices to begin with, and whose schedule can be re-planned. */
  earlier?: RunDetailFragment;
}

export function SolveForm({ plan, earlier }: SolveFormProps): ReactNode {
  const [algorithm, setAlgorithm] = useState(earlier?.algorithm ?? "HGA");
  const [exclusions, setExclusions] = useState<Exclusions>(earlier?.whatIfs ?? NO_EXCLUSIONS);
  const [replans, setReplans] = useState(false);
  const [, navigate] = useLocation();
  const [withKey] = useIdempotency();
  const clock = new PlanClock(plan);
  const presentHour = clock.origin ? clock.hourOf(new Date().toISOString()) : 0;
  const solving = useMutation({
    async mutationFn(input: SolveInput) {
      await editsSaved();
      return accepted((await request(SolveDocument, { input: withKey(input) })).solve);
    },
  });

  function solve(form: FormData): void {
    const { allowOutsourcing, excludedFactories, excludedMachines } = exclusions;
    const now = clock.origin ? { nowAt: textIn(form, "now") } : { nowHour: numberIn(form, "now") };
    const input: SolveInput = {
      planId: plan.id,
      algorithm,
      timeLimitSeconds: numberIn(form, "seconds"),
      carbonTaxPerTonne: numberIn(form, "tax"),
      carbonCapKg: numberIn(form, "cap"),
      allowOutsourcing,
      excludedFactories,
      excludedMachines,
      ...now,
      startFrom: earlier && replans ? { runId: earlier.id } : undefined,
      moveCost: numberIn(form, "moveCost"),
    };
    solving.mutate(input, { onSuccess: ({ run }) => navigate(`/runs/${run?.id}`) });
  }

  return (
    <form className="card-body" onSubmit={submitted(solve)}>
      <Input
        label="Time limit in seconds"
        name="seconds"
        type="number"
        min={0}
        required
        defaultValue={earlier?.settings.timeLimitSeconds ?? DEFAULT_SECONDS}
      />
      <Select
        label="Algorithm"
        hint={ABOUT[algorithm]}
        options={ALGORITHMS}
        value={algorithm}
        onChange={(event) => setAlgorithm(event.target.value as Algorithm)}
      />
      <fieldset className="group">
        <legend>What if, for this run only</legend>
        <Input
          label="Carbon tax a tonne"
          name="tax"
          type="number"
          min={0}
          placeholder={`${figure(plan.carbonTaxPerTonne)}, as in the plan`}
          defaultValue={earlier?.whatIfs.carbonTaxPerTonne ?? undefined}
        />
        <Input
          label="Carbon cap in kg CO₂e"
          name="cap"
          type="number"
          min={0}
          placeholder="No cap"
          defaultValue={earlier?.whatIfs.carbonCapKg ?? undefined}
        />
        <ExclusionFields planId={plan.id} value={exclusions} onChange={setExclusions} />
        {earlier && earlier.scheduleVersion > 0 && (
          <Check checked={replans} onChange={(event) => setReplans(event.target.checked)}>
            Re-plan this schedule
          </Check>
        )}
        {(replans || presentHour > 0) && (
          <Input
            label={clock.origin ? "Now" : "Now, as an hour"}
            hint={
              replans
                ? "Work that started before this stays where it is. Leave it empty to go on from this run or the latest report."
                : "Nothing new is planned before this."
            }
            name="now"
            type={clock.origin ? "datetime-local" : "number"}
            defaultValue={presentHour > 0 ? clock.fieldValue(presentHour) : undefined}
          />
        )}
        {replans && algorithm === "HGA" && (
          <Input
            label="Move an operation only to save more than"
            hint="A higher amount keeps more of this schedule."
            name="moveCost"
            type="number"
            min={0}
            placeholder="0"
          />
        )}
      </fieldset>
      <ErrorNotice error={solving.error} clock={clock} />
      <Submit busy={solving.isPending}>Solve</Submit>
    </form>
  );
}
