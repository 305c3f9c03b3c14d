import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { expandPlan } from "../../src/plan/document/expand.ts";
import type { ExpandedPlan } from "../../src/plan/document/plan.ts";
import { parsePlan } from "../../src/plan/validation/validate.ts";
import { readBestKnown } from "./best-known.ts";
import { generatedPlans, REPORTED_SEED_BASE } from "./generated.ts";
import { onShopFloor } from "./shop-floor.ts";

export interface Reference {
  bestKnown?: number;
  lowerBound?: number;
  // Other solvers' published costs.
  cpOptimizer10s?: number;
  cpOptimizer600s?: number;
  cpSat600s?: number;
  optalCp600s?: number;
}

export interface BenchProblem {
  name: string;
  family: string;
  timeLimitSeconds: number;
  reference: Reference;
  plan: ExpandedPlan;
  /** Whether it is one of the plans that have a stored best known schedule. */
  isOwn: boolean;
}

/** A problem belongs to the first family that matches its file name. */
export const FAMILIES = [
  { name: "workshop-medium", matches: /^workshop-medium/, seconds: 10 },
  { name: "workshop-changeovers", matches: /^workshop-changeovers/, seconds: 10 },
  { name: "workshop-large", matches: /^workshop-large/, seconds: 10 },
  { name: "workshop-huge", matches: /^workshop-huge/, seconds: 60 },
  { name: "paper-small", matches: /^(toy$|paper-small)/, seconds: 1 },
  { name: "paper-medium", matches: /^paper-medium/, seconds: 2 },
  { name: "market-medium", matches: /^market-medium/, seconds: 2 },
  { name: "paper-large", matches: /^paper-large/, seconds: 10 },
  { name: "market-large", matches: /^market-large/, seconds: 10 },
  { name: "shop-large", matches: /^shop-large/, seconds: 10 },
  { name: "market-huge", matches: /^market-huge/, seconds: 60 },
  { name: "lawrence-small", matches: /^la(0\d|1\d|20)/, seconds: 10 },
  { name: "lawrence-large", matches: /^la\d\d/, seconds: 10 },
  { name: "brandimarte", matches: /^mk\d\d/, seconds: 10 },
  { name: "job-shop", matches: /^(ta|dmu)\d\d/, seconds: 10 },
  { name: "flexible-shop", matches: /^(dpp|seti|behnke)\d/, seconds: 10 },
  { name: "tariffs", matches: /^tariff-/, seconds: 5 },
  { name: "other", matches: /./, seconds: 10 },
];

const own = (path: string): string => fileURLToPath(new URL(path, import.meta.url));
const readJson = (path: string): unknown => JSON.parse(readFileSync(path, "utf8"));

export interface Selection {
  families?: string[];
  problems?: string[];
  folders: string[];
  references: string[];
  seedBase?: number;
}

/** Our own problems and those in `folders`, in the order of their families. */
export function loadProblems({
  families,
  problems,
  folders,
  references,
  seedBase = REPORTED_SEED_BASE,
}: Selection): BenchProblem[] {
  const supplied: Record<string, Reference> = Object.assign({}, ...references.map(readJson));
  const lowerBounds = readJson(own("lower-bounds.json")) as Record<string, number>;
  const generated = generatedPlans(seedBase);
  const readers = new Map<string, () => unknown>([["toy", () => readJson(own("problems/toy.json"))], ...generated]);
  readers.set("shop-large-1", () =>
    onShopFloor(expandPlan(parsePlan(generated.get("market-large-1")?.())), "shop-large-1"),
  );
  const ownNames = new Set(seedBase === REPORTED_SEED_BASE ? readers.keys() : ["toy"]);
  for (const folder of folders) {
    for (const name of readdirSync(folder).flatMap((file) => (file.endsWith(".json") ? basename(file, ".json") : []))) {
      readers.set(name, () => readJson(join(folder, `${name}.json`)));
      ownNames.delete(name);
    }
  }
  const referenceOf = (name: string): Reference =>
    ownNames.has(name)
      ? { bestKnown: readBestKnown(name)?.cost, lowerBound: lowerBounds[name] }
      : (supplied[name] ?? {});
  const unknown = problems?.find((name) => !readers.has(name));
  if (unknown) throw new Error(`There is no problem named ${unknown}.`);

  return FAMILIES.filter(({ name }) => families?.includes(name) ?? true).flatMap((family) =>
    [...readers]
      .filter(([name]) => FAMILIES.find(({ matches }) => matches.test(name)) === family)
      .filter(([name]) => problems?.includes(name) ?? true)
      .map(([name, read]) => ({
        name,
        family: family.name,
        timeLimitSeconds: family.seconds,
        reference: referenceOf(name),
        isOwn: ownNames.has(name),
        plan: expandPlan(parsePlan(read())),
      })),
  );
}
