import type { ReactNode } from "react";
import { Button } from "../ui/button.tsx";
import { Icon, IconButton } from "../ui/icon.tsx";
import { type Form, formOf, type ListProps } from "./form.ts";

export type RowColumn<Row> = [heading: string, control: (row: Form<Row>, label: string) => ReactNode];

interface RowsProps<Row> extends ListProps<Row[]> {
  /** As in "shift". */
  thing: string;
  columns: RowColumn<Row>[];
  blank: Row;
  /** Tells these rows from other such lists in the form. */
  within?: string;
}

type TextField<Row> = Parameters<Form<Row>["text"]>[0];

export function inputColumn<Row>(
  heading: string,
  field: TextField<Row>,
  type: string,
  required = false,
): RowColumn<Row> {
  const bounds = type === "number" ? { step: "any", min: 0 } : {};
  return [
    heading,
    (row, label) => <input type={type} aria-label={label} required={required} {...bounds} {...row.text(field)} />,
  ];
}

/** A list in a form, with a row of controls for each item. */
export function Rows<Row>({ thing, columns, blank, within = "", rows, onChange }: RowsProps<Row>): ReactNode {
  return (
    <div className="rows">
      {rows.length > 0 && (
        <table>
          <thead>
            <tr>
              {columns.map(([heading]) => (
                <th key={heading}>{heading}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map((row, index) => {
              const form = formOf(row, (changed) => onChange(rows.with(index, changed)));
              const name = `${thing} ${index + 1}${within}`;
              return (
                <tr key={index}>
                  {columns.map(([heading, control]) => (
                    <td key={heading}>{control(form, `${heading} of ${name}`)}</td>
                  ))}
                  <td>
                    <IconButton
                      icon="close"
                      label={`Remove ${name}`}
                      onClick={() => onChange(rows.toSpliced(index, 1))}
                    />
                  </td>
                </tr>
              );
            })}
          </tbody>
        </table>
      )}
      <Button look="quiet" aria-label={`Add a ${thing}${within}`} onClick={() => onChange([...rows, blank])}>
        <Icon name="plus" /> Add a {thing}
      </Button>
    </div>
  );
}
