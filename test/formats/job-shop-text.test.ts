import { expect, test } from "vitest";
import { faultsOf, read } from "./files.ts";

async function routings(text, options = {}) {
  const { plan, format } = await read(text, options, "tiny.txt");
  const steps = ({ options }) => options.map(({ machine, hours }) => `${machine}:${hours}`).join("|");
  return [format, ...plan.jobs.map((job) => job.operations.map(steps).join(" "))];
}

test.each([
  ["from 1, with a third number", "2\t3\t1.33\n 2  2 1 5 3 4  1 2 7 \n 1  1 3 9\n"],
  ["from 1, without it", "2 3\r\n2 2 1 5 3 4 1 2 7\r\n\r\n1 1 3 9"],
  ["from 0", "2 3\n2 2 0 5 2 4 1 1 7\n1 1 2 9\n"],
  ["with a wrapped job", "2 3\n2 2 0 5 2 4\n  1 1 7\n1 1 2 9\n"],
])("flexible job-shop text %s", async (_, text) => {
  expect(await routings(text)).toEqual(["FLEXIBLE_JOB_SHOP", "M1:5|M3:4 M2:7", "M3:9"]);
});

test.each([
  ["bare", "2 2\n0 11 1 12\n1 13 0 14\n"],
  [
    "with comments and a title",
    "# tiny\n instance tiny\n +++++\n Two jobs (2x2)\n 2 2\n 0 11 1 12\n 1 13 0 14\n +++++\n",
  ],
  ["from 1", "2 2\n1 11 2 12\n2 13 1 14\n"],
])("classic job-shop text, %s", async (_, text) => {
  expect(await routings(text)).toEqual(["JOB_SHOP", "M1:11 M2:12", "M2:13 M1:14"]);
});

test("the makespan is the only cost, and the file names the plan", async () => {
  const { plan } = await read("1 1\n0 4\n", {}, "some/folder/tiny.txt");
  expect(plan).toMatchObject({ name: "tiny", carbonTaxPerTonne: 0, makespanCostPerHour: 1 });
  expect(plan.jobs).toEqual([
    { name: "J1", operations: [{ name: "O1", options: [{ machine: "M1", hours: 4, costPerHour: 0 }] }] },
  ]);
});

test("text that is valid in both forms needs the format option", async () => {
  const text = "1 2\n1 1 0 5\n";
  expect(await faultsOf(text, {}, "tiny.txt")).toMatchObject([{ code: "AMBIGUOUS_FILE", settledBy: "format" }]);
  expect(await routings(text, { format: "JOB_SHOP" })).toEqual(["JOB_SHOP", "M2:1 M1:5"]);
  expect(await routings(text, { format: "FLEXIBLE_JOB_SHOP" })).toEqual(["FLEXIBLE_JOB_SHOP", "M1:5"]);
});

test("numbering that the file leaves open is mentioned", async () => {
  expect((await read("1 3\n1 1 2 9\n", {}, "tiny.txt")).notices[0].message).toContain("counted from 1");
});

test.each([
  ["3 2\n0 11 1 12\n1 13 0 14\n", 1, "3 jobs, but 2 follow"],
  ["2 2\n0 11 1 12\n1 13 0\n", 3, "left over"],
  ["2 2\n0 11 1 12\n1 13 7 14\n", 3, "no machine 7"],
  ["2 2\n0 11 1 12\n1 13 2 14\n", 3, "one too many"],
  ["2 3\n2 2 0 5 2 4 1 1 7\n2 1 2 9\n", 3, "more or fewer numbers"],
  ["1 2\n0 11 1 -2\n", 2, '"-2" is not a number'],
  ["1 5\n1 2 0 5 0 4\n", 2, "listed twice"],
  ["1 999999999\n0 1\n", 1, "more than 10000 machines"],
])("a fault names its line: %j", async (text, row, message) => {
  expect(await faultsOf(text, {}, "tiny.txt")).toMatchObject([{ row, message: expect.stringContaining(message) }]);
});
