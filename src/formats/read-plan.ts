import { parse as parsePath } from "node:path/win32";
import { findDelimiter, readCsv } from "./csv.ts";
import { decodeText } from "./decode-text.ts";
import { checkFileSize, Findings, type Notice, refusal } from "./findings.ts";
import { looksLikeJobShop, readJobShop } from "./job-shop-text.ts";
import { readJson } from "./json.ts";
import type { FileFormat, PlanFile, ReadOptions } from "./read-options.ts";
import { type Reading, type SettledPlan, settlePlan } from "./settle-plan.ts";
import { NO_HEADER, readTables } from "./table/read-tables.ts";

export interface ReadResult extends SettledPlan {
  format: FileFormat;
  notices: Notice[];
}

const ZIP_START = "504b0304";
/** The container of .xls files, and of workbooks with a password. */
const COMPOUND_FILE_START = "d0cf11e0";

/** Reads a plan from any of the formats. Throws a `FileError` that has every fault. */
export async function readPlan(file: PlanFile, options: ReadOptions = {}): Promise<ReadResult> {
  checkFileSize(file.bytes.length);
  const findings = new Findings();
  const { format, ...reading } = await readDocument(file, options, findings);
  if (format !== "JSON" && !options.mergeInto) reading.document.name ??= parsePath(file.name).name.trim() || "Plan";
  return { ...settlePlan(reading, options, findings), format, notices: findings.notices };
}

/** The content decides where it can, as exports often have the wrong ending. */
async function readDocument(
  file: PlanFile,
  options: ReadOptions,
  findings: Findings,
): Promise<Reading & { format: FileFormat }> {
  const { format } = options;
  const start = Buffer.from(file.bytes.subarray(0, 4)).toString("hex");
  if (start === COMPOUND_FILE_START) {
    throw refusal("UNREADABLE_FILE", "This is an old .xls workbook, or one with a password. Save it as a plain .xlsx.");
  }
  if (format === "XLSX" || start === ZIP_START) {
    const { readWorkbook } = await import("./workbook/read-workbook.ts");
    return { ...readTables(await readWorkbook(file.bytes), options, findings), format: "XLSX" };
  }

  const text = decodeText(file.bytes, options.encoding, findings);
  if (text.trim() === "") throw refusal("UNREADABLE_FILE", "The file is empty.");
  const ending = parsePath(file.name).ext.toLowerCase();
  const looksLikeJson = /^\s*(\{|\[\s*\{)/.test(text);
  if (format ? format === "JSON" : ending === ".json" || looksLikeJson) {
    return { ...readJson(text, options.mergeInto !== undefined), format: "JSON" };
  }
  if (format === "JOB_SHOP" || format === "FLEXIBLE_JOB_SHOP") return readJobShop(text, format, findings);
  const delimiter = findDelimiter(text);
  if (delimiter !== undefined) {
    const conventions = { ...options, commaSeparated: delimiter === "," };
    return { ...readTables([readCsv(text, delimiter)], conventions, findings), format: "CSV" };
  }
  if (format === "CSV" || ending === ".csv" || ending === ".tsv") throw refusal("UNREADABLE_FILE", NO_HEADER);
  if (looksLikeJobShop(text)) return readJobShop(text, undefined, findings);
  throw refusal(
    "UNREADABLE_FILE",
    "This is not a plan as JSON, an .xlsx workbook, CSV with a header, or job-shop text.",
  );
}
