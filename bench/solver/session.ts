import { availableParallelism } from "node:os";
import type { Placement } from "../../src/plan/document/schedule.ts";
import { movedOperations } from "../../src/plan/report/compare.ts";
import { prepareScenario, type Scenario } from "../../src/plan/scenario/scenario.ts";
import { toMoment } from "../../src/plan/time/clock.ts";
import { STEADY_SECONDS } from "../../src/solver/kernel/steadiness.ts";
import { keepIfBest } from "./best-known.ts";
import type { BenchProblem } from "./families.ts";
import { describeHardware, type Results, type Run, saveResults } from "./results.ts";
import { type Contestant, runTrial, type TrialSettings } from "./trial.ts";

export interface SessionOptions {
  algorithms: Contestant[];
  seeds: number;
  baselineSeeds?: number;
  threads: number;
  timeLimit?: number;
  shareCores: boolean;
  build: string;
  output: string;
  warmUps?: number;
  keepBest?: boolean;
  /** For the studies of two builds. */
  against?: string;
  againstTimeLimit?: number;
  generations?: number;
}

export interface Entry {
  problem: BenchProblem;
  label: string;
  settings: TrialSettings;
  /** Default: the problem's plan as it is. */
  scenario?: Scenario;
  /** Default: the scenario. */
  pricedIn?: Scenario;
  /** Default: the session's. */
  build?: string;
  movedFrom?: Placement[];
}

export interface Study {
  name: string;
  description: string;
  /** Default: all. */
  families?: string[];
  run(problems: BenchProblem[], session: Session): Promise<void>;
  /** Markdown. */
  table(runs: Run[]): string;
}

/** Runs one study's trials, and saves after each so that an interrupted session loses nothing. */
export class Session {
  readonly options: SessionOptions;
  readonly results: Results = { hardware: describeHardware(), runs: [] };
  private readonly study: string;

  constructor(study: string, options: SessionOptions) {
    this.study = study;
    this.options = options;
  }

  /** One for each seed, on the family's time limit. */
  settingsFor(problem: BenchProblem, algorithm: Contestant): TrialSettings[] {
    const { seeds, baselineSeeds = seeds, threads, timeLimit = problem.timeLimitSeconds } = this.options;
    return Array.from({ length: algorithm === "HGA" ? seeds : baselineSeeds }, (_, index) => ({
      algorithm,
      seed: index + 1,
      threads: algorithm === "HGA" ? threads : 1,
      timeLimitSeconds: timeLimit,
      warmUps: this.options.warmUps,
    }));
  }

  /** One at a time, unless runs of one thread may share the cores. */
  async runAll(entries: Entry[]): Promise<void> {
    const queue = entries.filter(({ settings }) => this.options.shareCores && settings.threads === 1);
    for (const entry of entries.filter((each) => !queue.includes(each))) await this.run(entry);
    const drain = async (): Promise<void> => {
      for (let entry = queue.shift(); entry; entry = queue.shift()) await this.run(entry);
    };
    await Promise.all(Array.from({ length: availableParallelism() }, drain));
  }

  async run({
    problem,
    label,
    settings,
    scenario,
    pricedIn,
    build,
    movedFrom,
  }: Entry): Promise<Placement[] | undefined> {
    const outcome = await runTrial(
      build ?? this.options.build,
      scenario ?? prepareScenario(problem.plan),
      settings,
      pricedIn,
    );
    const { family, name, reference } = problem;
    const run: Run = { study: this.study, family, problem: name, label, settings, reference };
    if ("failure" in outcome) run.failure = outcome.failure;
    else run.solved = outcome.solved;
    const operations = "failure" in outcome ? undefined : outcome.operations;
    if (this.options.keepBest && problem.isOwn && !scenario && run.solved && operations)
      keepIfBest(problem.plan, name, run.solved.cost, operations);
    if (movedFrom && operations) {
      const changes = movedOperations(movedFrom, operations);
      const moves = changes.filter(
        (move) => move.machineChanged || Math.abs(toMoment(move.shiftHours)) > STEADY_SECONDS,
      );
      [run.movedPercent, run.changedPercent] = [moves, changes].map(({ length }) => (100 * length) / movedFrom.length);
    }
    this.results.runs.push(run);
    saveResults(this.options.output, this.results);
    const summary = run.solved ? `${run.solved.cost} in ${run.solved.seconds.toFixed(1)} s` : run.failure;
    console.error(`${name}, ${label}, seed ${settings.seed}: ${summary}`);
    return operations;
  }
}
