import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { MAPPING_FIELDS } from "../../src/formats/headings/mappings.ts";
import { matchesOf } from "../../src/formats/headings/vocabulary.ts";
import { readPlan } from "../../src/formats/read-plan.ts";

const read = (text: string, options = {}) => readPlan({ name: "orders.csv", bytes: Buffer.from(text) }, options);

const BY_THE_PIECE = `Job,Product,Quantity,Operation,Machine,Setup hours,Hours per piece,Pinned machine
A,Bush,10,Drill,Drill,0.5,0.1,
B,Bush,20,Turn,Lathe,1,0.2,Lathe
B,Bush,20,Drill,Drill,0.5,0.1,
C,,5,Saw,Saw,1,1,
`;

test("an order book's products get the longest routing of their orders, and no job changes", async () => {
  const [plain, made] = [await read(BY_THE_PIECE), await read(BY_THE_PIECE, { makeProducts: true })];
  expect(plain.plan.products).toBeUndefined();
  expect(made.plan.products).toEqual([
    { name: "Bush", operations: plain.plan.jobs[1].operations.map(({ pin, ...step }) => step) },
  ]);
  expect(made.plan.jobs).toEqual(plain.plan.jobs.map((job, at) => (at < 2 ? { ...job, product: "Bush" } : job)));
  expect(made.assumptions.join()).toContain("Each product gets the steps");

  const next = await read("Job,Product,Quantity\nD,Bush,7\n", { mergeInto: made.plan });
  expect(next.plan.jobs.at(-1)).toMatchObject({ name: "D", product: "Bush", quantity: 7 });
});

test("an order's whole time becomes a time for each piece of its product, and that is said", async () => {
  const { plan, assumptions } = await read("Job,Product,Quantity,Machine,Hours\nA,Bush,40,Lathe,10\n", {
    makeProducts: true,
  });
  expect(plan.products[0].operations[0].options).toEqual([{ machine: "Lathe", hoursPerPiece: 0.25 }]);
  expect(assumptions.join()).toContain("in proportion to the quantity");
});

test("every field that is offered for a mapping is understood", () => {
  expect(MAPPING_FIELDS.filter(({ title }) => matchesOf(title).length === 0)).toEqual([]);
});

test("the tutorial's order book is read with the columns that the tutorial chooses", async () => {
  const text = readFileSync("examples/order-book.csv", "utf8");
  const { remarks } = await read(text).catch((error) => error);
  const guessed = remarks.columns.filter(({ guess }) => guess).map(({ guess, heading }) => `${guess}=${heading}`);
  const columnMappings = [...guessed, "Product=Widget", "Minutes per piece=Effort", "Due at=Promised"];
  const { plan } = await read(text, { columnMappings, makeProducts: true, startsAt: "2027-03-01T07:00" });
  expect(plan.products.map(({ name }) => name)).toEqual(["Bush", "Flange", "Shaft", "Bracket"]);
  expect(plan.jobs[0].operations[1].options[0]).toMatchObject({ setupHours: 0.75, hoursPerPiece: 0.025 });
});

test("work may be made resumable before the plan has shifts, and next week's then is too", async () => {
  const pauses = ({ plan }) => plan.jobs.flatMap(({ operations }) => operations.map(({ resumable }) => resumable));
  const text = "Job,Machine,Hours\nA,Lathe,30\n";
  const first = await read(text, { mayPause: true });
  const merged = await read(text.replace("A,", "B,"), { mergeInto: first.plan });
  expect([pauses(await read(text)), pauses(merged)]).toEqual([[undefined], [true, true]]);
});
