import { afterAll, beforeAll, beforeEach, describe, expect, test } from "vitest";
import { checkPlan } from "../../src/plan/validation/validate.ts";
import { snapshotPlan } from "../../src/store/plans/read.ts";
import { examplePlan, startTestServer, type TestServer } from "../support/server.ts";

let server: TestServer;
let planId: string;
/** By names, such as "M1", "J1/O2", "J1/O2/M3" and "Main plant>Subcontractor 1". */
let ids: Record<string, string>;

async function readIds() {
  const { plan } = await server.data(
    `query ($planId: ID!) { plan(id: $planId) {
      factories { nodes { id name } } machines { nodes { id name } } routes { nodes { id from { name } to { name } } }
      jobs { nodes { id name operations { nodes { id name options { nodes { id machine { name } } } } } } }
    } }`,
    { planId },
  );
  return Object.fromEntries([
    ...[...plan.factories.nodes, ...plan.machines.nodes, ...plan.jobs.nodes].map(({ name, id }) => [name, id]),
    ...plan.routes.nodes.map(({ from, to, id }) => [`${from.name}>${to.name}`, id]),
    ...plan.jobs.nodes.flatMap((job) =>
      job.operations.nodes.flatMap(({ name, id, options }) => [
        [`${job.name}/${name}`, id],
        ...options.nodes.map((option) => [`${job.name}/${name}/${option.machine.name}`, option.id]),
      ]),
    ),
  ]);
}

beforeAll(async () => {
  server = await startTestServer({ worker: false });
});
beforeEach(async () => {
  planId = await server.createPlan(examplePlan());
  ids = await readIds();
});
afterAll(() => server.close());

const stored = async () => (await snapshotPlan(server.services, planId.replace("plan_", ""))) as never;
const option = (machine: string, hours = 1) => ({ machine, hours, costPerHour: 10 });
const newJob = (name: string, machine = "M1") => ({ name, operations: [{ name: "cut", options: [option(machine)] }] });
const laser = { name: "Laser", energySource: "GAS", powerKw: 9 };

async function succeed(name: string, input: object, fields = "") {
  const { userErrors, ...payload } = await server.mutate(name, input, fields);
  expect(userErrors).toEqual([]);
  return payload;
}

/** Also checks that the plan stayed as it was. */
async function faultsOf(name: string, input: object) {
  const before = await stored();
  const { userErrors } = await server.mutate(name, input);
  expect(await stored()).toEqual(before);
  return userErrors.map(({ code, path }) => `${code} ${path.join(".")}`);
}

