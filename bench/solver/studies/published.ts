import type { Reference } from "../families.ts";
import { byFamily, gapOf, markdownTable, mean, percent, percentAbove } from "../figures.ts";
import { groupBy, type SolvedRun, solvedOnly } from "../results.ts";
import type { Study } from "../session.ts";

const SOLVERS = {
  cpOptimizer10s: "CP Optimizer, 10 s",
  cpOptimizer600s: "CP Optimizer, 600 s",
  cpSat600s: "CP-SAT, 600 s",
  optalCp600s: "OptalCP, 600 s",
} satisfies Partial<Record<keyof Reference, string>>;

export const published: Study = {
  name: "published",
  description: "HGA on public makespan problems, beside the published results of other solvers",
  families: ["job-shop", "flexible-shop"],

  run: (problems, session) =>
    session.runAll(
      problems.flatMap((problem) =>
        session.settingsFor(problem, "HGA").map((settings) => ({ problem, label: "HGA", settings })),
      ),
    ),

  table(runs) {
    const keys = Object.keys(SOLVERS) as (keyof typeof SOLVERS)[];
    /** A solver without a result gets NaN, and so does any mean with it. */
    const figuresOf = (seeds: SolvedRun[]): number[] => {
      const { reference } = seeds[0];
      const costs = [mean(seeds.map(({ solved }) => solved.cost)), ...keys.map((key) => reference[key] ?? Number.NaN)];
      const gap = mean(seeds.map(({ solved }) => gapOf(solved)));
      return [...costs.map((cost) => percentAbove(cost, reference.bestKnown ?? Number.NaN)), gap];
    };
    const rows = byFamily(solvedOnly(runs)).flatMap(([family, inFamily]) => {
      const problems = [...groupBy(inFamily, "problem")].map(([name, seeds]) => ({ name, figures: figuresOf(seeds) }));
      const means = problems[0].figures.map((_, column) => mean(problems.map(({ figures }) => figures[column])));
      return [...problems, { name: `Mean of ${family}`, figures: means }].map(({ name, figures }) => [
        name,
        ...figures.map(percent),
      ]);
    });
    const table = markdownTable(["Problem", "HGA", ...Object.values(SOLVERS), "HGA's gap"], rows);
    return `${table}\n\nThe cost above the best known.`;
  },
};
