import { withRoutings } from "../../plan/document/expand.ts";
import type { GivenPlan } from "../../plan/document/plan.ts";
import { InputError } from "../../plan/faults/fault.ts";
import { FaultList } from "../../plan/faults/fault-list.ts";
import { type Warning, WarningList } from "../../plan/faults/warning.ts";
import { toHours } from "../../plan/time/clock.ts";
import { latestReport } from "../../plan/time/present.ts";
import { condensed } from "../../plan/validation/doubts.ts";
import { drafts } from "../../plan/validation/draft.ts";
import { measure, type PlanSize, sizeFault } from "../../plan/validation/size.ts";
import { mayYieldToOtherWork } from "../../plan/validation/timing-faults.ts";
import { checkPlan } from "../../plan/validation/validate.ts";
import { everyWarningOf } from "../../plan/validation/warnings.ts";
import type { Transaction } from "../database.ts";
import type { Plan as PlanRow } from "../generated/client.ts";
import { type EditedPart, pointAtInput, warningsOfEdit } from "./edited-parts.ts";
import { headOf, planToRows } from "./plan-to-rows.ts";
import { idsNamed, type Reached, reachesEveryJob, reachOf } from "./reach.ts";
import { readRows, type Slice } from "./read-rows.ts";
import { changesBetween, changesNothing, isSameValue, type RowChanges } from "./row-changes.ts";
import type { PlanRows } from "./rows.ts";
import { rowsToPlan, type StoredPlan } from "./rows-to-plan.ts";
import { combined, MOST_LIGHT_WEIGHT, NO_SIZE, type PlanAccess, requireLight, storedSize } from "./size.ts";
import { unreadDowntime } from "./unread-downtime.ts";

/**
 * Changes the draft in place, and may leave it invalid. It adds the faults and warnings that only it can see.
 * It may be called again with a draft that has more of the plan, and then only that call counts.
 */
export type Edit = (
  draft: StoredPlan,
  faults: FaultList,
  warnings: WarningList,
) => EditedPart[] | Promise<EditedPart[]>;

/** What an edit must find in its draft, beside the shop. The rest of what the check needs is found for it. */
export type Scope =
  | "whole"
  | (Partial<Slice> & {
      jobNames?: unknown[];
      productNames?: unknown[];
      /** Names of jobs that must exist. */
      knownJobNames?: unknown[];
    });

interface Request {
  access: PlanAccess;
  transaction: Transaction;
  /** Of the locked plan. */
  head: PlanRow;
  edit: Edit;
}

export interface CheckedEdit {
  before: PlanRows;
  after: PlanRows;
  changes: RowChanges;
  /** Undefined if the edit changes nothing. */
  newHead?: ReturnType<typeof headOf> & { rolledHours: number; size: PlanSize };
  warnings: Warning[];
}

/** What a slice leaves out. */
interface Rest {
  latestReportHour: number;
  job: number;
  product: number;
}

/**
 * Tries an edit on the slice that it names, and again on a wider one whenever it turns out to reach further. So it costs
 * what it touches, and is accepted exactly if the whole plan would be valid. Throws an `InputError` if not.
 */
export async function checkEdit(request: Request, scope: Scope): Promise<CheckedEdit> {
  let slice = scope === "whole" || !storedSize(request.head) ? undefined : await sliceOf(request, scope);
  while (true) {
    const outcome = await tryOn(request, slice);
    if (!("wider" in outcome)) return outcome;
    slice = outcome.wider;
  }
}

async function sliceOf({ transaction, head }: Request, scope: Exclude<Scope, "whole">): Promise<Slice> {
  const {
    jobIds = [],
    productIds = [],
    hasSeries = false,
    downtimeOf,
    jobNames = [],
    knownJobNames = [],
    productNames = [],
  } = scope;
  return {
    jobIds: [
      ...jobIds,
      ...(await idsNamed(transaction, head.id, "jobs", jobNames)),
      ...(await idsNamed(transaction, head.id, "jobs", knownJobNames, true)),
    ],
    productIds: [...productIds, ...(await idsNamed(transaction, head.id, "products", productNames))],
    hasSeries,
    downtimeOf,
  };
}

