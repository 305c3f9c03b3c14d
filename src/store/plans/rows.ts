import type {
  Changeover,
  Downtime,
  Factory,
  Job,
  Machine,
  Operation,
  Option,
  Product,
  ProductOperation,
  ProductOption,
  Route,
  Series,
  Shift,
  WorkCentre,
} from "../generated/client.ts";

/** All the rows that belong to one plan, by table. */
export interface PlanRows {
  factories: Factory[];
  series: Series[];
  workCentres: WorkCentre[];
  machines: Machine[];
  downtime: Downtime[];
  shifts: Shift[];
  changeovers: Changeover[];
  routes: Route[];
  products: Product[];
  productOperations: ProductOperation[];
  productOptions: ProductOption[];
  jobs: Job[];
  operations: Operation[];
  options: Option[];
}

export function noRows(): PlanRows {
  return {
    factories: [],
    series: [],
    workCentres: [],
    machines: [],
    downtime: [],
    shifts: [],
    changeovers: [],
    routes: [],
    products: [],
    productOperations: [],
    productOptions: [],
    jobs: [],
    operations: [],
    options: [],
  };
}

/** Whether the row only stands for a work centre's option on one of its machines. */
export function isDerived({ machineId, workCentreId }: Option): boolean {
  return machineId !== null && workCentreId !== null;
}

/** Each table comes after those it refers to. */
export const TABLES = Object.keys(noRows()) as (keyof PlanRows)[];

const RENAMED_COLUMNS: Record<string, string> = { from: "from_family", to: "to_family", values: "step_values" };

export function snakeCase(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
}

export function columnOf(field: string): string {
  return RENAMED_COLUMNS[field] ?? snakeCase(field);
}
