import type { GivenJob, Job, Operation } from "../../plan/document/plan.ts";
import { describeOperation } from "../../plan/faults/fault-list.ts";
import { quote } from "../../plan/faults/nearest-name.ts";
import { keepProgress, type Shop } from "../../plan/progress/keep.ts";
import { firmPin } from "../../plan/time/timed-plan.ts";
import { drafts } from "../../plan/validation/draft.ts";
import { withTwinsCleared } from "./edit-part.ts";

/** For an upsert in which a field that is left out stays, and null removes one. What is given may not be valid yet. */

type Routed = { operations?: Operation[] };

/** The given operations, each with the other fields of the old one of its name. */
export function withUnmentionedSteps<Step extends Operation>(given: { operations: Step[] }, old: Routed): Step[] {
  const oldSteps = new Map(old.operations?.map((operation) => [operation.name, operation]));
  return given.operations.map((operation) => {
    // What becomes of these two is settled with the job's progress.
    const { actual, pin, ...fields } = oldSteps.get(operation.name) ?? {};
    return { ...fields, ...(pin && !pin.givesWay && { pin }), ...operation };
  });
}

export function withUnmentioned(given: GivenJob, old: Job, shop: Shop): unknown {
  const { lastTrip, operations, ...fields } = old;
  const job = { ...fields, ...withTwinsCleared("job", given) };
  if (given.operations) job.operations = withUnmentionedSteps({ operations: given.operations }, old);
  else if (given.operations === undefined && !given.product) job.operations = operations;
  const kept = keepProgress(job, old, shop) as Job;
  if (!given.operations) return kept;
  const unpinned = new Set(given.operations.filter(({ pin }) => pin === null).map(({ name }) => name));
  return {
    ...kept,
    operations: kept.operations.map((each) => (unpinned.has(each.name) ? { ...each, pin: null } : each)),
  };
}

/** A sentence for each of the planner's pins that the new job drops without saying so. */
export function lostPins(job: unknown, old: Job | undefined): string[] {
  const steps = new Map(drafts(Object(job).operations).map((step) => [step.name, step]));
  return (old?.operations ?? []).flatMap((operation) => {
    const pin = firmPin(operation);
    if (!pin || !steps.has(operation.name) || steps.get(operation.name)?.pin !== undefined) return [];
    return `The pin of ${describeOperation(old?.name ?? "", operation.name)} to ${quote(pin.machine)} is gone, as the job was replaced. Send the pin too, or set keepUnmentioned.`;
  });
}
