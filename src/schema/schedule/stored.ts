import type { SweepSegment } from "../../decisions/curve.ts";
import type { Improvement } from "../../decisions/findings.ts";
import { improvedPlacements } from "../../decisions/improvement.ts";
import type { Schedule } from "../../plan/document/schedule.ts";
import { checkedSchedule } from "../../plan/referee/price.ts";
import { versionOf } from "../../runs/documents.ts";
import { hasEnded, type Run } from "../../runs/run.ts";
import { withCapEffect } from "../../solver/cap-outcome.ts";
import { isUuid } from "../../store/ids.ts";
import type { Context } from "../core/context.ts";
import { loadRun, loadSweep } from "../core/loaders.ts";
import { keyOfSchedule } from "./ids.ts";
import type { ScheduleValue } from "./view.ts";

/** The schedules that runs and sweeps keep. */

/** The best so far. Undefined before the first. */
export async function scheduleOf({ services: { runs } }: Context, run: Run): Promise<ScheduleValue | undefined> {
  const schedule = await runs.schedule(run);
  return (
    schedule && { scenario: await runs.scenario(run), schedule, planId: run.planId, run, version: versionOf(schedule) }
  );
}

export async function scheduleOfSegment(
  { services }: Context,
  sweep: Run,
  segment: SweepSegment,
): Promise<ScheduleValue> {
  const frozen = await services.runs.scenario(sweep);
  const scenario = { ...frozen, plan: { ...frozen.plan, carbonTaxPerTonne: segment.pricedAtTaxPerTonne } };
  return { scenario, schedule: segment.schedule, planId: sweep.planId, keptBy: sweep.id };
}

const improved = new WeakMap<Improvement, Schedule>();

export function scheduleOfImprovement(
  { scenario, schedule: own, planId, run }: ScheduleValue,
  improvement: Improvement,
): ScheduleValue {
  const schedule =
    improved.get(improvement) ??
    withCapEffect(checkedSchedule(scenario, improvedPlacements(scenario.plan, own.operations, improvement)), own);
  improved.set(improvement, schedule);
  return { scenario, schedule, planId, keptBy: run?.id };
}

/** Undefined if it has been replaced, or was never kept. */
export async function loadSchedule(context: Context, key: string): Promise<ScheduleValue | undefined> {
  const [keeperId] = key.split("_");
  if (!isUuid(keeperId)) return undefined;
  for await (const kept of keptBy(context, keeperId)) if (keyOfSchedule(kept) === key) return kept;
  return undefined;
}

async function* keptBy(context: Context, id: string): AsyncGenerator<ScheduleValue> {
  const { runs } = context.services;
  const run = await loadRun(context, id);
  const own = run && (await scheduleOf(context, run));
  if (own) {
    yield own;
    const findings = hasEnded(run) ? await runs.explanations.storedFindings(run) : undefined;
    if (findings?.improvement) yield scheduleOfImprovement(own, findings.improvement);
  }
  const sweep = run ? undefined : await loadSweep(context, id);
  if (sweep) for (const segment of await runs.segments(sweep)) yield scheduleOfSegment(context, sweep, segment);
}