describe("factories, machines and routes", () => {
  test("a new factory comes with its routes, and can then take work", async () => {
    const factory = { name: "Third", kind: "SUBCONTRACTOR", machines: [laser] };
    const routes = ["Main plant", "Subcontractor 1", "Subcontractor 2"].map((from) => ({
      from,
      to: "Third",
      hours: 2,
    }));
    const misspelt = [routes[0], { ...routes[1], to: "Thrid" }];
    expect(await faultsOf("createFactory", { planId, factory, routes: misspelt })).toEqual([
      "UNKNOWN_NAME routes.1.to",
    ]);

    const made = await succeed("createFactory", { planId, factory, routes: routes.slice(0, 2) }, "factory { name }");
    expect(made).toEqual({ factory: { name: "Third" } });
    const input = { operationId: ids["J1/O2"], option: option("Laser") };
    expect(await faultsOf("createOption", input)).toEqual(["MISSING_ROUTE option"]);
    await succeed("createRoute", { planId, route: routes[2] });
    const added = await succeed("createOption", input, "option { machine { factory { name } } }");
    expect(added.option.machine.factory.name).toBe("Third");
  });

  test("a new name reaches every mention, and no id changes", async () => {
    await succeed("updateJob", { jobId: ids.J1, shipsFrom: "Main plant", deliverTo: "Main plant" });
    await succeed("updateOperation", { operationId: ids["J2/O1"], pin: { machine: "M1" } });
    const before = JSON.stringify(await stored());
    await succeed("updateFactory", { factoryId: ids["Main plant"], name: "Works" });
    await succeed("updateMachine", { machineId: ids.M1, name: "Lathe" });
    expect(await stored()).toEqual(
      JSON.parse(before.replaceAll('"Main plant"', '"Works"').replaceAll('"M1"', '"Lathe"')),
    );
    expect(Object.values(await readIds())).toEqual(Object.values(ids));
  });

  test("a bad name is reported once, beside the other faults", async () => {
    const machineId = ids.M1;
    expect(await faultsOf("updateMachine", { machineId, name: "M4", powerKw: -1 })).toEqual([
      "DUPLICATE_NAME name",
      "INVALID_VALUE powerKw",
    ]);
    for (const name of [" ", null]) {
      expect(await faultsOf("updateMachine", { machineId, name })).toEqual(["INVALID_VALUE name"]);
    }
    const input = { factoryId: ids["Main plant"], machine: { ...laser, name: "M4" } };
    expect(await faultsOf("createMachine", input)).toEqual(["DUPLICATE_NAME machine.name"]);
  });

  test("a machine is added to its factory, and can move to another", async () => {
    const { machine } = await succeed(
      "createMachine",
      { factoryId: ids["Main plant"], machine: laser },
      "machine { id }",
    );
    const names = async () => (await stored()).factories.map(({ machines }) => machines.map(({ name }) => name));
    expect(await names()).toEqual([["M1", "M2", "Laser"], ["M3"], ["M4"]]);
    await succeed("updateMachine", { machineId: machine.id, factoryId: ids["Subcontractor 2"] });
    expect(await names()).toEqual([["M1", "M2"], ["M3"], ["M4", "Laser"]]);
    expect(await faultsOf("updateMachine", { machineId: machine.id, factoryId: ids.M1 })).toEqual([
      "NOT_FOUND factoryId",
    ]);
  });

  test("a machine's lists are replaced whole, and null empties them", async () => {
    const changeovers = [
      { from: "steel", to: "brass", hours: 1 },
      { from: "brass", to: "steel", hours: 2 },
    ];
    const shifts = [{ days: ["MONDAY"], startTime: "06:00", endTime: "22:00" }];
    expect(await faultsOf("updateMachine", { machineId: ids.M1, shifts })).toEqual(["INVALID_VALUE shifts"]);
    await succeed("updatePlan", { planId, startsAt: "2027-03-01T00:00", timeZone: "Europe/Berlin" });
    await succeed("updateMachine", {
      machineId: ids.M1,
      shifts,
      changeovers,
      downtime: [{ startHour: 1, endHour: 2 }],
    });
    const lists = { shifts: [{ ...shifts[0], days: ["MONDAY", "FRIDAY"] }], changeovers: changeovers.toReversed() };
    await succeed("updateMachine", { machineId: ids.M1, ...lists, downtime: null });
    expect((await stored()).factories[0].machines[0]).toEqual({ ...examplePlan().factories[0].machines[0], ...lists });
  });

  test("a deleted machine takes its options, unless an operation needs it", async () => {
    await succeed("createJob", { planId, job: newJob("J4", "M3") });
    await succeed("updateOperation", { operationId: ids["J2/O1"], pin: { machine: "M3" } });
    const { userErrors } = await server.mutate("deleteMachine", { machineId: ids.M3 });
    expect(userErrors).toEqual([
      { code: "IN_USE", path: ["machineId"], message: 'Operation "O1" of job "J2" is pinned to "M3".' },
      { code: "IN_USE", path: ["machineId"], message: 'Operation "cut" of job "J4" can only run on "M3".' },
    ]);
    expect(await succeed("deleteMachine", { machineId: ids.M4 }, "deletedId")).toEqual({ deletedId: ids.M4 });
    expect(JSON.stringify(await stored())).not.toContain("M4");
  });

  test("a deleted factory takes its machines and routes, unless a job needs it", async () => {
    await succeed("updateJob", { jobId: ids.J1, deliverTo: "Subcontractor 1" });
    expect(await faultsOf("deleteFactory", { factoryId: ids["Subcontractor 1"] })).toEqual(["IN_USE factoryId"]);
    await succeed("deleteFactory", { factoryId: ids["Subcontractor 2"] });
    expect(JSON.stringify(await stored())).not.toMatch(/M4|Subcontractor 2/);
  });

  test("a route can differ on the way back, and only a needless one can go", async () => {
    const routeId = ids["Main plant>Subcontractor 1"];
    expect(await faultsOf("deleteRoute", { routeId })).toEqual(["MISSING_ROUTE routeId"]);
    await succeed("updateRoute", { routeId, hours: 5 });
    await succeed("createRoute", { planId, route: { from: "Subcontractor 1", to: "Main plant", hours: 9 } });
    expect((await stored()).routes.map(({ hours }) => hours)).toEqual([5, 30, 20, 9]);
    await succeed("deleteRoute", { routeId });
    expect((await stored()).routes.map(({ hours }) => hours)).toEqual([30, 20, 9]);
  });
});

