import { Prisma, type PrismaClient } from "../generated/client.ts";
import { isUuid } from "../ids.ts";

/**
 * Pages of rows for many parents in one statement.
 * Prisma's own nested `take` would fetch every child row and cut the pages in memory.
 */

export type SortType = "integer" | "uuid" | "timestamptz" | "float8" | "text";
export type SortKey = unknown[];

export interface RowList<Row> {
  /** SQL. The table whose rows are listed is called `item`. */
  from: string;
  /** SQL columns that together tell any two rows apart. */
  order: [column: string, type: SortType][];
  descending?: boolean;
  where: Prisma.Sql[];
  /** Only carries the type. */
  row?: Row;
}

/** Whose rows to list. */
export interface Parents {
  /** The SQL column that holds a parent's id. */
  column: string;
  ids: readonly string[];
}

export interface Window {
  after?: SortKey;
  before?: SortKey;
  /** Take from the end. The rows then come in reverse. */
  fromEnd: boolean;
  take: number;
  /** Marks the cursors of a list that is not in its usual order, so that they are not used in another. */
  orderName?: string;
}

export interface Entry<Item> {
  node: Item;
  key: SortKey;
}

const FITS_TYPE: Record<SortType, (value: unknown) => boolean> = {
  integer: (value) => Number.isInteger(value) && Math.abs(value as number) < 2 ** 31,
  float8: Number.isFinite,
  text: (value) => typeof value === "string" && !value.includes("\0"),
  uuid: (value) => typeof value === "string" && isUuid(value),
  timestamptz: (value) => typeof value === "string" && /^[12]/.test(value) && new Date(value).toJSON() === value,
};

/** Whether Postgres would take this key, which comes from a client's cursor. */
export function isSortKey(key: unknown, types: SortType[]): key is SortKey {
  return Array.isArray(key) && key.length === types.length && types.every((type, index) => FITS_TYPE[type](key[index]));
}

/** The rows of one parent, which the statement calls `parent`. */
function rowsOfParent(list: RowList<unknown>, parents: Parents | undefined, more: Prisma.Sql[]): Prisma.Sql {
  const belongs = Prisma.raw(parents ? `${parents.column} = parent.id` : "TRUE");
  return Prisma.sql`FROM ${Prisma.raw(list.from)} WHERE ${Prisma.join([belongs, ...list.where, ...more], " AND ")}`;
}

/** A list with no parents is read as if it had one. */
function parentTable(parents: Parents | undefined): Prisma.Sql {
  return Prisma.sql`unnest(${parents?.ids ?? [null]}::uuid[]) WITH ORDINALITY AS parent(id, number)`;
}

function beyond({ order }: RowList<unknown>, operator: string, key: SortKey | undefined): Prisma.Sql[] {
  if (!key) return [];
  const values = order.map(([, type], index) => Prisma.sql`${String(key[index])}::text::${Prisma.raw(type)}`);
  return [
    Prisma.sql`(${Prisma.raw(order.map(([column]) => column).join())}) ${Prisma.raw(operator)} (${Prisma.join(values)})`,
  ];
}

function camelCase(column: string): string {
  return column.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());
}

/** One page for each parent, and no more than `mostRows` in all. */
export async function readPages<Row>(
  prisma: PrismaClient,
  list: RowList<Row>,
  parents: Parents | undefined,
  { after, before, fromEnd, take }: Window,
  mostRows: number,
): Promise<Entry<Row>[][]> {
  const [later, earlier] = list.descending ? "<>" : "><";
  const keys = list.order.map((_, index) => `key${index}`);
  const order = Prisma.raw(keys.map((key) => (fromEnd === !list.descending ? `${key} DESC` : key)).join());
  const records = await prisma.$queryRaw<Record<string, unknown>[]>`
    SELECT parent.number::int AS parent_number, page.* FROM ${parentTable(parents)}, LATERAL (
      SELECT item.*, ${Prisma.raw(list.order.map(([column], index) => `${column} AS ${keys[index]}`).join())}
      ${rowsOfParent(list, parents, [...beyond(list, later, after), ...beyond(list, earlier, before)])}
      ORDER BY ${order} LIMIT ${take}
    ) AS page
    ORDER BY parent.number, ${order} LIMIT ${mostRows}`;

  const fields = Object.keys(records[0] ?? {})
    .filter((column) => column !== "parent_number" && !keys.includes(column))
    .map((column) => [column, camelCase(column)]);
  const pages = Array.from({ length: parents?.ids.length ?? 1 }, (): Entry<Row>[] => []);
  for (const record of records) {
    const row: Record<string, unknown> = {};
    for (const [column, field] of fields) row[field] = record[column];
    pages[Number(record.parent_number) - 1].push({ node: row as Row, key: keys.map((key) => record[key]) });
  }
  return pages;
}

/** One count for each parent. */
export async function countRows(
  prisma: PrismaClient,
  list: RowList<unknown>,
  parents: Parents | undefined,
): Promise<number[]> {
  const counts = await prisma.$queryRaw<{ count: number }[]>`
    SELECT (SELECT count(*)::int ${rowsOfParent(list, parents, [])}) AS count
    FROM ${parentTable(parents)} ORDER BY parent.number`;
  return counts.map(({ count }) => count);
}
