import type { FieldRef, MaybePromise } from "@pothos/core";
import { type FieldNode, type GraphQLResolveInfo, Kind, type SelectionSetNode } from "graphql";
import { countRows, type Parents, type RowList, readPages } from "../../store/lists/pages.ts";
import { type SortColumn, sortedBy } from "../../store/lists/sorting.ts";
import { HeavyWork } from "../../threads/heavy-work.ts";
import { builder, type InputType, type ObjectType, type Types } from "./builder.ts";
import type { Context } from "./context.ts";
import { type ItemKey, nameOfOrder, type Order, type OrderBy, sortedItems } from "./order.ts";
import {
  DEFAULT_PAGE_SIZE,
  encodeCursor,
  type Page,
  type PageArguments,
  pageOf,
  takeFromArray,
  windowOf,
} from "./page.ts";

/** Nothing is read until it is asked for, so a `totalCount` alone fetches no rows. */
export interface Connection<Item> {
  count(): MaybePromise<number>;
  page(): MaybePromise<Page<Item>>;
}

interface ConnectionOptions<Item, Filter, Key = unknown> {
  type: ObjectType<Connection<Item>>;
  description: string;
  filter?: InputType<Filter>;
  order?: Order<Key>;
  /** For a list that is short in real plans: how many items to expect when estimating a query's cost. */
  typicalSize?: number;
}

type ListArguments = PageArguments & { orderBy?: OrderBy };

type AnyFields<Parent> = PothosSchemaTypes.RootFieldBuilder<Types, Parent, "Object" | "Query">;

const PageInfoType = builder.objectRef<Page<unknown>>("PageInfo").implement({
  description: "Where a page lies in its list.",
  fields: (t) => ({
    hasNextPage: t.exposeBoolean("hasNextPage", { description: "Whether more follows `endCursor`." }),
    hasPreviousPage: t.exposeBoolean("hasPreviousPage", { description: "Whether more precedes `startCursor`." }),
    startCursor: t.string({
      description: "Pass it as `before` for the previous page. Null on an empty page.",
      nullable: true,
      resolve: ({ entries }) => entries[0] && encodeCursor(entries[0].key),
    }),
    endCursor: t.string({
      description: "Pass it as `after` for the next page. Null on an empty page.",
      nullable: true,
      resolve: ({ entries }) => (entries.length > 0 ? encodeCursor(entries[entries.length - 1].key) : null),
    }),
  }),
});

/** Declares the Relay connection and edge of a type. */
export function connectionType<Item>(itemType: ObjectType<Item>): ObjectType<Connection<Item>> {
  const type = itemType as ObjectType<unknown>;
  const edgeType = builder.objectRef<Page<unknown>["entries"][number]>(`${type.name}Edge`).implement({
    description: `One ${type.name} with its place in a list.`,
    fields: (t) => ({
      cursor: t.string({ description: "Pass it as `after` or `before`.", resolve: ({ key }) => encodeCursor(key) }),
      node: t.field({ type, description: "The item.", resolve: ({ node }) => node }),
    }),
  });
  return builder.objectRef<Connection<Item>>(`${type.name}Connection`).implement({
    description: `One page of a list of ${type.name}.`,
    extensions: { isConnection: true },
    fields: (t) => ({
      totalCount: t.int({ description: "The items on all pages, after filtering.", resolve: (list) => list.count() }),
      pageInfo: t.field({ type: PageInfoType, description: "How to go on.", resolve: (list) => list.page() }),
      edges: t.field({
        type: [edgeType],
        description: "This page's items, each with its cursor.",
        resolve: (list) => whenReady(list.page(), ({ entries }) => entries),
      }),
      nodes: t.field({
        type: [type],
        description: "This page's items.",
        resolve: (list) => whenReady(list.page(), ({ entries }) => entries.map(({ node }) => node)),
      }),
    }),
  });
}

/** Stays synchronous when it can, which is several times faster over thousands of items. */
function whenReady<Value, Result>(value: MaybePromise<Value>, use: (value: Value) => Result): MaybePromise<Result> {
  return value instanceof Promise ? value.then(use) : use(value);
}

function connectionField<Parent, Item, Filter>(
  t: AnyFields<Parent>,
  { type, description, filter, order, typicalSize }: ConnectionOptions<Item, Filter>,
  resolve: (
    parent: Parent,
    page: ListArguments,
    filter: Filter,
    context: Context,
    info: GraphQLResolveInfo,
  ) => MaybePromise<Connection<Item>>,
): FieldRef<Types, Connection<Item>> {
  return t.field({
    type: type as ObjectType<Connection<unknown>>,
    description,
    extensions: { typicalSize },
    args: {
      first: t.arg.int({ description: `How many to take from the start. None means ${DEFAULT_PAGE_SIZE}.` }),
      after: t.arg.string({ description: "Take only what follows this cursor." }),
      last: t.arg.int({ description: "How many to take from the end." }),
      before: t.arg.string({ description: "Take only what precedes this cursor." }),
      ...(filter && {
        filter: t.arg({ type: filter as InputType<unknown>, description: "Every given field must match." }),
      }),
      ...(order && { orderBy: t.arg({ type: order.type, description: "Another order than the usual one." }) }),
    },
    resolve: (
      parent: Parent,
      args: PageArguments & { filter?: unknown; orderBy?: OrderBy | null },
      context: Context,
      info: GraphQLResolveInfo,
    ) => resolve(parent, { ...args, orderBy: args.orderBy ?? undefined }, (args.filter ?? {}) as Filter, context, info),
  }) as never;
}

