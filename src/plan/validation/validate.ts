import { WEEKDAYS } from "../document/enums.ts";
import { expandPlan } from "../document/expand.ts";
import type { ExpandedJob, GivenJob, GivenPlan, Plan } from "../document/plan.ts";
import { jobSchema, planSchema } from "../document/plan-schema.ts";
import { hasProgress } from "../document/settled.ts";
import { type Fault, InputError } from "../faults/fault.ts";
import { FaultList } from "../faults/fault-list.ts";
import { checkShape, isRecord, withoutNulls } from "../faults/shape-faults.ts";
import { timePlan } from "../time/timed-plan.ts";
import { checkDates } from "./date-faults.ts";
import { atProduct, Directory, type Draft, drafts } from "./draft.ts";
import { checkElectricity } from "./electricity-faults.ts";
import { checkNames } from "./name-faults.ts";
import { checkJobTerms, checkOptionTerms } from "./option-faults.ts";
import { seriesSizeFault, sizeFault } from "./size.ts";
import { checkTiming, checkTimingFromNow } from "./timing-faults.ts";

export type PlanCheck = { plan: GivenPlan; faults: [] } | { plan?: undefined; faults: Fault[] };

/**
 * Finds every fault of a plan at once. Null counts as absent. A plan may have no jobs yet.
 * `complete` adds what the input leaves out because it is known to be valid, and which its times depend on.
 */
export function checkPlan(
  input: unknown,
  mostFaults?: number,
  complete = (plan: GivenPlan): GivenPlan => plan,
): PlanCheck {
  const tooLong = isRecord(input) && seriesSizeFault(input);
  if (tooLong) return { faults: [tooLong] };
  const draft = withoutNulls(input);
  const faults = new FaultList(mostFaults);
  if (!isRecord(draft)) {
    faults.add("INVALID_VALUE", [], "A plan must be an object with a name, carbonTaxPerTonne, factories and jobs.");
    return { faults: faults.toArray() };
  }
  // Editors find the JSON Schema through this field.
  delete draft.$schema;
  const plan = checkShape(planSchema, draft, faults);
  const directory = new Directory(draft);
  const tooLarge = sizeFault(draft, false, directory);
  if (tooLarge) return { faults: [...faults.toArray(), tooLarge] };
  checkNames(draft, directory, faults);
  checkOptionTerms(draft, directory, faults);
  checkDates(draft, faults);
  checkElectricity(draft, faults);
  const sound = faults.count === 0 ? plan : soundPart(draft, faults.toArray());
  if (sound) checkTiming(timePlan(complete(sound)), faults);
  return plan && faults.count === 0
    ? { plan, faults: [] }
    : { faults: faults.toArray().map((fault) => atProduct(fault, draft.jobs)) };
}

export function parsePlan(input: unknown): GivenPlan {
  const { plan, faults } = checkPlan(input);
  if (!plan) throw new InputError(faults);
  return plan;
}

/** Checks one more job for a valid plan, which may be a scenario's. Paths start at the job. */
export function checkAddedJob(
  plan: Plan,
  input: unknown,
): { job: ExpandedJob; given: GivenJob; faults: [] } | { job?: undefined; given?: undefined; faults: Fault[] } {
  const draft = withoutNulls(input);
  const faults = new FaultList();
  const job = checkShape(jobSchema, draft, faults, ["jobs", plan.jobs.length]);
  // The others are known to be valid, and a scenario's may have history that a user could not give.
  const alone = { ...plan, jobs: [...plan.jobs.map(({ name }) => ({ name })), draft] };
  const directory = new Directory(alone);
  checkNames(alone, directory, faults);
  if (isRecord(draft)) checkJobTerms(draft, ["jobs", plan.jobs.length], directory, faults);
  checkDates(alone, faults);
  if (job && hasProgress(job)) {
    faults.add(
      "INVALID_VALUE",
      ["jobs", plan.jobs.length],
      "A new job has no progress. Leave out actual and lastTrip.",
    );
  }
  const tooLarge = sizeFault({ ...alone, products: plan.products?.filter(({ name }) => name === job?.product) }, false);
  if (tooLarge) faults.add(tooLarge.code, [], tooLarge.message);
  if (job && faults.count === 0) {
    const [expanded] = expandPlan({ ...plan, jobs: [job] }).jobs;
    checkTimingFromNow(timePlan({ ...plan, jobs: [...plan.jobs, expanded] }), faults);
    if (faults.count === 0) return { job: expanded, given: job, faults: [] };
  }
  const own = ({ path }: Fault): string[] => (path[1] === String(plan.jobs.length) ? path.slice(2) : []);
  return { faults: faults.toArray().map((fault) => ({ ...fault, path: own(atProduct(fault, alone.jobs)) })) };
}

/** The plan with its faulty parts emptied, so that the timing of the rest can be judged in the same pass. */
function soundPart(draft: Draft, faults: Fault[]): GivenPlan | undefined {
  const unreadable = ({ code, path }: Fault): boolean =>
    code === "LIMIT_EXCEEDED" || path[0] === "startsAt" || path[0] === "timeZone";
  if (faults.some(unreadable)) return undefined;
  const faulty = new Set(faults.flatMap(({ path }) => [path.slice(0, 2).join(), path.slice(0, 4).join()]));
  const isSound = (...path: (string | number)[]): boolean => !faulty.has(path.join());
  const factories = drafts(draft.factories).map((factory, factoryIndex) => ({
    ...factory,
    // It changes only costs.
    electricity: undefined,
    downtime: drafts(factory.downtime).filter((_, index) => isSound("factories", factoryIndex, "downtime", index)),
    shifts: drafts(factory.shifts).every((_, index) => isSound("factories", factoryIndex, "shifts", index))
      ? drafts(factory.shifts)
      : [],
    machines: drafts(factory.machines).map((machine, index) =>
      isSound("factories", factoryIndex, "machines", index) ? machine : asPlainMachine(machine),
    ),
  }));
  const routes = drafts(draft.routes).filter((_, index) => isSound("routes", index));
  const products = drafts(draft.products).filter((_, index) => isSound("products", index));
  const jobs = drafts(draft.jobs).map((job, index) => (isSound("jobs", index) ? job : { operations: [] }));
  const { startsAt, timeZone } = draft;
  const unpriced = { name: "", carbonTaxPerTonne: 0, makespanCostPerHour: 0 };
  const sound: Record<Exclude<keyof Plan, "columnMappings">, unknown> = {
    ...unpriced,
    startsAt,
    timeZone,
    factories,
    routes,
    products,
    jobs,
  };
  // Every field that timing reads has passed the schema.
  return sound as GivenPlan;
}

/** It is always open, so that nothing on it is refused for want of what could not be read. */
function asPlainMachine({ name, workCentre, unlimited }: Draft): Draft {
  const always = { days: WEEKDAYS, startTime: "00:00", endTime: "24:00" };
  return { name, workCentre, unlimited, powerKw: 0, shifts: [always] };
}
