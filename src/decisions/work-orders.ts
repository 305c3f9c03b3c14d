import { sum, tidy } from "../plan/document/amounts.ts";
import { type Cost, mapCost } from "../plan/document/cost.ts";
import type { OperationReport, Report, Trip } from "../plan/report/report.ts";
import { splitSpan } from "../solver/sides/subjects.ts";
import { outlayOf, readyHourOf, tripsByStep } from "./choices.ts";

/** Everything that one subcontractor is asked to do. */
export interface WorkOrder {
  subcontractor: string;
  /** In order of arrival. */
  lines: WorkOrderLine[];
  operationCount: number;
  hours: number;
  /** The lines' totals. */
  cost: Cost;
  carbonKg: number;
  firstArrivalHour: number;
  lastReadyHour: number;
}

/** One stay of a job at the subcontractor. */
export interface WorkOrderLine {
  job: string;
  operations: OperationReport[];
  /** Absent where the job starts or ends there. */
  inbound?: Trip;
  outbound?: Trip;
  arrivalHour: number;
  readyHour: number;
  hours: number;
  /** With its trips. One that leads straight to another subcontractor counts there, so no trip counts twice. */
  cost: Cost;
  carbonKg: number;
}

/** One for each subcontractor that has work, in the plan's order. */
export function workOrdersOf(report: Report, carbonTaxPerTonne: number): WorkOrder[] {
  const linesAt = new Map(report.factories.map(({ name }): [string, WorkOrderLine[]] => [name, []]));
  for (const job of report.jobs.filter(({ outsourced }) => outsourced)) {
    const all = job.operations;
    const trips = tripsByStep(job);
    for (const { from, to } of splitSpan({ from: 0, to: all.length }, (step) => all[step].factory)) {
      if (!all[from].outsourced) continue;
      const [operations, inbound, outbound] = [all.slice(from, to), trips[from].at(-1), trips[to].at(0)];
      linesAt.get(all[from].factory)?.push({
        job: job.name,
        operations,
        inbound,
        outbound,
        // Work that has started may be ahead of the routes' hours.
        arrivalHour: Math.min(inbound?.arrivalHour ?? Infinity, all[from].startHour),
        readyHour: readyHourOf(all[to - 1]),
        hours: tidy(sum(operations, ({ hours }) => hours)),
        ...outlayOf(operations, [...trips[from], ...(all.at(to)?.outsourced ? [] : trips[to])], carbonTaxPerTonne),
      });
    }
  }
  return [...linesAt].filter(([, lines]) => lines.length > 0).map(([name, lines]) => workOrderOf(name, lines));
}

function workOrderOf(subcontractor: string, lines: WorkOrderLine[]): WorkOrder {
  const total = (figure: (line: WorkOrderLine) => number): number => tidy(sum(lines, figure));
  lines.sort((one, other) => one.arrivalHour - other.arrivalHour || one.readyHour - other.readyHour);
  return {
    subcontractor,
    lines,
    operationCount: total(({ operations }) => operations.length),
    hours: total(({ hours }) => hours),
    cost: mapCost((field) => total(({ cost }) => cost[field])),
    carbonKg: total(({ carbonKg }) => carbonKg),
    firstArrivalHour: lines[0].arrivalHour,
    lastReadyHour: lines.reduce((last, { readyHour }) => Math.max(last, readyHour), -Infinity),
  };
}