/** Listing this many items in memory takes about as long as returning one value. */
const ITEMS_A_VALUE = 4;

/** A field that pages through items in memory. */
export function arrayConnection<Parent, Item, Filter = never>(
  t: AnyFields<Parent>,
  options: ConnectionOptions<Item, Filter, ItemKey<NoInfer<Item>>> & {
    items: (parent: Parent, filter: Filter, context: Context) => MaybePromise<readonly NoInfer<Item>[]>;
  },
): FieldRef<Types, Connection<Item>> {
  return connectionField(t, options, (parent, page, filter, context) => {
    const { orderBy } = page;
    const window = windowOf(page, ["integer"], nameOfOrder(orderBy));
    const keyOf = orderBy && options.order?.keys[orderBy.field];
    const { answer } = context;
    return whenReady(answer.valuesLeft < 0 ? [] : options.items(parent, filter, context), (items) => {
      // The whole list is made for each parent, however little of it is returned.
      answer.valuesLeft -= Math.floor(items.length / ITEMS_A_VALUE);
      let taken: Page<Item> | undefined;
      const take = (): Page<Item> =>
        pageOf(takeFromArray(keyOf ? sortedItems(items, keyOf, orderBy.direction === "DESC") : items, window), window);
      return {
        count: () => items.length,
        page() {
          taken ??= take();
          return taken;
        },
      };
    });
  });
}

/** Reading so many rows holds a thread for some tens of milliseconds. */
const MOST_LIGHT_ROWS = 1500;

/** Counting more rows than this is much quicker than reading them, and may show that the answer would be too large. */
const MOST_UNCOUNTED_ROWS = 100_000;

/** The fields that a connection's `nodes` ask for whatever the variables are. */
function leastValuesEach({ selectionSet }: FieldNode): number {
  const sureFields = (set?: SelectionSetNode): FieldNode[] =>
    (set?.selections ?? []).filter((each): each is FieldNode => each.kind === Kind.FIELD && !each.directives?.length);
  const lists = sureFields(selectionSet).filter(({ name }) => name.value === "nodes" || name.value === "edges");
  return lists.flatMap((list) => sureFields(list.selectionSet)).length;
}

/** A field that pages through a table, in one statement for all its parents. A root field has no `parentColumn`. */
export function rowConnection<Parent, Row, Filter = never>(
  t: AnyFields<Parent>,
  options: ConnectionOptions<Row, Filter, SortColumn> & {
    list: (filter: Filter) => RowList<NoInfer<Row>>;
    parentColumn?: string;
  },
): FieldRef<Types, Connection<Row>> {
  const { parentColumn: column } = options;
  const parentsOf = (ids: readonly string[]): Parents | undefined => (column ? { column, ids } : undefined);
  return connectionField(
    t,
    options,
    (parent, page, filter, { answer, services: { prisma, isLightOnly } }, { fieldNodes: [field] }) => {
      const { orderBy } = page;
      const sortColumn = orderBy && options.order?.keys[orderBy.field];
      const picked = options.list(filter);
      const list = sortColumn ? sortedBy(picked, sortColumn, orderBy.direction === "DESC") : picked;
      const types = list.order.map(([, type]) => type);
      const window = windowOf(page, types, nameOfOrder(orderBy));
      const id = column ? (parent as { id: string }).id : "";
      // One place in a query has the same arguments for every parent, so its syntax nodes name the two batches.
      return {
        count: () => answer.load(field.name, id, (ids) => countRows(prisma, list, parentsOf(ids))),
        page: () =>
          answer.load(field, id, async (ids) => {
            if (!isLightOnly && ids.length * window.take > MOST_UNCOUNTED_ROWS && !window.after && !window.before) {
              const counts = await countRows(prisma, list, parentsOf(ids));
              const rows = counts.reduce((sum, count) => sum + Math.min(count, window.take - 1), 0);
              if (rows * leastValuesEach(field) > answer.valuesLeft) answer.valuesLeft = -1;
            }
            // Pages that are cut short here are in an answer that is too large anyway.
            const mostRows = Math.max(0, answer.valuesLeft) + ids.length + 1;
            const most = isLightOnly ? Math.min(mostRows, MOST_LIGHT_ROWS) : mostRows;
            const pages = await readPages(prisma, list, parentsOf(ids), window, most);
            if (isLightOnly && pages.flat().length === MOST_LIGHT_ROWS) throw new HeavyWork();
            return pages.map((taken) => pageOf(taken, window));
          }),
      };
    },
  );
}
