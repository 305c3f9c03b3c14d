import type { GivenPlan } from "../../plan/document/plan.ts";
import type { Findings } from "../findings.ts";
import { hasOneOf, headingPlace, meansNothing, type Sheet } from "../headings/sheet.ts";
import type { ReadOptions } from "../read-options.ts";
import { readCell } from "../table/cells.ts";
import { NameReader } from "../table/names.ts";
import { type Cell, CellError, isBlank, trim } from "../table/table.ts";
import { isOperationRow, ownersOf, type Row, remove } from "./row.ts";

/** A table that spells out all its hours may still list products and quantities, as remarks that must not stop it. */

const BY_THE_PIECE = [
  "option.hoursPerPiece",
  "option.costPerPiece",
  "option.kgCo2PerPiece",
  "extra.runTime",
  "extra.quantityDone",
];

function mentionUnread(sheet: Sheet, key: string, reason: string, findings: Findings): void {
  findings.notice(`This column was not read, as ${reason}.`, headingPlace(sheet, key));
}

/** For the rows of a plan in which no product has operations. Gives each job's product, if products are to be made. */
export function takeProductNames(
  rows: Row[],
  { mergeInto, makeProducts }: ReadOptions,
  findings: Findings,
): Map<string, string> | undefined {
  if (!mergeInto && !rows.some(isOperationRow)) return undefined;
  const names = ownersOf(rows).flatMap(({ job, product }): [string, string][] =>
    job && product ? [[job, product]] : [],
  );
  const sheets = new Set(rows.filter((row) => remove(row, "job.product")).map(({ sheet }) => sheet));
  if (makeProducts && !mergeInto) return new Map(names);
  for (const sheet of sheets) mentionUnread(sheet, "job.product", "no product has operations", findings);
  return undefined;
}

/** Leaves out a column of quantities that would be a fault, if no time or price depends on it. */
export function dropUntidyQuantities(sheets: Sheet[], known: GivenPlan | undefined, findings: Findings): void {
  const matters =
    known?.products?.length ||
    sheets.some(
      (sheet) => hasOneOf(sheet, BY_THE_PIECE) || (sheet.columns.has("job.product") && !sheet.columns.has("job.name")),
    );
  for (const sheet of matters ? [] : sheets) {
    if (hasTidyQuantities(sheet)) continue;
    mentionUnread(
      sheet,
      "job.quantity",
      "it has no one positive number for each job, and nothing is by the piece",
      findings,
    );
    sheet.columns.delete("job.quantity");
  }
}

function hasTidyQuantities({ table, header, columns }: Sheet): boolean {
  const [jobs, quantities] = [columns.get("job.name")?.index, columns.get("job.quantity")?.index];
  if (jobs === undefined || quantities === undefined) return true;
  const byJob = new Map<string, number>();
  let job = "";
  return table.rows.slice(header.bodyIndex).every((row) => {
    const cell = row[quantities];
    if (row.some((each) => /^(total|summe)/i.test(String(each)))) return true;
    if (!isBlank(row[jobs])) job = trim(String(row[jobs]));
    if (isBlank(cell) || meansNothing(cell) || cell === header.headings[quantities]) return true;
    const quantity = numberIn(cell);
    if (!byJob.has(job)) byJob.set(job, quantity);
    return quantity > 0 && byJob.get(job) === quantity;
  });
}

function numberIn(cell: Cell): number {
  try {
    return Number(
      readCell(typeof cell === "string" ? trim(cell) : (cell ?? 0), "count", { rest: [] }, { names: new NameReader() }),
    );
  } catch (error) {
    // The rest of the file may settle a number such as 1,500.
    if (error instanceof CellError) return error.settledBy ? Number(String(cell).replace(/\D/g, "")) : Number.NaN;
    throw error;
  }
}
