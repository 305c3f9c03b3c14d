import { parentPort } from "node:worker_threads";
import { heldBytes } from "../../threads/reserve.ts";
import { hybridGeneticSearch } from "../hga/hga.ts";
import type { Algorithm } from "../options.ts";
import { Random } from "../random.ts";
import type { Search } from "../search-context.ts";
import { finish } from "./finish.ts";
import {
  type FinishRequest,
  type Incumbent,
  STOP,
  type WorkerInput,
  type WorkerMessage,
  type WorkerOrder,
} from "./messages.ts";
import { capProblemsOf, openingOf } from "./opening.ts";
import { Reporter } from "./reporter.ts";

const SEARCHES: Record<Algorithm, () => Promise<Search>> = {
  HGA: async () => hybridGeneticSearch,
  PAPER_HGA: async () => (await import("../paper/search.ts")).paperSearch,
  PAPER_GA: async () => (await import("../paper/search.ts")).paperSearch,
  MIP: async () => (await import("../exact/search.ts")).exactSearch,
};

type Finisher = (request: FinishRequest) => Incumbent;

const post = (message: WorkerMessage): void => parentPort?.postMessage(message);

async function searchIsland(input: WorkerInput): Promise<Finisher> {
  const { settings, island, deadline, exchangeBuffer } = input;
  const stop = new Int32Array(input.stopBuffer);
  const opening = openingOf(JSON.parse(input.scenario), input.warmStarts);
  const { timed, problem, previous, warmStarts } = opening;
  const reporter = new Reporter(timed, problem, previous, warmStarts);
  const search = await SEARCHES[settings.algorithm]();
  const reason = await search({
    problem,
    parameters: settings.parameters,
    settings,
    random: new Random(settings.seed, island),
    island,
    warmStarts,
    capProblems: capProblemsOf(opening),
    exchangeBuffer,
    shouldStop: () => Atomics.load(stop, 0) >= STOP.search || Date.now() >= deadline,
    secondsLeft: () => (deadline - Date.now()) / 1000,
    report: (best, progress) => post({ kind: "generation", ...reporter.news(best), ...progress }),
  });
  post({ kind: "done", reason });
  return (request) => finish(opening, reporter, settings, request, () => Atomics.load(stop, 0));
}

/** All that the thread keeps of its run. */
let finisher: Finisher | undefined;

async function obey(order: WorkerOrder): Promise<void> {
  if (order.kind === "search") finisher = await searchIsland(order);
  if (order.kind === "finish" && finisher) post({ kind: "finished", best: finisher(order) });
  if (order.kind === "rest") {
    finisher = undefined;
    post({ kind: "resting", heldBytes: heldBytes() });
  }
}

// One order at a time. An error ends the thread, as a rejection that nothing handles.
let obeyed = Promise.resolve();
parentPort?.on("message", (order: WorkerOrder) => {
  obeyed = obeyed.then(() => obey(order));
});
