import type { FieldMap } from "@pothos/core";
import type { FileFault, FoundColumn, Notice, Place, Remarks } from "../../formats/findings.ts";
import { MAPPING_FIELDS } from "../../formats/headings/mappings.ts";
import type { DateOrder, DecimalMark, FileFormat } from "../../formats/read-options.ts";
import type { Warning } from "../../plan/faults/warning.ts";
import { builder, describedEnum, type InputType, type ObjectFields, type ObjectType } from "../core/builder.ts";
import { loadPlan } from "../core/loaders.ts";
import { UserErrorCodeEnum } from "../core/user-error.ts";
import { warningsField } from "../core/warning.ts";
import { ABOUT_EXPECTED_VERSION } from "./descriptions.ts";
import { PlanType } from "./types.ts";

export interface ImportFile {
  fileName: string;
  contentBase64: string;
}

export interface ImportRequest extends ImportFile {
  moreFiles?: ImportFile[] | null;
  columnMappings?: string[] | null;
  startsAt?: string | null;
  timeZone?: string | null;
  mayPause?: boolean | null;
  makeProducts?: boolean | null;
  mergeIntoPlanId?: string | null;
  name?: string | null;
  carbonTaxPerTonne?: number | null;
  dryRun?: boolean | null;
  expectedVersion?: number | null;
  keepUnmentioned?: boolean | null;
  format?: FileFormat | null;
  encoding?: string | null;
  decimalMark?: DecimalMark | null;
  dateOrder?: DateOrder | null;
}

export interface ImportSummary {
  format: FileFormat;
  planName: string;
  startsAt?: string;
  timeZone?: string;
  factoryCount: number;
  machineCount: number;
  createdJobCount: number;
  updatedJobCount: number;
  operationCount: number;
}

export interface ImportOutcome extends Remarks {
  planId?: string;
  summary?: ImportSummary;
  userErrors: FileFault[];
  warnings?: Warning[];
}

const FileFormatEnum = describedEnum<FileFormat>("FileFormat", "A kind of file that a plan can be read from.", {
  JSON: "A plan document. For merging, a list of jobs will do.",
  XLSX: "An Excel workbook, with a sheet for each part of the plan or one flat sheet.",
  CSV: "One flat table, with a row for each operation and machine.",
  FLEXIBLE_JOB_SHOP: "The text of the flexible job-shop benchmarks. The cost is the makespan.",
  JOB_SHOP: "The text of the classic job-shop benchmarks. The cost is the makespan.",
});

export const DecimalMarkEnum = describedEnum<DecimalMark>(
  "DecimalMark",
  "What parts a number's whole from its fraction.",
  {
    POINT: "1,500 is fifteen hundred.",
    COMMA: "1,500 is one and a half.",
  },
);

export const DateOrderEnum = describedEnum<DateOrder>("DateOrder", "How a date that ends in its year begins.", {
  DAY_FIRST: "03/04/2027 is in April.",
  MONTH_FIRST: "03/04/2027 is in March.",
});

const ImportFileInput = builder.inputType("ImportFileInput", {
  description: "A workbook or a CSV file that is read together with another.",
  fields: (t) => ({
    fileName: t.string({ required: true, description: "Like a sheet's name, it may say what the file holds." }),
    contentBase64: t.string({ required: true, description: "The file's bytes, in base64." }),
  }),
});

export const ImportPlanInput: InputType<ImportRequest> = builder.inputType("ImportPlanInput", {
  description: "What `importPlan` takes.",
  fields: (t) => ({
    fileName: t.string({ required: true, description: "It names a plan that has no name of its own." }),
    contentBase64: t.string({ required: true, description: "The file's bytes, at most 20 MiB, in base64." }),
    moreFiles: t.field({
      type: [ImportFileInput],
      description:
        "More tables, such as routings and machines, which are joined by name. The limit is for all files together.",
    }),
    columnMappings: t.stringList({
      description:
        "Each is `FIELD=HEADING`, such as `Hours=Time needed`: the column under that heading is read as that field. " +
        "The field `Ignore` leaves a column out. The plan remembers them for later merges.",
    }),
    startsAt: t.string({ description: "For a new plan: stands in for the file's moment of hour 0." }),
    timeZone: t.string({ description: "For a new plan: stands in for the file's time zone." }),
    mayPause: t.boolean({
      description:
        "Whether the work of someone else's table that does not say is resumable. None leaves it to the shifts.",
    }),
    makeProducts: t.boolean({
      description:
        "For a new plan: a table that names its orders' products, and has no routings for them, gets them from the orders.",
    }),
    mergeIntoPlanId: t.id({
      description: "Add the file's jobs to this plan, replacing those of the same name. None makes a new plan.",
    }),
    expectedVersion: t.int({ description: `For a merge. ${ABOUT_EXPECTED_VERSION}` }),
    keepUnmentioned: t.boolean({
      description: "For a merge: what the file does not have of a job stays, such as its pins.",
    }),
    name: t.string({ description: "For a new plan: stands in for the file's name for it." }),
    carbonTaxPerTonne: t.float({ description: "For a new plan: stands in for the file's tax, which may be missing." }),
    dryRun: t.boolean({ defaultValue: false, description: "Check and report everything, and store nothing." }),
    format: t.field({ type: FileFormatEnum, description: "None leaves it to the file's content." }),
    encoding: t.string({ description: "The code page of a text file, such as `windows-1250`." }),
    decimalMark: t.field({ type: DecimalMarkEnum, description: "None leaves it to the file's other numbers." }),
    dateOrder: t.field({ type: DateOrderEnum, description: "None leaves it to the file's other dates." }),
  }),
});

