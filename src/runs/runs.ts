import type { SweepSegment, SweepSettings } from "../decisions/curve.ts";
import { improvedPlacements } from "../decisions/improvement.ts";
import { checkSweep } from "../decisions/sweep.ts";
import type { Schedule } from "../plan/document/schedule.ts";
import { throwFaults } from "../plan/faults/fault.ts";
import type { Warning } from "../plan/faults/warning.ts";
import { checkedSchedule } from "../plan/referee/price.ts";
import { hasDatedSeries, warningsWith } from "../plan/report/series-repeats.ts";
import { hasExtraCapacity } from "../plan/scenario/extra-capacity.ts";
import type { Now } from "../plan/scenario/now.ts";
import type { WhatIfs } from "../plan/scenario/scenario.ts";
import { refusal } from "../settings/refusal.ts";
import type { SearchSettings } from "../solver/options.ts";
import { prepareRun } from "../solver/prepare.ts";
import { checkSearch } from "../solver/refusals.ts";
import type { Publication } from "../store/generated/client.ts";
import { isUuid } from "../store/ids.ts";
import { CHANNEL } from "../store/notifications.ts";
import { notFound } from "../store/plans/edit.ts";
import type { FrozenScenario } from "../store/plans/part-ids.ts";
import type { PlanAccess } from "../store/plans/size.ts";
import { findPublishedRun, isInForceError, publish } from "../store/publications.ts";
import { HeavyWork } from "../threads/heavy-work.ts";
import type { RunContext } from "./context.ts";
import { RunDocuments } from "./documents.ts";
import { Explanations } from "./explanations.ts";
import type { Feed, ProgressEvent } from "./feed.ts";
import { hasEnded, isLarge, LONGEST_LIGHT_SCENARIO, noSuchRun, type Run, stillRunning, whatIfsOf } from "./run.ts";
import { earlierScheduleOf, isOutdated, type StartingPoint } from "./starting-point.ts";
import { checkShortText, submitRun } from "./submit.ts";
import type { Tap } from "./tap.ts";

export type { ProgressEvent };

export interface RunRequest<Settings> {
  planId: string;
  settings: Settings;
  whatIfs?: Omit<WhatIfs, "startFrom">;
  idempotencyKey?: string;
}

export interface SolveRequest extends RunRequest<SearchSettings> {
  /** Without a run, it is the schedule in force. */
  startFrom?: Now & { runId?: string; improved?: boolean };
  label?: string;
}

/** Tells the run's worker and its subscribers, wherever they are. */
const ANNOUNCE = `pg_notify('${CHANNEL}', 'stop:' || id), pg_notify('${CHANNEL}', 'run:' || id)`;

const NOT_IN_THE_PLAN: Warning = {
  code: "NOT_APPLIED",
  message:
    "This run counts on extra open time or an extra machine, which publishing does not add to the plan. " +
    "Add that to the plan, or the next re-plan will do without it.",
  path: ["runId"],
};

/** What the API does with runs. Methods throw an InputError for what the caller got wrong. */
export class Runs {
  private readonly access: PlanAccess;
  /** With `isLightOnly`: the length of each scenario that was asked for, by its run. */
  private readonly lengths = new Map<string, number>();

  /** With `isLightOnly`, whatever would load a large plan or run throws `HeavyWork` instead. */
  constructor(
    private readonly context: RunContext,
    private readonly feed: Feed,
    isLightOnly = false,
    private readonly documents = new RunDocuments(context.database),
    readonly explanations = new Explanations(context, documents),
  ) {
    this.access = { prisma: context.database.prisma, isLightOnly };
  }

  /** For one request. It shares this one's caches. */
  lightOnly(): Runs {
    return new Runs(this.context, this.feed, true, this.documents, this.explanations);
  }

  solve({ planId, settings, whatIfs, startFrom, idempotencyKey, label }: SolveRequest): Promise<Run> {
    const { runId, improved, ...now } = startFrom ?? {};
    const fromPublished = (startFrom && runId === undefined) || undefined;
    return submitRun(
      this.context,
      this.access,
      {
        kind: "SOLVE",
        planId,
        settings,
        whatIfs: { ...whatIfs, ...now },
        startedFromId: runId,
        fromPublished,
        fromImproved: improved || undefined,
        idempotencyKey,
        label,
      },
      async (state) => {
        if (!startFrom) return { scenario: prepareRun(state.plan, whatIfs) };
        const startedFromId = runId ?? (await this.inForce(planId, ["startFrom"]));
        const start = await this.startingPoint(startedFromId, ["startFrom", "runId"]);
        const earlier = earlierScheduleOf(improved ? await this.improved(start) : start, planId, state);
        return { scenario: prepareRun(state.plan, { ...whatIfs, startFrom: { ...earlier, ...now } }), startedFromId };
      },
      (scenario) => checkSearch(scenario, settings),
    );
  }

  /** A sweep shares the queue, the feed, cancelling and recovery with a solve. */
  sweep({ planId, settings, whatIfs = {}, idempotencyKey }: RunRequest<SweepSettings>): Promise<Run> {
    return submitRun(
      this.context,
      this.access,
      { kind: "SWEEP", planId, settings, whatIfs, idempotencyKey },
      async ({ plan }) => ({ scenario: prepareRun(plan, whatIfs) }),
      () => checkSweep(settings),
    );
  }

