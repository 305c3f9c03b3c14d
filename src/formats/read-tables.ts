import { machinesOf } from "../plan/document/lists.ts";
import type { GivenPlan } from "../plan/document/plan.ts";
import { assumeFamilies, assumeResumable, assumeShop, doubtBlankQuantities } from "./drafts/assumptions.ts";
import { Draft } from "./drafts/draft.ts";
import { draftElectricity, isOfElectricity, isOnlyOfElectricity } from "./drafts/electricity.ts";
import { draftJobs } from "./drafts/jobs.ts";
import { locatorOf } from "./drafts/locate.ts";
import { assumePenalties } from "./drafts/penalties.ts";
import { draftProducts } from "./drafts/products.ts";
import { settleProgress } from "./drafts/progress.ts";
import { draftShop } from "./drafts/shop.ts";
import type { Findings } from "./findings.ts";
import { flattenFrepple } from "./headings/frepple.ts";
import type { Mapping } from "./headings/mappings.ts";
import { hasOperations, headingPlace, type Sheet } from "./headings/sheet.ts";
import { recogniseSheets } from "./headings/sheets.ts";
import { numberSteps, splitOrderLines } from "./rows/jobs.ts";
import { joinAbilities, settleMachines } from "./rows/machines.ts";
import { type RowConventions, readRows } from "./rows/read-rows.ts";
import { dropUntidyQuantities, takeProductNames } from "./rows/remarks.ts";
import { describes, has, ownersOf, type Row } from "./rows/row.ts";
import { settleTimes } from "./rows/times.ts";
import type { Reading } from "./settle-plan.ts";
import { isOfFirstRelease } from "./table/first-release.ts";
import { fillMerged, type Table } from "./table/table.ts";

/** Makes a plan document of tables: headings give columns, cells give rows of values, and rows give the plan's parts. */
export function readTables(tables: Table[], mappings: Mapping[], options: RowConventions, findings: Findings): Reading {
  const known = options.mergeInto;
  for (const table of tables) fillMerged(table);
  const sheets = recogniseSheets(flattenFrepple(tables, findings), mappings, known, findings);
  // With a column missing, every row would lack a value. Its other cells are still checked.
  const isIncomplete = findings.faults.length > 0;

  dropUntidyQuantities(sheets, known, findings);
  const isFirstRelease = isOfFirstRelease(tables);
  const all = readRows(sheets, { ...options, isOfFirstRelease: isFirstRelease }, findings);
  const seriesRows = all.filter(isOfElectricity);
  const typed = joinAbilities(
    all.filter((row) => !isOnlyOfElectricity(row)),
    findings,
  );
  const isEmpty = typed.length + seriesRows.length === 0;
  if (isEmpty && sheets.length > 0)
    findings.fault("NO_JOBS", "The file has headings, but no rows under them.", headingPlace(sheets[0]));
  splitOrderLines(typed, Boolean(known?.products?.length) || sheets.some(isOfProducts), findings);
  numberSteps(typed, findings);
  const decided = settleTimes(typed, typed.some((row) => describes(row, "shift")) || hasShifts(known), findings);
  if (isIncomplete || isEmpty) findings.throwIfFaulty();

  const { rows, centres } = settleMachines(typed, known, findings);
  const knownFamilies = machinesOf(known ?? { factories: [] }).flatMap(({ changeovers = [] }) =>
    changeovers.flatMap(({ from, to }) => [from, to]),
  );
  // Whatever we write has that column, and leaves a field out only if the plan does.
  const isLikeOurs = sheets.some(({ columns }) => columns.has("plan.name"));
  if (!isLikeOurs) assumeFamilies(rows, productsOf(rows), knownFamilies, findings);
  const plan = known ? new Draft("plan", undefined) : draftShop(rows, findings);
  if (!known) draftElectricity(plan, seriesRows, findings);
  const { products, stepRows, others } = draftProducts(rows, findings);
  const hasProducts = products.length > 0 || Boolean(known?.products?.length);
  const productNames = hasProducts ? undefined : takeProductNames(others, options, findings);
  if (products.length > 0 && !known) plan.fields.products = products;
  const jobs = settleProgress(draftJobs(others, stepRows, known, findings), centres, known, findings);
  plan.fields.jobs = jobs;

  if (known && seriesRows.length > 0) findings.notice("Only jobs are merged. The file's electricity was not read.");
  if (known) leaveShopAlone(jobs, rows, known, findings);
  else assumeShop(plan, [...rows, ...seriesRows.filter((row) => has(row, "series.startsAt"))], options, findings);
  if (!isFirstRelease) assumePenalties(jobs, rows, known, isLikeOurs, findings);
  if (!isLikeOurs) doubtBlankQuantities(jobs, rows, findings);
  if (!isLikeOurs) assumeResumable(plan, rows, options, findings);
  if (
    !known &&
    jobs.length === 0 &&
    !isLikeOurs &&
    !sheets.some(({ columns }) => columns.has("plan.carbonTaxPerTonne"))
  ) {
    findings.fault("NO_JOBS", "No row names a job or an order.");
  }
  if (!known && sheets.some(({ columns }) => columns.has("route.from"))) plan.list("routes");
  const columnMappings = [...mappings.map(({ text }) => text), ...decided];
  return { document: plan.toDocument(), columnMappings, productNames, locate: locatorOf(plan, findings.faults) };
}

function isOfProducts(sheet: Sheet): boolean {
  return hasOperations(sheet) && sheet.columns.has("job.product") && !sheet.columns.has("job.name");
}

function hasShifts(plan: GivenPlan | undefined): boolean {
  return [...(plan?.factories ?? []), ...machinesOf(plan ?? { factories: [] })].some(({ shifts }) => shifts?.length);
}

/** For each row its own product, or that of its job. */
function productsOf(rows: Row[]): (string | undefined)[] {
  const owners = ownersOf(rows);
  const byJob = new Map(
    owners.filter(({ product }) => product !== undefined).map(({ job, product }) => [job, product]),
  );
  return owners.map(({ job, product }) => product ?? (job === undefined ? undefined : byJob.get(job)));
}

/** A merge stores only jobs. One that has operations of its own needs no product. */
function leaveShopAlone(jobs: Draft[], rows: Row[], known: GivenPlan, findings: Findings): void {
  const products = new Set<unknown>(known.products?.map(({ name }) => name));
  for (const { fields } of jobs) if (fields.operations && !products.has(fields.product)) delete fields.product;
  if (rows.some((row) => has(row, "extra.status") || has(row, "extra.done"))) {
    findings.notice("A status has no time. To plan from today and not from the plan's start, give the run a now.");
  }
  if (rows.some((row) => describes(row, "plan", "factory", "machine", "route", "shift", "downtime", "changeover"))) {
    findings.notice("Only jobs are merged. The file's settings, machines, calendars and routes were not read.");
  }
}
