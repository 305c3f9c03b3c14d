import { SCHEDULE_ENDINGS } from "../formats/endings.ts";
import { writeJson } from "../formats/json.ts";
import { readSchedule } from "../formats/schedule/read-schedule.ts";
import { clockOf } from "../plan/clock.ts";
import { movedOperations } from "../plan/compare.ts";
import { type Fault, InputError } from "../plan/fault.ts";
import type { Plan } from "../plan/plan.ts";
import { prepareScenario, type Scenario, type StartFrom } from "../plan/scenario.ts";
import type { Algorithm, PaperSettings, SearchSettings, SolveResult } from "../solver/options.ts";
import { checkSearch } from "../solver/refusals.ts";
import { solveScenario } from "../solver/solve.ts";
import { checkOutput, readBytes, writeOutput } from "./disk.ts";
import { inFile, type ReadingFlags, readPlanFile } from "./plan-file.ts";
import { progressLine } from "./progress-line.ts";
import { type ScheduleDocument, summarise } from "./summary.ts";
import { printable } from "./terminal.ts";

export interface SolveFlags extends ReadingFlags, PaperSettings {
  algorithm?: Algorithm;
  timeLimit?: number;
  generations?: number;
  targetGap?: number;
  threads?: number;
  seed?: number;
  json?: boolean;
  output?: string[];
  outsourcing: boolean;
  excludeMachine?: string[];
  excludeFactory?: string[];
  startFrom?: string;
  now?: string;
  earlierPlan?: string;
}

/** Faults of the search and the what-ifs have the library's field names, and the user typed these. */
const FLAG_OF_FIELD = new Map([
  ["algorithm", "--algorithm"],
  ["timeLimitSeconds", "--time-limit"],
  ["maxGenerations", "--generations"],
  ["targetGapPercent", "--target-gap"],
  ["threads", "--threads"],
  ["seed", "--seed"],
  ["allowOutsourcing", "--no-outsourcing"],
  ["excludedMachines", "--exclude-machine"],
  ["excludedFactories", "--exclude-factory"],
]);

/** What shells report for a process that Ctrl-C ended. */
const INTERRUPTED = 130;

export async function solveFile(file: string, flags: SolveFlags): Promise<void> {
  const outputs = [];
  for (const path of flags.output ?? []) {
    outputs.push({
      path,
      ending: await checkOutput(path, SCHEDULE_ENDINGS, [file, flags.mergeInto, flags.earlierPlan]),
    });
  }
  const plan = await readPlanFile(file, flags);
  const startFrom = await readStartFrom(plan, flags);
  const settings = searchSettings(flags);
  const scenario = checkedScenario(plan, startFrom, settings, flags);

  const result = await searchUntilInterrupted(scenario, settings);
  if (!result) {
    console.error("Stopped before the first schedule was found.");
    process.exitCode = INTERRUPTED;
    return;
  }
  const document: ScheduleDocument = {
    ...result,
    ...(scenario.previous && { moved: movedOperations(scenario.previous, result.operations) }),
  };

  // Printed first, so that a full disk does not lose the result. A reader that has left, as `head` does, is no fault.
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") throw error;
  });
  process.stdout.write(flags.json ? writeJson(document) : `${summarise(scenario.plan, document)}\n`);
  for (const { path, ending } of outputs) {
    const { writeSchedule } = await import("../formats/write-files.ts");
    await writeOutput(path, await writeSchedule(scenario.plan, document, ending));
    console.error(printable(`Wrote ${path}.`));
  }
}

function searchSettings(flags: SolveFlags): SearchSettings {
  const { populationSize, crossoverRate, mutationRate, eliteShare, localSearchIterations, similarityThreshold } = flags;
  const paper = { populationSize, crossoverRate, mutationRate, eliteShare, localSearchIterations, similarityThreshold };
  return {
    algorithm: flags.algorithm,
    timeLimitSeconds: flags.timeLimit,
    maxGenerations: flags.generations,
    targetGapPercent: flags.targetGap,
    threads: flags.threads,
    seed: flags.seed,
    paper: Object.values(paper).some((value) => value !== undefined) ? paper : undefined,
  };
}

async function readStartFrom(plan: Plan, flags: SolveFlags): Promise<StartFrom | undefined> {
  const { startFrom: path, now, earlierPlan, decimalMark, dateOrder, encoding } = flags;
  if (path === undefined) {
    if (now === undefined && earlierPlan === undefined) return undefined;
    const message = `${now === undefined ? "--earlier-plan" : "--now"} needs --start-from, the schedule to re-plan.`;
    throw new InputError([{ code: "INVALID_VALUE", path: [], message }]);
  }
  const conventions = { decimalMark, dateOrder, encoding, carbonTax: plan.carbonTaxPerTonne };
  const earlier = earlierPlan === undefined ? undefined : await readPlanFile(earlierPlan, conventions);
  const operations = await inFile(path, async () => readSchedule(await readBytes(path), clockOf(earlier ?? plan)));
  if (now === undefined) return { operations, plan: earlier };
  const moment = /^-?\d*\.?\d+$/.test(now) ? { nowHour: Number(now) } : { nowAt: now.replace(" ", "T") };
  return { operations, plan: earlier, ...moment };
}

function checkedScenario(
  plan: Plan,
  startFrom: StartFrom | undefined,
  settings: SearchSettings,
  flags: SolveFlags,
): Scenario {
  try {
    const scenario = prepareScenario(plan, {
      allowOutsourcing: flags.outsourcing,
      excludedMachines: flags.excludeMachine,
      excludedFactories: flags.excludeFactory,
      startFrom,
    });
    const faults = checkSearch(scenario, settings);
    if (faults.length > 0) throw new InputError(faults);
    return scenario;
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.faults.map(namingTheFlag)) : error;
  }
}

function namingTheFlag(fault: Fault): Fault {
  const [field = "", inner = ""] = fault.path;
  const paperFlag = field === "paper" && inner ? `--${inner.replace(/[A-Z]/g, "-$&").toLowerCase()}` : undefined;
  const flag =
    FLAG_OF_FIELD.get(field) ?? paperFlag ?? (field === "startFrom" && inner.startsWith("now") ? "--now" : undefined);
  return flag ? { ...fault, path: [flag] } : fault;
}

/** The first Ctrl-C ends the search with its best schedule, if it has one. A second ends the process. */
async function searchUntilInterrupted(scenario: Scenario, settings: SearchSettings): Promise<SolveResult | undefined> {
  const stopper = new AbortController();
  const line = progressLine(process.stderr);
  let stoppedAt: number | undefined;
  const stop = (): void => {
    stoppedAt ??= performance.now();
    // Under npm or npx, one Ctrl-C arrives twice: from the terminal, and passed on by the parent.
    if (performance.now() - stoppedAt > 1000) process.exit(INTERRUPTED);
    stopper.abort();
  };
  process.on("SIGINT", stop).on("SIGTERM", stop);
  try {
    return await solveScenario(scenario, { ...settings, signal: stopper.signal, onProgress: line.update });
  } catch (error) {
    if (stopper.signal.aborted && error === stopper.signal.reason) return undefined;
    throw error;
  } finally {
    line.erase();
  }
}
