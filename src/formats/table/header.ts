import { COLUMNS, type Column, FACTORIES_SHEET, SHEET_KINDS, type SheetKind } from "./columns.ts";
import { type Cell, fold, type Table, trim } from "./table.ts";

/** A title, a filter line and a logo may come first. */
const MOST_ROWS_ABOVE = 100;
const LONGEST_HEADING = 80;
/** A unit that changes nothing. "(min)" is not here, so minutes are never taken for hours. */
const HARMLESS_UNIT = /\s*[([]\s*(in )?(h|hrs?|hours|kW|kg|\p{Sc}|EUR|USD|GBP|CHF)(\/(h|t))?\s*[)\]]\s*$/iu;

export interface Match {
  column: Column;
  /** Of two headings for one column, the lower rank is read. */
  rank: number;
}

export interface Header {
  rowIndex: number;
  /** As they stand in the file. */
  headings: string[];
  matches: (Match | undefined)[];
}

function vocabulary(kind: SheetKind | undefined): Map<string, Match> {
  const words = new Map<string, Match>();
  for (const column of COLUMNS) {
    for (const alias of column.aliases) words.set(fold(alias), { column, rank: 2 });
  }
  for (const column of COLUMNS) words.set(fold(column.title), { column, rank: 0 });
  // On the sheet Routes, "Hours" are a route's.
  for (const column of COLUMNS.filter(({ part }) => part === kind?.parts[0])) {
    const bare = [column.title, ...column.aliases].map((name) => fold(name).replace(column.part, ""));
    for (const name of [fold(column.field), ...bare].filter(Boolean)) words.set(name, { column, rank: 1 });
  }
  return words;
}

const KINDS = [...SHEET_KINDS, FACTORIES_SHEET];
const VOCABULARIES = new Map([...KINDS, undefined].map((kind) => [kind, vocabulary(kind)]));

export function sheetKind(name: string | undefined): SheetKind | undefined {
  const singular = (text: string): string => fold(text).replace(/s$/, "");
  return KINDS.find(({ names }) => names.some((known) => singular(known) === singular(name ?? "")));
}

function match(cell: Cell, kind: SheetKind | undefined): Match | undefined {
  if (typeof cell !== "string" || cell.length > LONGEST_HEADING) return undefined;
  const words = VOCABULARIES.get(kind);
  return words?.get(fold(cell)) ?? words?.get(fold(cell.replace(HARMLESS_UNIT, "")));
}

export function knownCount(header: Header | undefined): number {
  return new Set(header?.matches.flatMap((found) => found?.column ?? [])).size;
}

/** The row near the top that names the most columns. */
export function findHeader({ name, rows }: Table): Header | undefined {
  const kind = sheetKind(name);
  let best: Header | undefined;
  for (const [rowIndex, row] of rows.slice(0, MOST_ROWS_ABOVE).entries()) {
    const headings = row.map((cell) => (cell === undefined ? "" : trim(String(cell))));
    const header = { rowIndex, headings, matches: row.map((cell) => match(cell, kind)) };
    if (knownCount(header) > knownCount(best)) best = header;
  }
  return knownCount(best) >= (kind ? 1 : 2) ? best : undefined;
}

/** Settings are often typed with their labels down the first column. Gives such a sheet turned on its side. */
export function turnedSettings(table: Table): Table | undefined {
  const kind = sheetKind(table.name);
  if (kind?.parts[0] !== "plan" || table.rows.length > MOST_ROWS_ABOVE) return undefined;
  const turned = { name: table.name, rows: [0, 1].map((index) => table.rows.map((row) => row[index])) };
  const header = findHeader(turned);
  return header?.rowIndex === 0 && knownCount(header) > knownCount(findHeader(table)) ? turned : undefined;
}
