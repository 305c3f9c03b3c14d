import { machinesOf } from "../plan/document/lists.ts";
import type { Plan } from "../plan/document/plan.ts";
import type { Placement } from "../plan/document/schedule.ts";
import { toHours } from "../plan/time/clock.ts";
import type { Improvement } from "./findings.ts";

/** `operations` are those of the schedule that it improves, in the plan's order. */
export function improvedPlacements(plan: Plan, operations: readonly Placement[], { moves }: Improvement): Placement[] {
  const machines = machinesOf(plan);
  const placements = operations.map(({ job, operation, machine, startHour, endHour }) => ({
    job,
    operation,
    machine,
    startHour,
    endHour,
  }));
  for (const [index, machine, start, end] of moves) {
    Object.assign(placements[index], {
      machine: machines[machine].name,
      startHour: toHours(start),
      endHour: toHours(end),
    });
  }
  return placements;
}
