import { fork } from "node:child_process";
import { createHash } from "node:crypto";
import type { Placement } from "../../src/plan/document/schedule.ts";
import { checkedSchedule } from "../../src/plan/referee/price.ts";
import type { Scenario } from "../../src/plan/scenario/scenario.ts";
import type { Algorithm, StopReason } from "../../src/solver/options.ts";
import type { ParameterChanges } from "../../src/solver/parameters.ts";

export type Contestant = Algorithm | "CP_SAT";

export interface TrialSettings {
  algorithm: Contestant;
  seed: number;
  threads: number;
  timeLimitSeconds?: number;
  maxGenerations?: number;
  parameters?: ParameterChanges;
  /** Ends the run as soon as it is this cheap. */
  stopAtCost?: number;
  /** Runs of a second with other seeds that come first in the same process, as on a server that has been in use. */
  warmUps?: number;
}

export interface TracePoint {
  seconds: number;
  cost: number;
  lowerBound?: number;
}

export interface Solved {
  /** Recomputed from the schedule, by the plain cost function. */
  cost: number;
  energyCost: number;
  carbonKg: number;
  outsourcedCount: number;
  scheduleHash: string;
  lowerBound?: number;
  stopReason: StopReason;
  evaluations?: number;
  seconds: number;
  peakMegabytes: number;
  trace: TracePoint[];
}

export type Outcome = { solved: Solved; operations: Placement[] } | { failure: string };

type Answer =
  | (Omit<Solved, "cost" | "energyCost" | "carbonKg" | "outsourcedCount" | "scheduleHash"> & {
      operations: Placement[];
    })
  | { failure: string };

/** Seconds past twice its time limit after which a run counts as hung. */
const PATIENCE_SECONDS = 60;

/** The schedule is checked and priced in `pricedIn`. A bound holds only in the scenario that was solved. */
export function runTrial(
  build: string,
  scenario: Scenario,
  settings: TrialSettings,
  pricedIn = scenario,
): Promise<Outcome> {
  const { timeLimitSeconds } = settings;
  const child = fork(new URL("trial-process.mjs", import.meta.url), {
    execArgv: [],
    stdio: ["ignore", "ignore", "inherit", "ipc"],
    timeout: timeLimitSeconds && Math.ceil(1000 * (2 * timeLimitSeconds + PATIENCE_SECONDS)),
    killSignal: "SIGKILL",
  });
  let answer: Answer | undefined;
  child.on("message", (message: Answer) => {
    answer = message;
  });
  child.send({ build, scenario, settings });
  return new Promise((resolve, reject) => {
    child.on("error", reject);
    child.on("close", () =>
      resolve(referee(pricedIn, answer ?? { failure: child.killed ? "hung" : "crashed" }, pricedIn === scenario)),
    );
  });
}

function referee(scenario: Scenario, answer: Answer, isBounded: boolean): Outcome {
  if ("failure" in answer) return { failure: answer.failure };
  const { operations, ...figures } = answer;
  try {
    const {
      cost,
      carbonKg,
      lowerBound,
      operations: placed,
    } = checkedSchedule(scenario, operations, isBounded ? figures.lowerBound : undefined);
    const outsourcedCount = placed.filter(({ outsourced }) => outsourced).length;
    const scheduleHash = createHash("sha256").update(JSON.stringify(operations)).digest("hex");
    return {
      solved: {
        ...figures,
        cost: cost.total,
        energyCost: cost.energy,
        carbonKg,
        outsourcedCount,
        scheduleHash,
        lowerBound,
      },
      operations,
    };
  } catch (error) {
    console.error(error);
    return { failure: "INVALID" };
  }
}
