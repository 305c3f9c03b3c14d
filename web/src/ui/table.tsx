import type { ReactNode } from "react";
import { PAGE_ROWS, type Paging, useLocalPages } from "../api/pages.ts";
import { figure } from "../words/figures.ts";
import { Icon, IconButton } from "./icon.tsx";
import { type Sorting, type SortValue, sorted, useSorting } from "./sorting.ts";

export interface Column<Row> {
  heading: string;
  cell(row: Row): ReactNode;
  /** `figure` aligns right, `tight` takes the least width, and `wide` takes what is left and is cut short. */
  kind?: "figure" | "tight" | "wide";
  /** The field by which the table's `sorting` orders this column. */
  field?: string;
  /** What a `WholeTable` sorts this column by. */
  sortBy?(row: Row): SortValue;
}

interface TableProps<Row> {
  label: string;
  columns: Column<Row>[];
  rows: Row[];
  keyOf(row: Row, index: number): string | number;
  paging?: Paging;
  sorting?: Sorting;
  isChosen?(row: Row): boolean;
  /** These span the table, above and beneath a row. */
  above?(row: Row, index: number): ReactNode;
  below?(row: Row): ReactNode;
}

const DIRECTIONS = { ASC: "ascending", DESC: "descending" } as const;

function Heading<Row>({
  column: { heading, kind, field },
  sorting,
}: {
  column: Column<Row>;
  sorting?: Sorting;
}): ReactNode {
  const direction = sorting?.order && sorting.order.field === field ? sorting.order.direction : undefined;
  return (
    <th scope="col" className={kind} aria-sort={direction && DIRECTIONS[direction]}>
      {sorting && field ? (
        <button type="button" className="sort" title="Sort" onClick={() => sorting.turn(field)}>
          {heading}
          <Icon name={direction === "DESC" ? "down" : "up"} />
        </button>
      ) : (
        heading
      )}
    </th>
  );
}

/** For a list that is all here. It sorts and pages by itself. */
export function WholeTable<Row>({ rows, columns, ...table }: Omit<TableProps<Row>, "paging" | "sorting">): ReactNode {
  const sorting = useSorting<string>();
  const { order } = sorting;
  const sortBy = columns.find(({ heading }) => heading === order?.field)?.sortBy;
  return (
    <Table
      {...table}
      {...useLocalPages(order && sortBy ? sorted(rows, sortBy, order.direction) : rows, JSON.stringify(order))}
      sorting={sorting}
      columns={columns.map((column) => ({ ...column, field: column.sortBy && column.heading }))}
    />
  );
}

export function Table<Row>({
  label,
  columns,
  rows,
  keyOf,
  paging,
  sorting,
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
              {columns.map((column) => (
                <Heading key={column.heading} column={column} sorting={sorting} />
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
