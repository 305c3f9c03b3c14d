import { didYouMean, quote } from "../../plan/faults/nearest-name.ts";
import { SECONDS_PER_HOUR } from "../../plan/time/clock.ts";
import type { Findings } from "../findings.ts";
import { COLUMNS, columnNamed, EXTRA_COLUMNS, type SheetKind } from "../table/columns.ts";
import { columnLetter, fold, type Table, titleOf, trim } from "../table/table.ts";
import { readUnits, type Units } from "../table/units.ts";
import { type Match, matchesOf } from "./vocabulary.ts";

/** A user's word on what a column is. */
export interface Mapping {
  /** `FIELD=HEADING`. */
  text: string;
  field: string;
  /** May start with `SHEET!`. */
  heading: string;
  /** It comes from the plan, and not from this request. */
  isRemembered: boolean;
}

const IGNORE = "Ignore";
const TITLES = [...[...COLUMNS, ...EXTRA_COLUMNS].map(({ title }) => title), IGNORE];

/** Any field of hours can be mapped in another unit. These are the ones that tables usually have. */
const IN_OTHER_UNITS = [
  { title: "Minutes", meaning: "How long the whole job takes here." },
  { title: "Setup minutes", meaning: "The part of the time that does not depend on the quantity." },
  { title: "Minutes per piece", meaning: "The time for each piece, on top of the setup." },
  { title: "Seconds per piece", meaning: "The time for each piece, on top of the setup." },
];

/** What a user may be offered to map a column to. */
export const MAPPING_FIELDS: { title: string; meaning: string }[] = [...COLUMNS, ...EXTRA_COLUMNS, ...IN_OTHER_UNITS];

function isIgnored(field: string): boolean {
  return fold(field) === fold(IGNORE);
}

function isSameHeading(one: string, other: string): boolean {
  const look = (text: string): string => fold(text.replace("%", "percent")) || trim(text);
  return look(one) === look(other);
}

function parse(text: string, isRemembered: boolean): Mapping {
  const [field, heading = ""] = text.split(/=(.*)/s, 2).map(trim);
  return { text: `${field}=${heading}`, field, heading, isRemembered };
}

/** The given mappings, then those of the plan that are for other headings. */
export function readMappings(given: string[], remembered: string[], findings: Findings): Mapping[] {
  const mappings: Mapping[] = [];
  for (const [index, text] of [...given, ...remembered].entries()) {
    const mapping = parse(text, index >= given.length);
    const earlier = mappings.find(({ heading }) => isSameHeading(heading, mapping.heading));
    const fault = faultOf(text, mapping, earlier);
    if (mapping.isRemembered && fault && !earlier) findings.warn(`One of the plan's mappings was not used. ${fault}`);
    if (!mapping.isRemembered && fault) findings.fault("INVALID_VALUE", fault, { settledBy: "columnMappings" });
    if (!fault && !earlier) mappings.push(mapping);
  }
  return mappings;
}

function faultOf(text: string, { field, heading }: Mapping, earlier: Mapping | undefined): string | undefined {
  if (!field || !heading) return `${quote(text)} is not a mapping. Write FIELD=HEADING, such as "Hours=Time needed".`;
  if (!isIgnored(field) && matchesOf(field).length === 0) {
    const swapped = matchesOf(heading).length > 0 ? ` The field comes first: ${quote(`${heading}=${field}`)}.` : "";
    return `There is no field ${quote(field)}.${didYouMean(field, TITLES) || swapped}`;
  }
  if (earlier && fold(earlier.field) !== fold(field)) return `The heading ${quote(heading)} is mapped twice.`;
  return undefined;
}

/** Where a heading is missing or comes twice, "column H" picks the column. */
export function appliesTo({ heading: wanted }: Mapping, heading: string, index: number, table: Table): boolean {
  const prefixes = wanted.includes("!") ? [titleOf(table), table.file?.replace(/^.*[\\/]/, "")] : [];
  return [heading, `column ${columnLetter(index)}`].some((name) =>
    ["", ...prefixes].some((prefix) => name !== "" && prefix !== undefined && isSameHeading(wanted, prefix + name)),
  );
}

/** Reads a heading as a field. A unit in the heading holds, unless the field names another one than hours. */
export function matchAs(field: string, heading: string, rank: number, kind?: SheetKind): Match[] {
  const [match] = isIgnored(field) ? [] : matchesOf(field, kind);
  if (!match) return [];
  const [ofField, ofHeading] = [match.units, readUnits(heading)];
  const seconds = ofField.seconds === SECONDS_PER_HOUR ? (ofHeading.seconds ?? ofField.seconds) : ofField.seconds;
  const units: Units = {
    seconds: seconds ?? ofHeading.seconds,
    pieces: ofHeading.pieces ?? ofField.pieces,
    perSeconds:
      ofField.perSeconds === SECONDS_PER_HOUR
        ? (ofHeading.perSeconds ?? ofField.perSeconds)
        : (ofField.perSeconds ?? ofHeading.perSeconds),
    rest: ofField.perSeconds ? ofField.rest : ofHeading.rest,
  };
  // "Minutes" is to say what "Hours" says, in another unit.
  const isWholeJob = match.column.key === "extra.duration" && ofField.seconds !== undefined;
  return [{ column: isWholeJob ? columnNamed("option.hours") : match.column, rank, units }];
}