describe("jobs, operations and options", () => {
  const steps = async () => (await stored()).jobs[0].operations.map(({ name }) => name).join(" ");

  test("an operation goes in mid-job, moves and leaves", async () => {
    const operation = { name: "wash", options: [option("M1")] };
    expect(await faultsOf("createOperation", { jobId: ids.J1, operation, position: 4 })).toEqual([
      "INVALID_VALUE position",
    ]);
    const made = await succeed(
      "createOperation",
      { jobId: ids.J1, operation, position: 1 },
      "operation { id position }",
    );
    expect([await steps(), made.operation.position]).toEqual(["O1 wash O2 O3", 1]);
    await succeed("updateOperation", { operationId: ids["J1/O1"], position: 3, name: "last" });
    await succeed("deleteOperation", { operationId: made.operation.id });
    expect(await steps()).toBe("O2 O3 last");
    expect((await readIds())["J1/last/M2"]).toBe(ids["J1/O1/M2"]);
  });

  test("a job's last operation and an operation's last option stay", async () => {
    await succeed("createJob", { planId, job: newJob("J4") });
    ids = await readIds();
    expect(await faultsOf("deleteOperation", { operationId: ids["J4/cut"] })).toEqual(["INVALID_VALUE operationId"]);
    expect(await faultsOf("deleteOption", { optionId: ids["J4/cut/M1"] })).toEqual(["NO_OPTION optionId"]);
    await succeed("updateOption", { optionId: ids["J4/cut/M1"], machine: "M2", hours: 0.25 });
    expect((await readIds())["J4/cut/M2"]).toBe(ids["J4/cut/M1"]);
    await succeed("deleteJob", { jobId: ids.J4 });
    expect(await stored()).toEqual(examplePlan());
  });

  test("an update changes only what it names, and a date-time replaces its hour", async () => {
    await succeed("updatePlan", { planId, startsAt: "2027-03-01T00:00" });
    const fields = "job { name dueHour dueAt latePenaltyPerHour }";
    const { job } = await succeed("updateJob", { jobId: ids.J1, dueAt: "2027-03-02T12:00" }, fields);
    expect(job).toEqual({ name: "J1", dueHour: null, dueAt: "2027-03-02T12:00", latePenaltyPerHour: 5000 });
    expect(await faultsOf("updatePlan", { planId, startsAt: null })).toEqual(["INVALID_VALUE jobs.0.dueAt"]);
    expect(await faultsOf("updateJob", { jobId: ids.J1, name: "J3" })).toEqual(["DUPLICATE_NAME name"]);
    expect(await faultsOf("updateJob", { jobId: ids.J1, operations: null })).toEqual(["INVALID_VALUE operations"]);
  });

  test("two pins that overlap are refused", async () => {
    const pin = { machine: "M1", startHour: 0 };
    await succeed("updateOperation", { operationId: ids["J1/O1"], pin });
    const faults = await faultsOf("updateOperation", { operationId: ids["J2/O1"], pin });
    expect(faults).toEqual([expect.stringMatching(/^PIN_CONFLICT/)]);
  });

  test("each mutation of a request sees the one before", async () => {
    const set = (tax: number) =>
      `updatePlan(input: { planId: "${planId}", carbonTaxPerTonne: ${tax} }) { plan { carbonTaxPerTonne } }`;
    const { a, b } = await server.data(`mutation { a: ${set(1)} b: ${set(2)} }`);
    expect([a.plan, b.plan]).toEqual([{ carbonTaxPerTonne: 1 }, { carbonTaxPerTonne: 2 }]);
  });
});

