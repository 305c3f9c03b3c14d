import type { ExpandedPlan } from "../../src/plan/document/plan.ts";
import { range } from "../../src/solver/kernel/problem.ts";
import { type PlainRecipe, plainShop } from "./plain-shop.ts";
import { type WorkshopSize, workshop } from "./workshop.ts";

/** The seed base of the plans whose figures are reported. Tune on any other. */
export const REPORTED_SEED_BASE = 1000;

const paper = (
  rate: [number, number],
  mostPenalty: number,
  due: number,
): Pick<PlainRecipe, "paper" | "eligibility" | "dueHour"> => ({
  paper: { rate, penalty: [500, mostPenalty] },
  eligibility: 0.75,
  dueHour: [due, due],
});

/** Each with its number of plans. A plan's seed depends on its family's place here. */
const PLAIN: [family: string, count: number, recipe: PlainRecipe][] = [
  ["paper-small", 5, { jobs: 3, operations: 3, machines: 4, subcontractors: 2, ...paper([500, 2000], 2000, 20) }],
  ["paper-medium", 3, { jobs: 10, operations: 5, machines: 10, subcontractors: 2, ...paper([300, 3000], 2000, 40) }],
  ["paper-large", 3, { jobs: 40, operations: 10, machines: 20, subcontractors: 4, ...paper([500, 3000], 3000, 70) }],
  [
    "market-medium",
    2,
    { jobs: 15, operations: 5, machines: 10, subcontractors: 2, eligibility: 0.4, dueHour: [30, 60] },
  ],
  [
    "market-large",
    2,
    { jobs: 40, operations: 10, machines: 20, subcontractors: 3, eligibility: 0.3, dueHour: [70, 160] },
  ],
  [
    "market-huge",
    1,
    { jobs: 400, operations: 10, machines: 60, subcontractors: 4, eligibility: 0.12, dueHour: [80, 480] },
  ],
];
const WORKSHOPS: [size: WorkshopSize, count: number][] = [
  ["medium", 2],
  ["large", 2],
  ["changeovers", 2],
  ["huge", 1],
];

/** Makers of all the generated plans, by name. */
export function generatedPlans(seedBase: number): Map<string, () => ExpandedPlan> {
  const makers = new Map<string, () => ExpandedPlan>();
  const add = (
    family: string,
    count: number,
    place: number,
    make: (name: string, seed: number) => ExpandedPlan,
  ): void => {
    for (const number of range(1, count + 1))
      makers.set(`${family}-${number}`, () => make(`${family}-${number}`, seedBase + 100 * place + number));
  };
  for (const [place, [size, count]] of WORKSHOPS.entries())
    add(`workshop-${size}`, count, place, (name, seed) => ({ ...workshop(size, seed), name }));
  for (const [place, [family, count, recipe]] of PLAIN.entries())
    add(family, count, place, (name, seed) => plainShop(name, recipe, seed));
  return makers;
}
