import type { Fault } from "../../plan/fault.ts";
import { quote } from "../../plan/nearest-name.ts";
import type { FileFault, Findings, Place } from "../findings.ts";
import type { ReadOptions } from "../read-options.ts";
import type { Reading } from "../settle-plan.ts";
import { Draft } from "./draft.ts";
import { draftJobs } from "./draft-jobs.ts";
import { draftShop } from "./draft-shop.ts";
import { describes, type RowConventions, readRows } from "./rows.ts";
import { recogniseSheets } from "./sheets.ts";
import type { Table } from "./table.ts";

export const NO_HEADER =
  'No header was found. A row near the top must name columns such as "Job", "Machine" and "Hours".';

/** Makes a plan document of a workbook's sheets or of one flat table. */
export function readTables(tables: Table[], options: ReadOptions & RowConventions, findings: Findings): Reading {
  const sheets = recogniseSheets(tables, findings);
  if (sheets.length === 0) findings.fault("UNREADABLE_FILE", NO_HEADER);
  // With a column missing, every row would be a fault.
  findings.throwIfFaulty();

  const rows = readRows(sheets, options, findings);
  const hasShop = rows.some((row) => describes(row, "factory", "machine"));
  const plan = options.mergeInto ? new Draft("plan", undefined) : draftShop(rows, findings);
  const jobs = draftJobs(rows, findings);
  plan.fields.jobs = jobs;

  if (options.mergeInto) {
    if (hasShop) findings.notice("Only jobs are merged. The file's settings, machines and routes were not read.");
  } else if (!hasShop && jobs.length > 0) {
    const message =
      'The file has jobs but no machines. Merge it into a plan, or add the columns "Factory", "Factory kind", ' +
      '"Energy source" and "Power kW".';
    findings.fault("INVALID_VALUE", message);
    throw findings.toError();
  } else if (sheets.some(({ columns }) => columns.has("route.from"))) plan.list("routes");

  const reported = new Set(findings.faults.filter(({ column }) => column).map(cellKey));
  return { document: plan.toDocument(), locate: (fault) => locate(plan, fault, reported) };
}

function cellKey({ sheet, row, column }: Place): string {
  return JSON.stringify([sheet, row, column]);
}

function locate(plan: Draft, fault: Fault, reported: Set<string>): FileFault | undefined {
  let [draft, field]: [Draft, string | undefined] = [plan, undefined];
  let here: unknown = plan;
  for (const step of fault.path) {
    if (here instanceof Draft) field = step;
    here = here instanceof Draft ? here.fields[step] : (here as unknown[] | undefined)?.[Number(step)];
    if (here instanceof Draft) [draft, field] = [here, undefined];
  }
  const column = draft.columnOf(field ?? "");
  const place = draft.part === "plan" && !column ? {} : draft.placeOf(column ? field : undefined);
  if (reported.has(cellKey(place)) || (draft.isDamaged && draft.part !== "plan" && !column)) return undefined;
  if (!column || draft.fields[column.part === draft.part ? column.field : "machine"] !== undefined)
    return { ...fault, ...place };
  const advice = place.column ? `Fill in ${quote(column.title)}.` : `Add a column ${quote(column.title)}.`;
  return { ...fault, ...place, message: `${fault.message} ${advice}` };
}
