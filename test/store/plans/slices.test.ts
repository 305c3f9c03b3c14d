import { afterAll, beforeAll, expect, test } from "vitest";
import { InputError } from "../../../src/plan/faults/fault.ts";
import { measure, PLAN_LIMITS } from "../../../src/plan/validation/size.ts";
import { checkPlan } from "../../../src/plan/validation/validate.ts";
import { createLogger } from "../../../src/settings/logger.ts";
import { Random } from "../../../src/solver/random.ts";
import { type Database, openDatabase } from "../../../src/store/database.ts";
import { createPlan } from "../../../src/store/plans/create.ts";
import { createMachine, deleteMachine, updateFactory, updateMachine } from "../../../src/store/plans/edit-factories.ts";
import {
  createJob,
  createOperation,
  deleteJob,
  updateJob,
  updateOperation,
} from "../../../src/store/plans/edit-jobs.ts";
import { deletePart, updatePart, updatePlan } from "../../../src/store/plans/edit-part.ts";
import { createProduct, deleteProduct, updateProduct } from "../../../src/store/plans/edit-products.ts";
import { reportProgress } from "../../../src/store/plans/edit-progress.ts";
import { snapshotPlan } from "../../../src/store/plans/read.ts";
import { readRows } from "../../../src/store/plans/read-rows.ts";
import { upsertJobs } from "../../../src/store/plans/upsert-jobs.ts";
import type { Json } from "../../support/clients.ts";
import { freshDatabaseUrl } from "../../support/database.ts";

let database: Database;
beforeAll(async () => {
  database = openDatabase(await freshDatabaseUrl(), createLogger("error"));
});
afterAll(() => database.close());

const WEEK = ["MONDAY", "TUESDAY", "WEDNESDAY", "THURSDAY", "FRIDAY", "SATURDAY", "SUNDAY"];
const changeovers = (hours: number) => [
  { from: "red", to: "blue", hours },
  { from: "blue", to: "red", hours },
];
const machine = (name: string, more = {}) => ({ name, energySource: "SOLAR", powerKw: 1, costPerHour: 5, ...more });
const step = (name: string, place: object, hours: number, more = {}) => ({
  name,
  options: [{ ...place, hours }],
  ...more,
});

function shop(jobs: object[]) {
  const own = [
    machine("Paint", { changeovers: changeovers(6) }),
    ...["A", "B"].map((name) => machine(name, { workCentre: "Mill" })),
  ];
  return {
    name: "Shop",
    carbonTaxPerTonne: 50,
    startsAt: "2027-03-01T00:00",
    timeZone: "Europe/Berlin",
    factories: [
      { name: "Own", kind: "IN_HOUSE", machines: own },
      { name: "Away", kind: "SUBCONTRACTOR", machines: [machine("Oven", { unlimited: true })] },
    ],
    routes: [{ from: "Own", to: "Away", hours: 2 }],
    products: ["Bush", "Shaft"].map((name) => ({ name, operations: [step("Cut", { workCentre: "Mill" }, 2)] })),
    jobs,
  };
}

