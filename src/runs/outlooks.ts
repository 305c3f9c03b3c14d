import { LRUCache } from "lru-cache";
import { type Outlook, outlookOf, outlookWith, type TrialPin } from "../decisions/outlook.ts";
import { dateTimeSchema, hoursSchema } from "../plan/document/plan-schema.ts";
import type { ProgressMode } from "../plan/document/settled.ts";
import { type Fault, throwFaults } from "../plan/faults/fault.ts";
import { FaultList } from "../plan/faults/fault-list.ts";
import { checkShape } from "../plan/faults/shape-faults.ts";
import { type Now, readNow } from "../plan/scenario/now.ts";
import type { ScenarioRequest } from "../plan/scenario/scenario.ts";
import { toHours } from "../plan/time/clock.ts";
import { refusal } from "../settings/refusal.ts";
import { isUuid } from "../store/ids.ts";
import { notFound } from "../store/plans/edit.ts";
import type { FrozenScenario, PlanState } from "../store/plans/part-ids.ts";
import { snapshotWithIds } from "../store/plans/read.ts";
import type { PlanAccess } from "../store/plans/size.ts";
import { HeavyWork } from "../threads/heavy-work.ts";
import { hasEnded, stillRunning } from "./run.ts";
import type { Runs } from "./runs.ts";
import { carryingOn, type StartingPoint } from "./starting-point.ts";

export interface OutlookRequest extends Now {
  planId: string;
  /** Without one, the schedule in force. */
  runId?: string;
  progress?: ProgressMode;
  pins?: TrialPin[];
}

type Present = Pick<OutlookRequest, keyof Now | "progress">;
type FrozenOutlook = Outlook & { scenario: FrozenScenario };

export interface OutlookAnswer {
  planVersion: number;
  /** What it is measured from: the run, or with pins the outlook without them. */
  before: StartingPoint | FrozenOutlook;
  /** Undefined if the pins break a rule. */
  after?: FrozenOutlook;
  brokenRules: Fault[];
}

interface Known {
  outlook: FrozenOutlook;
  state: PlanState;
  request: ScenarioRequest;
}

/** Fewer than for other requests, as a drag asks many times a second. So many take some tens of milliseconds. */
const MOST_LIGHT_OPERATIONS = 250;
const MOST_KEPT_OPERATIONS = 50_000;
const KEPT_MS = 90_000;

/** Every screen in a shop asks for the same outlook, a page at a time, and a drag asks for it at each step. */
const known = new LRUCache<string, Promise<Known>>({
  max: 20,
  maxSize: MOST_KEPT_OPERATIONS,
  ttl: KEPT_MS,
  ttlAutopurge: true,
});

/** Throws an InputError for bad input. */
export async function findOutlook(
  access: PlanAccess & { runs: Runs },
  { planId, runId, pins = [], ...present }: OutlookRequest,
): Promise<OutlookAnswer> {
  const { prisma, runs } = access;
  const head = isUuid(planId) && (await prisma.plan.findUnique({ where: { id: planId }, select: { version: true } }));
  if (!head) throw notFound("plan", "planId");
  const start = await runs.startingPoint(runId ?? (await runs.inForce(planId, ["planId"])), ["runId"]);
  if (start.run.planId !== planId) throw refusal("INVALID_VALUE", "That run is of another plan.", ["runId"]);
  if (!hasEnded(start.run)) throw stillRunning();

  if (access.isLightOnly && start.schedule.operations.length > MOST_LIGHT_OPERATIONS) throw new HeavyWork();
  const key = JSON.stringify([start.run.id, head.version, present]);
  const { outlook, state, request } = await (known.get(key) ?? remember(key, start, workOut(access, start, present)));
  const planVersion = state.version;
  if (pins.length === 0) return { planVersion, before: start, after: outlook, brokenRules: outlook.brokenRules };
  const tried = outlookWith(outlook, request, pins);
  if (Array.isArray(tried)) return { planVersion, before: outlook, brokenRules: tried };
  return { planVersion, before: outlook, after: frozen(tried, state), brokenRules: [] };
}

async function workOut(access: PlanAccess, start: StartingPoint, present: Present): Promise<Known> {
  const state = await snapshotWithIds(access, start.run.planId ?? "");
  if (!state) throw notFound("plan", "planId");
  const request = carryingOn(start, state, { progress: present.progress, leastNowHour: hourOf(state, present) });
  return { outlook: frozen(outlookOf(state.plan, request), state), state, request };
}

/** From its beginning, as all the screens hear of an edit at the same moment. */
function remember(key: string, { schedule }: StartingPoint, work: Promise<Known>): Promise<Known> {
  known.set(key, work, { size: Math.min(MOST_KEPT_OPERATIONS, 1 + schedule.operations.length) });
  work.catch(() => known.delete(key));
  return work;
}

function frozen(outlook: Outlook, { partIds, rolledHours }: PlanState): FrozenOutlook {
  return { ...outlook, scenario: { ...outlook.scenario, partIds, rolledHours } };
}

function hourOf({ plan }: PlanState, now: Now): number {
  const faults = new FaultList();
  checkShape(hoursSchema.optional(), now.nowHour, faults, ["nowHour"]);
  checkShape(dateTimeSchema.optional(), now.nowAt, faults, ["nowAt"]);
  const second = faults.count === 0 ? readNow(plan, now, [], faults) : undefined;
  throwFaults(faults.toArray());
  return toHours(second ?? 0);
}
