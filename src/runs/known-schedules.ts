import { setImmediate as yieldToOthers } from "node:timers/promises";
import { type Line, lineOf, lowerEnvelope, type ScheduleLine, type SweepSettings } from "../decisions/curve.ts";
import { improvedPlacements } from "../decisions/improvement.ts";
import type { Placement, Schedule } from "../plan/document/schedule.ts";
import { InputError } from "../plan/faults/fault.ts";
import { validSchedule } from "../plan/referee/price.ts";
import type { FrozenScenario } from "../store/plans/part-ids.ts";
import { Renames } from "../store/plans/renames.ts";
import type { TaskInput } from "./task.ts";

/** The newest runs are always priced again, as an edit of the plan may have made them cheaper than they were. */
const ALWAYS_TRIED = 5;

/** The figures are read in the database, so that only the promising schedules are loaded. */
const FINISHED_RUNS = `
  SELECT id, (best->>'total')::float8 - (best->>'carbon')::float8 AS "costWithoutTax",
         (schedule->>'carbonKg')::float8 AS "carbonKg", decisions->'improvement' IS NOT NULL AS "isImproved"
  FROM runs JOIN run_schedules ON run_id = id
  WHERE plan_id = $1 AND kind = 'SOLVE' AND finished_at IS NOT NULL
  ORDER BY created_at DESC`;

/** The schedules of a plan's finished runs that are valid in a sweep's scenario and may lie on its curve. */
export async function knownSchedules(
  { run, runs, database, signal }: TaskInput,
  scenario: FrozenScenario,
  { fromTaxPerTonne, toTaxPerTonne }: SweepSettings,
): Promise<Schedule[]> {
  const { rows } = await database.pool.query<Line & { id: string; isImproved: boolean }>(FINISHED_RUNS, [run.planId]);
  const onCurve = <Kind extends Line>(lines: Kind[]): Kind[] =>
    lowerEnvelope(lines, fromTaxPerTonne, toTaxPerTonne).map(({ line }) => line);
  let curve: ScheduleLine[] = [];

  async function placementsOf(runId: string): Promise<Placement[][]> {
    const start = await runs.startingPoint(runId, []);
    const { operations } = start.schedule;
    const { improvement } = (await runs.explanations.storedFindings(start.run)) ?? {};
    const renames = new Renames(start.scenario.partIds, scenario.partIds);
    const all = [
      operations,
      ...(improvement ? [improvedPlacements(start.scenario.plan, operations, improvement)] : []),
    ];
    return all.map((placements) => placements.map((each) => renames.placement(each)));
  }

  for (const [index, row] of rows.entries()) {
    if (index >= ALWAYS_TRIED && !row.isImproved && !onCurve<Line>([...curve, row]).includes(row)) continue;
    // The run may have been deleted meanwhile.
    const found = await placementsOf(row.id).catch((error) =>
      error instanceof InputError ? [] : Promise.reject(error),
    );
    curve = onCurve([
      ...curve,
      ...found.flatMap((placements) => validSchedule(scenario, placements) ?? []).map(lineOf),
    ]);
    await yieldToOthers();
    signal.throwIfAborted();
  }
  return curve.map(({ schedule }) => schedule);
}
