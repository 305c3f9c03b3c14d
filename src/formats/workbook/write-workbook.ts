import writeSheets, { type CellObject } from "write-excel-file/node";

/** A `Date` holds a wall-clock time in its UTC fields. */
export type SheetValue = string | number | Date | undefined;

export interface SheetColumn {
  title: string;
  /** A spreadsheet number format. `@` is text, so that a name typed over ours keeps its leading zeros. */
  format?: string;
  /** Text wraps at this many characters. Otherwise the column fits its contents. */
  wrapAt?: number;
}

export interface SheetRow {
  values: SheetValue[];
  /** A group's title or total. */
  bold?: boolean;
  /** Stands in for the columns' number formats. */
  format?: string;
}

export interface SheetContent {
  name: string;
  columns: SheetColumn[];
  rows: SheetRow[];
}

const HEADER_STYLE = { fontWeight: "bold", textColor: "#FFFFFF", backgroundColor: "#1F5F45" } as const;
const DATE_FORMAT = "yyyy-mm-dd hh:mm";
const WIDEST_COLUMN = 48;

export function writeWorkbook(sheets: SheetContent[]): Promise<Buffer> {
  return writeSheets(
    sheets.map(({ name, columns, rows }) => ({
      sheet: name,
      stickyRowsCount: 1,
      orientation: "landscape" as const,
      columns: columns.map((column, index) => ({ width: column.wrapAt ?? widthOf(column, index, rows) })),
      data: [
        columns.map(({ title }) => ({ value: title, ...HEADER_STYLE })),
        ...rows.map((row) => row.values.map((value, index) => toCell(value, columns[index], row))),
      ],
    })),
  ).toBuffer();
}

function widthOf({ title }: SheetColumn, index: number, rows: SheetRow[]): number {
  const length = (value: SheetValue): number =>
    value instanceof Date
      ? DATE_FORMAT.length
      : typeof value === "number"
        ? value.toFixed(0).length + 5
        : (value?.length ?? 0);
  return (
    3 +
    Math.min(
      WIDEST_COLUMN,
      rows.reduce((most, { values }) => Math.max(most, length(values[index])), title.length),
    )
  );
}

function toCell(
  value: SheetValue,
  column: SheetColumn | undefined,
  { bold, format }: SheetRow,
): CellObject | undefined {
  if (value === undefined) return undefined;
  const style = { ...(bold && { fontWeight: "bold" as const }), ...(column?.wrapAt && { wrap: true }) };
  const isText = column?.format === "@";
  if (value instanceof Date) return { value, format: DATE_FORMAT, ...style };
  if (typeof value === "number") return { value, format: isText ? undefined : (format ?? column?.format), ...style };
  return { value: escaped(value), type: String, format: isText ? "@" : undefined, ...style };
}

/**
 * Uses the workbook's own _xHHHH_ escapes for what the writer would damage: characters that it drops, text that
 * looks like such an escape, and names such as "constructor", which it looks up in a plain object.
 */
function escaped(text: string): string {
  const code = (found: string): string =>
    found.replace(/./gs, (unit) => `_x${unit.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}_`);
  if (text in {}) return code(text.charAt(0)) + text.slice(1);
  return text.replace(/_(?=x[0-9a-fA-F]{4})|[\p{Cc}\p{Cs}\p{Noncharacter_Code_Point}\uFFFD]/gu, code);
}
