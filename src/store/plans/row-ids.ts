import { newId } from "../ids.ts";
import type { PlanRows } from "./rows.ts";
import type { StoredPlan } from "./rows-to-plan.ts";

/** Gives the rows of an edited plan the ids and positions that their parts had. */

/** The rows that a plan had, and the edited document that the checked plan was made from. */
export interface Earlier {
  rows: PlanRows;
  draft: Pick<StoredPlan, "plan" | "ids" | "workCentreIds">;
  /** Where new jobs and products go, if the rows are only some of the plan's. */
  nextPositions?: { job: number; product: number };
}

/** Unlike `push`, it does not compile if the row has a field for which the table has no column. */
export function add<Row, Given extends Row>(
  table: Row[],
  row: Given & Record<Exclude<keyof Given, keyof Row>, never>,
): void {
  table.push(row);
}

type Identify = (key: string, draftPart?: object) => string;

/** A part keeps its id if it was edited in place (so also when renamed), or if an earlier part had the same key. */
export function identifier<Row extends { id: string }>(
  rows: Row[],
  keyOf: (row: Row) => string,
  draftIds: Map<object, string>,
): Identify {
  const ids = new Map(rows.map((row) => [keyOf(row), row.id]));
  return (key, draftPart) => (draftPart && draftIds.get(draftPart)) ?? ids.get(key) ?? newId();
}

/** Leaves gaps where parts were deleted, so that the others' rows and page cursors stay as they are. */
export function positioner(rows: { id: string; position: number }[], next = 0): (id: string) => number {
  const positions = new Map(rows.map(({ id, position }) => [id, position]));
  let last = -1;
  return (id) => {
    last = Math.max(last + 1, positions.get(id) ?? next);
    return last;
  };
}

export function idsByName(rows: { id: string; name: string }[]): (name: string) => string {
  const ids = new Map(rows.map(({ id, name }) => [name, id]));
  return (name) => ids.get(name) as string;
}
