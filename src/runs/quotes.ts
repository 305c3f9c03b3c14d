import { isDeepStrictEqual } from "node:util";
import { type Offer, type Quote, quoteAround, quoteJob } from "../decisions/quote.ts";
import { withRoutings } from "../plan/document/expand.ts";
import type { GivenJob, Job, Plan } from "../plan/document/plan.ts";
import type { Schedule } from "../plan/document/schedule.ts";
import { hasProgress, hasPromise, type ProgressMode } from "../plan/document/settled.ts";
import { InputError } from "../plan/faults/fault.ts";
import { withoutNulls } from "../plan/faults/shape-faults.ts";
import type { Warning } from "../plan/faults/warning.ts";
import { repeatWarnings } from "../plan/report/series-repeats.ts";
import { hasExtraCapacity } from "../plan/scenario/extra-capacity.ts";
import type { Now } from "../plan/scenario/now.ts";
import { prepareScenario, type ScenarioRequest } from "../plan/scenario/scenario.ts";
import { clockOf, resolveHour } from "../plan/time/clock.ts";
import { firmPin } from "../plan/time/timed-plan.ts";
import { condensed, isDoubt } from "../plan/validation/doubts.ts";
import { refusal } from "../settings/refusal.ts";
import type { PrismaClient } from "../store/generated/client.ts";
import { isUuid } from "../store/ids.ts";
import { type Editor, editPlan, notFound } from "../store/plans/edit.ts";
import { append, type PartId } from "../store/plans/edit-part.ts";
import { type FrozenScenario, type PlanState, stateOf } from "../store/plans/part-ids.ts";
import { snapshotWithIds } from "../store/plans/read.ts";
import type { PlanAccess } from "../store/plans/size.ts";
import { findPublishedRun } from "../store/publications.ts";
import { type OfferTerms, readToken, writeToken } from "./offer-token.ts";
import { hasEnded, stillRunning, whatIfsOf } from "./run.ts";
import type { Runs } from "./runs.ts";
import { carryingOn, isOutdated, type StartingPoint } from "./starting-point.ts";

export interface QuoteRequest extends Now {
  /** One of the two. A plan stands for its schedule in force. */
  runId?: string;
  planId?: string;
  progress?: ProgressMode;
  job: unknown;
}

export interface Quoted {
  quote: Quote;
  /** What the job was fitted into. */
  scenario: FrozenScenario;
  schedule: Schedule;
  planId: string | null;
  /** Undefined once the plan is deleted. */
  tokenOf(offer: Offer): string | undefined;
  warnings: Warning[];
}

const OUTDATED: Warning = {
  code: "PLAN_CHANGED",
  path: ["runId"],
  message: "The plan has been edited since this run, and the quote does not see that. Give a now, and it will.",
};

/** Quotes new jobs against a run, and adds those that are accepted. Methods throw an InputError for bad input. */
export class Quotes {
  private readonly prisma: PrismaClient;

  constructor(
    private readonly access: PlanAccess,
    private readonly runs: Runs,
  ) {
    this.prisma = access.prisma;
  }

  async quote({ runId, planId: askedPlanId, job, ...present }: QuoteRequest, signal?: AbortSignal): Promise<Quoted> {
    if ((runId === undefined) === (askedPlanId === undefined)) {
      throw refusal("INVALID_VALUE", "Give planId for its schedule in force, or runId, but not both.", ["runId"]);
    }
    const start = await this.runs.startingPoint(runId ?? (await this.runs.inForce(askedPlanId ?? "", ["planId"])), [
      "runId",
    ]);
    const { run } = start;
    if (!hasEnded(run)) throw stillRunning();
    checkCapacity(start, [askedPlanId === undefined ? "runId" : "planId"]);
    const { planId } = run;
    const head = planId ? await this.prisma.plan.findUnique({ where: { id: planId } }) : null;
    const hasChanged = head !== null && isOutdated(run, head);
    const asksForPresent = Object.keys(present).length > 0;
    const state = planId && (hasChanged || asksForPresent) ? await snapshotWithIds(this.access, planId) : undefined;
    if (asksForPresent && !state)
      throw refusal("NOT_FOUND", "The run's plan has been deleted, so it has no present.", ["runId"]);

    // A job that names a product means its routing as it is today.
    const isOfToday = asksForPresent || askedPlanId !== undefined || Object(job).product != null;
    const isLive = state && (isOfToday || hasMovedOn(state, start.scenario));
    const scenario = isLive ? presentOf(start, state, present) : start.scenario;
    const { quote, schedule } = isLive
      ? await quoteAround(scenario, job, { signal })
      : { quote: await quoteJob(scenario, start.schedule, job, { signal }), schedule: start.schedule };
    const wasInForce = planId !== null && (await findPublishedRun(this.prisma, planId))?.id === run.id;
    const terms = { runId: run.id, wasInForce, origin: originOf(scenario), nowHour: scenario.nowHour };
    const [quoted] = withRoutings({ ...scenario.plan, jobs: [withoutNulls(job) as GivenJob] }).jobs;
    const tokenOf = ({ job: { operations } }: Offer): string | undefined => {
      const places = operations.map(({ machine, startHour }) => ({ machine, startHour }));
      const { progress } = present;
      return planId ? writeToken({ ...terms, planId, progress, job: quoted, places }) : undefined;
    };
    const aboutPresent = scenario.warnings?.filter(({ code }) => !isDoubt(code)) ?? [];
    const warnings = [...(isLive ? aboutPresent : hasChanged ? [OUTDATED] : []), ...condensed(quote.warnings)];
    warnings.push(...repeatWarnings(scenario.plan, quote.best.job, (quote.inHouse ?? quote.best).job));
    return { quote, scenario, schedule, planId, tokenOf, warnings };
  }

