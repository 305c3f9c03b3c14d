import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { z } from "zod";
import { planJsonSchema } from "../../src/formats/json-schema.ts";
import { machineShopPlan } from "../support/example-plans.ts";
import { CLEAN_PLAN, faultsOf, read } from "./files.ts";

const TEXT = JSON.stringify(CLEAN_PLAN, null, 2);

test.each(["utf-8", "utf-16le", "windows-1252"])(
  "JSON is read from %s, whatever the file's ending",
  async (encoding) => {
    expect((await read(iconv.encode(TEXT, encoding, { addBOM: true }), {}, "export.txt")).plan).toEqual(CLEAN_PLAN);
  },
);

test.each([
  ["a missing comma", TEXT.replace("65000,", "65000"), "line 4, column 3: This is not valid JSON"],
  ["a bare word", TEXT.replace("65000", "NaN"), "line 3, column 24: This is not valid JSON"],
  [
    "a field given twice",
    TEXT.replace("65000,", '65000,\n"name": "x",'),
    'line 4, column 7: The field "name" is given twice',
  ],
  ["a schedule", '{ "cost": {}, "operations": [] }', "a schedule, not a plan"],
  ["a list", "[]", "A plan is a JSON object"],
])("%s is named", async (_, text, message) => {
  await expect(read(text, {}, "plan.json")).rejects.toThrow(message);
});

test("faults of merged jobs have their paths in the file", async () => {
  const job = { name: "007", operations: [{ name: "Cut", options: [{ machine: "Mil", hours: 1, costPerHour: 1 }] }] };
  expect(await faultsOf(JSON.stringify([job]), { mergeInto: CLEAN_PLAN }, "jobs.json")).toMatchObject([
    { code: "UNKNOWN_NAME", path: ["jobs", "0", "operations", "0", "options", "0", "machine"] },
  ]);
});

test("the JSON Schema accepts a plan, and refuses an unknown field and a negative number", () => {
  const accepts = (plan) => z.fromJSONSchema(planJsonSchema()).safeParse(plan).success;
  expect(accepts({ $schema: "plan.schema.json", ...machineShopPlan() })).toBe(true);
  expect(accepts({ ...CLEAN_PLAN, tax: 1 })).toBe(false);
  expect(accepts({ ...CLEAN_PLAN, carbonTaxPerTonne: -1 })).toBe(false);
});
