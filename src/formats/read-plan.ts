import { parse as parsePath } from "node:path/win32";
import { findDelimiter, guessDelimiter, readCsv } from "./csv.ts";
import { decodeText } from "./decode-text.ts";
import { checkFileSize, FileError, Findings, type Remarks, refusal } from "./findings.ts";
import { type Mapping, readMappings } from "./headings/mappings.ts";
import { isLabelledBenchmark, looksLikeJobShop, readJobShop } from "./job-shop-text.ts";
import { readJson } from "./json.ts";
import { withProducts } from "./products-from-orders.ts";
import { type FileFormat, type PlanFile, type ReadOptions, UPLOAD_LIMITS } from "./read-options.ts";
import { readTables } from "./read-tables.ts";
import { type Reading, type SettledPlan, settlePlan } from "./settle-plan.ts";
import type { Table } from "./table/table.ts";
import { isWorkbook } from "./workbook/signature.ts";

export interface ReadResult extends SettledPlan, Remarks {
  /** Of the first file. */
  format: FileFormat;
}

/** A file is a whole document, or tables that may be joined with those of other files. */
type Opened = { format: FileFormat } & (
  | { reading: Reading; tables?: undefined }
  | { tables: Table[]; delimiter?: string }
);

/** Reads a plan from a file of any format, or from several tables. Throws a `FileError` that has every fault. */
export async function readPlan(given: PlanFile | PlanFile[], options: ReadOptions = {}): Promise<ReadResult> {
  const files = [given].flat();
  checkFileSize(
    files.reduce((sum, { bytes }) => sum + bytes.length, 0),
    (options.limits ?? UPLOAD_LIMITS).fileBytes,
  );
  const findings = new Findings();
  const mappings = readMappings(options.columnMappings ?? [], options.mergeInto?.columnMappings ?? [], findings);
  const opened = await openAll(files, mappings, options, findings);
  const [first] = opened;
  const commaSeparated = opened.every((each) => each.tables && each.delimiter === ",");
  if (!first.tables && options.columnMappings?.length)
    findings.warn("Column mappings are for tables, and were not used.");
  const reading = first.tables
    ? readTables(
        opened.flatMap(({ tables = [] }) => tables),
        mappings,
        { ...options, commaSeparated },
        findings,
      )
    : first.reading;
  if (first.format !== "JSON" && !options.mergeInto)
    reading.document.name ??= parsePath(files[0].name).name.trim() || "Plan";
  const settled = settlePlan(reading, options, findings);
  const plan = reading.productNames ? withProducts(settled.plan, reading.productNames, findings) : settled.plan;
  return { ...settled, plan, format: first.format, ...findings.toRemarks() };
}

async function openAll(
  files: PlanFile[],
  mappings: Mapping[],
  options: ReadOptions,
  findings: Findings,
): Promise<Opened[]> {
  if (files.length === 1) return [await open(files[0], mappings, options, findings)];
  const opened: Opened[] = [];
  const faultCount = findings.faults.length;
  for (const file of files) {
    findings.file = file.name;
    try {
      const each = await open(file, mappings, options, findings);
      if (!each.tables)
        throw refusal(
          "INVALID_VALUE",
          "Only workbooks and CSV files can be read together. To add jobs to a plan, merge them.",
        );
      if (files.find(({ name }) => name === file.name) !== file)
        throw refusal("DUPLICATE_NAME", "This file is given twice.");
      opened.push({ ...each, tables: each.tables.map((table) => ({ ...table, file: file.name })) });
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      for (const fault of error.faults) findings.fault(fault.code, fault.message, { ...fault, file: file.name });
    }
  }
  findings.file = undefined;
  if (findings.faults.length > faultCount) throw findings.toError();
  return opened;
}

/** The content decides where it can, as exports often have the wrong ending. */
async function open(file: PlanFile, mappings: Mapping[], options: ReadOptions, findings: Findings): Promise<Opened> {
  const { format } = options;
  if (isWorkbook(file.bytes) || format === "XLSX") {
    const { readWorkbook } = await import("./workbook/read-workbook.ts");
    return { tables: await readWorkbook(file.bytes, options.limits), format: "XLSX" };
  }

  const text = decodeText(file.bytes, options.encoding, findings);
  if (text.trim() === "") throw refusal("UNREADABLE_FILE", "The file is empty.");
  const ending = parsePath(file.name).ext.toLowerCase();
  const looksLikeJson = /^\s*(\{|\[\s*\{)/.test(text);
  if (format ? format === "JSON" : ending === ".json" || looksLikeJson) {
    return { reading: readJson(text, options), format: "JSON" };
  }
  const asBenchmark = (form?: "JOB_SHOP" | "FLEXIBLE_JOB_SHOP"): Opened => {
    const reading = readJobShop(text, form, findings);
    return { reading, format: reading.format };
  };
  if (format === "JOB_SHOP" || format === "FLEXIBLE_JOB_SHOP") return asBenchmark(format);
  if (format !== "CSV" && isLabelledBenchmark(text)) return asBenchmark();
  const isCsv = format === "CSV" || ending === ".csv" || ending === ".tsv";
  const found = findDelimiter(text, findings.file, mappings);
  if (found === undefined && !isCsv && looksLikeJobShop(text)) return asBenchmark();
  const delimiter = found ?? guessDelimiter(text) ?? (isCsv ? "," : undefined);
  if (delimiter !== undefined) return { tables: [readCsv(text, delimiter)], delimiter, format: "CSV" };
  throw refusal(
    "UNREADABLE_FILE",
    "This is not a plan as JSON, an .xlsx workbook, CSV with a header, or job-shop text.",
  );
}
