import { DateTime } from "luxon";
import { isTimeZone } from "../../plan/document/date-time.ts";
import { DATE_TWINS } from "../../plan/document/fields.ts";
import { writtenOperationsOf } from "../../plan/document/lists.ts";
import type { Findings } from "../findings.ts";
import type { ReadOptions } from "../read-options.ts";
import { describes, has, nameAt, put, type Row } from "../rows/row.ts";
import { type Draft, draftOf } from "./draft.ts";

/**
 * A job, a machine and a time are enough. A fact that the file gives nowhere is assumed and written into the plan.
 * One that it gives for some machines and not for others is a fault, as a blank would make those the cheapest.
 */

/** Each two get a route, so their number grows with the square. */
const MOST_LINKED_FACTORIES = 30;
const RATES = ["option.costPerHour", "machine.costPerHour"];

export function assumeShop(plan: Draft, rows: Row[], options: ReadOptions, findings: Findings): void {
  const factories = plan.parts("factories");
  const machines = factories.flatMap((factory) => factory.parts("machines"));
  const isGiven = (key: string): boolean => rows.some((row) => has(row, key));
  const fill = (drafts: Draft[], fields: Draft["fields"]): boolean => {
    for (const draft of drafts) for (const [field, value] of Object.entries(fields)) draft.fields[field] ??= value;
    return drafts.length > 0;
  };

  const unclassed = factories.filter(({ fields }) => fields.kind === undefined);
  if (!isGiven("factory.kind") && fill(unclassed, { kind: "IN_HOUSE" })) findings.assume("Every factory is in-house.");
  const lacksSource = !isGiven("machine.energySource") && fill(machines, { energySource: "GRID" });
  const unmetered = factories.flatMap((factory) => (factory.fields.electricity ? [] : factory.parts("machines")));
  const lacksFactor = lacksSource && !isGiven("machine.kgCo2PerKwh") && fill(unmetered, { kgCo2PerKwh: 0 });
  const lacksPower = !isGiven("machine.powerKw") && fill(machines, { powerKw: 0 });
  if (lacksPower || lacksFactor) {
    const lack = [lacksSource && "an energy source", lacksPower && "a power"].filter(Boolean).join(" or ");
    const whose =
      lacksPower || unmetered.length === machines.length
        ? "their carbon"
        : "the carbon of those in factories without electricity";
    findings.assume(`No machine has ${lack}, so ${whose} is not known and counts for nothing.`);
  } else if (lacksSource) findings.assume("The machines run on the grid.");

  const isUnpriced = (row: Row): boolean =>
    describes(row, "option") && !has(row, "option.costPerPiece") && !has(row, "option.minimumCost");
  if (!RATES.some(isGiven) && rows.some(isUnpriced) && fill(machines, { costPerHour: 0 }))
    findings.assume("Machine time costs nothing.");
  if (plan.fields.carbonTaxPerTonne === undefined && options.carbonTaxPerTonne === undefined) {
    plan.fields.carbonTaxPerTonne = 0;
    findings.assume("There is no carbon tax.");
  }

  const isForeign = lacksSource || lacksPower || !isGiven("factory.kind");
  if (isForeign && !isGiven("route.from")) linkFactories(plan, findings);
  if (isForeign && machines.length > 0 && !isGiven("shift.days"))
    findings.assume("The machines are open round the clock.");
  const needsStart = rows.some(
    (row) => describes(row, "shift") || [...DATE_TWINS.values()].some((key) => has(row, key)),
  );
  if (needsStart || (isForeign && machines.length > 0) || options.timeZone) startToday(plan, rows, options, findings);
}

function linkFactories(plan: Draft, findings: Findings): void {
  const factories = plan.parts("factories").filter((factory) => factory.parts("machines").length > 0);
  if (factories.length < 2 || factories.length > MOST_LINKED_FACTORIES) return;
  for (const [index, from] of factories.entries()) {
    for (const to of factories.slice(index + 1)) {
      plan.list("routes").push(draftOf("route", { from: from.fields.name, to: to.fields.name, hours: 0 }));
    }
  }
  findings.assume("Trips between the factories take no time and cost nothing.");
}

/** At the hour that has just begun, so that no work is planned for a morning that is over. */
function startToday(plan: Draft, rows: Row[], options: ReadOptions, findings: Findings): void {
  if (options.startsAt !== undefined || rows.some((row) => has(row, "plan.startsAt"))) return;
  const zone = String(options.timeZone ?? plan.fields.timeZone ?? "");
  const startsAt = DateTime.now()
    .setZone(isTimeZone(zone) ? zone : "system")
    .toFormat("yyyy-MM-dd'T'HH:00");
  plan.fields.startsAt = startsAt;
  findings.assume(`The plan starts today, at ${startsAt.replace("T", " ")}.`);
  const dues = rows.flatMap((row) => nameAt(row, "job.dueAt") ?? []);
  if (dues.length > 0 && dues.every((due) => due < startsAt)) {
    findings.warn("Every due date is before today. If the file is about another time, give the plan's start.");
  }
}

/** Where changeovers are between products, and no operation has a family, each job's product is its family. */
export function assumeFamilies(
  rows: Row[],
  products: (string | undefined)[],
  known: string[],
  findings: Findings,
): void {
  if (rows.some((row) => has(row, "operation.family"))) return;
  const families = new Set([
    ...known,
    ...rows.flatMap((row) => [nameAt(row, "changeover.from"), nameAt(row, "changeover.to")]),
  ]);
  for (const [position, row] of rows.entries()) {
    const product = products[position];
    if (product === undefined || !families.has(product) || !describes(row, "option")) continue;
    put(row, "operation.family", product);
    findings.assume("An operation's family, for changeovers, is its product.");
  }
}

/** An order book has no column for it, and most of its work would fit no shift. A merge follows the plan's operations. */
export function assumeResumable(plan: Draft, rows: Row[], options: ReadOptions, findings: Findings): void {
  const known = options.mergeInto;
  if (rows.some(({ sheet }) => sheet.columns.has("operation.resumable"))) return;
  const stored = writtenOperationsOf(known);
  const isAssumed = known
    ? stored.length > 0 && stored.every(({ resumable }) => resumable)
    : rows.some((row) => describes(row, "shift", "downtime")) && !rows.some((row) => has(row, "machine.powerKw"));
  for (const owner of (options.mayPause ?? isAssumed) ? [...plan.parts("products"), ...plan.parts("jobs")] : []) {
    for (const { fields } of owner.parts("operations").filter(({ fields }) => fields.resumable === undefined)) {
      fields.resumable = true;
      findings.assume("Work may pause while its machine is closed.");
    }
  }
}

/** Among orders that have quantities, a blank one is more likely forgotten than 1. */
export function doubtBlankQuantities(jobs: Draft[], rows: Row[], findings: Findings): void {
  if (!["job.quantity", "option.hoursPerPiece"].every((key) => rows.some((row) => has(row, key)))) return;
  for (const job of jobs.filter(({ fields, isDamaged }) => fields.quantity === undefined && !isDamaged)) {
    findings.warn("This job has no quantity, and is planned as one piece.", job.placeOf("quantity"));
  }
}
