import type { ReactNode } from "react";
import { useState } from "react";
import { ImportFieldsDocument, type ImportResultFragment } from "../api/generated/operations.ts";
import { useApi } from "../api/queries.ts";
import { Button } from "../ui/button.tsx";
import { Options } from "../ui/fields.tsx";
import { Table } from "../ui/table.tsx";

export type FileColumn = ImportResultFragment["columns"][number];

/** The field of each column that the user has chosen or the page has guessed, by the column's address. */
export type Mappings = Map<string, { field: string; isGuess?: boolean }>;

const IGNORE = "Ignore";
const MOST_OPEN = 20;

/** They come first in the list, as most order books need no others. */
const USUAL = [
  "Job",
  "Product",
  "Quantity",
  "Due at",
  "Step",
  "Operation",
  "Machine",
  "Work centre",
  "Hours",
  "Minutes",
  "Setup hours",
  "Setup minutes",
  "Hours per piece",
  "Minutes per piece",
  "Priority",
  "Status",
];

const tableOf = ({ file, sheet }: FileColumn): string => [file, sheet].filter(Boolean).join(" · ");

/** How a mapping names a column. The plan remembers it for next week's file, so it is the bare heading where that will do. */
function addressOf(column: FileColumn, all: FileColumn[]): string {
  const twins = all.filter(({ heading }) => heading === column.heading);
  if (column.heading && twins.length === 1) return column.heading;
  const isTold = column.heading && twins.filter((other) => tableOf(other) === tableOf(column)).length === 1;
  const table = new Set(all.map(tableOf)).size > 1 ? `${column.sheet ?? column.file}!` : "";
  return table + (isTold ? column.heading : `column ${column.column}`);
}

/** Of two columns of one table that look like the same field, the first is taken. */
export function guessesFor(columns: FileColumn[]): Mappings {
  const isFirst = (column: FileColumn): boolean =>
    columns.find((other) => other.guess === column.guess && tableOf(other) === tableOf(column)) === column;
  return new Map(
    columns.flatMap((column) =>
      column.guess && isFirst(column) ? [[addressOf(column, columns), { field: column.guess, isGuess: true }]] : [],
    ),
  );
}

interface ColumnsProps {
  columns: FileColumn[];
  mappings: Mappings;
  onChange(mappings: Mappings): void;
}

export function Columns({ columns, mappings, onChange }: ColumnsProps): ReactNode {
  const fields = useApi(ImportFieldsDocument, {}, { staleTime: Infinity }).data?.importFields ?? [];
  const others = fields
    .map(({ name }) => name)
    .filter((name) => !USUAL.includes(name))
    .sort();
  const hasTables = new Set(columns.map(tableOf)).size > 1;

  const filled = columns.filter(({ samples }) => samples.length > 0);
  // Greenshop's own workbook has dozens of columns, and nothing to correct.
  const [isPlain] = useState(filled.length > MOST_OPEN && filled.every(({ field }) => field));

  function readAs(column: FileColumn): ReactNode {
    const address = addressOf(column, columns);
    const mapping = mappings.get(address);
    const field = mapping?.field ?? column.field ?? IGNORE;
    const choose = (chosen: string): void => onChange(new Map(mappings).set(address, { field: chosen }));
    return (
      <div className="row">
        <select
          aria-label={`Read ${address} as`}
          title={fields.find(({ name }) => name === field)?.meaning}
          className={field === IGNORE ? "muted" : undefined}
          value={field}
          onChange={({ target }) => choose(target.value)}
        >
          <option value={IGNORE}>Not read</option>
          <Options options={USUAL.map((name) => [name, name])} />
          <optgroup label="Others">
            <Options options={others.map((name) => [name, name])} />
          </optgroup>
        </select>
        {mapping?.isGuess && <span className="badge guess">A guess</span>}
        {!mapping && column.guess && (
          <Button look="link" onClick={() => choose(column.guess as string)}>
            Read as {column.guess}?
          </Button>
        )}
      </div>
    );
  }

  const table = (
    <div className="inset file-columns">
      <Table
        label="Columns"
        rows={filled}
        keyOf={(_, index) => index}
        above={(column, index) =>
          hasTables &&
          (index === 0 || tableOf(filled[index - 1]) !== tableOf(column)) && <strong>{tableOf(column)}</strong>
        }
        columns={[
          {
            heading: "Your column",
            kind: "tight",
            cell: ({ heading, column }) => <strong>{heading || `Column ${column}`}</strong>,
          },
          {
            heading: "Its values",
            kind: "wide",
            cell: ({ samples }) => (
              <span className="muted" title={samples.join("\n")}>
                {samples.join("  ·  ")}
              </span>
            ),
          },
          { heading: "Read as", kind: "tight", cell: readAs },
        ]}
      />
      <small className="pager">A unit in your heading holds: “Setup (min)” read as Setup hours counts minutes.</small>
    </div>
  );
  if (!isPlain) return table;
  return (
    <details className="group">
      <summary>All {filled.length} columns were recognised</summary>
      {table}
    </details>
  );
}
