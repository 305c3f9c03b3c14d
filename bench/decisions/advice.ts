import type { ExpandedPlan } from "../../src/plan/document/plan.ts";
import type { Schedule } from "../../src/plan/document/schedule.ts";
import type { ExtraOpenTime } from "../../src/plan/scenario/extra-capacity.ts";
import { prepareScenario, type WhatIfs } from "../../src/plan/scenario/scenario.ts";
import { timePlan, toHours, toMoment } from "../../src/plan/time/timed-plan.ts";
import { workshop } from "../solver/workshop.ts";
import { advise, solveScenario } from "./built.ts";
import { example, problem } from "./plans.ts";
import { printHead, printRow } from "./table.ts";

const THREADS = 2;
const EXTRA_HOURS = 2;
const SEEDS = [11, 12, 13, 14, 15, 16, 17, 18, 19];

/** The machine stays open for longer at the end of each working day, until the schedule's end. */
function overtime(plan: ExpandedPlan, machine: string, { operations }: Schedule): ExtraOpenTime[] {
  const until = toMoment(Math.max(...operations.map(({ endHour }) => endHour)));
  const closed = timePlan(plan).machineByName.get(machine)?.calendar?.closedStretches(until) ?? [];
  return closed
    .filter(({ start }) => start > 0)
    .map(({ start }) => ({ machine, startHour: toHours(start), endHour: toHours(start) + EXTRA_HOURS }));
}

/** Gives each in-house machine overtime in turn, and ranks the one that was named as the most valuable by what that saves. */
export async function capacity(): Promise<void> {
  printHead("Plan", "Named", "Its rank", "Estimated saving", "Its saving", "The best saving");
  for (const plan of [example(), ...SEEDS.map((seed) => workshop("medium", seed))]) {
    const scenario = prepareScenario(plan);
    const schedule = await solveScenario(scenario, { timeLimitSeconds: 10, threads: THREADS });
    const [named] = (await advise(scenario, schedule)).machines;
    const costWith = async (whatIfs: WhatIfs): Promise<number> => {
      const settings = { timeLimitSeconds: 2, threads: THREADS, warmStarts: [schedule.operations] };
      return (await solveScenario(prepareScenario(plan, whatIfs), settings)).cost.total;
    };
    // More search gains something by itself, and that is no machine's doing.
    const usual = await costWith({});
    const own = plan.factories.flatMap(({ kind, machines }) =>
      kind === "IN_HOUSE" ? machines.map(({ name }) => name) : [],
    );
    const saved = new Map<string, number>();
    for (const name of new Set([named.name, ...own]))
      saved.set(name, usual - (await costWith({ extraOpenTime: overtime(plan, name, schedule) })));
    const [its, all] = [saved.get(named.name) ?? 0, [...saved.values()]];
    const estimate = named.valuePerHour * EXTRA_HOURS * overtime(plan, named.name, schedule).length;
    printRow(
      plan.name,
      named.name,
      `${1 + all.filter((each) => each > its).length} of ${all.length}`,
      estimate,
      its,
      Math.max(...all),
    );
  }
}

/** What each subcontractor is said to be worth, against a full solve without it. */
export async function worth(): Promise<void> {
  printHead("Plan", "Its cost", "Subcontractor", "Proven least", "Stated", "Full solve");
  for (const plan of [example(), problem("market-medium-2"), problem("market-large-2"), workshop("medium", SEEDS[0])]) {
    const settings = { timeLimitSeconds: 10, threads: THREADS };
    const scenario = prepareScenario(plan);
    const schedule = await solveScenario(scenario, settings);
    for (const { name, without, soleSourceCount } of (await advise(scenario, schedule)).subcontractors) {
      if (without?.leastDifference === undefined || soleSourceCount > 0) continue;
      const { cost } = await solveScenario(prepareScenario(plan, { excludedFactories: [name] }), settings);
      printRow(
        plan.name,
        schedule.cost.total,
        name,
        without.leastDifference,
        without.costDifference.total,
        cost.total - schedule.cost.total,
      );
    }
  }
}
