import type { ReactNode } from "react";
import { PAGE_ROWS, type Paging } from "../api/pages.ts";
import { figure } from "../words/figures.ts";
import { IconButton } from "./icon.tsx";

export interface Column<Row> {
  heading: string;
  cell(row: Row): ReactNode;
  /** `figure` aligns right, `tight` takes the least width, and `wide` takes what is left and is cut short. */
  kind?: "figure" | "tight" | "wide";
}

interface TableProps<Row> {
  label: string;
  columns: Column<Row>[];
  rows: Row[];
  keyOf(row: Row, index: number): string | number;
  paging?: Paging;
  isChosen?(row: Row): boolean;
  /** These span the table, above and beneath a row. */
  above?(row: Row, index: number): ReactNode;
  below?(row: Row): ReactNode;
}

export function Table<Row>({
  label,
  columns,
  rows,
  keyOf,
  paging,
  isChosen,
  above,
  below,
}: TableProps<Row>): ReactNode {
  const across = (className: string, content: ReactNode): ReactNode =>
    content && (
      <tr className={className}>
        <td colSpan={columns.length}>{content}</td>
      </tr>
    );
  return (
    <>
      <div className="table-frame">
        <table aria-label={label}>
          <thead>
            <tr>
              {columns.map(({ heading, kind }) => (
                <th key={heading} scope="col" className={kind}>
                  {heading}
                </th>
              ))}
            </tr>
          </thead>
          {rows.map((row, index) => {
            return (
              <tbody key={keyOf(row, index)} className={isChosen?.(row) ? "chosen" : undefined}>
                {across("above", above?.(row, index))}
                <tr>
                  {columns.map(({ heading, kind, cell }) => (
                    <td key={heading} className={kind}>
                      {cell(row)}
                    </td>
                  ))}
                </tr>
                {across("below", below?.(row))}
              </tbody>
            );
          })}
        </table>
      </div>
      {paging && <Pager {...paging} />}
    </>
  );
}

export function Pager({ page, totalCount, previous, next }: Paging): ReactNode {
  if (!previous && !next) return null;
  return (
    <div className="pager">
      <span role="status">
        {figure(page * PAGE_ROWS + 1)}–{figure(Math.min(totalCount, (page + 1) * PAGE_ROWS))} of {figure(totalCount)}
      </span>
      <IconButton icon="left" label="Previous page" onClick={previous} />
      <IconButton icon="right" label="Next page" onClick={next} />
    </div>
  );
}
