import { refusal } from "../findings.ts";
import { columnLetter } from "../table/table.ts";

/** The reader fills the whole rectangle up to the last cell, so one stray cell far away would cost gigabytes. */
const MOST_CELLS = 20_000_000;
const MOST_ROWS = 1_048_576;

const ROW_OR_CELL = /<((?:\w+:)?)(?:row\b([^<>]*)>|c\b([^<>]*?)(?:\/>|>(.*?)(?:<\/\1c>|$)))/gs;

/** By style number: the width to which a format such as 000 pads a number with zeros. */
export function paddedStyles(styles: string): Map<string, number> {
  const widths = new Map<string | undefined, number>();
  for (const [tag] of styles.matchAll(/<(?:\w+:)?numFmt\b[^<>]*>/g)) {
    const zeros = /formatCode="(0{2,30})"/.exec(tag)?.[1];
    if (zeros) widths.set(/numFmtId="(\d+)"/.exec(tag)?.[1], zeros.length);
  }
  const cellStyles = styles.split(/<\/?(?:\w+:)?cellXfs\b/)[1] ?? "";
  return new Map(
    [...cellStyles.matchAll(/<(?:\w+:)?xf\b[^<>]*>/g)].flatMap(([tag], index) => {
      const width = widths.get(/numFmtId="(\d+)"/.exec(tag)?.[1] ?? "");
      return width ? [[String(index), width]] : [];
    }),
  );
}

/**
 * Rewrites the cells that the workbook reader would misread. It takes an error such as #N/A, and a formula that was
 * never calculated, for an empty cell; it drops the zeros of a 7 shown as 007; and it needs an address on every cell.
 * The sheet's size is checked on the way.
 */
export function prepareSheet(xml: string, padded: Map<string, number>, budget: { cells: number }): string {
  // Formatting often reaches far below the values, and costs little.
  let [row, column, rows, filledRows, columns] = [0, 0, 0, 0, 1];
  const prepared = xml.replace(
    ROW_OR_CELL,
    (whole, prefix: string, rowAttributes?: string, attributes = "", inner = "") => {
      if (rowAttributes !== undefined) {
        [row, column] = [Number(/\br=["']([^"']*)/.exec(rowAttributes)?.[1] ?? row + 1), 0];
        rows = Math.max(rows, row);
        return whole;
      }
      const [, letters, digits] = /\br=["']([A-Z]+)(\d+)["']/.exec(attributes) ?? [];
      column = letters ? [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) : column + 1;
      rows = Math.max(rows, Number(digits ?? 0));
      if (inner) [filledRows, columns] = [rows, Math.max(columns, column)];
      const text = shownText(attributes, inner, padded);
      if (letters && text === undefined) return whole;
      const start = `<${prefix}c r="${columnLetter(column - 1)}${digits ?? row}"`;
      if (text !== undefined) return `${start} t="str"><${prefix}v>${text}</${prefix}v></${prefix}c>`;
      return `${start}${attributes.replace(/\br=(["']).*?\1/, "")}>${inner}</${prefix}c>`;
    },
  );
  budget.cells += rows + filledRows * columns;
  if (!(rows <= MOST_ROWS && budget.cells <= MOST_CELLS)) {
    const message = `A sheet reaches to row ${rows} and column ${columnLetter(Math.min(columns, 16_384) - 1)}`;
    throw refusal("LIMIT_EXCEEDED", `${message}, past the limit of ${MOST_CELLS} cells. Delete stray cells.`);
  }
  return prepared;
}

function shownText(attributes: string, inner: string, padded: Map<string, number>): string | undefined {
  const type = /\bt=["'](\w+)/.exec(attributes)?.[1] ?? "n";
  if (type !== "n" && type !== "e") return undefined;
  const value = /<(?:\w+:)?v>([^<]+)/.exec(inner)?.[1];
  if (type === "e") return value?.match(/^#(N\/A|REF!|DIV\/0!|NAME\?)$/) ? value : "#VALUE!";
  if (value === undefined) return /<(?:\w+:)?f\b/.test(inner) ? "#UNCALCULATED!" : undefined;
  const width = padded.size > 0 ? padded.get(/\bs=["'](\d+)/.exec(attributes)?.[1] ?? "") : undefined;
  return width && /^\d+$/.test(value) ? value.padStart(width, "0") : undefined;
}
