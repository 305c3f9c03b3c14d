import { type ReactNode, useState } from "react";
import { useLocalPages } from "../api/pages.ts";
import { Button } from "../ui/button.tsx";
import { Card } from "../ui/layout.tsx";
import { Pager } from "../ui/table.tsx";
import { figure } from "../words/figures.ts";

const FEW = 3;

interface ShortListProps<Row> {
  title: string;
  rows: Row[];
  /** What an empty list says. */
  none: string;
  /** Gives an `li` with a key. */
  children(row: Row): ReactNode;
}

/** The first few, so that the chart stays in sight. The rest unfold. */
export function ShortList<Row>({ title, rows, none, children }: ShortListProps<Row>): ReactNode {
  const [isOpen, setOpen] = useState(false);
  const pages = useLocalPages(rows);
  const more = rows.length > FEW && (
    <Button look="link" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
      {isOpen ? "Show fewer" : `Show all ${figure(rows.length)}`}
    </Button>
  );
  return (
    <Card title={title} actions={more}>
      {rows.length === 0 ? (
        <p className="card-body muted">{none}</p>
      ) : (
        <ul className="short-list">{(isOpen ? pages.rows : rows.slice(0, FEW)).map(children)}</ul>
      )}
      {isOpen && <Pager {...pages.paging} />}
    </Card>
  );
}
