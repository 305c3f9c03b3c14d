import { useMutation } from "@tanstack/react-query";
import { type ComponentProps, type ReactNode, useState } from "react";
import { type FactoryRowFragment, ImportSeriesDocument, type SeriesKind } from "../api/generated/operations.ts";
import { request } from "../api/request.ts";
import { base64Of } from "../import/import-file.ts";
import { QUESTIONS } from "../import/questions.ts";
import { Dialog } from "../ui/dialog.tsx";
import { announce } from "../ui/done.tsx";
import { Input, numberIn, Select, Submit, submitted, textIn } from "../ui/fields.tsx";
import { ErrorNotice } from "../ui/states.tsx";
import type { PlanClock } from "../words/clock.ts";
import { TIME_ZONES } from "../words/clock.ts";

export const SERIES_KINDS: Record<SeriesKind, string> = {
  PRICE: "Grid price",
  SOLAR: "Solar power",
  CARBON: "Grid carbon",
};

const SOURCES: Record<SeriesKind, string> = {
  PRICE: "SMARD or ENTSO-E",
  SOLAR: "PVGIS or PVWatts",
  CARBON: "Electricity Maps or NESO",
};

const UNITS: Record<SeriesKind, string[]> = {
  PRICE: ["EUR/MWh", "EUR/kWh", "ct/kWh"],
  SOLAR: ["kW", "W", "kWh", "kW/kWp"],
  CARBON: ["g/kWh", "kg/kWh"],
};

/** By the input field that settles what a file leaves open. Each is asked only once a file has needed it. */
function questionsFor(kind: SeriesKind): Record<string, ComponentProps<typeof Input>> {
  return {
    column: { label: "Column", hint: "Its heading, a part of that, or its letter." },
    unit: { label: "Unit", suggestions: UNITS[kind] },
    timeZone: { label: "Time zone of the file", suggestions: TIME_ZONES },
    sheet: { label: "Sheet" },
    rows: { label: "Only the rows with", hint: "Part several with semicolons." },
    filePeakKw: { label: "Peak kW of the roof in the file", type: "number" },
  };
}

export interface FactoryDialogProps {
  factory: FactoryRowFragment;
  clock: PlanClock;
  onClose(): void;
}

export const GRID_CARBON = {
  label: "The grid’s kg CO₂e a kWh",
  hint: "One figure for all hours, such as 0.35.",
  type: "number",
  min: 0,
  required: true,
};

export function SeriesDialog({ factory, kind, clock, onClose }: FactoryDialogProps & { kind: SeriesKind }): ReactNode {
  const [asked, setAsked] = useState<string[]>([]);
  const questions = questionsFor(kind);
  const importing = useMutation({
    async mutationFn(form: FormData) {
      const texts = ["column", "unit", "timeZone", "sheet", "dateOrder", "decimalMark", "encoding"];
      const numbers = ["kgCo2PerKwh", "surchargePerKwh", "peakKw", "filePeakKw", "solarPricePerKwh"];
      const input = {
        ...Object.fromEntries([
          ...texts.map((name) => [name, textIn(form, name)]),
          ...numbers.map((name) => [name, numberIn(form, name)]),
        ]),
        rows: textIn(form, "rows")?.split(/\s*;\s*/),
        factoryId: factory.id,
        kind,
        contentBase64: await base64Of(form.get("file") as File),
      };
      const { summary, userErrors, notices, warnings } = (await request(ImportSeriesDocument, { input })).result;
      setAsked([...new Set([...asked, ...userErrors.flatMap(({ settledBy }) => settledBy ?? [])])]);
      if (!summary)
        throw new Error(userErrors.map(({ row, message }) => (row ? `Row ${row}: ${message}` : message)).join("\n"));
      const zone = summary.timeZone ? `, by the time of ${summary.timeZone}` : "";
      const remarks = [...warnings, ...notices.filter(({ isWarning }) => !isWarning)];
      await announce({ text: `“${summary.column}” is read as ${summary.unit}${zone}.`, warnings: remarks, clock });
      onClose();
    },
  });
  return (
    <Dialog title={`${SERIES_KINDS[kind]} of ${factory.name}`} onClose={onClose}>
      <form className="card-body" onSubmit={submitted(importing.mutate)}>
        <Input
          label="File"
          name="file"
          type="file"
          required
          hint={`A download from ${SOURCES[kind]}, or your own table of times and values.`}
        />
        {kind === "PRICE" && (
          <Input
            label="Surcharge a kWh"
            name="surchargePerKwh"
            type="number"
            hint="Grid fees and levies, if the file has wholesale prices."
          />
        )}
        {kind === "SOLAR" && (
          <Input
            label="Peak kW of your roof"
            name="peakKw"
            type="number"
            min={0}
            hint="Leave it empty if the file is of your own roof."
          />
        )}
        {kind === "SOLAR" && <Input label="What selling a kWh would earn" name="solarPricePerKwh" type="number" />}
        {kind !== "CARBON" && !factory.electricity && <Input name="kgCo2PerKwh" {...GRID_CARBON} />}
        <ErrorNotice error={importing.error} />
        {asked.map((field) =>
          field in QUESTIONS ? (
            <Select
              key={field}
              name={field}
              label={QUESTIONS[field].label}
              options={{ "": "Choose…", ...QUESTIONS[field].options }}
            />
          ) : (
            field in questions && <Input key={field} name={field} {...questions[field]} />
          ),
        )}
        <Submit busy={importing.isPending}>Import</Submit>
      </form>
    </Dialog>
  );
}
