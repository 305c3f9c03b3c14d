import type { Product } from "../plan/document/plan.ts";
import { rowId } from "../schema/core/ids.ts";
import { loadProduct, present } from "../schema/core/loaders.ts";
import { ABOUT_KEEP_UNMENTIONED } from "../schema/plan/descriptions.ts";
import { updateFields } from "../schema/plan/fields.ts";
import { ProductInput } from "../schema/plan/inputs.ts";
import { ProductType } from "../schema/plan/types.ts";
import { createProduct, deleteProduct, updateProduct, upsertProducts } from "../store/plans/edit-products.ts";
import { defineEdit } from "./edit.ts";
import { deletedPartPayload, idField, partPayload, planPayload, UPDATE_RULE } from "./part-payloads.ts";

defineEdit("createProduct", {
  description: "Adds a product with its routing. A job then needs only its name and a quantity.",
  input: (t) => ({
    planId: idField(t, "The plan to add it to."),
    product: t.field({ type: ProductInput, required: true, description: "The new product." }),
  }),
  run: ({ planId, product }, editor) => createProduct(editor, rowId("Plan", planId), product),
  payload: partPayload(ProductType),
});

defineEdit("updateProduct", {
  description: `Changes a product. Its jobs follow a new name, and keep the operations that they have. ${UPDATE_RULE}`,
  input: (t) => ({ productId: idField(t, "The product to change."), ...updateFields(t, "product") }),
  run: ({ productId, ...changes }, editor) => updateProduct(editor, rowId("Product", productId), changes),
  payload: partPayload(ProductType),
});

defineEdit("deleteProduct", {
  description: "Deletes a product, unless some job makes it.",
  input: (t) => ({ productId: idField(t, "The product to delete.") }),
  run: ({ productId }, editor) => deleteProduct(editor, rowId("Product", productId)),
  payload: deletedPartPayload("Product"),
});

defineEdit("upsertProducts", {
  description:
    "Posts routings. Each product replaces the one of its name and keeps its id, or is added. No job changes.",
  input: (t) => ({
    planId: idField(t, "The plan to change."),
    products: t.field({ type: [ProductInput], required: true, description: "The products as they should be." }),
    keepUnmentioned: t.boolean({ defaultValue: false, description: ABOUT_KEEP_UNMENTIONED }),
  }),
  run: ({ planId, products, keepUnmentioned }, editor) =>
    upsertProducts(editor, rowId("Plan", planId), products as Product[], keepUnmentioned ?? false),
  payload: (t) => ({
    ...planPayload(t),
    products: t.field({
      type: [ProductType],
      nullable: true,
      description: "The listed products as they are now, in the order given.",
      resolve: ({ productIds }, _, context) =>
        productIds && Promise.all(productIds.map((id) => present(loadProduct(context, id)))),
    }),
  }),
});
