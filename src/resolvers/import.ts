import { offThread } from "../formats/file-tasks.ts";
import { checkFileSize, FileError, refusal } from "../formats/findings.ts";
import { type PlanFile, UPLOAD_LIMITS } from "../formats/read-options.ts";
import type { ReadResult } from "../formats/read-plan.ts";
import { withRoutings } from "../plan/document/expand.ts";
import { machinesOf } from "../plan/document/lists.ts";
import type { GivenJob } from "../plan/document/plan.ts";
import { InputError } from "../plan/faults/fault.ts";
import { measure } from "../plan/validation/size.ts";
import { warningsOf } from "../plan/validation/warnings.ts";
import { builder } from "../schema/core/builder.ts";
import type { Context } from "../schema/core/context.ts";
import { rowId } from "../schema/core/ids.ts";
import {
  type ImportFile,
  type ImportOutcome,
  ImportPlanInput,
  ImportPlanPayload,
  type ImportRequest,
} from "../schema/plan/import.ts";
import { createPlan } from "../store/plans/create.ts";
import { notFound } from "../store/plans/edit.ts";
import { snapshotPlan } from "../store/plans/read.ts";
import { requireLight } from "../store/plans/size.ts";
import { upsertJobs } from "../store/plans/upsert-jobs.ts";
import { editorOf } from "./edit.ts";
import { asWarning, decodeUpload } from "./uploads.ts";

builder.mutationField("importPlan", (t) =>
  t.field({
    type: ImportPlanPayload,
    description: "Reads a file into a new plan, or merges its jobs into a stored one.",
    args: { input: t.arg({ type: ImportPlanInput, required: true, description: "The request." }) },
    resolve: async (_, { input }, context) => {
      try {
        const outcome = await (input.mergeIntoPlanId == null ? importNewPlan : mergeJobs)(input, context);
        return { ...outcome, warnings: [...outcome.notices.flatMap(asWarning), ...(outcome.warnings ?? [])] };
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        return { userErrors: error.faults, ...(error instanceof FileError ? error : new FileError([])).remarks };
      } finally {
        context.answer.forget();
      }
    },
  }),
);

async function importNewPlan(input: ImportRequest, context: Context): Promise<ImportOutcome> {
  const stray = (["expectedVersion", "keepUnmentioned"] as const).find(
    (field) => input[field] != null && input[field] !== false,
  );
  if (stray) throw refusal("INVALID_VALUE", `${stray} is for a merge. Give mergeIntoPlanId too.`, { path: [stray] });
  const { plan, format, notices, assumptions, columns } = await readFile(input, context);
  requireLight(context.services, measure({ ...plan }));
  return {
    ...(input.dryRun ? { warnings: warningsOf(plan) } : await createPlan(context.services, plan)),
    summary: {
      format,
      planName: plan.name,
      startsAt: plan.startsAt,
      timeZone: plan.timeZone,
      factoryCount: plan.factories.length,
      machineCount: machinesOf(plan).length,
      createdJobCount: plan.jobs.length,
      updatedJobCount: 0,
      operationCount: withRoutings(plan).jobs.flatMap(({ operations }) => operations).length,
    },
    userErrors: [],
    notices,
    assumptions,
    columns,
  };
}

async function mergeJobs(input: ImportRequest, context: Context): Promise<ImportOutcome> {
  const stray = (["name", "carbonTaxPerTonne", "startsAt", "timeZone", "makeProducts"] as const).find(
    (field) => input[field] != null,
  );
  if (stray)
    throw refusal("INVALID_VALUE", `${stray} is for a new plan. A merge changes only jobs.`, { path: [stray] });
  const planId = rowId("Plan", input.mergeIntoPlanId ?? "");
  const stored = await snapshotPlan(context.services, planId);
  if (!stored) throw notFound("plan", "mergeIntoPlanId");

  // No lock is held while the file is read. Storing checks the jobs again, against the plan as it then is.
  const { plan, jobNames, givenJobs, format, notices, assumptions, columns } = await readFile(input, context, stored);
  const jobs = givenJobs as GivenJob[];
  const editor = { ...editorOf(context, input.expectedVersion), dryRun: input.dryRun ?? false };
  const { createdCount, updatedCount, warnings } = await upsertJobs(editor, planId, jobs, {
    keepUnmentioned: input.keepUnmentioned ?? false,
    columnMappings: plan.columnMappings,
  });
  const merged = new Set(jobNames);
  return {
    planId,
    warnings,
    summary: {
      format,
      planName: plan.name,
      startsAt: plan.startsAt,
      timeZone: plan.timeZone,
      factoryCount: 0,
      machineCount: 0,
      createdJobCount: createdCount,
      updatedJobCount: updatedCount,
      operationCount: withRoutings(plan).jobs.flatMap(({ name, operations }) => (merged.has(name) ? operations : []))
        .length,
    },
    userErrors: [],
    notices,
    assumptions,
    columns,
  };
}

function readFile(input: ImportRequest, { signal }: Context, mergeInto?: ReadResult["plan"]): Promise<ReadResult> {
  const files = [
    toFile(input, []),
    ...(input.moreFiles ?? []).map((file, index) => toFile(file, ["moreFiles", String(index)])),
  ];
  checkFileSize(
    files.reduce((sum, { bytes }) => sum + bytes.length, 0),
    UPLOAD_LIMITS.fileBytes,
  );
  const options = {
    mergeInto,
    isForStore: true,
    name: input.name ?? undefined,
    carbonTaxPerTonne: input.carbonTaxPerTonne ?? undefined,
    startsAt: input.startsAt ?? undefined,
    timeZone: input.timeZone ?? undefined,
    mayPause: input.mayPause ?? undefined,
    makeProducts: input.makeProducts ?? undefined,
    columnMappings: input.columnMappings ?? undefined,
    format: input.format ?? undefined,
    encoding: input.encoding ?? undefined,
    decimalMark: input.decimalMark ?? undefined,
    dateOrder: input.dateOrder ?? undefined,
  };
  return offThread("readPlan", [files, options], signal);
}

function toFile({ fileName, contentBase64 }: ImportFile, path: string[]): PlanFile {
  return { name: fileName, bytes: decodeUpload(contentBase64, path) };
}
