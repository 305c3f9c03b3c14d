import type { ExpandedOperation, ExpandedPlan, Factory } from "../../src/plan/document/plan.ts";
import { range } from "../../src/solver/kernel/problem.ts";
import { RecipeRandom } from "./recipe-random.ts";

type Span = [least: number, most: number];

export interface PlainRecipe {
  jobs: number;
  operations: number;
  machines: number;
  subcontractors: number;
  /** The chance that a machine can do an operation. */
  eligibility: number;
  dueHour: Span;
  /** The paper's kind has these. A market has its own, by the side that a machine is on. */
  paper?: { rate: Span; penalty: Span };
}

const MARKET = { inHouseRate: [90, 150] as Span, outsideRate: [50, 110] as Span, penalty: [20, 200] as Span };

/**
 * Whole hours and no calendars. The paper's kind follows its Table 4, and its toy where that is silent. A market has a
 * real carbon price, dear hours in-house and cheap subcontractors, so that outsourcing competes.
 */
export function plainShop(name: string, recipe: PlainRecipe, seed: number): ExpandedPlan {
  const { paper, machines, subcontractors } = recipe;
  const random = new RecipeRandom(seed);
  const inHouse = machines / 2;
  const factories: Factory[] = [
    { name: "Main plant", kind: "IN_HOUSE", machines: [] },
    ...range(1, subcontractors + 1).map(
      (number): Factory => ({ name: `Subcontractor ${number}`, kind: "SUBCONTRACTOR", machines: [] }),
    ),
  ];
  for (const index of range(0, machines)) {
    const factory = index < inHouse ? 0 : 1 + ((index - inHouse) % subcontractors);
    const outside = factory % 2 === 1 ? (["COAL", 0.85] as const) : (["COAL_AND_GAS", 0.8] as const);
    const [energySource, kgCo2PerKwh] = factory === 0 ? (["SOLAR", 0.05] as const) : outside;
    const powerKw = factory === 0 ? 20 * random.between(3, 4) : 10 * random.between(17, 20);
    factories[factory].machines.push({ name: `M${index + 1}`, energySource, kgCo2PerKwh, powerKw });
  }
  const trips = paper ? [15, 20, 30] : [4, 6, 8, 12];
  const routes = factories.flatMap((from, index) =>
    factories.slice(index + 1).map((to) => ({ from: from.name, to: to.name, hours: random.pick(trips) })),
  );

  const operation = (step: number): ExpandedOperation => {
    let eligible: number[] = [];
    while (eligible.length === 0) eligible = range(0, machines).filter(() => random.chance(recipe.eligibility));
    const work = random.between(2, 10);
    const options = eligible.map((index) => ({
      machine: `M${index + 1}`,
      hours: paper ? random.between(2, 10) : Math.max(1, work + random.between(-1, 2)),
      costPerHour: random.between(...(paper?.rate ?? (index < inHouse ? MARKET.inHouseRate : MARKET.outsideRate))),
    }));
    return { name: `O${step + 1}`, options };
  };
  const jobs = range(0, recipe.jobs).map((index) => ({
    name: `J${index + 1}`,
    dueHour: random.between(...recipe.dueHour),
    latePenaltyPerHour: random.between(...(paper ?? MARKET).penalty),
    operations: range(0, recipe.operations).map(operation),
  }));
  return { name, carbonTaxPerTonne: paper ? 65_000 : 200, factories, routes, jobs };
}