describe("upsertJobs", () => {
  const COUNTS = "createdCount updatedCount deletedCount jobs { name }";

  test("replaces jobs by name and keeps the ids of what stays", async () => {
    const [, second] = examplePlan().jobs;
    second.operations.reverse();
    second.operations[0].options = [option("M4", 2), option("M1", 3)];
    const jobs = [newJob("J0"), second];
    const counts = await succeed("upsertJobs", { planId, jobs }, COUNTS);
    expect(counts).toEqual({
      createdCount: 1,
      updatedCount: 1,
      deletedCount: 0,
      jobs: [{ name: "J0" }, { name: "J2" }],
    });
    expect((await stored()).jobs).toEqual([...examplePlan().jobs.with(1, second), jobs[0]]);
    const { "J2/O3/M2": _, "J2/O3/M3": __, ...kept } = ids;
    expect(await readIds()).toMatchObject(kept);
  });

  test("can make the plan's jobs exactly the listed ones", async () => {
    const jobs = [examplePlan().jobs[2]];
    const counts = await succeed("upsertJobs", { planId, jobs, deleteOthers: true }, COUNTS);
    expect(counts).toMatchObject({ createdCount: 0, updatedCount: 1, deletedCount: 2 });
    expect((await stored()).jobs).toEqual(jobs);
  });

  test("points at faults by their place in the request", async () => {
    const jobs = [newJob("J3", "M9"), newJob("J1"), newJob("J1")];
    expect((await faultsOf("upsertJobs", { planId, jobs })).sort()).toEqual([
      "DUPLICATE_NAME jobs.2.name",
      "UNKNOWN_NAME jobs.0.operations.0.options.0.machine",
    ]);
  });
});

describe("concurrent edits on two servers", () => {
  let other: TestServer;
  const either = (index: number) => (index % 2 === 0 ? server : other);

  beforeAll(async () => {
    other = await startTestServer({ worker: false, env: { DATABASE_URL: server.services.database.url } });
  });
  afterAll(() => other.close());

  const successes = (payloads) => payloads.filter(({ userErrors }) => userErrors.length === 0).length;

  test("cannot together delete every machine", async () => {
    const deletions = ["M1", "M2", "M3", "M4"].map((name, index) =>
      either(index).mutate("deleteMachine", { machineId: ids[name] }),
    );
    expect(successes(await Promise.all(deletions))).toBe(3);
    expect(checkPlan(await stored()).faults).toEqual([]);
  });

  test("lose nothing, and make each name once", async () => {
    const names = ["A", "B", "C", "D", "E"];
    const payloads = await Promise.all(
      [...names, ...names].map((name, index) => either(index).mutate("createJob", { planId, job: newJob(name) })),
    );
    expect(successes(payloads)).toBe(names.length);
    expect((await stored()).jobs.map(({ name }) => name).sort()).toEqual([...names, "J1", "J2", "J3"]);
  });
});