/** Without a slice it works on the whole plan, and so does the next try if `wider` is undefined. */
async function tryOn(request: Request, slice: Slice | undefined): Promise<CheckedEdit | { wider: Slice | undefined }> {
  const { access, transaction, head } = request;
  const before = await read(request, slice);
  const draft = rowsToPlan(head, before);
  const restSize = slice ? combined(storedSize(head) ?? NO_SIZE, -1, measure({ ...draft.plan })) : NO_SIZE;
  const [editFaults, editWarnings] = [new FaultList(), new WarningList()];
  const parts = await request.edit(draft, editFaults, editWarnings);

  const withNamed = slice && widened(slice, before, await namedBy(request, draft, before));
  if (withNamed) return { wider: withNamed };
  const tooLarge = sizeFault({ ...draft.plan }, true, undefined, restSize);
  if (tooLarge) throw new InputError(pointAtInput([tooLarge], parts));
  requireLight(access, measure({ ...draft.plan }));
  // Only jobs have times that depend on it.
  const needsDowntime = slice && drafts(draft.plan.jobs).length > 0;
  const withDowntime = needsDowntime
    ? await unreadDowntime(transaction, head, slice.downtimeOf)
    : (whole: GivenPlan) => whole;
  const { plan, faults } = checkPlan(draft.plan, undefined, withDowntime);
  if (slice && faults.some(mayYieldToOtherWork)) return { wider: undefined };
  if (!plan || editFaults.count > 0) throw new InputError([...editFaults.toArray(), ...pointAtInput(faults, parts)]);

  const routed = withRoutings(plan);
  const rest = slice && (await restOf(request, before));
  const after = planToRows(head.id, routed, { rows: before, draft, nextPositions: rest });
  const changes = changesBetween(before, after);
  const values = { ...headOf(plan), rolledHours: draft.rolledHours };
  if (slice) {
    const movesClock = values.startsAt !== head.startsAt || values.timeZone !== head.timeZone;
    if (movesClock || reachesEveryJob(changes)) return { wider: undefined };
    const wider = widened(slice, before, await reachOf({ transaction, head, before, after, changes }, slice.hasSeries));
    if (wider) return { wider };
  }

  const warningsAt = (state: GivenPlan, nowHour?: number): Warning[] =>
    everyWarningOf({
      ...withDowntime(state),
      nowHour: nowHour ?? Math.max(toHours(latestReport(state)), rest?.latestReportHour ?? 0),
    })
      // A series that is cut to one value says nothing of its unit.
      .filter(({ code }) => code !== "DOUBTFUL_UNIT" || (slice?.hasSeries ?? true));
  const earlier = (): Warning[] => warningsAt(rowsToPlan(head, before).plan);
  const warnings = [
    ...editWarnings.toArray(),
    ...condensed(warningsOfEdit(warningsAt(plan, draft.nowHour), earlier, parts)),
  ];
  const isSame =
    changesNothing(changes) &&
    Object.entries(values).every(([field, value]) => isSameValue(value, Object(head)[field]));
  const newHead = isSame ? undefined : { ...values, size: combined(restSize, 1, measure({ ...routed })) };
  return { before, after, changes, newHead, warnings };
}

function read({ access, transaction, head }: Request, slice: Slice | undefined): Promise<PlanRows> {
  const size = storedSize(head);
  const shop = size && {
    ...size,
    operations: 0,
    options: 0,
    // What is cached takes a fraction of the time.
    machineDowntime: size.machineDowntime / 20,
    ...(!slice?.hasSeries && { seriesValues: 0 }),
  };
  requireLight(access, slice ? shop : size);
  return readRows(transaction, head.id, slice, access.isLightOnly ? MOST_LIGHT_WEIGHT : undefined);
}

/** The stored jobs and products whose names the edited draft uses, and which it may lack. */
async function namedBy({ transaction, head }: Request, { plan }: StoredPlan, before: PlanRows): Promise<Reached> {
  const [jobs, products] = [drafts(plan.jobs), drafts(plan.products)];
  const lookUp = (table: "jobs" | "products", names: unknown[], orNearest?: boolean): Promise<string[]> => {
    const known = new Set<unknown>(before[table].map(({ name }) => name));
    return idsNamed(
      transaction,
      head.id,
      table,
      names.filter((name) => !known.has(name)),
      orNearest,
    );
  };
  return {
    jobIds: await lookUp(
      "jobs",
      jobs.map(({ name }) => name),
    ),
    productIds: [
      ...(await lookUp(
        "products",
        products.map(({ name }) => name),
      )),
      ...(await lookUp(
        "products",
        jobs.map(({ product }) => product),
        true,
      )),
    ],
  };
}

/** Undefined if the rows that were read have all of them already. */
function widened(slice: Slice, { jobs, products }: PlanRows, { jobIds, productIds }: Reached): Slice | undefined {
  const known = new Set([...jobs, ...products].map(({ id }) => id));
  if ([...jobIds, ...productIds].every((id) => known.has(id))) return undefined;
  return { ...slice, jobIds: [...slice.jobIds, ...jobIds], productIds: [...slice.productIds, ...productIds] };
}

async function restOf({ transaction, head: { id } }: Request, { jobs }: PlanRows): Promise<Rest> {
  const [rest] = await transaction.$queryRaw<Rest[]>`
    SELECT (SELECT coalesce(max(position) + 1, 0) FROM jobs WHERE plan_id = ${id}::uuid) AS job,
           (SELECT coalesce(max(position) + 1, 0) FROM products WHERE plan_id = ${id}::uuid) AS product,
           (SELECT coalesce(max(latest_report_hour), 0) FROM jobs
            WHERE plan_id = ${id}::uuid AND id <> ALL(${jobs.map((job) => job.id)}::uuid[])) AS "latestReportHour"`;
  return rest;
}