function placeFields(t: ObjectFields<Place>): FieldMap {
  return {
    file: t.exposeString("file", { nullable: true, description: "The file's name, if several were read together." }),
    sheet: t.exposeString("sheet", { nullable: true, description: "The sheet of a workbook." }),
    row: t.exposeInt("row", { nullable: true, description: "From 1, as a spreadsheet shows it. In text, the line." }),
    column: t.exposeString("column", {
      nullable: true,
      description: "A letter, as a spreadsheet shows it. In JSON, the character's number in its line.",
    }),
    heading: t.exposeString("heading", { nullable: true, description: "The column's heading, as the file has it." }),
  };
}

function findingFields(t: ObjectFields<Notice>): FieldMap {
  return {
    message: t.exposeString("message", { description: "For people. It does not repeat the place." }),
    ...placeFields(t as unknown as ObjectFields<Place>),
    count: t.int({ description: "How many rows or places it stands for.", resolve: ({ count = 1 }) => count }),
    rows: t.intList({
      description: "The first five of those rows.",
      resolve: ({ row, rows }) => rows ?? (row === undefined ? [] : [row]),
    }),
  };
}

const ImportColumnType = builder.objectRef<FoundColumn>("ImportColumn").implement({
  description: "A column of a table, and what was made of it. Its place is that of its heading.",
  fields: (t) => ({
    ...placeFields(t as unknown as ObjectFields<Place>),
    samples: t.exposeStringList("samples", { description: "Up to five of its first different values." }),
    field: t.exposeString("field", {
      nullable: true,
      description: "The field that it is read as. Null if it is not read.",
    }),
    guess: t.exposeString("guess", {
      nullable: true,
      description: "For a column that is not read: the field that it most likely is. A mapping makes it so.",
    }),
  }),
});

const ImportFieldType = builder.objectRef<(typeof MAPPING_FIELDS)[number]>("ImportField").implement({
  description: "Something that a table's column can be read as.",
  fields: (t) => ({
    name: t.exposeString("title", { description: "As it is written in a mapping." }),
    meaning: t.exposeString("meaning", { description: "For people." }),
  }),
});

builder.queryField("importFields", (t) =>
  t.field({
    type: [ImportFieldType],
    description: "The fields to offer for `columnMappings`, besides `Ignore`.",
    resolve: () => MAPPING_FIELDS,
  }),
);

export const ImportNoticeType = builder.objectRef<Notice>("ImportNotice").implement({
  description: "Something in a file that was left out or assumed. It does not stop the import.",
  fields: (t) => ({
    ...findingFields(t),
    isWarning: t.boolean({
      description:
        "Whether the plan may well be wrong unless somebody looks into it. After a success, `warnings` has these too.",
      resolve: ({ isWarning = false }) => isWarning,
    }),
  }),
});

export const ImportErrorType = builder.objectRef<FileFault>("ImportError").implement({
  description: "A user error that says where in the file it lies.",
  fields: (t) => ({
    code: t.expose("code", { type: UserErrorCodeEnum, description: "The kind, for programs." }),
    ...findingFields(t as unknown as ObjectFields<Notice>),
    path: t.exposeStringList("path", {
      nullable: true,
      description: "The input field at fault, or the path in the plan that the file describes. Empty if neither.",
    }),
    settledBy: t.exposeString("settledBy", {
      nullable: true,
      description:
        "The input field that would settle it, such as `encoding`, `dateOrder`, `columnMappings` or a series' `unit`.",
    }),
  }),
});

const ImportSummaryType = builder.objectRef<ImportSummary>("ImportSummary").implement({
  description: "What an import stored, or in a dry run would store.",
  fields: (t) => ({
    format: t.expose("format", { type: FileFormatEnum, description: "What the file was read as." }),
    planName: t.exposeString("planName", { description: "The name of the new plan, or of the one merged into." }),
    startsAt: t.exposeString("startsAt", { nullable: true, description: "That plan's hour 0, if it has dates." }),
    timeZone: t.exposeString("timeZone", { nullable: true, description: "That plan's time zone, if it has one." }),
    factoryCount: t.exposeInt("factoryCount", { description: "Factories added. A merge adds none." }),
    machineCount: t.exposeInt("machineCount", { description: "Machines added. A merge adds none." }),
    createdJobCount: t.exposeInt("createdJobCount", { description: "Jobs added." }),
    updatedJobCount: t.exposeInt("updatedJobCount", { description: "Jobs that replaced one of the same name." }),
    operationCount: t.exposeInt("operationCount", { description: "The operations of the file's jobs." }),
  }),
});

export const ImportPlanPayload: ObjectType<ImportOutcome> = builder
  .objectRef<ImportOutcome>("ImportPlanPayload")
  .implement({
    description: "What `importPlan` returns. If there are user errors, nothing was changed.",
    fields: (t) => ({
      plan: t.field({
        type: PlanType,
        nullable: true,
        description: "The plan as it is now stored. Null after errors, and in the dry run of a new plan.",
        resolve: ({ planId }, _, context) => (planId ? loadPlan(context, planId) : null),
      }),
      summary: t.expose("summary", { type: ImportSummaryType, nullable: true, description: "Null after errors." }),
      userErrors: t.expose("userErrors", { type: [ImportErrorType], description: "Everything that was wrong." }),
      notices: t.expose("notices", { type: [ImportNoticeType], description: "What was left out or assumed." }),
      assumptions: t.exposeStringList("assumptions", {
        description:
          "What the file does not say and was written into the plan, a sentence each. One notice has them all.",
      }),
      columns: t.expose("columns", {
        type: [ImportColumnType],
        description: "The columns of the file's tables. They are given after errors too, so that a user can map them.",
      }),
      warnings: warningsField(t),
    }),
  });
