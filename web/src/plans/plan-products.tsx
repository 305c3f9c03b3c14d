import { type ReactNode, useState } from "react";
import { type PlanHeadFragment, PlanProductsDocument } from "../api/generated/operations.ts";
import { usePages } from "../api/pages.ts";
import { ProductDialog } from "../forms/product-dialog.tsx";
import { usePartDialog } from "../forms/use-part-dialog.tsx";
import { SearchBox } from "../ui/fields.tsx";
import { Card } from "../ui/layout.tsx";
import { useSorting } from "../ui/sorting.ts";
import { Empty, Loaded } from "../ui/states.tsx";
import { Table } from "../ui/table.tsx";
import { figure } from "../words/figures.ts";
import { Steps } from "./plan-jobs.tsx";

export function PlanProducts({ plan }: { plan: PlanHeadFragment }): ReactNode {
  const [search, setSearch] = useState("");
  const sorting = useSorting<"NAME">();
  const { link, addButton, dialog } = usePartDialog(ProductDialog, plan);
  const pages = usePages(
    PlanProductsDocument,
    { id: plan.id, search, order: sorting.order },
    (result) => result.plan?.products,
  );
  return (
    <Card
      title="Products and their routings"
      actions={
        <>
          <SearchBox label="Find a product" onSearch={setSearch} />
          {addButton("New product")}
        </>
      }
    >
      {dialog}
      <Loaded query={pages.query} what="the products">
        {() =>
          pages.rows.length === 0 ? (
            <Empty title="No products">
              {search
                ? "Try a shorter part of the name."
                : "With a product, a new order needs only a quantity and a due date."}
            </Empty>
          ) : (
            <Table
              label="Products"
              {...pages}
              sorting={sorting}
              keyOf={({ id }) => id}
              columns={[
                { heading: "Product", field: "NAME", cell: (product) => link(product) },
                { heading: "Routing", kind: "wide", cell: (product) => <Steps {...product} /> },
                { heading: "Jobs", kind: "figure", cell: ({ jobs }) => figure(jobs.totalCount) },
              ]}
            />
          )
        }
      </Loaded>
    </Card>
  );
}
