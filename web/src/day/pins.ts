import { type PinInput, UpdateOperationDocument } from "../api/generated/operations.ts";
import { edit, type Reader, saveUndoably, type Undoable } from "../api/save.ts";
import { findJob, findStep, pinOf } from "../forms/job.ts";

export interface Work {
  job: string;
  operation: string;
}

function pinReader(planId: string, work: Work): Reader<{ pin: PinInput | null }> {
  return async () => {
    const job = await findJob(planId, work.job);
    const step = findStep(job, work.operation);
    return {
      values: { pin: pinOf(step) },
      write: ({ pin }) =>
        edit(UpdateOperationDocument, { operationId: step.id, expectedVersion: job.plan.version, pin }),
    };
  };
}

/** Null takes the pin away. Undoing puts the old one back, unless someone else has pinned the operation since. */
export function setPin(planId: string, work: Work, pin: PinInput | null): Promise<Undoable> {
  return saveUndoably(pinReader(planId, work), { pin });
}
