import { naturalKey } from "../../store/lists/sorting.ts";
import { builder, describedEnum, type InputType } from "./builder.ts";

export interface OrderBy {
  field: string;
  direction?: "ASC" | "DESC" | null;
}

/** The ways in which a list can be sorted. A `Key` gives the value to sort by, in SQL or in memory. */
export interface Order<Key> {
  type: InputType<OrderBy>;
  keys: Record<string, Key>;
}

export type ItemKey<Item> = (item: Item) => number | string | undefined;

export const ABOUT_NAME_ORDER = "Its name, without regard to case, and with numbers by their size: 9 comes before 10.";

const DirectionEnum = describedEnum("OrderDirection", "Which way a list is sorted.", {
  ASC: "From the least.",
  DESC: "From the greatest.",
});

/** Declares `NameOrder` and `NameOrderField`. */
export function defineOrder<Key>(name: string, fields: Record<string, [description: string, key: Key]>): Order<Key> {
  const pick = <Index extends 0 | 1>(index: Index): Record<string, [string, Key][Index]> =>
    Object.fromEntries(Object.entries(fields).map(([field, entry]) => [field, entry[index]]));
  const fieldEnum = describedEnum(`${name}OrderField`, `What a \`${name}Order\` sorts by.`, pick(0));
  const type = builder.inputType(`${name}Order`, {
    description: "How to sort. What has no value comes last, and equal items always come in the same order.",
    fields: (t) => ({
      field: t.field({ type: fieldEnum, required: true, description: "What to sort by." }),
      direction: t.field({ type: DirectionEnum, defaultValue: "ASC", description: "Which way." }),
    }),
  });
  return { type, keys: pick(1) };
}

export function nameOfOrder(orderBy: OrderBy | undefined): string | undefined {
  return orderBy && `${orderBy.field} ${orderBy.direction ?? "ASC"}`;
}

export function sortedItems<Item>(items: readonly Item[], keyOf: ItemKey<Item>, descending: boolean): Item[] {
  const keyed = items.map((item) => {
    const key = keyOf(item);
    return { item, key: typeof key === "string" ? naturalKey(key) : key };
  });
  keyed.sort(({ key: first }, { key: second }) => {
    if (first === second) return 0;
    if (first === undefined || second === undefined) return first === undefined ? 1 : -1;
    return first < second !== descending ? -1 : 1;
  });
  return keyed.map(({ item }) => item);
}
