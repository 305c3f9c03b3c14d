import { offThread } from "../formats/file-tasks.ts";
import { checkFileSize } from "../formats/findings.ts";
import { UPLOAD_LIMITS } from "../formats/read-options.ts";
import type { SeriesOptions } from "../formats/series/kinds.ts";
import { InputError } from "../plan/faults/fault.ts";
import { withoutNulls } from "../plan/faults/shape-faults.ts";
import { builder, type ObjectFields } from "../schema/core/builder.ts";
import type { Payload } from "../schema/core/user-error.ts";
import { warningsField } from "../schema/core/warning.ts";
import { DateOrderEnum, DecimalMarkEnum, ImportErrorType, ImportNoticeType } from "../schema/plan/import.ts";
import { SeriesKindEnum, type SeriesOutcome, SeriesSummaryType } from "../schema/plan/series-import.ts";
import { FactoryType } from "../schema/plan/types.ts";
import type { PartId } from "../store/plans/edit-part.ts";
import { editorOf, expectedVersionField } from "./edit.ts";
import { idField, partPayload } from "./part-payloads.ts";
import { ABOUT_FACTORY, carbonField, solarPriceField, storeSeries } from "./store-series.ts";
import { decodeUpload } from "./uploads.ts";

const ImportSeriesInput = builder.inputType("ImportSeriesInput", {
  description: "What `importSeries` takes.",
  fields: (t) => ({
    factoryId: idField(t, ABOUT_FACTORY),
    kind: t.field({ type: SeriesKindEnum, required: true, description: "The series that the file replaces." }),
    contentBase64: t.string({ required: true, description: "A CSV file or a workbook, at most 20 MiB, in base64." }),
    column: t.string({ description: "The heading of the values, a part of it, or the column's letter." }),
    unit: t.string({ description: "Such as `EUR/MWh`, `ct/kWh`, `g/kWh` or `W`. None leaves it to the heading." }),
    timeZone: t.string({ description: "Of the file's times, if it does not say: an IANA zone, `UTC` or `UTC+1`." }),
    rows: t.stringList({ description: "The area or sequence to read, where several stand under each other." }),
    sheet: t.string({ description: "The sheet to read, where several have a series." }),
    surchargePerKwh: t.float({ description: "For `PRICE`: added to each price, for grid fees and levies." }),
    peakKw: t.float({ description: "For `SOLAR`: the size of the factory's roof, to which the values are scaled." }),
    filePeakKw: t.float({
      description: "For `SOLAR`: the size of the array that the file is for, if it does not say.",
    }),
    solarPricePerKwh: solarPriceField(t),
    kgCo2PerKwh: carbonField(t),
    encoding: t.string({ description: "The code page of a text file, such as `windows-1250`." }),
    decimalMark: t.field({ type: DecimalMarkEnum, description: "None leaves it to the file's other numbers." }),
    dateOrder: t.field({ type: DateOrderEnum, description: "None leaves it to the file's other dates." }),
    expectedVersion: expectedVersionField(t),
  }),
});

const ImportSeriesPayload = builder.objectRef<SeriesOutcome>("ImportSeriesPayload").implement({
  description: "What `importSeries` returns. If there are user errors, nothing was changed.",
  fields: (t) => ({
    ...partPayload(FactoryType)(t as unknown as ObjectFields<Payload<PartId>>),
    summary: t.expose("summary", { type: SeriesSummaryType, nullable: true, description: "Null after errors." }),
    notices: t.expose("notices", { type: [ImportNoticeType], description: "What was read, and what was left out." }),
    userErrors: t.expose("userErrors", { type: [ImportErrorType], description: "What was wrong." }),
    warnings: warningsField(t),
  }),
});

builder.mutationField("importSeries", (t) =>
  t.field({
    type: ImportSeriesPayload,
    description: "Reads a file of prices, carbon intensity or solar power into a factory's electricity.",
    args: { input: t.arg({ type: ImportSeriesInput, required: true, description: "The request." }) },
    resolve: async (_, { input }, context): Promise<SeriesOutcome> => {
      const { factoryId, kgCo2PerKwh, solarPricePerKwh, contentBase64, expectedVersion, ...options } = input;
      try {
        const bytes = decodeUpload(contentBase64, []);
        checkFileSize(bytes.length, UPLOAD_LIMITS.fileBytes);
        const stored = await storeSeries(
          { factoryId, kgCo2PerKwh, solarPricePerKwh },
          input.kind,
          editorOf(context, expectedVersion),
          (dates) => offThread("readSeries", [bytes, dates, withoutNulls(options) as SeriesOptions], context.signal),
        );
        return { ...stored, userErrors: [] };
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        return { userErrors: error.faults, notices: [] };
      } finally {
        context.answer.forget();
      }
    },
  }),
);
