import { seriesOf } from "../../plan/document/electricity.ts";
import { MachineIndex } from "../../plan/document/expand.ts";
import type { OpeningTimes } from "../../plan/document/lists.ts";
import type { Factory, GivenPlan, Machine, Plan } from "../../plan/document/plan.ts";
import type { Plan as PlanRow } from "../generated/client.ts";
import { newId } from "../ids.ts";
import { derivedColumns } from "./derived.ts";
import { actualColumns, lastTripColumns, pinColumns } from "./inner-parts.ts";
import { toColumns } from "./nulls.ts";
import { OptionRows } from "./option-rows.ts";
import { add, type Earlier, identifier, idsByName, positioner } from "./row-ids.ts";
import { noRows, type PlanRows } from "./rows.ts";

export function headOf(
  plan: GivenPlan,
): Omit<PlanRow, "id" | "rolledHours" | "version" | "size" | "createdAt" | "updatedAt"> {
  const { factories, routes, products, jobs, ...own } = toColumns("plan", plan);
  const values = { ...own, columnMappings: own.columnMappings ?? [] };
  return values satisfies Pick<PlanRow, keyof typeof values>;
}

/** Takes a checked plan. */
export function planToRows(planId: string, plan: Plan, earlier?: Earlier): PlanRows {
  const before = earlier ?? { rows: noRows(), draft: { plan, ids: new Map(), workCentreIds: new Map() } };
  const rows = noRows();
  const machines = new MachineIndex(plan);
  addWorkCentres(planId, machines, before, rows);
  addFactories(planId, plan, before, rows);
  addRoutes(planId, plan, before, rows);
  const options = new OptionRows(machines, before, rows);
  addProducts(planId, plan, before, rows, options);
  addJobs(planId, plan, before, rows, options);
  return rows;
}

function addWorkCentres(planId: string, machines: MachineIndex, { rows: old, draft }: Earlier, rows: PlanRows): void {
  const position = positioner(old.workCentres);
  for (const name of machines.byWorkCentre.keys()) {
    const id = draft.workCentreIds.get(name as string) ?? newId();
    add(rows.workCentres, { id, planId, position: position(id), name: name as string });
  }
}

function addFactories(planId: string, plan: Plan, { rows: old, draft }: Earlier, rows: PlanRows): void {
  const identifyFactory = identifier(old.factories, (row) => row.name, draft.ids);
  const identifyMachine = identifier(old.machines, (row) => row.name, draft.ids);
  const factoryPosition = positioner(old.factories);
  // Machines are numbered through the whole plan, which lists them across factories.
  const machinePosition = positioner(old.machines);
  const workCentreIdOf = idsByName(rows.workCentres);
  const [addOpeningTimes, addChangeovers] = [openingTimesAdder(old, rows), changeoverAdder(old, rows)];
  const addSeries = seriesAdder(old, rows);
  plan.factories.forEach((factory, factoryIndex) => {
    const { machines, downtime, shifts, electricity, ...values } = toColumns("factory", factory);
    const draftFactory = draft.plan.factories[factoryIndex];
    const factoryId = identifyFactory(factory.name, draftFactory);
    const solarPricePerKwh = electricity?.solarPricePerKwh ?? null;
    add(rows.factories, { id: factoryId, planId, position: factoryPosition(factoryId), solarPricePerKwh, ...values });
    addSeries(factoryId, factory);
    addOpeningTimes({ factoryId, machineId: null }, factory);
    machines.forEach((machine, machineIndex) => {
      const { downtime, shifts, changeovers, workCentre, ...values } = toColumns("machine", machine);
      const id = identifyMachine(machine.name, draftFactory.machines[machineIndex]);
      const workCentreId = workCentre && workCentreIdOf(workCentre);
      add(rows.machines, { id, planId, factoryId, workCentreId, position: machinePosition(id), ...values });
      addOpeningTimes({ factoryId: null, machineId: id }, machine);
      addChangeovers(id, machine);
    });
  });
}

function seriesAdder(old: PlanRows, rows: PlanRows): (factoryId: string, factory: Factory) => void {
  const identifySeries = identifier(old.series, (row) => row.factoryId + row.field, new Map());
  return (factoryId, { electricity }) => {
    for (const [field, series] of seriesOf(electricity)) {
      const id = identifySeries(factoryId + field);
      add(rows.series, { id, factoryId, field, valueCount: series.values.length, ...toColumns("series", series) });
    }
  };
}

type Owner = Record<"factoryId" | "machineId", string | null>;