/** Edits are given as functions of a plan's rows, so that one can be made to two copies. */
function randomEdits(seed: number) {
  const random = new Random(seed, 0);
  const below = (count: number) => random.below(count);
  const pick = <Item>(items: Item[]) => items[below(items.length)];
  const family = () => pick(["red", "blue", "red", "blue", "green", "Green", "GREEN"]);
  const routing = () => [
    step("Cut", pick([{ workCentre: "Mill" }, { machine: "A" }, { machine: "Oven" }]), 1 + below(4)),
    step("Coat", { machine: "Paint" }, 1 + below(5), { family: family() }),
  ];
  const job = (name: string) => ({ name, dueHour: 5 + below(200), latePenaltyPerHour: 1, operations: routing() });
  const jobName = () => `J${below(45)}`;
  const stretch = (start = below(60)) => [{ startHour: start, endHour: start + 1 + below(6) }];

  function next(): (editor: Json, planId: string, rows: Json) => Promise<Json> {
    const [index, hour, hours, name, fresh, closed] = [
      below(1000),
      below(60),
      1 + below(9),
      jobName(),
      job(jobName()),
      stretch(),
    ];
    const one = (list: Json[]) => list[index % list.length]?.id ?? "";
    const pinned = (rows: Json) => rows.operations.filter((row: Json) => row.pinMachineId);
    const placeOf = (rows: Json, id: string) => {
      const { machineId } = rows.options.find((row: Json) => row.operationId === id && row.machineId);
      return rows.machines.find((row: Json) => row.id === machineId).name;
    };
    const pin = (editor: Json, _: string, rows: Json) =>
      updateOperation(editor, one(rows.operations), {
        pin: { machine: placeOf(rows, one(rows.operations)), startHour: hour },
      });
    const product = pick(["Bush", "Shaft", "Shuft", "Pin"]);
    const report = {
      job: name,
      operation: "Cut",
      machine: "A",
      startHour: hour,
      ...(index % 3 && { endHour: hour + hours }),
    };
    const shifts = [{ days: WEEK, startTime: "00:00", endTime: pick(["03:00", "20:00", "24:00"]) }];
    return pick<ReturnType<typeof next>>([
      ...Array(9).fill(pin),
      (editor, _, rows) => updateOperation(editor, one(pinned(rows)), { pin: null }),
      (editor, _, rows) => updateOperation(editor, one(pinned(rows)), { family: fresh.operations[1].family }),
      (editor, _, rows) => updateOperation(editor, one(pinned(rows)), { options: [{ machine: "Paint", hours }] }),
      (editor, _, rows) => updateJob(editor, one(rows.jobs), { dueHour: hour }),
      (editor, _, rows) => updateJob(editor, one(rows.jobs), { releaseHour: hour }),
      (editor, _, rows) => updateJob(editor, one(rows.jobs), { name }),
      (editor, _, rows) => updateJob(editor, one(rows.jobs), { product, operations: null }),
      (editor, _, rows) => deleteJob(editor, one(rows.jobs)),
      (editor, _, rows) => createOperation(editor, one(rows.jobs), step("Wash", { machine: "B" }, hours), 0),
      (editor, _, rows) => deletePart(editor, "operation", one(rows.operations)),
      (editor, planId) => createJob(editor, planId, fresh),
      (editor, planId) => createJob(editor, planId, { name, product }),
      (editor, planId) => upsertJobs(editor, planId, [fresh as Json], { keepUnmentioned: index % 2 === 0 }),
      ...Array(3).fill((editor: Json, planId: string) =>
        reportProgress(editor, planId, { operations: [report], nowHour: 80 }),
      ),
      (editor, planId) =>
        reportProgress(editor, planId, { operations: [{ job: name, operation: "Cut", withdraw: true }], nowHour: 80 }),
      (editor, planId) => createProduct(editor, planId, { name: product, operations: fresh.operations }),
      (editor, _, rows) => updateProduct(editor, one(rows.products), { name: product }),
      (editor, _, rows) => deleteProduct(editor, one(rows.products)),
      ...Array(3).fill((editor: Json, _: string, rows: Json) =>
        updateMachine(editor, one(rows.machines), { downtime: closed }),
      ),
      (editor, _, rows) => updateFactory(editor, one(rows.factories), { downtime: closed }),
      (editor, _, rows) => updateMachine(editor, one(rows.machines), { shifts }),
      (editor, _, rows) => updateMachine(editor, one(rows.machines), { changeovers: changeovers(hours) }),
      (editor, _, rows) => updateMachine(editor, one(rows.machines), { unlimited: index % 2 === 0 }),
      (editor, _, rows) => updateMachine(editor, one(rows.machines), { costPerHour: index % 2 ? hours : null }),
      (editor, _, rows) => updateMachine(editor, one(rows.machines), { workCentre: index % 2 ? "Mill" : null }),
      (editor, _, rows) => createMachine(editor, one(rows.factories), machine(name, { workCentre: "Mill" })),
      (editor, _, rows) => deleteMachine(editor, one(rows.machines)),
      (editor, _, rows) => updatePart(editor, "route", one(rows.routes), { hours: hour }),
      (editor, _, rows) => deletePart(editor, "route", one(rows.routes)),
      (editor, planId) => updatePlan(editor, planId, { startsAt: `2027-03-01T0${hours}:00` }),
    ]);
  }
  return { plan: shop(Array.from({ length: 40 }, (_, index) => job(`J${index}`))), next };
}

/** Rows of one position come in any order, and both copies must be given the same operation. */
async function rowsInOrder(planId: string) {
  const rows = await readRows(database.prisma, planId);
  const operations = rows.jobs.flatMap(({ id }) => rows.operations.filter(({ jobId }) => jobId === id));
  return { ...rows, operations };
}

const outcomeOf = (editing: Promise<Json>) =>
  editing.then(
    ({ warnings }) => ({ faults: [], warnings: warnings as Json[] }),
    (error) => (error instanceof InputError ? { faults: error.faults, warnings: [] } : Promise.reject(error)),
  );

