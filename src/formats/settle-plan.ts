import type { GivenPlan } from "../plan/document/plan.ts";
import type { Fault } from "../plan/faults/fault.ts";
import { quote } from "../plan/faults/nearest-name.ts";
import { keepProgress, lostReports } from "../plan/progress/keep.ts";
import { clockOf } from "../plan/time/clock.ts";
import { sizeFault } from "../plan/validation/size.ts";
import { checkPlan } from "../plan/validation/validate.ts";
import { type FileFault, type Findings, MOST_FAULTS, refusal } from "./findings.ts";
import type { ReadOptions } from "./read-options.ts";

/** What a reader made of a file, before validation. */
export interface Reading {
  document: Record<string, unknown>;
  /** Those that a table was read with, which the plan remembers. */
  columnMappings?: string[];
  /** By job: the products that are still to be made from the jobs' own operations. */
  productNames?: Map<string, string>;
  /** Says where in the file a fault of the document lies. Nothing, if the reader has already reported its cause. */
  locate(fault: Fault): FileFault | undefined;
}

export interface SettledPlan {
  plan: GivenPlan;
  /** The jobs that came from the file. */
  jobNames: string[];
  /** Those jobs as the file has them, without the progress that a merge keeps. */
  givenJobs: unknown[];
}

/** It only counts, so it can come before every other check. */
export function checkStoredSize(document: Reading["document"], options: ReadOptions): void {
  const tooLarge = options.isForStore && sizeFault(document, true);
  if (tooLarge) throw refusal(tooLarge.code, tooLarge.message, { path: tooLarge.path });
}

/** Applies the options to a reading and validates it. Throws a `FileError` with the faults of both steps. */
export function settlePlan(reading: Reading, options: ReadOptions, findings: Findings): SettledPlan {
  const { document, locate } = reading;
  const base = options.mergeInto;
  checkStoredSize(document, options);
  const jobs: unknown[] = Array.isArray(document.jobs) ? document.jobs : [];
  const { name = document.name, carbonTaxPerTonne = document.carbonTaxPerTonne } = options;
  const { startsAt = document.startsAt, timeZone = document.timeZone } = options;
  const remembered = reading.columnMappings?.length ? { columnMappings: reading.columnMappings } : {};
  const nameOf = (job: unknown): unknown => (job as { name?: unknown } | null)?.name;
  const given = new Set(jobs.map(nameOf));

  if (base && jobs.length === 0) findings.fault("NO_JOBS", "The file has no jobs to merge.");
  const unused = Object.keys(document).filter((field) => field !== "jobs");
  if (base && unused.length > 0) {
    findings.notice(`Only jobs are merged. These were not read: ${unused.map(quote).join(", ")}.`);
  }

  // While it is checked, the file's jobs come first, so that the paths of their faults hold for the file too.
  const { plan, faults } = checkPlan(
    base
      ? {
          ...base,
          ...remembered,
          carbonTaxPerTonne: options.carbonTaxPerTonne ?? base.carbonTaxPerTonne,
          jobs: [...withKeptProgress(jobs, base, findings), ...base.jobs.filter((job) => !given.has(job.name))],
        }
      : { ...document, name, carbonTaxPerTonne, startsAt, timeZone, ...remembered },
    MOST_FAULTS,
  );
  for (const fault of faults) {
    const isInFile = !base || (fault.path[0] === "jobs" && Number(fault.path[1]) < jobs.length);
    const isOption =
      fault.path.length === 1 && fault.path[0] in options && Object(options)[fault.path[0]] !== undefined;
    const located = isInFile && !isOption ? locate(fault) : fault;
    if (located) findings.fault(located.code, located.message, located);
  }
  if (!plan || findings.faults.length > 0) throw findings.toError();

  const jobNames = plan.jobs.slice(0, jobs.length).map((job) => job.name);
  const positions = new Map(base?.jobs.map((job, index) => [job.name, index]));
  const position = ({ name }: { name: string }): number => positions.get(name) ?? positions.size;
  return {
    plan: { ...plan, jobs: plan.jobs.toSorted((one, other) => position(one) - position(other)) },
    jobNames,
    givenJobs: jobs,
  };
}

function withKeptProgress(jobs: unknown[], base: GivenPlan, findings: Findings): unknown[] {
  const oldJobs = new Map(base.jobs.map((job) => [job.name as unknown, job]));
  const shop = { clock: clockOf(base), factories: base.factories, products: base.products };
  return jobs.map((job) => {
    const old = oldJobs.get(Object(job).name);
    const kept = keepProgress(job, old, shop);
    for (const message of lostReports(kept, old)) findings.notice(message);
    return kept;
  });
}
