import type { ReactNode } from "react";
import { DeleteJobDocument, type PlanHeadFragment } from "../api/generated/operations.ts";
import { edit } from "../api/save.ts";
import { Input, named, Select } from "../ui/fields.tsx";
import { PlanClock } from "../words/clock.ts";
import { EditDialog, type Labels } from "./edit-dialog.tsx";
import type { Form } from "./form.ts";
import { type JobValues, jobReader, type Terms } from "./job.ts";
import { describeSteps } from "./routing.ts";
import { RoutingFields } from "./routing-fields.tsx";
import { useShop } from "./shop.ts";

const LABELS: Labels<JobValues> = {
  name: "Name",
  quantity: "Quantity",
  due: ["Due", (text) => text.replace("T", " ")],
  release: ["Earliest start", (text) => text.replace("T", " ")],
  penalty: "Penalty an hour",
  shipsFrom: "Material lies at",
  deliverTo: "Deliver to",
  steps: ["Steps", describeSteps],
};

export function TermsFields({ plan, text }: { plan: PlanHeadFragment; text: Form<Terms>["text"] }): ReactNode {
  const { fieldType } = new PlanClock(plan);
  const factories = useShop(plan.id)?.factories ?? [];
  return (
    <>
      <Input label="Quantity" type="number" min={0} required {...text("quantity")} />
      <Input label="Name of the job" required {...text("name")} />
      <Input label="Due" type={fieldType} {...text("due")} />
      <Input label="Penalty an hour" type="number" min={0} {...text("penalty")} />
      <Input label="Earliest start" type={fieldType} {...text("release")} />
      {factories.length > 1 && (
        <>
          <Select label="Material lies at" options={named(factories, "Its first step")} {...text("shipsFrom")} />
          <Select label="Deliver to" options={named(factories, "Its last step")} {...text("deliverTo")} />
        </>
      )}
    </>
  );
}

export interface PartDialogProps {
  plan: PlanHeadFragment;
  /** Without one, the dialog makes a new part. */
  part?: { id: string; name: string };
  onClose(): void;
}

export function JobDialog({ plan, part: { id, name }, onClose }: Required<PartDialogProps>): ReactNode {
  const removal = {
    consequence: "Its reports go with it.",
    remove: () => edit(DeleteJobDocument, { jobId: id }),
  };
  return (
    <EditDialog
      title={name}
      thing="job"
      wide
      clock={new PlanClock(plan)}
      part={{ read: jobReader(id), labels: LABELS, removal }}
      onClose={onClose}
    >
      {(form) => (
        <>
          <div className="fields">
            <TermsFields plan={plan} text={form.text} />
          </div>
          <RoutingFields planId={plan.id} {...form.list("steps")} />
        </>
      )}
    </EditDialog>
  );
}