test.each([1, 3])("an edit of a slice is accepted exactly when one of the whole plan is, seed %i", async (seed) => {
  const { prisma } = database;
  const { plan, next } = randomEdits(seed);
  const ids = [(await createPlan(database, plan)).planId, (await createPlan(database, plan)).planId];
  const refusals = new Set<string>();
  let rows = await Promise.all(ids.map(rowsInOrder));
  for (let turn = 0; turn < 150; turn++) {
    // A plan whose size is not known is always read and checked whole.
    await prisma.$executeRaw`UPDATE plans SET size = NULL WHERE id = ${ids[1]}::uuid`;
    const edit = next();
    const [slice, whole] = await Promise.all(ids.map((id, copy) => outcomeOf(edit(database, id, rows[copy]))));
    const label = `turn ${turn}: ${edit}`;
    expect(slice.faults.length > 0, label).toBe(whole.faults.length > 0);
    expect(
      whole.faults.map(({ code }) => code),
      label,
    ).toEqual(expect.arrayContaining(slice.faults.map(({ code }) => code)));
    for (const { code } of whole.faults) refusals.add(code);
    if (whole.faults.length > 0) continue;

    rows = await Promise.all(ids.map(rowsInOrder));
    const [counted, recounted] = rows.map(({ jobs, options }) => [
      options.length,
      jobs.map((job) => [job.position, job.dueUnix, job.latestReportHour]),
    ]);
    expect(counted, label).toEqual(recounted);
  }
  const [edited, expected] = await Promise.all(ids.map((id) => snapshotPlan(database, id)));
  expect(edited).toEqual(expected);
  expect(checkPlan(edited).faults).toEqual([]);
  expect((await prisma.plan.findUniqueOrThrow({ where: { id: ids[0] } })).size).toEqual(measure({ ...edited }));
  expect([...refusals]).toEqual(expect.arrayContaining(["PIN_CONFLICT", "DUPLICATE_NAME", "IN_USE"]));
});

async function stored(jobs: object[]) {
  const { planId } = await createPlan(database, shop(jobs));
  return { planId, rows: await readRows(database.prisma, planId) };
}

const painted = (name: string, family: string, hours: number, more = {}) => ({
  name,
  operations: [step("Coat", { machine: "Paint" }, hours, { family, ...more })],
});

test("the short job that spares two pins their changeover lets them be, and then cannot leave", async () => {
  const { planId, rows } = await stored([
    painted("Red", "red", 1, { pin: { machine: "Paint", startHour: 0 } }),
    painted("Short", "green", 1),
  ]);
  await createJob(database, planId, painted("Blue", "blue", 1, { pin: { machine: "Paint", startHour: 3 } }));
  await expect(deleteJob(database, rows.jobs[1].id)).rejects.toThrow("the changeover from");
  await expect(
    updateOperation(database, rows.operations.find(({ family }) => family === "green")?.id ?? "", {
      options: [{ machine: "Paint", hours: 5 }],
    }),
  ).rejects.toThrow("the changeover from");
});

test("an edit reads the jobs that it touches, and is still warned of the others", async () => {
  const done = { actual: { machine: "Paint", startHour: 0, endHour: 4 } };
  const { planId, rows } = await stored([
    painted("First", "green", 4, done),
    painted("Second", "red", 1),
    painted("Third", "red", 1),
  ]);
  const reported = await reportProgress(database, planId, {
    operations: [{ job: "Second", operation: "Coat", startHour: 3, endHour: 5 }],
    nowHour: 9,
  });
  expect(reported.before.jobs.map(({ name }) => name)).toEqual(["First", "Second"]);
  expect(reported.warnings.map(({ code }) => code)).toEqual(["OVERLAP"]);
  expect((await createJob(database, planId, painted("Fourth", "Green", 1))).warnings).toMatchObject([
    { code: "SIMILAR_FAMILY" },
  ]);
  // It is judged as of the latest report of any job, which is hour 5.
  const { warnings } = await updateJob(database, rows.jobs[2].id, { dueHour: 5, latePenaltyPerHour: 1 });
  expect(warnings).toMatchObject([{ code: "ALWAYS_LATE" }]);
  await expect(
    reportProgress(database, planId, { operations: [{ job: "Thrid", operation: "Coat", startHour: 1 }] }),
  ).rejects.toThrow('Did you mean "Third"?');
});

test("the jobs that an edit does not read count against the plan's limits", async () => {
  const { planId } = await stored([painted("First", "red", 1)]);
  const size = { ...measure(shop([])), operations: PLAN_LIMITS.operations - 1 };
  await database.prisma.plan.update({ where: { id: planId }, data: { size } });
  await createJob(database, planId, painted("Last", "red", 1));
  await expect(createJob(database, planId, painted("Too many", "red", 1))).rejects.toThrow("50001 operations");
});