function openingTimesAdder(old: PlanRows, rows: PlanRows): (owner: Owner, times: OpeningTimes) => void {
  const keyOf = (row: Owner & { position: number }): string => `${row.machineId ?? row.factoryId}${row.position}`;
  const identifyDowntime = identifier(old.downtime, keyOf, new Map());
  const identifyShift = identifier(old.shifts, keyOf, new Map());
  return (owner, { downtime, shifts }) => {
    downtime?.forEach((stretch, position) => {
      const place = { ...owner, position };
      add(rows.downtime, { id: identifyDowntime(keyOf(place)), ...place, ...toColumns("downtime", stretch) });
    });
    shifts?.forEach((shift, position) => {
      const place = { ...owner, position };
      add(rows.shifts, { id: identifyShift(keyOf(place)), ...place, ...toColumns("shift", shift) });
    });
  };
}

function changeoverAdder(old: PlanRows, rows: PlanRows): (machineId: string, machine: Machine) => void {
  const pairKey = (machineId: string, from: string, to: string): string => JSON.stringify([machineId, from, to]);
  const identifyChangeover = identifier(old.changeovers, (row) => pairKey(row.machineId, row.from, row.to), new Map());
  return (machineId, machine) => {
    machine.changeovers?.forEach((changeover, position) => {
      const id = identifyChangeover(pairKey(machineId, changeover.from, changeover.to));
      add(rows.changeovers, { id, machineId, position, ...toColumns("changeover", changeover) });
    });
  };
}

function addRoutes(planId: string, plan: Plan, { rows: old, draft }: Earlier, rows: PlanRows): void {
  const factoryId = idsByName(rows.factories);
  const identifyRoute = identifier(old.routes, (row) => row.fromId + row.toId, draft.ids);
  const routePosition = positioner(old.routes);
  for (const route of plan.routes ?? []) {
    const { from, to, ...values } = toColumns("route", route);
    const [fromId, toId] = [factoryId(from), factoryId(to)];
    const id = identifyRoute(fromId + toId);
    add(rows.routes, { id, planId, position: routePosition(id), fromId, toId, ...values });
  }
}

function addProducts(
  planId: string,
  plan: Plan,
  { rows: old, draft, nextPositions }: Earlier,
  rows: PlanRows,
  optionRows: OptionRows,
): void {
  const identifyProduct = identifier(old.products, (row) => row.name, draft.ids);
  const identifyOperation = identifier(old.productOperations, (row) => row.productId + row.name, draft.ids);
  const productPosition = positioner(old.products, nextPositions?.product);
  plan.products?.forEach((product, index) => {
    const { operations, ...values } = toColumns("product", product);
    const productId = identifyProduct(product.name, draft.plan.products?.[index]);
    add(rows.products, { id: productId, planId, position: productPosition(productId), ...values });
    operations.forEach((operation, position) => {
      const { options, ...values } = toColumns("productOperation", operation);
      const id = identifyOperation(productId + operation.name);
      add(rows.productOperations, { id, productId, position, ...values });
      optionRows.addToProduct(id, options);
    });
  });
}

function addJobs(
  planId: string,
  plan: Plan,
  { rows: old, draft, nextPositions }: Earlier,
  rows: PlanRows,
  optionRows: OptionRows,
): void {
  const productId = idsByName(rows.products);
  const factoryId = idsByName(rows.factories);
  const machineId = idsByName(rows.machines);
  const identifyJob = identifier(old.jobs, (row) => row.name, draft.ids);
  const identifyOperation = identifier(old.operations, (row) => row.jobId + row.name, draft.ids);
  const jobPosition = positioner(old.jobs, nextPositions?.job);
  const derived = derivedColumns(plan);
  plan.jobs.forEach((job, jobIndex) => {
    const { product, shipsFrom, deliverTo, lastTrip, operations, ...values } = toColumns("job", job);
    const draftJob = draft.plan.jobs[jobIndex];
    const jobId = identifyJob(job.name, draftJob);
    const factories = [shipsFrom, deliverTo, lastTrip?.to, lastTrip?.from];
    const [shipsFromId, deliverToId, lastTripToId, lastTripFromId] = factories.map((name) =>
      name ? factoryId(name) : null,
    );
    const links = { productId: product && productId(product), shipsFromId, deliverToId, lastTripToId, lastTripFromId };
    add(rows.jobs, {
      id: jobId,
      planId,
      position: jobPosition(jobId),
      ...links,
      ...lastTripColumns(lastTrip),
      ...derived[jobIndex],
      ...values,
    });
    job.operations.forEach((operation, position) => {
      const { pin, actual, options, ...values } = toColumns("operation", operation);
      // A job that has just got its product's operations has none in the draft.
      const draftOperation = draftJob.operations?.at(position);
      const operationId = identifyOperation(jobId + operation.name, draftOperation);
      const [pinMachineId, actualMachineId] = [pin, actual].map((part) => part && machineId(part.machine));
      const inner = { pinMachineId, ...pinColumns(pin), actualMachineId, ...actualColumns(actual) };
      add(rows.operations, { id: operationId, jobId, position, ...inner, ...values });
      optionRows.addToJob(operationId, options, draftOperation?.options);
    });
  });
}
