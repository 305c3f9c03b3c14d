import { isDateTime, isTimeZone } from "../../plan/document/date-time.ts";
import { twinsOf } from "../../plan/document/fields.ts";
import type { Job, PartName, Parts, Plan } from "../../plan/document/plan.ts";
import type { FaultList } from "../../plan/faults/fault-list.ts";
import type { Warning, WarningList } from "../../plan/faults/warning.ts";
import { hourFieldsOf } from "../../plan/progress/roll.ts";
import { Clock, clockOf } from "../../plan/time/clock.ts";
import type { PrismaClient } from "../generated/client.ts";
import { isUuid } from "../ids.ts";
import type { Edit } from "./check-edit.ts";
import { type Editor, type EditResult, editPlan, notFound } from "./edit.ts";
import type { EditedPart, Path } from "./edited-parts.ts";
import type { PlanRows } from "./rows.ts";
import type { StoredPlan } from "./rows-to-plan.ts";

/** The parts that have an id, and so can be edited by themselves. */
export type PartKind = "factory" | "machine" | "route" | "product" | "job" | "operation";

/** A field that is left out stays as it is, and null removes it. The values are checked with the plan. */
export type Changes<Part> = { [Field in keyof Part]?: unknown };

/** Where a part sits in a draft. */
export interface Place<Part> {
  part: Part;
  siblings: Part[];
  index: number;
  path: Path;
}

/** The part that a mutation made, changed or deleted. */
export interface PartId {
  planId: string;
  id: string;
  warnings?: Warning[];
}

const LISTS = {
  factory: ["factories"],
  machine: ["factories", "machines"],
  route: ["routes"],
  product: ["products"],
  job: ["jobs"],
  operation: ["jobs", "operations"],
} as const satisfies Record<PartKind, (keyof PlanRows)[]>;

/** The part's own row, or for an operation its job's. */
const PLAN_OF_PART: Record<
  PartKind,
  (prisma: PrismaClient, id: string) => Promise<{ id: string; planId: string } | null>
> = {
  factory: (prisma, id) => prisma.factory.findUnique({ where: { id } }),
  machine: (prisma, id) => prisma.machine.findUnique({ where: { id } }),
  route: (prisma, id) => prisma.route.findUnique({ where: { id } }),
  product: (prisma, id) => prisma.product.findUnique({ where: { id } }),
  job: (prisma, id) => prisma.job.findUnique({ where: { id } }),
  operation: (prisma, id) => prisma.job.findFirst({ where: { operations: { some: { id } } } }),
};

/** A stored job always has operations. */
type StoredParts = Omit<Parts, "job"> & { job: Job };

export function findPart<Kind extends PartKind>(draft: StoredPlan, kind: Kind, id: string): Place<StoredParts[Kind]> {
  const search = (owner: object, [list, ...deeper]: readonly string[], above: Path): Place<object> | undefined => {
    const siblings = (owner as Record<string, object[] | undefined>)[list] ?? [];
    for (const [index, part] of siblings.entries()) {
      const path = [...above, list, index];
      if (draft.ids.get(part) === id && deeper.length === 0) return { part, siblings, index, path };
      const found = deeper.length > 0 && search(part, deeper, path);
      if (found) return found;
    }
    return undefined;
  };
  const place = search(draft.plan, LISTS[kind], []);
  if (!place) throw notFound(kind, `${kind}Id`);
  return place as Place<StoredParts[Kind]>;
}

/** Edits the plan that a part belongs to. An edit of electricity needs `hasSeries`. */
export async function editPart<Kind extends PartKind>(
  editor: Editor,
  kind: Kind,
  id: string,
  edit: (place: Place<StoredParts[Kind]>, draft: StoredPlan, faults: FaultList, warnings: WarningList) => EditedPart[],
  hasSeries = false,
): Promise<EditResult & PartId> {
  const owner = isUuid(id) && (await PLAN_OF_PART[kind](editor.prisma, id));
  if (!owner) throw notFound(kind, `${kind}Id`);
  const editWhole: Edit = (draft, ...findings) => edit(findPart(draft, kind, id), draft, ...findings);
  const scope = {
    jobIds: LISTS[kind][0] === "jobs" ? [owner.id] : [],
    productIds: kind === "product" ? [id] : [],
    hasSeries,
    downtimeOf: LISTS[kind][0] === "factories" ? id : undefined,
  };
  return { ...(await editPlan(editor, owner.planId, scope, editWhole)), id };
}

