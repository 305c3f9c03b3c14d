import { ALGORITHMS } from "../../../src/solver/options.ts";
import {
  byFamily,
  cheapest,
  distances,
  figure,
  markdownTable,
  mean,
  movesPerSecond,
  percent,
  percentAbove,
  tally,
} from "../figures.ts";
import { groupBy, type Run, type SolvedRun, solvedOnly } from "../results.ts";
import type { Study } from "../session.ts";
import type { Contestant } from "../trial.ts";

export const CONTESTANTS: Contestant[] = [...ALGORITHMS, "CP_SAT"];

const HEADINGS = [
  "Family",
  "Time",
  "Algorithm",
  "Runs",
  "Mean",
  "Worst",
  "Spread",
  "Gap",
  "Bound",
  "First schedule",
  "Moves/s",
  "Peak",
];

const LEGEND = `Mean and Worst: cost above the best known (*: none is known, so above the cheapest of these runs).
Spread: the widest difference between seeds on one problem. Gap: cost above the run's own bound, as a share of the cost.
Bound: the run's bound against the reference bound. First schedule and Peak memory: the worst run.
A move is a candidate weighed; for MIP, a node.`;

export const compare: Study = {
  name: "compare",
  description: "every algorithm on every family, with the same time limit",

  run: (problems, session) =>
    session.runAll(
      problems.flatMap((problem) =>
        session.options.algorithms.flatMap((algorithm) => {
          const label = algorithm === "CP_SAT" ? "CP-SAT (WebAssembly)" : algorithm;
          return session.settingsFor(problem, algorithm).map((settings) => ({ problem, label, settings }));
        }),
      ),
    ),

  table(runs) {
    const rank = ([run]: Run[]): number => CONTESTANTS.indexOf(run.settings.algorithm);
    const rows = byFamily(runs).flatMap(([, inFamily]) =>
      [...groupBy(inFamily, "label").values()].sort((a, b) => rank(a) - rank(b)).map((own) => rowOf(own, runs)),
    );
    return `${markdownTable(HEADINGS, rows)}\n\n${LEGEND}`;
  },
};

function rowOf(runs: Run[], all: Run[]): string[] {
  const [{ family, label, settings }] = runs;
  const solved = solvedOnly(runs);
  const above = distances(solved, all);
  const bounded = solved.flatMap(({ solved: { cost, lowerBound }, reference }) =>
    lowerBound === undefined ? [] : { cost, bound: lowerBound, known: reference.lowerBound },
  );
  return [
    runs.every(({ reference }) => reference.bestKnown !== undefined) ? family : `${family}*`,
    figure(settings.timeLimitSeconds ?? Number.NaN, " s"),
    label,
    tally(runs),
    percent(mean(above)),
    percent(Math.max(...above)),
    percent(Math.max(...[...groupBy(solved, "problem").values()].flatMap(spreadOf))),
    percent(mean(bounded.map(({ cost, bound }) => -percentAbove(bound, cost)))),
    percent(mean(bounded.flatMap(({ bound, known }) => (known === undefined ? [] : percentAbove(bound, known))))),
    // CP-SAT is handed its first schedule.
    figure(
      settings.algorithm === "CP_SAT" ? Number.NaN : Math.max(...solved.map((run) => run.solved.trace[0].seconds)),
      " s",
    ),
    figure(movesPerSecond(solved)),
    figure(Math.max(...solved.map((run) => run.solved.peakMegabytes)), " MB"),
  ];
}

function spreadOf(seeds: SolvedRun[]): number[] {
  return seeds.length < 2 ? [] : [percentAbove(Math.max(...seeds.map(({ solved }) => solved.cost)), cheapest(seeds))];
}
