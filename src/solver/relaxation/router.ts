import type { Problem } from "../kernel/problem.ts";
import type { Axis } from "./axis.ts";
import { ROUTER } from "./generated/router.ts";
import type { HeadsAndTails } from "./heads-and-tails.ts";
import type { RelaxedSchedule } from "./relaxed-schedule.ts";
import { roomFor } from "./router-memory.ts";

const CONGESTION_TABLES = ["history", "penalty", "excess", "newcomer", "leastExcess"] as const;
type CongestionTable = (typeof CONGESTION_TABLES)[number];
type Flag = 0 | 1;

/** What `assembly/router.ts` exports, and explains. */
export interface Router extends Record<CongestionTable, WebAssembly.Global> {
  route(job: number, reach: number, margin: number): number;
  costOutside(): number;
  surcharge(option: number, startSlot: number): number;
  cellsFilled(): number;
  shiftExcess(first: number, end: number, amount: number): void;
  press(first: number, end: number, level: number, rise: number, fall: number): Flag;
  addRoute(job: number, amount: number): void;
  isCrowded(job: number): Flag;
}

/** The most trips and waits of different lengths whose arrivals are kept. */
const MOST_LAGS = 48;

let compiled: WebAssembly.Module | undefined;

/** The bytes that the router's own tables and one `Congestion`'s take, on a grid whose rows have `stride` cells. */
export function routerBytes(problem: Problem, poolCount: number, stride: number): number {
  const rows = mostRows(problem) + 1;
  const own =
    roomFor(3, (rows * stride) / 2) + roomFor(5, rows) + roomFor(5 + MOST_LAGS, stride) + roomFor(1, MOST_LAGS);
  return own + roomFor(3, poolCount * stride);
}

/** Gives a router all that `assembly/tables.ts` declares. It takes the options' costs from `optionCost`. */
export function startRouter(routes: RelaxedSchedule, headsAndTails: HeadsAndTails, optionCost: Float64Array): Router {
  const { problem, grid, prices, stride } = routes;
  const { memory, axes } = grid;
  const { steadiness } = problem;
  const [rows, rowLength] = [mostRows(problem), stride / 2];
  const byAxis = (read: (axis: Axis) => number): Int32Array => Int32Array.from(axes, read);
  const arrays = {
    ...pick(problem, "firstOperation", "firstOption", "startIsPinned", "travelSeconds", "travelCost"),
    ...pick(problem, "optionFactory", "optionSeconds", "optionRelease", "optionDue", "optionWait", "optionResumable"),
    optionCost,
    charge: steadiness?.charge,
    stayFrom: steadiness?.stayFrom,
    stayUntil: steadiness?.stayUntil,
    ...pick(grid, "whole", "fraction", "slots", "firstSlot"),
    axisOf: problem.optionLane.map((lane) => grid.pools.calendarOf[lane]),
    slotCounts: byAxis((axis) => axis.slotCount),
    isAlwaysOpen: Uint8Array.from(axes, (axis) => Number(axis.isAlwaysOpen)),
    opensAt: byAxis((axis) => axis.opensAt.byteOffset),
    reachedAt: byAxis((axis) => axis.reachedAt.byteOffset),
    fromCommon: byAxis((axis) => axis.fromCommon.byteOffset),
    toCommon: byAxis((axis) => axis.toCommon.byteOffset),
    stretchCounts: byAxis((axis) => axis.stretchOpensAt.length),
    stretchOpensAt: byAxis((axis) => memory.addressOf(axis.stretchOpensAt)),
    stretchEdges: byAxis((axis) => memory.addressOf(axis.stretchEdges)),
    ...pick(routes, "multipliers", "rows", "options", "startSlots"),
    priceRow: prices && problem.optionLane.map((_, option) => prices.rowOf(option)?.byteOffset ?? 0),
    priceKw: prices && problem.optionSeconds.map((_, option) => prices.kwOf(option)),
    ...pick(headsAndTails, "leastCost", "leastSlots", "headSlot", "isDistinct", "rate", "dueSecond", "costsBeyond"),
    firstRow: memory.integers(rows + 1),
    earliest: memory.integers(rows),
    latest: memory.integers(rows),
    rowFactory: memory.integers(rows),
    firstCandidate: memory.integers(rows),
    nextCandidate: memory.integers(problem.optionCount),
    values: memory.numbers(rows * rowLength),
    choices: memory.numbers(rows * rowLength),
    least: memory.numbers(rows * rowLength),
    onward: memory.numbers(stride),
    ownOnward: memory.numbers(stride),
    ownValues: memory.numbers(stride),
    ownChoices: memory.numbers(stride),
    ownPrices: memory.numbers(stride),
    lags: memory.numbers(MOST_LAGS),
    arrivals: memory.integers((MOST_LAGS + 1) * rowLength),
  };
  const tables: Record<string, number> = {
    ...Object.fromEntries(Object.entries(arrays).map(([name, array]) => [name, array ? memory.addressOf(array) : 0])),
    ...pick(grid, "slotSeconds", "offset"),
    ...Object.fromEntries(CONGESTION_TABLES.map((name) => [name, 0])),
    cellCount: routes.cellCount,
    factoryCount: problem.factoryCount,
    isSteady: Number(steadiness !== undefined),
    hasPrices: Number(prices !== undefined),
    slides: Number(grid.rounding === "down" && !grid.isExact),
    axisCount: axes.length,
    rowLength,
    mostLags: MOST_LAGS,
  };
  compiled ??= new WebAssembly.Module(Buffer.from(ROUTER, "base64"));
  const { exports } = new WebAssembly.Instance(compiled, {
    env: { memory: memory.memory },
    costs: { fillCostsBeyond: (job: number): void => headsAndTails.fillCostsBeyond(job) },
  });
  for (const [name, exported] of Object.entries(exports)) {
    if (!(exported instanceof WebAssembly.Global)) continue;
    if (!(name in tables)) throw new Error(`The router was given no ${name}.`);
    exported.value = tables[name];
  }
  return exports as unknown as Router;
}

function pick<Owner, Name extends keyof Owner>(owner: Owner, ...names: Name[]): Pick<Owner, Name> {
  return Object.fromEntries(names.map((name) => [name, owner[name]])) as Pick<Owner, Name>;
}

/** The most rows that any job needs. A row is one of its operations in one factory. */
export function mostRows({ jobCount, firstOperation, firstOption, optionFactory, factoryCount }: Problem): number {
  const seenAt = new Int32Array(factoryCount).fill(-1);
  let most = 0;
  for (let job = 0; job < jobCount; job++) {
    let rows = 0;
    for (let operation = firstOperation[job]; operation < firstOperation[job + 1]; operation++) {
      for (let option = firstOption[operation]; option < firstOption[operation + 1]; option++) {
        if (seenAt[optionFactory[option]] !== operation) rows++;
        seenAt[optionFactory[option]] = operation;
      }
    }
    most = Math.max(most, rows);
  }
  return most;
}
