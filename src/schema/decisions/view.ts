import type { Advice } from "../../decisions/advice/advice.ts";
import { type Choice, type Choices, choicesOf } from "../../decisions/choices.ts";
import { advise, explainQuickly } from "../../decisions/explain.ts";
import { type Verdict, Verdicts } from "../../decisions/verdicts.ts";
import { type WorkOrder, workOrdersOf } from "../../decisions/work-orders.ts";
import { hasEnded } from "../../runs/run.ts";
import type { Context } from "../core/context.ts";
import { type Part, type ScheduleValue, viewOf } from "../schedule/view.ts";

/** What is derived from one schedule, each part when it is first asked for. */
interface Derived {
  choices?: Choices;
  workOrders?: WorkOrder[];
  judged?: Judged;
  advice?: Promise<Advice>;
}

interface Judged {
  /** Of `stageOf`. */
  stage: number;
  verdicts: Verdicts | Promise<Verdicts>;
  byChoice: Map<Choice, Verdict>;
}

/** It rises whenever more becomes known about the same schedule: at its run's end, and with each harder search. */
function stageOf({ run }: ScheduleValue): number {
  return run && hasEnded(run) ? 1 + run.findingsVersion : 0;
}

/**
 * By a schedule's list of operations, which stays the same object while the run's bound rises. An entry lives as long
 * as the bounded cache of the runs' documents holds that schedule.
 */
const derived = new WeakMap<object, Derived>();

function derivedOf({ schedule }: ScheduleValue): Derived {
  const known = derived.get(schedule.operations) ?? {};
  derived.set(schedule.operations, known);
  return known;
}

export function choicesIn(within: ScheduleValue): Choices {
  const known = derivedOf(within);
  known.choices ??= choicesOf(viewOf(within).report, within.scenario.plan.carbonTaxPerTonne);
  return known.choices;
}

export function workOrdersIn(within: ScheduleValue): WorkOrder[] {
  const known = derivedOf(within);
  known.workOrders ??= workOrdersOf(viewOf(within).report, within.scenario.plan.carbonTaxPerTonne);
  return known.workOrders;
}

/** Stays synchronous once the schedule is explained, which is several times faster over thousands of decisions. */
export function withVerdicts<Result>(
  within: ScheduleValue,
  context: Context,
  use: (verdictOn: (choice: Choice) => Verdict) => Result,
): Result | Promise<Result> {
  const { verdicts, byChoice } = judgedIn(within, context);
  const apply = (loaded: Verdicts): Result =>
    use((choice) => {
      const verdict = byChoice.get(choice) ?? loaded.on(choice);
      byChoice.set(choice, verdict);
      return verdict;
    });
  return verdicts instanceof Verdicts ? apply(verdicts) : verdicts.then(apply);
}

export async function verdictsIn(within: ScheduleValue, context: Context): Promise<Verdicts> {
  return judgedIn(within, context).verdicts;
}

function judgedIn(within: ScheduleValue, context: Context): Judged {
  const known = derivedOf(within);
  const stage = stageOf(within);
  if (known.judged && known.judged.stage >= stage) return known.judged;
  const loading = loadVerdicts(within, context);
  const judged: Judged = { stage, verdicts: loading, byChoice: new Map() };
  known.judged = judged;
  loading.then(
    (verdicts) => Object.assign(judged, { verdicts }),
    () => known.judged === judged && Object.assign(known, { judged: undefined }),
  );
  return judged;
}

export function withVerdict<Result>(
  { within, item }: Part<Choice>,
  context: Context,
  use: (verdict: Verdict) => Result,
): Result | Promise<Result> {
  return withVerdicts(within, context, (verdictOn) => use(verdictOn(item)));
}

/** It serves every request for this schedule, so it does not end with the one that began it. */
async function loadVerdicts(within: ScheduleValue, { services }: Context): Promise<Verdicts> {
  const { scenario, schedule, run } = within;
  const findings =
    run && hasEnded(run)
      ? await services.runs.explanations.findings({ run, scenario, schedule })
      : await explainQuickly(scenario, schedule);
  return new Verdicts(viewOf(within).report, scenario.plan.carbonTaxPerTonne, findings, schedule);
}

export function adviceIn(within: ScheduleValue, { services }: Context): Promise<Advice> {
  const known = derivedOf(within);
  const { scenario, schedule, run } = within;
  known.advice ??= (
    run ? services.runs.explanations.advice({ run, scenario, schedule }) : advise(scenario, schedule)
  ).catch((error) => {
    known.advice = undefined;
    throw error;
  });
  return known.advice;
}
