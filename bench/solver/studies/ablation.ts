import { byFamily, distances, markdownTable, mean, percent } from "../figures.ts";
import { solvedOnly } from "../results.ts";
import type { Study } from "../session.ts";

const VARIANTS = [
  { label: "HGA", ablation: undefined },
  { label: "No population", ablation: "NO_POPULATION" },
  { label: "No local search", ablation: "NO_LOCAL_SEARCH" },
  { label: "No prices", ablation: "NO_PRICES" },
] as const;

export const ablation: Study = {
  name: "ablation",
  description: "HGA with one of its parts switched off",
  families: ["paper-large", "market-large", "lawrence-large"],

  run: (problems, session) =>
    session.runAll(
      problems.flatMap((problem) =>
        VARIANTS.flatMap(({ label, ablation }) =>
          session
            .settingsFor(problem, "HGA")
            .map((settings) => ({ problem, label, settings: { ...settings, ablation } })),
        ),
      ),
    ),

  table(runs) {
    const rows = byFamily(solvedOnly(runs)).map(([family, inFamily]) => [
      family,
      ...VARIANTS.map(({ label }) =>
        percent(
          mean(
            distances(
              inFamily.filter((run) => run.label === label),
              runs,
            ),
          ),
        ),
      ),
    ]);
    return `${markdownTable(["Family", ...VARIANTS.map(({ label }) => label)], rows)}\n\nMean cost above the best known.`;
  },
};
