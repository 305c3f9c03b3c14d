import type { ExpandedJob, ExpandedPlan, Factory, Machine } from "../../src/plan/document/plan.ts";
import { RecipeRandom } from "./recipe-random.ts";

/** `scale` multiplies the machines. Orders are due over so many `weeks`. */
const SIZES = {
  medium: { jobs: 100, scale: 1, weeks: 2, changeovers: false },
  changeovers: { jobs: 190, scale: 1, weeks: 5, changeovers: true },
  large: { jobs: 400, scale: 2, weeks: 5, changeovers: false },
  huge: { jobs: 2000, scale: 5, weeks: 11, changeovers: true },
};

export type WorkshopSize = keyof typeof SIZES;

/** `share` of the jobs visit a centre, for about `minutes` a piece. Those that can go out are loaded past capacity. */
const CENTRES = [
  { name: "Saw", machines: 1, closes: 14, rate: 45, powerKw: 6, share: 0.8, minutes: 0.8 },
  { name: "Lathe", machines: 3, closes: 22, rate: 85, powerKw: 22, share: 0.7, minutes: 8, goesOut: true },
  { name: "Mill", machines: 3, closes: 22, rate: 95, powerKw: 30, share: 0.7, minutes: 8, goesOut: true },
  { name: "Drill", machines: 1, closes: 14, rate: 50, powerKw: 8, share: 0.4, minutes: 1.5 },
  { name: "Grinder", machines: 1, closes: 22, rate: 90, powerKw: 15, share: 0.35, minutes: 5, goesOut: true },
  { name: "Deburr", machines: 2, closes: 14, rate: 35, powerKw: 2, share: 0.7, minutes: 1.5 },
  { name: "Inspect", machines: 1, closes: 22, rate: 60, powerKw: 2, share: 1, minutes: 0.7 },
];
const SUBCONTRACTORS = [
  { name: "North", energySource: "COAL", markup: 1.1 },
  { name: "South", energySource: "GAS", markup: 1.3 },
] as const;
const ROUTES = [
  { from: "Works", to: "North", hours: 20 },
  { from: "Works", to: "South", hours: 6 },
  { from: "North", to: "South", hours: 24 },
];
const MATERIALS = ["steel", "stainless", "aluminium", "brass"];
const PENALTIES = [5, 10, 10, 25, 80];
const [OPENS, SUBCONTRACTOR_CLOSES] = [6, 18];

const count = (length: number): number[] => Array.from({ length }, (_, index) => index);
/** The midnight that begins a working day. Hour 0 is a Monday's. */
const midnightOf = (day: number): number => 24 * (day + 2 * Math.floor(day / 5));

/** Nights and weekends. */
function closedTime(closes: number, weeks: number): Machine["downtime"] {
  return count(5 * weeks).map((day) => ({
    startHour: day === 0 ? 0 : midnightOf(day - 1) + closes,
    endHour: midnightOf(day) + OPENS,
  }));
}

/** An order book like a real job shop's: work centres, shifts, releases, shipping, and odd hours from minutes to weeks. */
export function workshop(size: WorkshopSize, seed: number): ExpandedPlan {
  const { jobs, scale, weeks, changeovers } = SIZES[size];
  const random = new RecipeRandom(seed);
  const logNormal = (sigma: number): number =>
    Math.exp(sigma * Math.sqrt(-2 * Math.log(1 - random.fraction())) * Math.cos(2 * Math.PI * random.fraction()));
  const table = MATERIALS.flatMap((from) =>
    MATERIALS.filter((to) => to !== from).map((to) => ({ from, to, hours: random.between(1, 6) / 4 })),
  );
  const works: Factory = { name: "Works", kind: "IN_HOUSE", machines: [] };
  const others = SUBCONTRACTORS.map(({ name }): Factory => ({ name, kind: "SUBCONTRACTOR", machines: [] }));

  const centres = CENTRES.map((centre) => {
    const { name, powerKw, rate } = centre;
    const own = count(centre.machines * scale).map((index) => {
      const machine = `${name} ${index + 1}`;
      const downtime = closedTime(centre.closes, 4 * weeks);
      works.machines.push({
        name: machine,
        energySource: "SOLAR",
        powerKw,
        downtime,
        ...(changeovers && name === "Lathe" && { changeovers: table }),
      });
      return { machine, costPerHour: rate, slowness: index % 3 === 2 ? 1.25 : 1 };
    });
    const outside = SUBCONTRACTORS.flatMap(({ name: factory, energySource, markup }, place) =>
      count(centre.goesOut ? scale : 0).map((index) => {
        const machine = `${factory} ${name} ${index + 1}`;
        others[place].machines.push({
          name: machine,
          energySource,
          powerKw,
          downtime: closedTime(SUBCONTRACTOR_CLOSES, 4 * weeks),
        });
        return { machine, costPerHour: Math.round(rate * markup), slowness: 1 };
      }),
    );
    return { ...centre, own, outside };
  });

  const order = (index: number): ExpandedJob => {
    const pieces = Math.max(1, Math.min(400, Math.round(30 * logNormal(0.9))));
    const family = random.pick(MATERIALS);
    const mayGoOut = random.chance(0.7);
    const visited = centres.filter(({ share }) => random.chance(share));
    const route = visited.flatMap((centre) =>
      centre.goesOut && centre.machines > 1 && random.chance(0.3) ? [centre, centre] : [centre],
    );
    const day = random.between(0, 5 * (weeks - 1) - 1);
    return {
      name: `WO-${1000 + index}`,
      releaseHour: random.chance(0.4) ? 0 : midnightOf(day),
      dueHour: midnightOf(day + random.between(3, 9)) + 16,
      latePenaltyPerHour: random.pick(PENALTIES),
      shipsFrom: works.name,
      deliverTo: works.name,
      operations: route.map(({ name, minutes, own, outside }, step) => {
        const [setup, each] = [minutes > 2 ? random.between(30, 120) : random.between(5, 20), minutes * logNormal(0.6)];
        const options = [...own, ...(mayGoOut ? outside : [])].map(({ machine, costPerHour, slowness }) => ({
          machine,
          hours: Math.round((setup + pieces * each * slowness) / 0.6) / 100,
          costPerHour,
        }));
        return { name: `${10 * (step + 1)} ${name}`, resumable: true, ...(changeovers && { family }), options };
      }),
    };
  };
  const routes = ROUTES.map((route) => ({ ...route, cost: 40 + 2 * route.hours, kgCo2: 3 * route.hours }));
  return {
    name: `workshop-${size}-${seed}`,
    carbonTaxPerTonne: 80,
    factories: [works, ...others],
    routes,
    jobs: count(jobs).map(order),
  };
}
