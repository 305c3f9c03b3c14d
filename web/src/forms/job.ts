import {
  type ActualInput,
  JobNamedDocument,
  JobPartDocument,
  type JobPartsFragment,
  type JobStepFragment,
  type PinInput,
  UpdateJobDocument,
  type UpdateJobInput,
} from "../api/generated/operations.ts";
import { request } from "../api/request.ts";
import { edit, existing, type Reader } from "../api/save.ts";
import { PlanClock } from "../words/clock.ts";
import { asNumber, asText, textOf } from "./form.ts";
import { type Step, stepInput, stepsOf } from "./routing.ts";

/** What an order says, apart from its routing. */
export interface Terms {
  name: string;
  quantity: string;
  due: string;
  release: string;
  penalty: string;
  shipsFrom: string;
  deliverTo: string;
}

export interface JobValues extends Terms {
  steps: Step[] | undefined;
}

export function termsInput(terms: Partial<Terms>, clock: PlanClock): Omit<UpdateJobInput, "jobId"> {
  const [dueHour, dueAt] = terms.due === undefined ? [] : clock.twinIn(terms.due);
  const [releaseHour, releaseAt] = terms.release === undefined ? [] : clock.twinIn(terms.release);
  return {
    name: terms.name?.trim(),
    quantity: asNumber(terms.quantity),
    dueHour,
    dueAt,
    releaseHour,
    releaseAt,
    latePenaltyPerHour: asNumber(terms.penalty),
    shipsFrom: asText(terms.shipsFrom),
    deliverTo: asText(terms.deliverTo),
  };
}

export function pinOf(step: JobStepFragment | undefined): PinInput | null {
  return step?.pin ? { ...step.pin, machine: step.pin.machine.name, givesWay: step.pin.givesWay || null } : null;
}

export function actualOf(step: JobStepFragment | undefined): ActualInput | null {
  return step?.actual ? { ...step.actual, machine: step.actual.machine.name } : null;
}

export function jobReader(jobId: string): Reader<JobValues> {
  return async () => {
    const job = existing(await request(JobPartDocument, { id: jobId }), "Job");
    const clock = new PlanClock(job.plan);
    return {
      values: {
        name: job.name,
        quantity: textOf(job.quantity),
        due: clock.fieldText(job.dueHour, job.dueAt),
        release: clock.fieldText(job.releaseHour, job.releaseAt),
        penalty: textOf(job.latePenaltyPerHour),
        shipsFrom: textOf(job.shipsFrom?.name),
        deliverTo: textOf(job.deliverTo?.name),
        steps: stepsOf(job.operations),
      },
      write: ({ steps, ...terms }) =>
        edit(UpdateJobDocument, {
          jobId,
          expectedVersion: job.plan.version,
          ...termsInput(terms, clock),
          operations: steps?.map((step) => {
            const stored = job.operations.nodes.find(({ name }) => name === step.storedAs);
            return { ...stepInput(step), pin: pinOf(stored), actual: actualOf(stored) };
          }),
        }),
    };
  };
}

export class NoSuchJob extends Error {}

export async function findJob(planId: string, name: string): Promise<JobPartsFragment> {
  const job = (await request(JobNamedDocument, { id: planId, name })).plan?.jobs.nodes[0];
  if (!job) throw new NoSuchJob(`The plan has no job "${name}".`);
  return job;
}

export function findStep({ name: job, operations }: JobPartsFragment, name: string): JobStepFragment {
  const step = operations.nodes.find((each) => each.name === name);
  if (!step) throw new Error(`The first ${operations.nodes.length} steps of job "${job}" have no operation "${name}".`);
  return step;
}
