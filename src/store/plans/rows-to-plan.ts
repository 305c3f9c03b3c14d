import { groupBy, type OpeningTimes } from "../../plan/document/lists.ts";
import type {
  Factory,
  Job,
  Machine,
  Operation,
  Option,
  PartName,
  Parts,
  Plan,
  Product,
} from "../../plan/document/plan.ts";
import { type Clock, clockOf } from "../../plan/time/clock.ts";
import type { Plan as PlanRow } from "../generated/client.ts";
import { actualOf, electricityOf, lastTripOf, pinOf } from "./inner-parts.ts";
import { fromColumns, type WithNulls } from "./nulls.ts";
import { isDerived, type PlanRows } from "./rows.ts";

/** A plan document that remembers which row each of its parts came from. */
export interface StoredPlan {
  plan: Plan;
  ids: Map<object, string>;
  /** By name, since a work centre is no object of the document. */
  workCentreIds: Map<string, string>;
  rolledHours: number;
  version: number;
  /** An edit may say as of when its warnings judge the plan's progress. */
  nowHour?: number;
}

export function clockOfHead({ startsAt, timeZone }: PlanRow): Clock | undefined {
  return clockOf({ startsAt: startsAt ?? undefined, timeZone: timeZone ?? undefined });
}

export function rowsToPlan(head: PlanRow, rows: PlanRows): StoredPlan {
  const ids = new Map<object, string>();
  const names = new Map(
    [...rows.factories, ...rows.workCentres, ...rows.machines, ...rows.products].map(({ id, name }) => [id, name]),
  );
  const nameOf = (id: string): string => names.get(id) as string;
  const nameOrNull = (id: string | null): string | null => id && nameOf(id);
  const part = <Name extends PartName>(name: Name, fields: WithNulls<Parts[Name]> & { id: string }): Parts[Name] => {
    const made = fromColumns(name, fields);
    ids.set(made, fields.id);
    return made;
  };

  const downtime = groupBy(rows.downtime, (row) => row.machineId ?? row.factoryId);
  const shifts = groupBy(rows.shifts, (row) => row.machineId ?? row.factoryId);
  const changeovers = groupBy(rows.changeovers, (row) => row.machineId);
  const series = new Map(rows.series.map((row) => [row.factoryId + row.field, fromColumns("series", row)]));
  const machines = groupBy(rows.machines, (row) => row.factoryId);
  const operations = groupBy(rows.operations, (row) => row.jobId);
  const productOperations = groupBy(rows.productOperations, (row) => row.productId);
  const options = groupBy(
    [...rows.productOptions, ...rows.options.filter((row) => !isDerived(row))],
    (row) => row.operationId,
  );

  const openingTimesOf = (id: string): WithNulls<Omit<OpeningTimes, "extraOpen">> => ({
    downtime: downtime.get(id)?.map((each) => fromColumns("downtime", each)) ?? null,
    shifts: shifts.get(id)?.map((each) => fromColumns("shift", each)) ?? null,
  });

  const optionsOf = (id: string): (WithNulls<Option> & { id: string })[] =>
    (options.get(id) ?? []).map((row) => ({
      machine: nameOrNull(row.machineId),
      workCentre: nameOrNull(row.workCentreId),
      ...row,
    }));

  const toMachine = (row: PlanRows["machines"][number]): Machine =>
    part("machine", {
      ...row,
      ...openingTimesOf(row.id),
      workCentre: nameOrNull(row.workCentreId),
      changeovers: changeovers.get(row.id)?.map((each) => fromColumns("changeover", each)) ?? null,
    });

  const toFactory = (row: PlanRows["factories"][number]): Factory => {
    const electricity = electricityOf(row, (field) => series.get(row.id + field));
    return part("factory", {
      ...row,
      ...openingTimesOf(row.id),
      electricity: electricity && fromColumns("electricity", electricity),
      machines: (machines.get(row.id) ?? []).map(toMachine),
    });
  };

  const toProduct = (row: PlanRows["products"][number]): Product =>
    part("product", {
      ...row,
      // These remember no ids, since an edit may put them into jobs too.
      operations: (productOperations.get(row.id) ?? []).map((each) =>
        fromColumns("productOperation", {
          ...each,
          options: optionsOf(each.id).map((option) => fromColumns("option", option)),
        }),
      ),
    });

  const toOperation = (row: PlanRows["operations"][number]): Operation => {
    const [pin, actual] = [pinOf(row), actualOf(row)];
    return part("operation", {
      ...row,
      options: optionsOf(row.id).map((option) => part("option", option)),
      pin: pin && fromColumns("pin", { ...pin, machine: nameOf(pin.machineId) }),
      actual: actual && fromColumns("actual", { ...actual, machine: nameOf(actual.machineId) }),
    });
  };

  const toJob = (row: PlanRows["jobs"][number]): Job => {
    const trip = lastTripOf(row);
    const job = part("job", {
      ...row,
      product: nameOrNull(row.productId),
      shipsFrom: nameOrNull(row.shipsFromId),
      deliverTo: nameOrNull(row.deliverToId),
      operations: (operations.get(row.id) ?? []).map(toOperation),
      lastTrip: trip && fromColumns("lastTrip", { ...trip, to: nameOf(trip.toId), from: nameOrNull(trip.fromId) }),
    });
    return job as Job;
  };

  const routes = rows.routes.map((row) => part("route", { ...row, from: nameOf(row.fromId), to: nameOf(row.toId) }));
  const plan = part("plan", {
    ...head,
    columnMappings: head.columnMappings.length > 0 ? head.columnMappings : null,
    factories: rows.factories.map(toFactory),
    routes: routes.length > 0 ? routes : null,
    products: rows.products.length > 0 ? rows.products.map(toProduct) : null,
    jobs: rows.jobs.map(toJob),
  }) as Plan;
  const workCentreIds = new Map(rows.workCentres.map(({ name, id }) => [name, id]));
  return { plan, ids, workCentreIds, rolledHours: head.rolledHours, version: head.version };
}
