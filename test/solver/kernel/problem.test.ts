import { setFlagsFromString } from "node:v8";
import { runInThisContext } from "node:vm";
import { expect, test } from "vitest";
import { constructGreedily } from "../../../src/solver/construction/construct.ts";
import { Bars } from "../../../src/solver/forced/bars.ts";
import { withMoveCost } from "../../../src/solver/kernel/steadiness.ts";
import { benchCase } from "../cases.ts";

test("all problems have one hidden class, so that code compiled for one serves the next", () => {
  setFlagsFromString("--allow-natives-syntax");
  const haveSameClass = runInThisContext("(one, other) => %HaveSameMap(one, other)");
  const [{ problem }, other] = [benchCase("paper-small-1"), benchCase("market-medium-1")];
  const variants = [other.problem, withMoveCost(problem, constructGreedily(problem), 5), new Bars(problem, 1).problem];
  expect(variants.map((each) => haveSameClass(problem, each))).toEqual([true, true, true]);
});
