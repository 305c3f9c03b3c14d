import type { Product } from "../../plan/document/plan.ts";
import { describeSome } from "../../plan/faults/fault-list.ts";
import { quote } from "../../plan/faults/nearest-name.ts";
import type { Warning } from "../../plan/faults/warning.ts";
import { type Editor, editPlan } from "./edit.ts";
import { addedPart, append, type Changes, editPart, type PartId, upsertIndexes } from "./edit-part.ts";
import { rename } from "./rename.ts";
import { withUnmentionedSteps } from "./unmentioned.ts";

export async function createProduct(editor: Editor, planId: string, product: unknown): Promise<PartId> {
  const result = await editPlan(editor, planId, {}, ({ plan }) => {
    plan.products ??= [];
    return [append(plan.products, ["products"], product, "product")];
  });
  return addedPart(result, "products");
}

export function updateProduct(editor: Editor, id: string, { name, ...changes }: Changes<Product>): Promise<PartId> {
  return editPart(editor, "product", id, ({ part, siblings, path }, { plan }, faults) => {
    Object.assign(part, changes);
    rename(plan, "product", part, siblings, name, faults);
    return [{ planPath: path, inputPath: [] }];
  });
}

export function deleteProduct(editor: Editor, id: string): Promise<PartId> {
  return editPart(editor, "product", id, ({ part: { name }, siblings, index }, { plan }, faults) => {
    const jobs = plan.jobs.filter(({ product }) => product === name).map((job) => quote(job.name));
    const message = `${quote(name)} is the product of ${describeSome(jobs)}. Delete each such job, or set its product to null.`;
    if (jobs.length > 0) faults.add("IN_USE", ["productId"], message);
    else siblings.splice(index, 1);
    return [{ inputPath: ["productId"] }];
  });
}

/** Each product replaces the one of its name, or is added at the end. The ids are in the order given. */
export async function upsertProducts(
  editor: Editor,
  planId: string,
  products: Product[],
  keepUnmentioned = false,
): Promise<{ planId: string; productIds: string[]; warnings: Warning[] }> {
  const { after, warnings } = await editPlan(
    editor,
    planId,
    { productNames: products.map(({ name }) => name) },
    ({ plan }) => {
      const list = plan.products ?? [];
      plan.products = list;
      return upsertIndexes(list, products).map((index, inputIndex) => {
        const given = products[inputIndex];
        list[index] =
          keepUnmentioned && list[index] ? { ...given, operations: withUnmentionedSteps(given, list[index]) } : given;
        return { planPath: ["products", index], inputPath: ["products", inputIndex] };
      });
    },
  );
  const ids = new Map(after.products.map(({ name, id }) => [name, id]));
  return { planId, productIds: products.map(({ name }) => ids.get(name) as string), warnings };
}
