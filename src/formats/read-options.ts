import type { GivenPlan } from "../plan/document/plan.ts";

export const FILE_FORMATS = ["JSON", "XLSX", "CSV", "FLEXIBLE_JOB_SHOP", "JOB_SHOP"] as const;
export const DECIMAL_MARKS = ["POINT", "COMMA"] as const;
export const DATE_ORDERS = ["DAY_FIRST", "MONTH_FIRST"] as const;

export type FileFormat = (typeof FILE_FORMATS)[number];
export type DecimalMark = (typeof DECIMAL_MARKS)[number];
export type DateOrder = (typeof DATE_ORDERS)[number];

export const MEBIBYTE = 1024 * 1024;

export interface SizeLimits {
  fileBytes: number;
  /** Of a workbook. */
  unpackedBytes: number;
  cells: number;
}

/** As base64, such a file still fits in the server's default request body. */
export const UPLOAD_LIMITS: SizeLimits = { fileBytes: 20 * MEBIBYTE, unpackedBytes: 128 * MEBIBYTE, cells: 20e6 };
/** For the command line. They leave room for what any upload converts to, and keep a text within a string's length. */
export const DISK_LIMITS: SizeLimits = { fileBytes: 256 * MEBIBYTE, unpackedBytes: 500 * MEBIBYTE, cells: 50e6 };

export interface PlanFile {
  /** Its ending hints at the format, and its stem names a plan that has no name. */
  name: string;
  bytes: Uint8Array;
}

/** What a file may leave open. */
export interface Conventions {
  format?: FileFormat;
  /** Such as `windows-1250`. A byte-order mark overrules it. */
  encoding?: string;
  decimalMark?: DecimalMark;
  dateOrder?: DateOrder;
  /** Each is `FIELD=HEADING`: the column under that heading is read as that field. */
  columnMappings?: string[];
}

/** What a file of prices, carbon intensity or solar power may leave open. */
export interface SeriesConventions extends Pick<Conventions, "encoding" | "decimalMark" | "dateOrder"> {
  sheet?: string;
  /** The heading of the values, a part of it, or the column's letter. */
  column?: string;
  /** The areas or sequences whose rows are read, where several stand under each other. */
  rows?: string[];
  /** Such as `EUR/MWh`, `g/kWh` or `W`. */
  unit?: string;
  /** Of times without an offset: an IANA zone, or a fixed one such as `UTC+1`. */
  timeZone?: string;
  /** The user's roof, to which the values are scaled. */
  peakKw?: number;
  /** The array that the values are for. */
  filePeakKw?: number;
}

export interface ReadOptions extends Conventions {
  /** Take only the file's jobs, and add them to a copy of this plan, replacing jobs of the same name. */
  mergeInto?: GivenPlan;
  /** Stands in for the file's plan name. */
  name?: string;
  /** Stands in for the file's tax, which it then need not have. */
  carbonTaxPerTonne?: number;
  /** These stand in for the file's too. */
  startsAt?: string;
  timeZone?: string;
  /** For a new plan: an order book that names products and has no routings for them gets them from its orders. */
  makeProducts?: boolean;
  /** Whether the work of a table that does not say is resumable. Without this, it depends on the shifts. */
  mayPause?: boolean;
  /** The plan is to be stored, so one that is past a stored plan's limits is refused before it is checked. */
  isForStore?: boolean;
  /** Those of an upload, unless given. */
  limits?: SizeLimits;
}
