import { type UseMutationResult, useMutation } from "@tanstack/react-query";
import { type DayPlanFragment, SolveDocument, type SolveInput } from "../api/generated/operations.ts";
import { useIdempotency } from "../api/queries.ts";
import { accepted, request } from "../api/request.ts";
import { type Now, presentHour } from "../now/now.ts";
import { type Exclusions, NO_EXCLUSIONS } from "../runs/exclusions.tsx";
import { DEFAULT_SECONDS } from "../runs/solve-form.tsx";
import type { Schedule } from "../schedule/schedule.ts";

export type ReplanSettings = Exclusions &
  Pick<SolveInput, "timeLimitSeconds" | "moveCost" | "freezeHours" | "progress" | "carbonCapKg" | "carbonTaxPerTonne">;

const LONGEST_DEFAULT_SECONDS = 30;
const FREEZE_HOURS = 1;

/** A move must save a twentieth of what an operation costs, or six minutes of a job's penalty if that is more. */
function steadyMoveCost({ cost, operations, jobs }: Schedule): number {
  const meanPenalty = jobs.reduce((sum, job) => sum + job.latePenaltyPerHour, 0) / jobs.length;
  const meanCost = (cost.total - cost.tardiness) / operations.length;
  return Number((Math.max(meanCost / 20, meanPenalty / 10) || 1).toPrecision(2));
}

/** A re-plan keeps the what-ifs of the schedule in force, which the API leaves to its client, and is steady. */
export function usualSettings({ publishedRun }: DayPlanFragment, schedule: Schedule | undefined): ReplanSettings {
  if (!publishedRun) return { ...NO_EXCLUSIONS, timeLimitSeconds: DEFAULT_SECONDS };
  const {
    allowOutsourcing,
    excludedFactories,
    excludedMachines,
    carbonCapKg,
    carbonTaxPerTonne,
    progress,
    moveCost,
    freezeHours,
  } = publishedRun.whatIfs;
  return {
    allowOutsourcing,
    excludedFactories,
    excludedMachines,
    carbonCapKg,
    carbonTaxPerTonne,
    progress,
    timeLimitSeconds: Math.min(LONGEST_DEFAULT_SECONDS, publishedRun.settings.timeLimitSeconds ?? DEFAULT_SECONDS),
    moveCost: moveCost || (schedule ? steadyMoveCost(schedule) : 1),
    freezeHours: freezeHours || FREEZE_HOURS,
  };
}

export type Replanning = UseMutationResult<void, Error, ReplanSettings>;

export function useReplanning(plan: DayPlanFragment, now: Now, onStarted: (runId: string) => void): Replanning {
  const [withKey, forgetKey] = useIdempotency();
  return useMutation({
    async mutationFn(settings) {
      const startFrom = plan.publishedRun ? {} : undefined;
      const input = withKey({ ...settings, planId: plan.id, startFrom, nowHour: await presentHour(plan, now) });
      const { run } = accepted((await request(SolveDocument, { input })).solve);
      forgetKey();
      onStarted(run?.id as string);
    },
  });
}