  /**
   * Ends the run here and now, with the best schedule that is stored, so it works the same when the worker is dead.
   * A live worker hears of it and stops, and can write nothing more.
   */
  async cancel(runId: string): Promise<Run> {
    if (!isUuid(runId)) throw noSuchRun();
    const { rowCount } = await this.context.database.pool.query(
      `UPDATE runs SET status = 'CANCELLED', stop_reason = 'CANCELLED', finished_at = now(), lease_expires_at = NULL
       WHERE id = $1 AND finished_at IS NULL RETURNING ${ANNOUNCE}`,
      [runId],
    );
    if (rowCount) this.context.runMetrics.ended.inc({ status: "CANCELLED" });
    return this.find(runId);
  }

  /** Null takes the label away. */
  async relabel(runId: string, label?: string | null): Promise<Run> {
    throwFaults(checkShortText(label ?? undefined, "label"));
    if (!isUuid(runId)) throw noSuchRun();
    await this.context.database.prisma.run.updateMany({ where: { id: runId }, data: { label } });
    return this.find(runId);
  }

  async delete(runId: string): Promise<void> {
    const sql = `DELETE FROM runs WHERE id = $1 RETURNING ${ANNOUNCE}`;
    if (!isUuid(runId)) throw noSuchRun();
    const { rowCount } = await this.context.database.pool.query(sql, [runId]).catch((error) => {
      if (!isInForceError(error)) throw error;
      throw refusal("IN_USE", "This run's schedule is in force. Publish another first.", ["runId"]);
    });
    if (!rowCount) throw noSuchRun();
  }

  /** Puts the schedule of a run that has ended in force for its plan. */
  async publish(runId: string): Promise<{ run: Run; publication: Publication; warnings: Warning[] }> {
    const { prisma } = this.context.database;
    const start = await this.startingPoint(runId, ["runId"]);
    if (!hasEnded(start.run)) throw stillRunning();
    const publication = await publish(prisma, start.run);
    const plan = await prisma.plan.findUnique({ where: { id: publication.planId } });
    const message = "The plan has been edited since this run was asked for, and the schedule does not allow for that.";
    const warnings: Warning[] =
      plan && isOutdated(start.run, plan) ? [{ code: "PLAN_CHANGED", message, path: ["runId"] }] : [];
    if (hasExtraCapacity(whatIfsOf(start.run))) warnings.push(NOT_IN_THE_PLAN);
    return { run: start.run, publication, warnings };
  }

  /** The id of the run whose schedule is in force. */
  async inForce(planId: string, path: string[]): Promise<string> {
    const { prisma } = this.context.database;
    const run = await findPublishedRun(prisma, planId);
    if (run) return run.id;
    if (!isUuid(planId) || !(await prisma.plan.findUnique({ where: { id: planId } }))) throw notFound("plan", ...path);
    throw refusal("NOT_FOUND", "The plan has no schedule in force. Publish a run, or name one.", path);
  }

  async startingPoint(runId: string, path: string[]): Promise<StartingPoint> {
    const run = await this.find(runId, path);
    const schedule = await this.schedule(run);
    if (!schedule) throw refusal("INVALID_VALUE", `That run is ${run.status} and has no schedule.`, path);
    return { run, schedule, scenario: await this.scenario(run) };
  }

  /** Each generation after `afterGeneration`, then one event with the final status. */
  progress(runId: string, afterGeneration = 0, signal?: AbortSignal): Promise<Tap<ProgressEvent>> {
    return this.feed.subscribe(runId, afterGeneration, signal);
  }

  async scenario(run: Run): Promise<FrozenScenario> {
    return this.documentsOf(run).scenario(run);
  }

  async warnings(run: Run): Promise<Warning[]> {
    const scenario = await this.scenario(run);
    if (!hasDatedSeries(scenario.plan)) return warningsWith(scenario);
    const best = await this.schedule(run);
    const schedules = best ? [best] : (await this.segments(run)).map(({ schedule }) => schedule);
    return warningsWith(scenario, ...schedules);
  }

  async schedule(run: Run): Promise<Schedule | undefined> {
    return this.documentsOf(run).schedule(run);
  }

  async segments(run: Run): Promise<SweepSegment[]> {
    return this.documentsOf(run).segments(run);
  }

  private documentsOf(run: Run): RunDocuments {
    if (!this.access.isLightOnly) return this.documents;
    const together = [...this.lengths.set(run.id, run.scenarioLength).values()].reduce((sum, length) => sum + length);
    // Two runs are often compared.
    if (isLarge(run) || together > 2 * LONGEST_LIGHT_SCENARIO) throw new HeavyWork();
    return this.documents;
  }

  private async improved(start: StartingPoint): Promise<StartingPoint> {
    const { run, scenario, schedule } = start;
    if (!hasEnded(run)) throw stillRunning(["startFrom", "runId"]);
    const { improvement } = await this.explanations.findings(start);
    if (!improvement) {
      throw refusal("NOT_FOUND", "No schedule is known that is cheaper than that run's.", ["startFrom", "improved"]);
    }
    return {
      ...start,
      schedule: checkedSchedule(scenario, improvedPlacements(scenario.plan, schedule.operations, improvement)),
    };
  }

  private async find(id: string, path?: string[]): Promise<Run> {
    const run = isUuid(id) && (await this.context.database.prisma.run.findUnique({ where: { id } }));
    if (!run) throw noSuchRun(path);
    return run;
  }
}
