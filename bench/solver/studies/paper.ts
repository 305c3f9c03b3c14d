import { byFamily, cheapest, figure, markdownTable, mean, median, percent, percentAbove, tally } from "../figures.ts";
import { groupBy, type SolvedRun, solvedOnly } from "../results.ts";
import type { Study } from "../session.ts";

/** By how much the paper's HGA beat its GA, best of ten runs each. */
const CLAIMED_PERCENT: Record<string, number> = { "paper-small": 1.6, "paper-medium": 11.5, "paper-large": 17.4 };

const HEADINGS = [
  "Family",
  "Runs",
  "PAPER_HGA saves",
  "The paper reports",
  "PAPER_GA takes",
  "PAPER_HGA takes",
  "HGA gets there in",
  "Times sooner",
];

const LEGEND = `The paper's algorithms run with its published settings. The saving is against PAPER_GA, best seed against best seed.
"There" is the cost on which a PAPER_HGA run ends. Times are medians, and include starting the threads.`;

const labelled = (runs: SolvedRun[], label: string): SolvedRun[] => runs.filter((run) => run.label === label);

export const paper: Study = {
  name: "paper",
  description: "the paper's claim for its hybrid, and how soon HGA reaches that hybrid's final cost",
  families: Object.keys(CLAIMED_PERCENT),

  async run(problems, session) {
    await session.runAll(
      (["PAPER_HGA", "PAPER_GA"] as const).flatMap((label) =>
        problems.flatMap((problem) =>
          session
            .settingsFor(problem, label)
            .map((settings) => ({ problem, label, settings: { ...settings, timeLimitSeconds: undefined } })),
        ),
      ),
    );
    const hybrid = labelled(solvedOnly(session.results.runs), "PAPER_HGA");
    await session.runAll(
      problems.flatMap((problem) => {
        const stopAtCost = cheapest(hybrid.filter((run) => run.problem === problem.name));
        return session
          .settingsFor(problem, "HGA")
          .map((settings) => ({ problem, label: "HGA", settings: { ...settings, stopAtCost } }));
      }),
    );
  },

  table(runs) {
    const rows = byFamily(runs).map(([family, inFamily]) => {
      const solved = solvedOnly(inFamily);
      const problems = [...groupBy(solved, "problem").values()];
      const savings = problems.map(
        (own) => -percentAbove(cheapest(labelled(own, "PAPER_HGA")), cheapest(labelled(own, "PAPER_GA"))),
      );
      const races = problems.flatMap(racesOf);
      const takes = (label: string): string =>
        figure(median(labelled(solved, label).map((run) => run.solved.seconds)), " s");
      return [
        family,
        tally(inFamily),
        percent(mean(savings)),
        figure(CLAIMED_PERCENT[family], "%"),
        takes("PAPER_GA"),
        takes("PAPER_HGA"),
        figure(median(races.map(({ ours }) => ours)), " s"),
        figure(median(races.map(({ ours, theirs }) => theirs / ours))),
      ];
    });
    return `${markdownTable(HEADINGS, rows)}\n\n${LEGEND}`;
  },
};

/** Seconds to one cost, for each pair of runs on a problem. Ours is Infinity if HGA never got there. */
function racesOf(runs: SolvedRun[]): { ours: number; theirs: number }[] {
  return labelled(runs, "PAPER_HGA").flatMap(({ solved: target }) =>
    labelled(runs, "HGA").map(({ solved }) => ({
      ours: solved.trace.find(({ cost }) => cost <= target.cost)?.seconds ?? Infinity,
      theirs: target.seconds,
    })),
  );
}
