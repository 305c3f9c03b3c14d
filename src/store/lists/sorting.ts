import type { RowList, SortType } from "./pages.ts";

/** An SQL expression, which may be null. */
export type SortColumn = [sql: string, type: Exclude<SortType, "uuid">];

/** Numbers in names are compared at this width. */
const DIGITS = 20;

const ANY_VALUE: Record<SortColumn[1], string> = { integer: "0", float8: "0", text: "''", timestamptz: "'2000-01-01'" };

/** Names sort as people expect: without regard to case, É beside E, and order 9 before order 10. */
export function naturalKey(name: string): string {
  return name
    .normalize("NFD")
    .toLowerCase()
    .replace(/[0-9]+/g, (digits) => digits.replace(/^0+/, "").padStart(DIGITS, "0"));
}

/** The same as `naturalKey`, whatever the database's collation. */
export function naturalColumn(column: string): SortColumn {
  const padded = String.raw`regexp_replace(lower(normalize(${column}, NFD)), '([0-9]+)', E'${"0".repeat(DIGITS)}\\1', 'g')`;
  return [String.raw`regexp_replace(${padded}, '0*([0-9]{${DIGITS},})', E'\\1', 'g') COLLATE "C"`, "text"];
}

/** Rows without a value come last either way. Equal ones stay in the list's own order, or its reverse. */
export function sortedBy<Row>(list: RowList<Row>, [sql, type]: SortColumn, descending: boolean): RowList<Row> {
  const order: RowList<Row>["order"] = [
    [`((${sql}) IS ${descending ? "NOT " : ""}NULL)::int`, "integer"],
    [`coalesce(${sql}, ${ANY_VALUE[type]})`, type],
    ...list.order,
  ];
  return { ...list, order, descending };
}
