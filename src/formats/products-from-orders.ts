import { groupBy } from "../plan/document/lists.ts";
import type { GivenJob, GivenPlan, Option, Product } from "../plan/document/plan.ts";
import type { Findings } from "./findings.ts";

const stepCount = ({ operations = [] }: GivenJob): number => operations.length;

/** Every job keeps its own operations, so no schedule changes. The products are for the orders to come. */
export function withProducts(plan: GivenPlan, productNames: Map<string, string>, findings: Findings): GivenPlan {
  const jobs = plan.jobs.map((job) =>
    productNames.has(job.name) ? { ...job, product: productNames.get(job.name) } : job,
  );
  const orders = groupBy(
    jobs.filter(({ product }) => product !== undefined),
    ({ product }) => product as string,
  );
  if (orders.size === 0) return plan;
  findings.assume("Each product gets the steps of its order that has the most. Check them before you quote from it.");
  const products = [...orders].map(([name, own]) =>
    productOf(
      name,
      own.reduce((best, job) => (stepCount(job) > stepCount(best) ? job : best)),
      findings,
    ),
  );
  return { ...plan, products, jobs };
}

function productOf(name: string, { operations = [], quantity }: GivenJob, findings: Findings): Product {
  const isByThePiece = operations.some(({ options }) =>
    options.some(({ hoursPerPiece }) => hoursPerPiece !== undefined),
  );
  const scaled = ({ hours, ...option }: Option): Option => {
    if (hours === undefined || quantity === undefined || isByThePiece)
      return { ...option, ...(hours !== undefined && { hours }) };
    findings.assume("Where an order has only its whole time, its product's time is in proportion to the quantity.");
    return { ...option, hoursPerPiece: hours / quantity };
  };
  return {
    name,
    operations: operations.map(({ pin, actual, options, ...step }) => ({ ...step, options: options.map(scaled) })),
  };
}
