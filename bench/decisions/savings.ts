import { findAlternatives } from "../../src/decisions/counterfactual/find.ts";
import { type Decision, describeDecisions } from "../../src/decisions/decisions.ts";
import type { ExpandedPlan } from "../../src/plan/document/plan.ts";
import { prepareScenario } from "../../src/plan/scenario/scenario.ts";
import { percentile } from "../load/rig.ts";
import { explain, solveScenario } from "./built.ts";
import { example, problem } from "./plans.ts";
import { printHead, printRow } from "./table.ts";

/** A saving passes if it is at most this many times the full solve's, plus this share of the plan's cost. */
const ALLOWED = { times: 1.25, share: 0.003 };
/** Of a larger plan's outsourced jobs, so many are taken at even steps. */
const MOST_SAMPLED = 20;
const THREADS = 2;

/** The job has only its in-house options, wherever it has any. */
function keptInHouse(plan: ExpandedPlan, name: string): ExpandedPlan {
  const own = new Set(
    plan.factories.flatMap(({ kind, machines }) => (kind === "IN_HOUSE" ? machines.map(({ name }) => name) : [])),
  );
  const jobs = plan.jobs.map((job) => ({
    ...job,
    operations: job.operations.map((operation) => {
      const options = operation.options.filter(({ machine }) => own.has(machine));
      return job.name === name && options.length > 0 ? { ...operation, options } : operation;
    }),
  }));
  return { ...plan, jobs };
}

/** What each outsourced job is said to save, against a full solve with that job kept in-house. */
export async function savings(): Promise<void> {
  printHead(
    "Plan",
    "Searched",
    "In",
    "Within the limit",
    "Above the full solve: least, median, 90%, most",
    "Unsearched: median",
    "Too close",
  );
  const plans: [ExpandedPlan, number][] = [
    [example(), 5],
    ...["market-medium-1", "market-medium-2"].map((name): [ExpandedPlan, number] => [problem(name), 2]),
    ...["market-large-1", "market-large-2"].map((name): [ExpandedPlan, number] => [problem(name), 10]),
  ];
  for (const [plan, timeLimitSeconds] of plans) {
    const settings = { timeLimitSeconds, threads: THREADS, seed: 2 };
    const scenario = prepareScenario(plan);
    const schedule = await solveScenario(scenario, settings);
    const { total } = schedule.cost;
    const began = performance.now();
    const findings = await explain(scenario, schedule);
    const seconds = (performance.now() - began) / 1000;
    const [sent, quick] = [findings, findAlternatives(scenario, schedule.operations)].map((found) =>
      describeDecisions(scenario.plan, schedule, found).jobs.filter(
        ({ outcome, alternative }) => outcome === "OUTSOURCED" && alternative,
      ),
    );
    const stated = ({ alternative }: Decision): number => alternative?.costDifference.total ?? 0;

    const samples: Record<"full" | "searched" | "quick", number>[] = [];
    for (let index = 0; index < sent.length; index += Math.ceil(sent.length / MOST_SAMPLED)) {
      const forced = await solveScenario(prepareScenario(keptInHouse(plan, sent[index].job)), settings);
      // A full solve that ends below the run has been luckier, and shows that the decision saves nothing.
      samples.push({
        full: Math.max(0, forced.cost.total - total),
        searched: stated(sent[index]),
        quick: stated(quick[index]),
      });
    }
    const above = (kind: "searched" | "quick", percent: number): string =>
      `${percentile(
        samples.map((sample) => (100 * (sample[kind] - sample.full)) / total),
        percent,
      ).toFixed(2)}%`;
    printRow(
      plan.name,
      `${sent.filter(({ alternative }) => alternative?.searched).length} of ${sent.length}`,
      `${seconds.toFixed(1)} s`,
      `${samples.filter(({ full, searched }) => searched <= ALLOWED.times * full + ALLOWED.share * total).length} of ${samples.length}`,
      [1, 50, 90, 100].map((percent) => above("searched", percent)).join(", "),
      above("quick", 50),
      sent.filter(({ reason }) => reason === "TOO_CLOSE_TO_CALL").length,
    );
  }
}