/** For a part that nothing else in the plan refers to. */
export function updatePart<Kind extends PartKind>(
  editor: Editor,
  kind: Kind,
  id: string,
  changes: Changes<Parts[Kind]>,
): Promise<PartId> {
  return editPart(editor, kind, id, ({ part, path }) => {
    Object.assign(part, changes);
    return [{ planPath: path, inputPath: [] }];
  });
}

/** For a part that nothing else in the plan refers to. */
export function deletePart(editor: Editor, kind: PartKind, id: string): Promise<PartId> {
  return editPart(editor, kind, id, ({ siblings, index }) => {
    siblings.splice(index, 1);
    return [{ inputPath: [`${kind}Id`] }];
  });
}

export function updatePlan(editor: Editor, planId: string, changes: Changes<Plan>): Promise<EditResult> {
  return editPlan(editor, planId, {}, ({ plan }, _, warnings) => {
    const { startsAt, timeZone } = plan;
    Object.assign(plan, changes);
    const count = hasNewOrigin({ startsAt, timeZone }, plan) ? hourFieldsOf(plan).length : 0;
    if (count > 0) {
      const message = `Hour 0 has moved, and every deadline or other moment that is given in hours has moved with it. The plan has ${count} of those. To keep them where they were, change it back and use rollPlan.`;
      warnings.add("HOURS_MOVED", [changes.startsAt === undefined ? "timeZone" : "startsAt"], message);
    }
    return [{ planPath: [], inputPath: [] }];
  });
}

/** `after` may not be valid. */
function hasNewOrigin(before: Pick<Plan, "startsAt" | "timeZone">, after: Plan): boolean {
  const { startsAt, timeZone } = after;
  const isReadable = typeof startsAt === "string" && isDateTime(startsAt) && (timeZone == null || isTimeZone(timeZone));
  const origin = clockOf(before)?.origin;
  return isReadable && origin !== undefined && origin !== new Clock(startsAt, timeZone ?? undefined).origin;
}

/** An hour and a date-time are two ways to give one moment, so setting either replaces both. */
export function withTwinsCleared<Name extends PartName>(
  part: Name,
  changes: Changes<Parts[Name]>,
): Changes<Parts[Name]> {
  const touched = twinsOf(part).filter((twins) => twins.some((field) => Object(changes)[field] !== undefined));
  return { ...Object.fromEntries(touched.flat().map((field) => [field, null])), ...changes };
}

/** Adds a part from the request at the end of its list. */
export function append<Part>(list: Part[], listPath: Path, part: unknown, ...inputPath: Path): EditedPart {
  return { planPath: [...listPath, list.push(part as Part) - 1], inputPath };
}

/** Where each part from the request goes in the list: in place of the one of its name, or else at the end. */
export function upsertIndexes(list: { name: string }[], parts: { name: string }[]): number[] {
  const unclaimed = new Map(list.map(({ name }, index) => [name, index]));
  let end = list.length;
  return parts.map(({ name }) => {
    const index = unclaimed.get(name) ?? end++;
    // A name listed twice is then added twice, which the validator reports.
    unclaimed.delete(name);
    return index;
  });
}

/** The one row that an edit added to a table. */
export function addedPart({ planId, before, after, warnings }: EditResult, table: keyof PlanRows): PartId {
  const oldIds = new Set(before[table].map(({ id }) => id));
  const [{ id }] = after[table].filter(({ id }) => !oldIds.has(id));
  return { planId, id, warnings };
}
