import { prepareScenario } from "../../../src/plan/scenario/scenario.ts";
import { electrify } from "../electrify.ts";
import type { BenchProblem } from "../families.ts";
import { figure, gapOf, markdownTable, mean, percent, percentAbove } from "../figures.ts";
import { groupBy, type Run, solvedOnly } from "../results.ts";
import type { Study } from "../session.ts";
import type { Solved } from "../trial.ts";
import { workshop } from "../workshop.ts";

/** What the cap is compared with: a run at this much more tax for each tonne. */
const EXTRA_TAX = 400;

/** The default problems are joined by a plan with shifts and odd hours. */
function withWorkshop(problems: BenchProblem[]): BenchProblem[] {
  if (problems.some(({ family }) => family !== "market-large")) return problems;
  const plan = workshop("medium", 1);
  return [
    ...problems,
    { name: "workshop-medium", family: "other", timeLimitSeconds: 10, reference: {}, plan, isOwn: false },
  ];
}

function meanOf(runs: Run[], label: string, figureOf: (solved: Solved) => number): number {
  return mean(solvedOnly(runs).flatMap((run) => (run.label === label ? figureOf(run.solved) : [])));
}

export const energy: Study = {
  name: "energy",
  description: "HGA with electricity by the hour, against a search that ignores it and is priced with it",
  families: ["market-large"],

  run: (problems, session) =>
    session.runAll(
      withWorkshop(problems).flatMap((problem) => {
        const scenario = prepareScenario(electrify(problem.plan));
        return session.settingsFor(problem, "HGA").flatMap((settings) => [
          { problem, label: "aware", settings, scenario },
          { problem, label: "blind", settings, pricedIn: scenario },
        ]);
      }),
    ),

  table(runs) {
    const rows = [...groupBy(runs, "problem")].map(([name, own]) => {
      const change = (figureOf: (solved: Solved) => number): string => {
        const [aware, blind] = ["aware", "blind"].map((label) => meanOf(own, label, figureOf));
        return `${figure(aware - blind)} (${percent(percentAbove(aware, blind))})`;
      };
      const changes = (["cost", "energyCost", "carbonKg", "outsourcedCount"] as const).map((field) =>
        change((solved) => solved[field]),
      );
      return [name, percent(meanOf(own, "aware", gapOf)), ...changes];
    });
    return markdownTable(["Problem", "Gap", "Total", "Electricity", "kg CO2e", "Operations sent out"], rows);
  },
};

export const cap: Study = {
  name: "cap",
  description: "HGA under a carbon cap, against the run at a higher tax whose carbon is that cap",
  families: ["market-large"],

  async run(problems, session) {
    for (const problem of withWorkshop(problems)) {
      const plan = electrify(problem.plan);
      const taxed = prepareScenario(plan, { carbonTaxPerTonne: plan.carbonTaxPerTonne + EXTRA_TAX });
      for (const settings of session.settingsFor(problem, "HGA")) {
        await session.run({ problem, label: "taxed", settings, scenario: taxed, pricedIn: prepareScenario(plan) });
        const carbonCapKg = session.results.runs.at(-1)?.solved?.carbonKg;
        await session.run({ problem, label: "capped", settings, scenario: prepareScenario(plan, { carbonCapKg }) });
      }
    }
  },

  table(runs) {
    const rows = [...groupBy(runs, "problem")].map(([name, own]) => {
      const [capped, taxed] = ["capped", "taxed"].map((label) => meanOf(own, label, ({ cost }) => cost));
      return [name, percent(percentAbove(capped, taxed)), percent(meanOf(own, "capped", gapOf))];
    });
    return markdownTable(["Problem", "Above the taxed run", "Gap"], rows);
  },
};
