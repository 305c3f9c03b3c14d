import { expect, test } from "vitest";
import { readSources } from "./read-imports.ts";
import { breaches, type Orders } from "./rules.ts";

/** A subfolder may import only from those before it. Subfolders without a declared order need only have no cycles. */
const ORDERS: Orders = {
  src: [
    "plan",
    "threads",
    "solver",
    "decisions",
    "formats",
    "settings",
    "store",
    "runs",
    "schema",
    "resolvers",
    "webhooks",
    "server",
    "cli",
  ],
  "src/plan": ["document", "time", "faults", "validation", "scenario", "progress", "referee", "report"],
  "src/solver": [
    "kernel",
    "construction",
    "local-search",
    "tabu",
    "relaxation",
    "bounds",
    "ties",
    "sides",
    "hga",
    "forced",
    "paper",
    "exact",
    "threads",
  ],
  "src/schema": ["core", "plan", "schedule", "decisions", "runs"],
};

test("imports point one way, and form no cycles", () => {
  expect(breaches(readSources("src", "web"), ORDERS)).toEqual([]);
});
