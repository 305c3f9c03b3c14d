import { createHash } from "node:crypto";
import { type Fault, InputError, throwFaults } from "../plan/faults/fault.ts";
import type { Scenario } from "../plan/scenario/scenario.ts";
import { refusal } from "../settings/refusal.ts";
import type { SearchSettings } from "../solver/options.ts";
import { LOCKS } from "../store/connection.ts";
import type { Transaction } from "../store/database.ts";
import type { RunKind } from "../store/generated/client.ts";
import type { FrozenScenario, PlanState } from "../store/plans/part-ids.ts";
import { snapshotWithIds } from "../store/plans/read.ts";
import type { PlanAccess } from "../store/plans/size.ts";
import type { RunContext } from "./context.ts";
import { FORMAT_VERSION, noSuchRun, type Run, type RunWhatIfs } from "./run.ts";

export interface Submission {
  kind: RunKind;
  planId: string;
  settings: SearchSettings;
  whatIfs: RunWhatIfs;
  startedFromId?: string;
  /** It starts from the schedule in force. A retry is the same request even if another run is in force by then. */
  fromPublished?: true;
  fromImproved?: true;
  idempotencyKey?: string;
  label?: string;
}

/** Applies the what-ifs, and throws an InputError if that fails. */
export type Prepare = (state: PlanState) => Promise<{ scenario: Scenario; startedFromId?: string }>;

interface Origin {
  planVersion: number;
  startedFromId?: string;
}

const LONGEST_TEXT = 200;

const NO_WORK: Scenario = {
  plan: { name: "", carbonTaxPerTonne: 0, factories: [], jobs: [] },
  excludedMachines: [],
  nowHour: 0,
};

/** Freezes the plan, then stores and queues the run in one transaction. A retried request gets its first run. */
export async function submitRun(
  context: RunContext,
  access: PlanAccess,
  submission: Submission,
  prepare: Prepare,
  check: (scenario: Scenario) => Fault[],
): Promise<Run> {
  const { database, settings } = context;
  const keyFaults = checkShortText(submission.idempotencyKey, "idempotencyKey");
  // Comes before all that depends on the plan, which may have changed or gone since the first request.
  const earlier = keyFaults.length === 0 && (await findEarlier(database.prisma, submission));
  if (earlier) return earlier;

  const faults = [
    ...keyFaults,
    ...checkShortText(submission.label, "label"),
    ...checkTimeLimit(submission.settings, settings.limits.timeLimitSeconds),
  ];
  let scenario: FrozenScenario;
  let origin: Origin;
  try {
    const snapshot = await snapshotWithIds(access, submission.planId);
    if (!snapshot) throw noSuchPlan();
    const { partIds, rolledHours, version } = snapshot;
    const prepared = await prepare(snapshot);
    scenario = { ...prepared.scenario, partIds, rolledHours };
    origin = { planVersion: version, startedFromId: prepared.startedFromId };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // Settings can be wrong whatever the plan, and the caller should hear of that in the same answer.
    throw new InputError([...error.faults, ...faults, ...check(NO_WORK)]);
  }
  faults.push(...check(scenario));
  throwFaults(faults);
  return storeRun(context, submission, scenario, origin);
}

function storeRun(
  { database, queue, settings }: RunContext,
  submission: Submission,
  scenario: Scenario,
  { planVersion, startedFromId }: Origin,
): Promise<Run> {
  const json = JSON.stringify(scenario);
  const { kind, planId, idempotencyKey, label } = submission;
  return database.prisma.$transaction(async (transaction) => {
    // These locks keep both from being deleted until the run points to them.
    if (!(await transaction.$executeRaw`SELECT FROM plans WHERE id = ${planId}::uuid FOR KEY SHARE`))
      throw noSuchPlan();
    if (startedFromId) {
      const found = await transaction.$executeRaw`SELECT FROM runs WHERE id = ${startedFromId}::uuid FOR KEY SHARE`;
      if (!found) throw noSuchRun(["startFrom", "runId"]);
    }
    // One at a time, so that the key and the queue's length are still as they were seen at the commit.
    await transaction.$executeRaw`SELECT pg_advisory_xact_lock(${LOCKS.newRun})`;
    const earlier = await findEarlier(transaction, submission);
    if (earlier) return earlier;
    const most = settings.limits.queuedRuns;
    if ((await transaction.run.count({ where: { status: "QUEUED" } })) >= most) {
      throw refusal(
        "LIMIT_EXCEEDED",
        `The queue is full: it holds ${most} waiting runs. Cancel some, or try again later.`,
      );
    }

    const run = await transaction.run.create({
      data: {
        kind,
        planId,
        planVersion,
        label,
        scenarioLength: json.length,
        startedFromId,
        idempotencyKey,
        settings: JSON.parse(JSON.stringify(submission.settings)),
        whatIfs: JSON.parse(JSON.stringify(submission.whatIfs)),
        planName: scenario.plan.name,
        algorithm: submission.settings.algorithm ?? "HGA",
        requestHash: hashOf(submission),
      },
    });
    await transaction.$executeRaw`
      INSERT INTO run_scenarios (run_id, format_version, scenario)
      VALUES (${run.id}::uuid, ${FORMAT_VERSION}, ${json}::text::json)`;
    await queue.add(transaction, run);
    return run;
  });
}

async function findEarlier(prisma: Transaction, submission: Submission): Promise<Run | null> {
  const { idempotencyKey } = submission;
  if (idempotencyKey === undefined) return null;
  const run = await prisma.run.findUnique({ where: { idempotencyKey } });
  if (run && run.requestHash !== hashOf(submission)) {
    throw refusal("CONFLICT", "This key was already used for a different request.", ["idempotencyKey"]);
  }
  return run;
}

/** The same whatever the order of the fields. */
function hashOf(submission: Submission): string {
  const json = JSON.stringify(submission, (_, value) =>
    value?.constructor === Object || (value && Object.getPrototypeOf(value) === null)
      ? Object.fromEntries(Object.entries(value).sort(([first], [second]) => (first < second ? -1 : 1)))
      : value,
  );
  return createHash("sha256").update(json).digest("hex");
}

export function checkShortText(text: string | undefined, field: string): Fault[] {
  if (text === undefined || (text.length >= 1 && text.length <= LONGEST_TEXT && !/[\p{Cc}\p{Cs}]/u.test(text)))
    return [];
  const message = `Must have 1 to ${LONGEST_TEXT} characters, and no control characters.`;
  return [{ code: "INVALID_VALUE", message, path: [field] }];
}

function checkTimeLimit({ timeLimitSeconds = 0 }: SearchSettings, most: number): Fault[] {
  if (!(timeLimitSeconds > most)) return [];
  const message = `This server lets a run take at most ${most} seconds.`;
  return [{ code: "LIMIT_EXCEEDED", message, path: ["timeLimitSeconds"] }];
}

function noSuchPlan(): InputError {
  return refusal("NOT_FOUND", "There is no such plan.", ["planId"]);
}
