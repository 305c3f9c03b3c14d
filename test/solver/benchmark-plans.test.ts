import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { placementsOf, readBestKnown } from "../../bench/solver/best-known.ts";
import { loadProblems } from "../../bench/solver/families.ts";
import { generatedPlans, REPORTED_SEED_BASE } from "../../bench/solver/generated.ts";
import { checkedSchedule } from "../../src/plan/referee/price.ts";
import { prepareScenario } from "../../src/plan/scenario/scenario.ts";

test("each best known cost is that of a stored schedule which the referee accepts", { tags: ["slow"] }, () => {
  for (const { name, plan, reference } of loadProblems({ folders: [], references: [] })) {
    const { cost } = checkedSchedule(prepareScenario(plan), placementsOf(plan, readBestKnown(name)));
    expect(cost.total, name).toBeCloseTo(reference.bestKnown, 4);
    expect(cost.total, name).toBeGreaterThanOrEqual((reference.lowerBound ?? 0) - 1e-4);
  }
});

test.each(["paper-large-1", "market-medium-2"])("the recipe of %s gives the plan that is kept as a file", (name) => {
  const kept = readFileSync(new URL(`../../bench/solver/problems/${name}.json`, import.meta.url), "utf8");
  expect(generatedPlans(REPORTED_SEED_BASE).get(name)()).toEqual(JSON.parse(kept));
});
