import { sum } from "../document/amounts.ts";
import { SERIES_FIELDS } from "../document/electricity.ts";
import { MOST_SERIES_VALUES } from "../document/plan-schema.ts";
import type { Fault } from "../faults/fault.ts";
import { Directory, type Draft, drafts } from "./draft.ts";

/** These keep storing, freezing and checking a whole plan to seconds, and within a server's memory. */
export const PLAN_LIMITS = { machines: 5_000, operations: 50_000, options: 300_000, closures: 1_000_000 };

/** Of all its series together: nine factories with a year of quarter hours in each of their three. */
const MOST_PLAN_VALUES = 1_000_000;

type Kind = keyof typeof PLAN_LIMITS;

const NOUNS: Record<Kind, [noun: string, list: string]> = {
  machines: ["machines", "factories"],
  operations: ["operations", "jobs"],
  options: ["options", "jobs"],
  closures: ["shifts and stretches of downtime", "factories"],
};

/** What a plan comes to once it is expanded. */
export type PlanSize = Record<Kind | "seriesValues" | "machineDowntime" | "changeovers", number>;

function lengthOf(list: unknown): number {
  return Array.isArray(list) ? list.length : 0;
}

export function measure(plan: Draft): PlanSize {
  const { machines, operations, options, closures } = sizeOf(plan, new Directory(plan));
  const ofMachines = (list: string): number =>
    sum(drafts(plan.factories), (factory) => sum(drafts(factory.machines), (machine) => lengthOf(machine[list])));
  return {
    machineDowntime: ofMachines("downtime"),
    changeovers: ofMachines("changeovers"),
    machines: machines.expanded,
    operations: operations.expanded,
    options: options.expanded,
    closures: closures.expanded,
    seriesValues: sum(seriesLengths(plan), ({ count }) => count),
  };
}

/** How many of each kind a plan has once it is expanded, and how many of those it spells out. Nothing is built. */
function sizeOf(plan: Draft, directory: Directory): Record<Kind, { expanded: number; given: number }> {
  const count = (): { expanded: number; given: number } => ({ expanded: 0, given: 0 });
  const size = { machines: count(), operations: count(), options: count(), closures: count() };
  const add = (kind: Kind, expanded: number, given = expanded): void => {
    size[kind].expanded += expanded;
    size[kind].given += given;
  };
  for (const { machines, downtime, shifts } of drafts(plan.factories)) {
    const closures = lengthOf(downtime) + lengthOf(shifts);
    add("machines", lengthOf(machines));
    add("closures", closures * Math.max(1, lengthOf(machines)), closures);
  }
  const addRouting = ({ operations }: Draft): number => {
    const before = size.options.expanded;
    add("operations", lengthOf(operations));
    for (const { options } of drafts(operations)) {
      for (const { workCentre } of drafts(options)) add("options", directory.machinesIn(workCentre).length || 1, 1);
    }
    return size.options.expanded - before;
  };
  const optionCounts = new Map(drafts(plan.products).map((product) => [product, addRouting(product)]));
  for (const job of drafts(plan.jobs)) {
    const product = directory.routingOf(job);
    addRouting(job);
    if (!product) continue;
    add("operations", lengthOf(product.operations), 0);
    add("options", optionCounts.get(product) ?? 0, 0);
  }
  return size;
}

/**
 * The first limit that a plan passes. A stored plan is held to them all. Any other is held only to those that products,
 * work centres and a factory's calendar multiply it past, as a small file could otherwise exhaust the memory.
 * If `plan` is only a part of one, `rest` is the size of the others.
 */
export function sizeFault(
  plan: Draft,
  isStored: boolean,
  directory = new Directory(plan),
  rest?: PlanSize,
): Fault | undefined {
  const size = sizeOf(plan, directory);
  for (const kind of Object.keys(PLAN_LIMITS) as Kind[]) {
    const [expanded, given] = [size[kind].expanded, size[kind].given].map((count) => count + (rest?.[kind] ?? 0));
    const [[noun, list], most] = [NOUNS[kind], PLAN_LIMITS[kind]];
    if (expanded <= most || (expanded === given && !isStored)) continue;
    const cause = kind === "closures" ? "each machine has its factory's" : "its products and work centres are expanded";
    const message =
      expanded === given
        ? `The plan would have ${expanded} ${noun}, and a stored plan may have ${most}.`
        : `The plan would have ${expanded} ${noun} once ${cause}, and may have ${most}.`;
    return { code: "LIMIT_EXCEEDED", message, path: [list] };
  }
  return undefined;
}

function seriesLengths(plan: Draft): { count: number; path: string[] }[] {
  return drafts(plan.factories).flatMap(({ electricity }, index) =>
    SERIES_FIELDS.map((field) => {
      const { values } = Object(Object(electricity)[field]);
      const path = ["factories", String(index), "electricity", field, "values"];
      return { count: lengthOf(values), path };
    }),
  );
}

/** A series, or all of a plan's together, with too many values. It reads only their lengths, so it can come first. */
export function seriesSizeFault(plan: Draft): Fault | undefined {
  const shown = (count: number): string => count.toLocaleString("en");
  const cure = "Take longer steps or a shorter period.";
  let total = 0;
  for (const { count, path } of seriesLengths(plan)) {
    total += count;
    if (count <= MOST_SERIES_VALUES) continue;
    const message = `This series has ${shown(count)} values, and may have ${shown(MOST_SERIES_VALUES)}. ${cure}`;
    return { code: "LIMIT_EXCEEDED", message, path };
  }
  if (total <= MOST_PLAN_VALUES) return undefined;
  const message = `The plan would have ${shown(total)} values in all its series, and may have ${shown(MOST_PLAN_VALUES)}. ${cure}`;
  return { code: "LIMIT_EXCEEDED", message, path: ["factories"] };
}
