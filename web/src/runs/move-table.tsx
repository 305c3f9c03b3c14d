import type { ReactNode } from "react";
import type { MoveRowFragment } from "../api/generated/operations.ts";
import { WholeTable } from "../ui/table.tsx";
import type { PlanClock } from "../words/clock.ts";
import { hours, NO_VALUE, signed } from "../words/figures.ts";

interface MoveTableProps {
  moves: MoveRowFragment[];
  clock: PlanClock;
  /** Ends the headings of the new place, as in " in B". */
  where?: string;
}

export function MoveTable({ moves, clock, where = "" }: MoveTableProps): ReactNode {
  return (
    <WholeTable
      label="Moves"
      rows={moves}
      keyOf={(_, index) => index}
      columns={[
        {
          heading: "Operation",
          sortBy: ({ operation }) => operation.job.name,
          cell: ({ operation }) => (
            <>
              {operation.job.name}
              <small>{operation.name}</small>
            </>
          ),
        },
        {
          heading: `Machine${where}`,
          sortBy: ({ operation }) => operation.machine.name,
          cell: ({ operation, machineChanged, previousMachineName }) => (
            <>
              {operation.machine.name}
              {machineChanged && <small>was on {previousMachineName}</small>}
            </>
          ),
        },
        {
          heading: `Start${where}`,
          kind: "tight",
          sortBy: ({ operation }) => operation.startHour,
          cell: ({ operation }) => clock.moment(operation.startHour),
        },
        {
          heading: "Shift",
          kind: "figure",
          sortBy: ({ shiftHours }) => shiftHours,
          cell: ({ shiftHours }) => (shiftHours ? signed(shiftHours, hours) : NO_VALUE),
        },
      ]}
    />
  );
}
