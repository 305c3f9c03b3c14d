import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { Command, InvalidArgumentError, Option } from "commander";
import { checkedSchedule } from "../../src/plan/referee/price.ts";
import { prepareScenario } from "../../src/plan/scenario/scenario.ts";
import { placementsOf, readBestKnown } from "./best-known.ts";
import { FAMILIES, loadProblems, type Selection } from "./families.ts";
import { convergencePlot } from "./plot.ts";
import { type Results, readResults } from "./results.ts";
import { Session, type SessionOptions, type Study } from "./session.ts";
import { ablation } from "./studies/ablation.ts";
import { builds } from "./studies/builds.ts";
import { calendars } from "./studies/calendars.ts";
import { CONTESTANTS, compare } from "./studies/compare.ts";
import { cap, energy } from "./studies/energy.ts";
import { paper } from "./studies/paper.ts";
import { pins } from "./studies/pins.ts";
import { published } from "./studies/published.ts";
import { release } from "./studies/release.ts";
import { replan } from "./studies/replan.ts";

const STUDIES = [compare, release, published, paper, ablation, replan, pins, calendars, energy, cap, builds];
/** Failures that mean a bug, where a refusal does not. */
const BUGS = ["INVALID", "crashed", "hung"];

const own = (path: string): string => fileURLToPath(new URL(path, import.meta.url));
const hasCpSat = existsSync(own("../cp-sat/node_modules/or-tools-wasm"));
const CP_SAT_MISSING = "CP-SAT is not installed. To include it: npm install --prefix bench/cp-sat";

function positive(text: string): number {
  if (!(Number(text) > 0)) throw new InvalidArgumentError("It must be a positive number.");
  return Number(text);
}

function printTables({ hardware, runs }: Results): void {
  for (const study of STUDIES) {
    const ownRuns = runs.filter((run) => run.study === study.name);
    if (ownRuns.length > 0) console.log(`## ${study.name}: ${study.description}\n\n${study.table(ownRuns)}\n`);
  }
  console.log(`Measured on ${hardware}.`);
  for (const { problem, label, settings, failure = "", solved, reference } of runs) {
    const isImpossible = solved !== undefined && solved.cost < (reference.lowerBound ?? 0) - 0.01;
    if (!isImpossible && !BUGS.includes(failure)) continue;
    console.log(`${problem}, ${label}, seed ${settings.seed}: ${failure || "the cost is below the reference bound"}`);
    process.exitCode = 1;
  }
}

function studyCommand(study: Study): Command {
  const families = FAMILIES.map(({ name }) => name);
  const command = new Command(study.name)
    .description(study.description)
    .addOption(new Option("--families <names...>", `default: ${study.families?.join(", ") ?? "all"}`).choices(families))
    .option("--problems <names...>", "only these problems")
    .option("--folders <paths...>", "more plans as JSON, sorted into families by file name", [])
    .option("--references <files...>", 'their known values: { "NAME": { "bestKnown", "lowerBound" } }', [])
    .option("--seed-base <number>", "other plans from the same recipes, for tuning", positive)
    .option("--keep-best", "store any schedule that beats the best known of one of our own plans")
    .option("--warm-ups <count>", "runs of a second before each run, in the same process", positive)
    .option("--seeds <count>", "runs of HGA on each problem", positive, 3)
    .option("--baseline-seeds <count>", "runs of each other algorithm (default: --seeds)", positive)
    .option("--threads <count>", "for HGA; the others use one", positive, 2)
    .option("--time-limit <seconds>", "in place of each family's own", positive)
    .option("--share-cores", "run the algorithms of one thread side by side, one on each core", false)
    .option("--build <folder>", "the compiled package to measure", own("../../dist"))
    .option("--output <file>", "for the raw results", own(`../results/${study.name}-${Date.now()}.json`));
  if (study === compare) {
    const installed = CONTESTANTS.filter((name) => hasCpSat || name !== "CP_SAT");
    command.addOption(new Option("--algorithms <names...>").choices(CONTESTANTS).default(installed));
  }
  if (study === builds || study === release)
    command.requiredOption("--against <folder>", "the other compiled package", (folder) => resolve(folder));
  if (study === builds) command.option("--generations <count>", "for each run, in place of a time limit", positive, 24);
  if (study === release) command.option("--against-time-limit <seconds>", "the other build's, if it differs", positive);
  return command.action(async (flags: Selection & SessionOptions) => {
    if (study === compare && !hasCpSat) {
      if (flags.algorithms.includes("CP_SAT")) command.error(CP_SAT_MISSING);
      console.error(CP_SAT_MISSING);
    }
    const problems = loadProblems({
      ...flags,
      families: flags.families ?? (flags.problems ? undefined : study.families),
    });
    if (problems.length === 0) command.error("No problem matches. Public problems need --folders.");
    const session = new Session(study.name, { ...flags, build: resolve(flags.build) });
    await study.run(problems, session);
    printTables(session.results);
    console.error(`The raw results are in ${flags.output}`);
  });
}

const program = new Command("npm run bench --").description("Measures the solver, and prints Markdown tables.");
for (const study of STUDIES) program.addCommand(studyCommand(study), { isDefault: study === compare });
program
  .command("tables <files...>")
  .description("print the tables of saved results; a later file's runs replace an earlier one's")
  .action((files: string[]) => printTables(readResults(files)));
program
  .command("plot <files...>")
  .description("draw the convergence of a saved comparison")
  .option("--problem <name>", "the problem to draw", "paper-large-1")
  .requiredOption("--output <file>", "the SVG file to write")
  .action((files: string[], { problem, output }: { problem: string; output: string }) =>
    writeFileSync(output, convergencePlot(readResults(files).runs, problem)),
  );
program
  .command("export <folder>")
  .description("write our own plans as JSON, each with its best known schedule")
  .action((folder: string) => {
    mkdirSync(folder, { recursive: true });
    for (const { name, plan } of loadProblems({ folders: [], references: [] })) {
      writeFileSync(join(folder, `${name}.json`), JSON.stringify(plan));
      const best = readBestKnown(name);
      const schedule = best && checkedSchedule(prepareScenario(plan), placementsOf(plan, best));
      if (schedule) writeFileSync(join(folder, `${name}.schedule.json`), JSON.stringify(schedule));
    }
  });
await program.parseAsync();
