import type { EnergySource } from "../../api/generated/operations.ts";
import { ENERGY_SOURCES } from "../../words/labels.ts";
import type { Schedule } from "../schedule.ts";
import { type Bar, isAtRisk, LEAST_SPARE_HOURS } from "./chart.ts";

export const COLOURINGS = { energy: "Energy", job: "Job", product: "Product", lateness: "Lateness" };
export type ColouringName = keyof typeof COLOURINGS;

/** The theme has this many, as `--tone-0` and so on. */
export const TONE_COUNT = 12;

export interface Colouring {
  /** The name of a CSS variable. */
  fillOf(bar: Bar): string;
  /** For the legend. Too many to list have none, as the bars' labels name them. */
  keys: [fill: string, label: string][];
}

export function inkOn(fill: string): string {
  return fill.startsWith("tone-") ? "on-tone" : `on-${fill}`;
}

function byName(names: (string | null)[], nameOf: (bar: Bar) => string | null): Colouring {
  const distinct = [...new Set(names)].filter((name) => name !== null);
  const tones = new Map<string | null, string>(distinct.map((name, index) => [name, `tone-${index % TONE_COUNT}`]));
  return {
    fillOf: (bar) => tones.get(nameOf(bar)) ?? "GRID",
    keys: distinct.length <= TONE_COUNT ? distinct.map((name) => [tones.get(name) as string, name]) : [],
  };
}

const LATENESS: Colouring = {
  fillOf({ job }) {
    if (job.late) return "overdue";
    if (job.dueHour === null) return "GRID";
    return isAtRisk(job) ? "at-risk" : "in-time";
  },
  keys: [
    ["overdue", "Late"],
    ["at-risk", `Under ${LEAST_SPARE_HOURS} h to spare`],
    ["in-time", "On time"],
    ["GRID", "No due date"],
  ],
};

export function colouringOf(name: ColouringName, { jobs, machines }: Schedule): Colouring {
  if (name === "lateness") return LATENESS;
  if (name === "job")
    return {
      ...byName(
        jobs.map((job) => job.name),
        ({ job }) => job.name,
      ),
      keys: [],
    };
  if (name === "product")
    return byName(
      jobs.map((job) => job.productName),
      ({ job }) => job.productName,
    );
  const sources = new Set(machines.map(({ energySource }) => energySource));
  return {
    fillOf: ({ lane }) => `${lane.machine?.energySource}`,
    keys: Object.entries(ENERGY_SOURCES).filter(([source]) => sources.has(source as EnergySource)),
  };
}
