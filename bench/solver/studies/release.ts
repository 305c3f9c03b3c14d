import { byFamily, figure, gapOf, markdownTable, mean, percent, percentAbove } from "../figures.ts";
import { groupBy, type SolvedRun, solvedOnly } from "../results.ts";
import type { Study } from "../session.ts";

/** The two builds take turns, so that a slow spell of the machine falls on both. */
export const release: Study = {
  name: "release",
  description: "HGA under a time limit, against another build that may have a longer one",

  run(problems, session) {
    const { against, againstTimeLimit, baselineSeeds = Infinity } = session.options;
    return session.runAll(
      problems.flatMap((problem) =>
        session.settingsFor(problem, "HGA").flatMap((settings) => {
          const theirs = { ...settings, timeLimitSeconds: againstTimeLimit ?? settings.timeLimitSeconds, warmUps: 0 };
          const other = { problem, label: "other", settings: theirs, build: against };
          return [{ problem, label: "this", settings }, ...(settings.seed <= baselineSeeds ? [other] : [])];
        }),
      ),
    );
  },

  table(runs) {
    const rows = byFamily(solvedOnly(runs)).map(([family, inFamily]) => {
      const [own, other] = ["this", "other"].map((label) => inFamily.filter((run) => run.label === label));
      const meanCost = (some: SolvedRun[]): number => mean(some.map(({ solved }) => solved.cost));
      const above = [...groupBy(own, "problem")].map(([name, seeds]) =>
        percentAbove(meanCost(seeds), meanCost(other.filter(({ problem }) => problem === name))),
      );
      const meanGap = (some: SolvedRun[]): string => percent(mean(some.map(({ solved }) => gapOf(solved))));
      return [
        family,
        ...[own, other].map(([run]) => figure(run?.settings.timeLimitSeconds ?? Number.NaN, " s")),
        percent(mean(above)),
        percent(Math.max(...above)),
        meanGap(own),
        meanGap(other),
      ];
    });
    const table = markdownTable(["Family", "Time", "Its time", "Cost", "Worst plan", "Gap", "Its gap"], rows);
    return `${table}\n\nCost is the mean above the other build's. "Its" columns are the other build's.`;
  },
};
