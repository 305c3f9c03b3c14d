import type { ReactNode } from "react";
import type { ImportResultFragment } from "../api/generated/operations.ts";
import { useLocalPages } from "../api/pages.ts";
import { type Column, Table } from "../ui/table.tsx";
import { NO_VALUE } from "../words/figures.ts";

type Finding = Partial<ImportResultFragment["userErrors"][number]> & { message: string };

export function Findings({ label, findings }: { label: string; findings: Finding[] }): ReactNode {
  const places: [string, (finding: Finding) => ReactNode][] = [
    ["File", ({ file }) => file],
    ["Sheet", ({ sheet }) => sheet],
    ["Row", ({ row }) => row],
    ["Column", ({ column, heading }) => [column, heading].filter(Boolean).join(" · ")],
    ["Field", ({ row, path }) => row === null && path?.join(".")],
  ];
  const columns = places
    .filter(([, read]) => findings.some(read))
    .map(
      ([heading, read]): Column<Finding> => ({ heading, kind: "tight", cell: (finding) => read(finding) || NO_VALUE }),
    );
  return (
    <div className="inset">
      <Table
        label={label}
        {...useLocalPages(findings)}
        keyOf={(_, index) => index}
        columns={[...columns, { heading: label, cell: ({ message }) => message }]}
      />
    </div>
  );
}
