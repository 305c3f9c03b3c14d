import { LONGEST_NAME } from "../../plan/document/plan-schema.ts";
import {
  type Factory,
  type Generation,
  type Job,
  type Machine,
  type Operation,
  type Option,
  type Plan,
  Prisma,
  type Product,
  type ProductOperation,
  type ProductOption,
  type Publication,
  type Route,
  type Run,
  type WorkCentre,
} from "../generated/client.ts";
import { type DueFilter, dueWithin } from "./due.ts";
import type { RowList } from "./pages.ts";

/** A filter's fields are all optional, and null means the same as absent. */
type Filter<Field extends string> = { [Name in Field]?: string | null };
export type NameFilter = Filter<"name" | "nameContains">;

const NOTHING = [Prisma.sql`FALSE`];

/** Postgres takes no NUL in text, so no stored name has one. */
export function couldBeName(text: string): boolean {
  return text.length <= LONGEST_NAME && !text.includes("\0");
}

function equals(column: string, value: string | null | undefined): Prisma.Sql[] {
  if (value == null) return [];
  return couldBeName(value) ? [Prisma.sql`${Prisma.raw(column)}::text = ${value}`] : NOTHING;
}

/** The pattern spells out both cases of each letter, as ILIKE knows only ASCII in a database with the C locale. */
function contains(column: string, text: string | null | undefined): Prisma.Sql[] {
  if (text == null) return [];
  if (!couldBeName(text)) return NOTHING;
  const literal = (letters: string): string => letters.replace(/[\\^$.|?*+()[\]{}]/g, "\\$&");
  const anyCase = (letter: string): string =>
    `(?:${[...new Set([letter, letter.toLowerCase(), letter.toUpperCase()])].map(literal).join("|")})`;
  return [Prisma.sql`${Prisma.raw(column)} ~ ${Array.from(text, anyCase).join("")}`];
}

function named({ name, nameContains }: NameFilter): Prisma.Sql[] {
  return [...equals("item.name", name), ...contains("item.name", nameContains)];
}

/** Plan ids rise with time, so the oldest plan's parts come first. */
const IN_PLAN_ORDER: RowList<unknown>["order"] = [
  ["item.plan_id", "uuid"],
  ["item.position", "integer"],
];

const BY_POSITION: RowList<unknown>["order"] = [["item.position", "integer"]];

const NEWEST_FIRST: Pick<RowList<unknown>, "order" | "descending"> = {
  order: [
    ["item.created_at", "timestamptz"],
    ["item.id", "uuid"],
  ],
  descending: true,
};

export function planList(filter: NameFilter): RowList<Plan> {
  return { from: "plans item", ...NEWEST_FIRST, where: named(filter) };
}

export function factoryList(filter: NameFilter & Filter<"kind">): RowList<Factory> {
  return {
    from: "factories item",
    order: IN_PLAN_ORDER,
    where: [...named(filter), ...equals("item.kind", filter.kind)],
  };
}

export function machineList(filter: NameFilter & Filter<"kind" | "energySource">): RowList<Machine> {
  return {
    from: "machines item JOIN factories factory ON factory.id = item.factory_id",
    order: IN_PLAN_ORDER,
    where: [
      ...named(filter),
      ...equals("factory.kind", filter.kind),
      ...equals("item.energy_source", filter.energySource),
    ],
  };
}

export function routeList(): RowList<Route> {
  return { from: "routes item", order: IN_PLAN_ORDER, where: [] };
}

export function workCentreList(filter: NameFilter): RowList<WorkCentre> {
  return { from: "work_centres item", order: IN_PLAN_ORDER, where: named(filter) };
}

export function productList(filter: NameFilter): RowList<Product> {
  return { from: "products item", order: IN_PLAN_ORDER, where: named(filter) };
}

export function operationsOfProduct(): RowList<ProductOperation> {
  return { from: "product_operations item", order: BY_POSITION, where: [] };
}

export function optionsOfProductOperation(): RowList<ProductOption> {
  return { from: "product_options item", order: BY_POSITION, where: [] };
}

export function jobList(filter: NameFilter & DueFilter): RowList<Job> {
  return { from: "jobs item", order: IN_PLAN_ORDER, where: [...named(filter), ...dueWithin(filter)] };
}

/** Within one plan. */
export function operationList(filter: NameFilter & Filter<"family">): RowList<Operation> {
  return {
    from: "operations item JOIN jobs job ON job.id = item.job_id",
    order: [
      ["job.position", "integer"],
      ["item.position", "integer"],
    ],
    where: [...named(filter), ...equals("item.family", filter.family)],
  };
}

/** One for each machine that can do it. */
export function optionsOfOperation(): RowList<Option> {
  return { from: "options item", order: BY_POSITION, where: [Prisma.sql`item.machine_id IS NOT NULL`] };
}

export function statedOptionsOfOperation(): RowList<Option> {
  const where = [Prisma.sql`num_nonnulls(item.machine_id, item.work_centre_id) = 1`];
  return { from: "options item", order: BY_POSITION, where };
}

export function optionsOfMachine(): RowList<Option> {
  return {
    from: "options item JOIN operations operation ON operation.id = item.operation_id JOIN jobs job ON job.id = operation.job_id",
    order: [
      ["job.position", "integer"],
      ["operation.position", "integer"],
    ],
    where: [],
  };
}

export type RunListFilter = Filter<"status" | "algorithm" | "label" | "labelContains"> & { statuses?: string[] | null };

export function runList(filter: RunListFilter, kind: Run["kind"] = "SOLVE"): RowList<Run> {
  const where = [
    equals("item.kind", kind),
    equals("item.status", filter.status),
    filter.statuses ? [Prisma.sql`item.status::text = ANY(${filter.statuses}::text[])`] : [],
    equals("item.algorithm", filter.algorithm),
    equals("item.label", filter.label),
    contains("item.label", filter.labelContains),
  ];
  return { from: "runs item", ...NEWEST_FIRST, where: where.flat() };
}

export function publicationList(): RowList<Publication> {
  return { from: "publications item", order: [["item.published_at", "timestamptz"]], descending: true, where: [] };
}

export function generationList(): RowList<Generation> {
  return { from: "generations item", order: [["item.number", "integer"]], where: [] };
}
