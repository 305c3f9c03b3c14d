import type { ReactNode } from "react";
import type { ImportResultFragment } from "../api/generated/operations.ts";
import { asNumber } from "../forms/form.ts";
import { Button } from "../ui/button.tsx";
import { Check, Input, Select } from "../ui/fields.tsx";
import { OWN_ZONE, PlanClock, TIME_ZONES } from "../words/clock.ts";
import type { ImportChoices } from "./import-file.ts";

interface NewPlanFieldsProps {
  /** Known once the file can be read. */
  summary: ImportResultFragment["summary"] | undefined;
  answers: ImportChoices;
  /** The table does not say whether its work may pause. */
  asksOfPauses: boolean;
  onAnswer(field: keyof ImportChoices, value: string | number | boolean | undefined): void;
}

/** What stands in for the file's own word, or for what is assumed. */
export function NewPlanFields({ summary, answers, asksOfPauses, onAnswer }: NewPlanFieldsProps): ReactNode {
  const clock = summary?.startsAt ? new PlanClock(summary) : undefined;
  const [zone, start] = [clock?.origin?.zoneName, clock?.moment(0)];
  const zones = [...new Set([OWN_ZONE, ...TIME_ZONES])].map((name): [string, string] => [name, name]);
  return (
    <div className="fields">
      <Input label="Name of the plan" name="name" placeholder={summary?.planName} />
      <Input
        label="Starts"
        type="datetime-local"
        hint={start && !answers.startsAt ? `If left empty, ${start}.` : undefined}
        onChange={({ target }) => onAnswer("startsAt", target.value || undefined)}
      />
      <div>
        <Select
          label="Time zone"
          options={[["", (!answers.timeZone && zone) || "As read or assumed"], ...zones]}
          value={answers.timeZone ?? ""}
          onChange={({ target }) => onAnswer("timeZone", target.value || undefined)}
        />
        {zone && zone !== OWN_ZONE && !answers.timeZone && (
          <Button look="link" onClick={() => onAnswer("timeZone", OWN_ZONE)}>
            Use yours, {OWN_ZONE}
          </Button>
        )}
      </div>
      <Input
        label="Carbon tax a tonne"
        type="number"
        min={0}
        onChange={({ target }) => onAnswer("carbonTaxPerTonne", asNumber(target.value) ?? undefined)}
      />
      {asksOfPauses && (
        <Check checked={Boolean(answers.mayPause)} onChange={({ target }) => onAnswer("mayPause", target.checked)}>
          Work may pause overnight
        </Check>
      )}
    </div>
  );
}