  /** Checks the gap under the plan's lock, so that two offers of one gap cannot both be accepted. */
  async accept(token: string, now: Now, editor: Editor): Promise<PartId> {
    const terms = readToken(token);
    const { planId } = terms;
    if (!isUuid(planId) || !(await this.prisma.plan.findUnique({ where: { id: planId } })))
      throw notFound("plan", "token");
    const runId = terms.wasInForce ? await this.runs.inForce(planId, ["token"]) : terms.runId;
    const start = await this.runs.startingPoint(runId, ["token"]);
    checkCapacity(start, ["token"]);
    const result = await editPlan(editor, planId, "whole", async (draft) => {
      const { plan } = draft;
      if (!isDeepStrictEqual(originOf(draft), terms.origin)) {
        throw refusal("CONFLICT", "Hour 0 of the plan has moved since this quote. Ask for a new one.", ["token"]);
      }
      const held = heldJob(plan, terms, true);
      const existing = plan.jobs.find(({ name }) => name === held.name);
      if (existing && isDeepStrictEqual(pinsOf(existing), pinsOf(held))) return [];
      if (!existing) {
        const request = { ...now, progress: terms.progress, leastNowHour: terms.nowHour };
        await checkGap(presentOf(start, stateOf(draft), request), heldJob(plan, terms, false));
      }
      return [append(plan.jobs, ["jobs"], held, "token")];
    });
    const job = result.after.jobs.find(({ name }) => name === terms.job.name);
    return { planId, id: job?.id ?? "", warnings: result.warnings };
  }
}

/** A quote is a promise, so it cannot rest on capacity that the plan does not have. */
function checkCapacity({ run }: StartingPoint, path: string[]): void {
  if (!hasExtraCapacity(whatIfsOf(run))) return;
  const message =
    "That schedule counts on extra open time or an extra machine. Add it to the plan and solve, then quote.";
  throw refusal("INVALID_VALUE", message, path);
}

/** Whether a quote on the frozen plan would be blind to something that has happened or been promised. */
function hasMovedOn({ plan, rolledHours }: PlanState, frozen: FrozenScenario): boolean {
  return rolledHours !== (frozen.rolledHours ?? 0) || plan.jobs.some((job) => hasProgress(job) || hasPromise(job));
}

function presentOf(start: StartingPoint, state: PlanState, request: ScenarioRequest): FrozenScenario {
  const { plan, partIds, rolledHours } = state;
  return { ...prepareScenario(plan, carryingOn(start, state, request)), partIds, rolledHours };
}

function originOf({ plan, rolledHours = 0 }: { plan: Plan; rolledHours?: number }): OfferTerms["origin"] {
  return [clockOf(plan)?.origin ?? null, rolledHours];
}

/** The job with each operation pinned to its offered place. It cannot have been released before it was quoted. */
function heldJob(plan: Plan, { job, places, nowHour }: OfferTerms, givesWay: boolean): Job {
  const operations = job.operations.map((operation, step) => {
    const own = firmPin(operation);
    const isFixed = own?.startHour !== undefined || own?.startsAt !== undefined;
    return isFixed ? operation : { ...operation, pin: { ...places[step], ...(givesWay && { givesWay }) } };
  });
  const { releaseHour, releaseAt, ...rest } = job;
  const isLater = nowHour > (resolveHour(releaseHour, releaseAt, clockOf(plan)) ?? 0) && nowHour > 0;
  return isLater ? { ...rest, releaseHour: nowHour, operations } : { ...job, operations };
}

function pinsOf({ operations }: Job): unknown[] {
  return operations.map(({ name, pin }) => [name, pin?.machine, pin?.startHour, pin?.startsAt]);
}

async function checkGap(scenario: FrozenScenario, pinned: Job): Promise<void> {
  try {
    await quoteAround(scenario, pinned);
  } catch (error) {
    if (!(error instanceof InputError) || error.faults[0].path[0] !== "job") throw error;
    throw refusal("CONFLICT", `The gap that was offered has gone. ${error.faults[0].message} Ask for a new quote.`, [
      "token",
    ]);
  }
}
