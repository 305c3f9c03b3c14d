import type { ReactNode } from "react";
import { Button } from "../ui/button.tsx";
import { Check, Input, Options } from "../ui/fields.tsx";
import { Icon, IconButton } from "../ui/icon.tsx";
import { formOf, type ListProps } from "./form.ts";
import { BLANK_CHOICE, BLANK_STEP, CENTRE, type Choice, MACHINE, type Step } from "./routing.ts";
import { inputColumn, type RowColumn, Rows } from "./rows.tsx";
import { type Shop, useShop } from "./shop.ts";

function choiceColumns(shop: Shop | undefined): RowColumn<Choice>[] {
  const places: [string, string][] = [
    ["", "Choose…"],
    ...(shop?.workCentres ?? []).map(({ name }): [string, string] => [CENTRE + name, `Any of ${name}`]),
    ...(shop?.machines ?? []).map(({ name }): [string, string] => [MACHINE + name, name]),
  ];
  return [
    [
      "Machine",
      (row, label) => (
        <select aria-label={label} required {...row.text("place")}>
          <Options options={places} />
        </select>
      ),
    ],
    inputColumn("Setup hours", "setupHours", "number"),
    inputColumn("Hours a piece", "hoursPerPiece", "number"),
    inputColumn("Or hours in all", "hours", "number"),
    inputColumn("Cost an hour", "costPerHour", "number"),
    inputColumn("Cost a piece", "costPerPiece", "number"),
    inputColumn("Least cost", "minimumCost", "number"),
    inputColumn("kg CO₂e a piece", "kgCo2PerPiece", "number"),
  ];
}

export function RoutingFields({
  planId,
  rows: steps,
  onChange,
}: ListProps<Step[] | undefined> & { planId: string }): ReactNode {
  const columns = choiceColumns(useShop(planId));
  if (!steps) return <small>This routing is too long for a form. Change it in a file.</small>;
  return (
    <>
      {steps.map((step, index) => {
        const form = formOf(step, (changed) => onChange(steps.with(index, changed)));
        const number = index + 1;
        const earlier = (): void => onChange(steps.toSpliced(index - 1, 2, step, steps[index - 1]));
        return (
          <fieldset key={number} className="group">
            <legend>Step {number}</legend>
            <div className="step-fields">
              <Input label="Operation" required {...form.text("name")} />
              <Input label="Changeover family" {...form.text("family")} />
              <Input label="Hours to rest after" type="number" min={0} {...form.text("waitHours")} />
              <Check {...form.check("resumable")}>May pause overnight</Check>
              <div className="row joined">
                <IconButton icon="up" label={`Do step ${number} earlier`} onClick={index > 0 ? earlier : undefined} />
                <IconButton
                  icon="close"
                  label={`Remove step ${number}`}
                  onClick={() => onChange(steps.toSpliced(index, 1))}
                />
              </div>
            </div>
            <Rows
              thing="choice"
              within={` in step ${number}`}
              columns={columns}
              blank={BLANK_CHOICE}
              {...form.list("options")}
            />
          </fieldset>
        );
      })}
      <div>
        <Button onClick={() => onChange([...steps, BLANK_STEP])}>
          <Icon name="plus" /> Add a step
        </Button>
      </div>
    </>
  );
}
