import { type Entry, isSortKey, type SortKey, type SortType, type Window } from "../../store/lists/pages.ts";
import { fieldError } from "./errors.ts";

export const DEFAULT_PAGE_SIZE = 100;

export interface PageArguments {
  first?: number | null;
  after?: string | null;
  last?: number | null;
  before?: string | null;
}

export interface Page<Item> {
  entries: Entry<Item>[];
  hasPreviousPage: boolean;
  hasNextPage: boolean;
}

export function encodeCursor(key: SortKey): string {
  return Buffer.from(JSON.stringify(key)).toString("base64url");
}

function decodeCursor(cursor: string | null | undefined, types: SortType[], orderName?: string): SortKey | undefined {
  if (cursor == null) return undefined;
  try {
    const key: unknown = JSON.parse(Buffer.from(cursor, "base64url").toString());
    const isOfOrder = orderName === undefined || (Array.isArray(key) && key.pop() === orderName);
    if (isOfOrder && isSortKey(key, types)) return key;
  } catch {
    // It is reported below, like any other text that is no cursor.
  }
  throw fieldError("BAD_REQUEST", "This cursor does not belong to this list, in this order.");
}

/** The window takes one item more than the page, to learn whether there are more. */
export function windowOf({ first, after, last, before }: PageArguments, types: SortType[], orderName?: string): Window {
  if (first != null && last != null) throw fieldError("BAD_REQUEST", "Give `first` or `last`, not both.");
  const size = first ?? last ?? DEFAULT_PAGE_SIZE;
  if (size < 0) throw fieldError("BAD_REQUEST", "`first` and `last` must not be negative.");
  return {
    after: decodeCursor(after, types, orderName),
    before: decodeCursor(before, types, orderName),
    fromEnd: last != null || (first == null && before != null && after == null),
    take: size + 1,
    orderName,
  };
}

/** `taken` is in the order in which the window takes. */
export function pageOf<Item>(taken: Entry<Item>[], { after, before, fromEnd, take, orderName }: Window): Page<Item> {
  const hasMore = taken.length === take;
  const unmarked = taken.slice(0, take - 1);
  const entries = orderName ? unmarked.map(({ node, key }) => ({ node, key: [...key, orderName] })) : unmarked;
  return fromEnd
    ? { entries: entries.reverse(), hasPreviousPage: hasMore, hasNextPage: before !== undefined }
    : { entries, hasPreviousPage: after !== undefined, hasNextPage: hasMore };
}

/** The key of an item in an array is its index. */
export function takeFromArray<Item>(items: readonly Item[], { after, before, fromEnd, take }: Window): Entry<Item>[] {
  const start = Math.max(0, Number(after?.[0] ?? -1) + 1);
  const end = Math.min(items.length, Number(before?.[0] ?? items.length));
  return Array.from({ length: Math.min(take, end - start) }, (_, offset) => {
    const index = fromEnd ? end - 1 - offset : start + offset;
    return { node: items[index], key: [index] };
  });
}
