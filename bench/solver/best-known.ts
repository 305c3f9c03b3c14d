import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import type { ExpandedPlan } from "../../src/plan/document/plan.ts";
import type { Placement } from "../../src/plan/document/schedule.ts";
import { toHours, toMoment } from "../../src/plan/time/clock.ts";

/** The cheapest schedule that has been found for one of our own plans. */
export interface BestKnown {
  cost: number;
  /** In the plan's order of operations: the index of its option, and its start and end in seconds from hour 0. */
  operations: [option: number, start: number, end: number][];
}

const pathOf = (name: string): string => fileURLToPath(new URL(`best-known/${name}.json`, import.meta.url));

export function readBestKnown(name: string): BestKnown | undefined {
  return existsSync(pathOf(name)) ? JSON.parse(readFileSync(pathOf(name), "utf8")) : undefined;
}

export function placementsOf(plan: ExpandedPlan, { operations }: BestKnown): Placement[] {
  return plan.jobs
    .flatMap((job) => job.operations.map((operation) => ({ job, operation })))
    .map(({ job, operation }, index) => {
      const [option, start, end] = operations[index];
      const { machine } = operation.options[option];
      return { job: job.name, operation: operation.name, machine, startHour: toHours(start), endHour: toHours(end) };
    });
}

/** Stores a checked schedule, unless a cheaper one is stored. `placements` are in the plan's order. */
export function keepIfBest(plan: ExpandedPlan, name: string, cost: number, placements: Placement[]): void {
  if (cost >= (readBestKnown(name)?.cost ?? Infinity)) return;
  const operations = plan.jobs
    .flatMap((job) => job.operations)
    .map(({ options }, index): BestKnown["operations"][number] => {
      const { machine, startHour, endHour } = placements[index];
      return [options.findIndex((option) => option.machine === machine), toMoment(startHour), toMoment(endHour)];
    });
  writeFileSync(pathOf(name), `${JSON.stringify({ cost, operations } satisfies BestKnown)}\n`);
}
