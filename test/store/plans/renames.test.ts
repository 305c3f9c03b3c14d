import { expect, test } from "vitest";
import type { PartIds } from "../../../src/store/plans/part-ids.ts";
import { Renames } from "../../../src/store/plans/renames.ts";

const machines = (names: Record<string, string>): PartIds =>
  Object.entries(names).map(([id, name]) => [id, "machine", name]);

test.each([
  ["two that swapped names", { 1: "B", 2: "A" }, ["B", "A"]],
  ["one that was deleted and made again", { 2: "B", 3: "A" }, ["A", "B"]],
  ["one that took a deleted one's name", { 2: "A" }, ["A (deleted)", "A"]],
  ["those of a copy of the plan", { 3: "A", 4: "B" }, ["A", "B"]],
])("machines A and B are followed to %s", (_, later, expected) => {
  const renames = new Renames(machines({ 1: "A", 2: "B" }), machines(later));
  const follow = (machine: string) =>
    renames.placement({ job: "J", operation: "O", machine, startHour: 0, endHour: 1 });
  expect(["A", "B"].map((name) => follow(name).machine)).toEqual(expected);
});
