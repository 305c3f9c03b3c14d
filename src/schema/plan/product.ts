import type { ProductOperation, ProductOption } from "../../store/generated/client.ts";
import { jobList, operationsOfProduct, optionsOfProductOperation } from "../../store/lists/lists.ts";
import { builder } from "../core/builder.ts";
import { connectionType, rowConnection } from "../core/connection.ts";
import { plainIdField } from "../core/node.ts";
import { ABOUT } from "./descriptions.ts";
import { outputFields } from "./fields.ts";
import { JobFilter } from "./filters.ts";
import { placeFields } from "./option.ts";
import { JobOrder } from "./orders.ts";
import { owningPlan } from "./plan.ts";
import { JobConnection, ProductType } from "./types.ts";

const ProductOptionType = builder.objectRef<ProductOption>("ProductOption").implement({
  description:
    "A machine or a work centre that can do a step of a product, with its time and price as they were given.",
  fields: (t) => outputFields(t, "option", { id: plainIdField(t, "ProductOption"), ...placeFields(t) }),
});
const ProductOptionConnection = connectionType(ProductOptionType);

const ProductOperationType = builder.objectRef<ProductOperation>("ProductOperation").implement({
  description: "One step of a product's routing.",
  fields: (t) =>
    outputFields(t, "productOperation", {
      id: plainIdField(t, "ProductOperation"),
      position: t.exposeInt("position", { description: "Its place in its routing, from 0." }),
      resumable: t.boolean({ description: ABOUT.operation.resumable, resolve: ({ resumable }) => resumable ?? false }),
      options: rowConnection(t, {
        type: ProductOptionConnection,
        description: "Its options, in the order given.",
        list: optionsOfProductOperation,
        parentColumn: "item.operation_id",
        typicalSize: 10,
      }),
    }),
});
const ProductOperationConnection = connectionType(ProductOperationType);

builder.objectFields(ProductType, (t) =>
  outputFields(t, "product", {
    plan: owningPlan(t),
    operations: rowConnection(t, {
      type: ProductOperationConnection,
      description: "Its routing, in the order that the steps run.",
      list: operationsOfProduct,
      parentColumn: "item.product_id",
      typicalSize: 10,
    }),
    jobs: rowConnection(t, {
      type: JobConnection,
      description: "The jobs that make it, in the plan's order.",
      filter: JobFilter,
      order: JobOrder,
      list: jobList,
      parentColumn: "item.product_id",
      typicalSize: 100,
    }),
  }),
);
