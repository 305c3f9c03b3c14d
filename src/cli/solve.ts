import { Command } from "commander";
import { PROGRESS_MODES } from "../plan/document/settled.ts";
import { ALGORITHMS, MOST_GENERATIONS } from "../solver/options.ts";
import { threadCountOf } from "../solver/threads/thread-count.ts";
import { enumOption, numberFlag, repeated } from "./flags.ts";
import { ABOUT_FILES, addReadingFlags } from "./plan-file.ts";
import { addExclusionFlags } from "./search-flags.ts";
import type { SolveFlags } from "./solve-file.ts";

export function solveCommand(): Command {
  const count = numberFlag({ least: 1, whole: true });
  const share = numberFlag({ least: 0, most: 1 });
  const command = new Command("solve")
    .description("schedule the plan in a file; needs no database")
    .argument("<file...>", ABOUT_FILES)
    .optionsGroup("Search:")
    .addOption(enumOption("--algorithm <name>", "hga unless given", ALGORITHMS))
    .option("--time-limit <seconds>", "10 if neither limit is given", numberFlag({ above: 0 }))
    .option("--generations <n>", "stop after this many", numberFlag({ least: 1, most: MOST_GENERATIONS, whole: true }))
    .option("--target-gap <percent>", "stop once proven this close to the optimum", numberFlag({ least: 0, most: 100 }))
    .option("--threads <n>", "all cores unless given", count)
    .option("--seed <n>", "1 unless given", numberFlag({ whole: true }))
    .optionsGroup("Output:")
    .option("--json", "print the schedule document instead of the summary")
    .option("--output <file>", "also write .json, .xlsx, .csv or .svg; may be repeated", repeated)
    .option("--no-reasons", "skip the searches that follow the schedule: the reasons, and the advice")
    .option("--advice", "with --json, add where capacity would pay and what each subcontractor is worth")
    .optionsGroup("What-ifs:")
    .option("--carbon-tax <per-tonne>", "stands in for the plan's tax", numberFlag({ least: 0 }))
    .option("--carbon-cap <kg>", "the most that the schedule may emit, in kg CO2e", numberFlag({ least: 0 }));
  addExclusionFlags(command)
    .option("--extra-open <name=from..to>", "open a machine or work centre then as well; may be repeated", repeated)
    .option("--extra-machine <name>", "add one more machine like this one; may be repeated", repeated)
    .optionsGroup("Re-planning:")
    .option("--start-from <schedule>", "an earlier schedule, as JSON")
    .option("--now <hour-or-date>", "nothing new begins before this: 12.5 or 2027-03-01T14:00")
    .addOption(
      enumOption(
        "--progress <mode>",
        "whether that schedule counts as followed where nothing is reported",
        PROGRESS_MODES,
      ),
    )
    .option("--move-cost <amount>", "what keeping one operation in its place is worth", numberFlag({ least: 0 }))
    .option("--freeze-hours <n>", "hold the work that starts this soon after now", numberFlag({ least: 0 }))
    .option("--earlier-plan <file>", "the plan of that schedule, to know what has changed since")
    .optionsGroup("Settings of paper-hga and paper-ga (the paper's values unless given):")
    .option("--population-size <n>", "individuals in each generation", count)
    .option("--crossover-rate <share>", "from 0 to 1", share)
    .option("--mutation-rate <share>", "from 0 to 1", share)
    .option("--elite-share <share>", "from 0 to 1", share)
    .option("--local-search-iterations <n>", "for each elite individual", numberFlag({ least: 0, whole: true }))
    .option("--similarity-threshold <share>", "perturb when a round changed less than this share of genes", share);
  return addReadingFlags(command).action(async (files: string[], flags: SolveFlags) => {
    const { prepareSearchThreads } = await import("../solver/threads/search-thread.ts");
    prepareSearchThreads(threadCountOf(flags));
    const { solveFile } = await import("./solve-file.ts");
    await solveFile(files, flags);
  });
}
