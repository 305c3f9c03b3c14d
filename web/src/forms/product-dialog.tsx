import type { ReactNode } from "react";
import {
  CreateProductDocument,
  DeleteProductDocument,
  ProductPartDocument,
  UpdateProductDocument,
} from "../api/generated/operations.ts";
import { request } from "../api/request.ts";
import { edit, existing, type Reading } from "../api/save.ts";
import { Input } from "../ui/fields.tsx";
import { PlanClock } from "../words/clock.ts";
import { EditDialog } from "./edit-dialog.tsx";
import type { PartDialogProps } from "./job-dialog.tsx";
import { BLANK_STEP, describeSteps, type Step, stepInput, stepsOf } from "./routing.ts";
import { RoutingFields } from "./routing-fields.tsx";

interface ProductValues {
  name: string;
  steps: Step[] | undefined;
}

async function readProduct(productId: string): Promise<Reading<ProductValues>> {
  const product = existing(await request(ProductPartDocument, { id: productId }), "Product");
  return {
    values: { name: product.name, steps: stepsOf(product.operations) },
    write: ({ name, steps }) =>
      edit(UpdateProductDocument, {
        productId,
        expectedVersion: product.plan.version,
        name: name?.trim(),
        operations: steps?.map(stepInput),
      }),
  };
}

export function ProductDialog({ plan, part, onClose }: PartDialogProps): ReactNode {
  return (
    <EditDialog<ProductValues>
      title={part?.name ?? "New product"}
      thing="product"
      wide
      clock={new PlanClock(plan)}
      onClose={onClose}
      part={
        part
          ? {
              read: () => readProduct(part.id),
              labels: { name: "Name", steps: ["Steps", describeSteps] },
              removal: {
                consequence: "No new order can then be made of it.",
                remove: () => edit(DeleteProductDocument, { productId: part.id }),
              },
            }
          : {
              blank: { name: "", steps: [BLANK_STEP] },
              create: ({ name, steps = [] }) =>
                edit(CreateProductDocument, {
                  planId: plan.id,
                  product: { name: name.trim(), operations: steps.map(stepInput) },
                }),
            }
      }
    >
      {(form) => (
        <>
          <Input
            label="Name"
            required
            hint="A new order gets these steps. A job that is already in the plan keeps its own."
            {...form.text("name")}
          />
          <RoutingFields planId={plan.id} {...form.list("steps")} />
        </>
      )}
    </EditDialog>
  );
}
