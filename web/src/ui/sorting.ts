import { useState } from "react";
import type { OrderDirection } from "../api/generated/operations.ts";

export interface Sorting<Field extends string = string> {
  /** Undefined for the list's own order. */
  order?: { field: Field; direction: OrderDirection };
  /** Rising, then falling, then the list's own order again. */
  turn(field: Field): void;
}

export function useSorting<Field extends string>(): Sorting<Field> {
  const [order, setOrder] = useState<Sorting<Field>["order"]>();
  return {
    order,
    turn(field) {
      if (order?.field !== field) setOrder({ field, direction: "ASC" });
      else setOrder(order.direction === "ASC" ? { field, direction: "DESC" } : undefined);
    },
  };
}

export type SortValue = string | number | null | undefined;

const names = new Intl.Collator("en", { numeric: true });

/** Rows without a value come last, whichever the direction. */
export function sorted<Row>(rows: Row[], read: (row: Row) => SortValue, direction: OrderDirection): Row[] {
  const sign = direction === "ASC" ? 1 : -1;
  return rows
    .map((row) => ({ row, value: read(row) }))
    .sort(({ value: one }, { value: other }) => {
      if (one == null || other == null) return Number(one == null) - Number(other == null);
      return sign * (typeof one === "string" ? names.compare(one, String(other)) : one - Number(other));
    })
    .map(({ row }) => row);
}
