import type { Placement } from "../plan/document/schedule.ts";
import type { Scenario } from "../plan/scenario/scenario.ts";
import { ThreadPool } from "../threads/pool.ts";
import type { Advice } from "./advice/advice.ts";
import type { HarderAnswer, HarderRequest } from "./counterfactual/harder.ts";
import { type Findings, mergeFindings } from "./findings.ts";
import type { ExplainerRequest, ExplainerTasks } from "./threads/explainer.ts";
import { parcelOf, sizeOf } from "./threads/parcel.ts";

export interface ExplainOptions {
  /** Aborting rejects at once. */
  signal?: AbortSignal;
}

type Pool = ThreadPool<ExplainerRequest, string>;
type Placed = { operations: readonly Placement[] };

/** The same on every machine, so that the answers are. A plan of up to so many operations is not worth splitting. */
const PARTS = 2;
const MOST_UNSPLIT = 20;

function explainers(waitingSize: number, whenFull: string): Pool {
  return new ThreadPool(import.meta.url, "threads/explainer", { threads: PARTS, waitingSize, whenFull });
}

/** Three pools, so that a short task never waits for a long one. */
const TOO_MANY = "Too many schedules are waiting to be explained. Ask for fewer at once, or try again shortly.";
const quick = explainers(200_000, TOO_MANY);
const deep = explainers(400_000, TOO_MANY);
const harder = explainers(10_000, "Too many decisions are waiting to be searched. Try again shortly.");

async function run<Task extends keyof ExplainerTasks>(
  pool: Pool,
  scenario: Scenario,
  { operations }: Placed,
  request: Pick<ExplainerRequest<Task>, "task" | "input">,
  signal: AbortSignal | undefined,
): Promise<ReturnType<ExplainerTasks[Task]>> {
  return JSON.parse(
    await pool.run(sizeOf(operations), () => ({ ...parcelOf(scenario, operations), ...request }), signal),
  );
}

function partsOf({ operations }: Placed): [index: number, count: number][] {
  const length = operations.length > MOST_UNSPLIT ? PARTS : 1;
  return Array.from({ length }, (_, index) => [index, length]);
}

/** What the other side would cost if all other work kept its machines. Like the rest, it runs on other threads. */
export function explainQuickly(
  scenario: Scenario,
  schedule: Placed,
  { signal }: ExplainOptions = {},
): Promise<Findings> {
  return run(quick, scenario, schedule, { task: "findAlternatives", input: {} }, signal);
}

/** The same, and then a search for the weightiest decisions in which other work can change machine too. */
export async function explain(
  scenario: Scenario,
  schedule: Placed,
  { signal }: ExplainOptions = {},
): Promise<Findings> {
  const parts = partsOf(schedule).map((part) =>
    run(deep, scenario, schedule, { task: "findAlternatives", input: { searches: true, part } }, signal),
  );
  return (await Promise.all(parts)).reduce(mergeFindings);
}

export function explainOne(
  scenario: Scenario,
  schedule: Placed,
  input: HarderRequest,
  { signal }: ExplainOptions = {},
): Promise<HarderAnswer> {
  return run(harder, scenario, schedule, { task: "searchHarder", input }, signal);
}

/** Where more capacity would pay, and what each subcontractor is worth. */
export async function advise(scenario: Scenario, schedule: Placed, { signal }: ExplainOptions = {}): Promise<Advice> {
  const inputs = ["capacity" as const, ...partsOf(schedule)];
  const parts = await Promise.all(
    inputs.map((input) => run(deep, scenario, schedule, { task: "advise", input }, signal)),
  );
  const worths = new Map(parts.flatMap(({ subcontractors }) => subcontractors.map((worth) => [worth.name, worth])));
  return { ...parts[0], subcontractors: scenario.plan.factories.flatMap(({ name }) => worths.get(name) ?? []) };
}

/** Takes the alternatives that are cheaper, as a run does if it has the time. Null if there are none. */
export function settle(
  scenario: Scenario,
  schedule: Placed,
  { signal }: ExplainOptions = {},
): Promise<Placement[] | null> {
  return run(deep, scenario, schedule, { task: "settle", input: undefined }, signal);
}
