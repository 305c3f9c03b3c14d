import { parentPort, workerData } from "node:worker_threads";
import { InputError } from "../plan/fault.ts";
import type { TaskReply, TaskRequest } from "./file-tasks.ts";
import { FileError } from "./findings.ts";
import { readPlan } from "./read-plan.ts";
import { writePlan, writeSchedule, writeTemplate } from "./write-files.ts";

export const FILE_TASKS = { readPlan, writePlan, writeSchedule, writeTemplate };

async function perform({ task, inputs }: TaskRequest): Promise<TaskReply> {
  try {
    return { value: await (FILE_TASKS[task] as (...inputs: unknown[]) => Promise<unknown>)(...inputs) };
  } catch (error) {
    // An error loses its class and fields between threads.
    if (!(error instanceof InputError)) throw error;
    return { faults: error.faults, notices: error instanceof FileError ? error.notices : undefined };
  }
}

parentPort?.postMessage(await perform(workerData));
