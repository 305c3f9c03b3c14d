import type { JobInput } from "../api/generated/operations.ts";
import { DeleteJobDocument } from "../api/generated/operations.ts";
import { accepted } from "../api/request.ts";
import { edit } from "../api/save.ts";
import { findJob, NoSuchJob, type Terms, termsInput } from "../forms/job.ts";
import { stepInput, stepsOf } from "../forms/routing.ts";
import type { Shop } from "../forms/shop.ts";
import type { PlanClock } from "../words/clock.ts";

export interface Order extends Terms {
  /** A product, or else a job whose steps are to be copied. */
  model: string;
}

/** Follows the numbering of the newest job, as from "WO-114" to "WO-115". */
function nextName(names: string[]): string {
  const [, before, digits, after] = /^(.*?)(\d{1,12})(\D*)$/.exec(names.at(-1) ?? "") ?? [];
  if (digits === undefined) return "";
  for (let number = Number(digits) + 1; ; number++) {
    const name = before + String(number).padStart(digits.length, "0") + after;
    if (!names.includes(name)) return name;
  }
}

/** The penalty is the middle one of the newest jobs, and the places are those of the very newest. */
export function blankOrder({ jobs }: Shop): Order {
  const penalties = jobs
    .flatMap(({ latePenaltyPerHour }) => latePenaltyPerHour ?? [])
    .sort((one, other) => one - other);
  const newest = jobs.at(-1);
  return {
    model: "",
    name: nextName(jobs.map(({ name }) => name)),
    quantity: "",
    due: "",
    release: "",
    penalty: String(penalties[penalties.length >> 1] ?? ""),
    shipsFrom: newest?.shipsFrom?.name ?? "",
    deliverTo: newest?.deliverTo?.name ?? "",
  };
}

export async function jobOf(
  { model, ...terms }: Order,
  planId: string,
  shop: Shop,
  clock: PlanClock,
): Promise<JobInput> {
  const job = { ...termsInput(terms, clock), name: terms.name.trim() };
  const name = model.trim();
  if (shop.products.some((product) => product.name === name)) return { ...job, product: name };
  const like = await findJob(planId, name).catch((error) => {
    throw error instanceof NoSuchJob ? new Error(`The plan has no product or job "${name}".`) : error;
  });
  const steps = stepsOf(like.operations);
  if (!steps) throw new Error(`The routing of job "${name}" is too long to copy here.`);
  const fixed = steps.filter(({ options }) => options.every(({ hours }) => hours !== ""));
  if (fixed.length === steps.length && like.quantity !== job.quantity) {
    throw new Error(
      `The hours of job "${name}" are for its own quantity of ${like.quantity}. Give that quantity, or make a product with hours a piece.`,
    );
  }
  return { ...job, product: like.product?.name, operations: steps.map(stepInput) };
}

/** Undoing an order must not take the shop's reports with it. */
export async function withdrawOrder(planId: string, name: string): Promise<unknown> {
  const { id: jobId, operations, lastTrip, plan } = await findJob(planId, name);
  if (lastTrip || operations.nodes.some(({ actual }) => actual))
    throw new Error(`Work on "${name}" has been reported since. To remove it all the same, delete it in the plan.`);
  return accepted(await edit(DeleteJobDocument, { jobId, expectedVersion: plan.version }));
}
