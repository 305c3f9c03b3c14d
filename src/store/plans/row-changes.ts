import { type PlanRows, TABLES } from "./rows.ts";

export interface TableChanges<Row> {
  added: Row[];
  edited: { before: Row; after: Row }[];
  gone: Row[];
}

/** What an edit does to each table. */
export type RowChanges = { [Table in keyof PlanRows]: TableChanges<PlanRows[Table][number]> };

type Row = { id: string } & Record<string, unknown>;

export function isSameValue(value: unknown, other: unknown): boolean {
  if (!Array.isArray(value) || !Array.isArray(other)) return value === other;
  return value.length === other.length && value.every((item, index) => item === other[index]);
}

function differs(row: Row, old: Row): boolean {
  for (const field in row) if (!isSameValue(row[field], old[field])) return true;
  return false;
}

function changesOfTable(oldRows: Row[], rows: Row[]): TableChanges<Row> {
  const unmatched = new Map(oldRows.map((row) => [row.id, row]));
  const changes: TableChanges<Row> = { added: [], edited: [], gone: [] };
  for (const after of rows) {
    const before = unmatched.get(after.id);
    unmatched.delete(after.id);
    if (!before) changes.added.push(after);
    else if (differs(after, before)) changes.edited.push({ before, after });
  }
  return { ...changes, gone: [...unmatched.values()] };
}

export function changesBetween(before: PlanRows, after: PlanRows): RowChanges {
  return Object.fromEntries(TABLES.map((table) => [table, changesOfTable(before[table], after[table])])) as RowChanges;
}

/** The rows that came or went, and both states of those that were edited: in one of `fields`, if any are named. */
export function touched<Each>({ added, edited, gone }: TableChanges<Each>, ...fields: (keyof Each)[]): Each[] {
  const matter = edited.filter(
    ({ before, after }) => fields.length === 0 || fields.some((field) => !isSameValue(before[field], after[field])),
  );
  return [...added, ...gone, ...matter.flatMap(({ before, after }) => [before, after])];
}

export function changesNothing(changes: RowChanges): boolean {
  return Object.values(changes).every(({ added, edited, gone }) => added.length + edited.length + gone.length === 0);
}
