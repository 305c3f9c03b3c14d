import {
  CONTENT_TYPES,
  PLAN_ENDINGS,
  type PlanEnding,
  SCHEDULE_ENDINGS,
  type ScheduleEnding,
} from "../formats/endings.ts";
import { offThread } from "../formats/file-tasks.ts";
import { refusal } from "../formats/findings.ts";
import { writeJson } from "../formats/json.ts";
import { planJsonSchema } from "../formats/json-schema.ts";
import { planJson } from "../formats/readable.ts";
import { schema } from "../resolvers/index.ts";
import { hasEnded } from "../runs/run.ts";
import type { Services } from "../runs/services.ts";
import { rowId } from "../schema/core/ids.ts";
import { snapshotPlan } from "../store/plans/read.ts";
import { cacheSettingsOf } from "./cache-settings.ts";

export interface DownloadedFile {
  /** Bytes, so that the main thread need not encode a large text. */
  body: Uint8Array;
  contentType: string;
  /** May be any text. */
  fileName: string;
}

/** A GET route behind the API's keys. */
interface Download {
  /** Matched against what follows `/downloads`. */
  path: RegExp;
  /** Undefined if there is no such file. */
  respond(request: {
    match: RegExpExecArray;
    services: Services;
    signal: AbortSignal;
  }): Promise<DownloadedFile | undefined>;
}

/** Even in four-byte characters, a file name then fits the 255 bytes that file systems allow. */
const LONGEST_STEM = 50;

function file(content: string | Uint8Array, stem: string, ending: PlanEnding | ScheduleEnding): DownloadedFile {
  const body = typeof content === "string" ? new TextEncoder().encode(content) : content;
  return { body, contentType: CONTENT_TYPES[ending], fileName: `${stem}.${ending}` };
}

/** Without what Windows forbids, a leading dot, and the marks that could disguise the ending. */
function stemOf(planName: string): string {
  const plain = planName.replace(/[\p{C}<>:"/\\|?*]/gu, "_").replace(/^[.\s]+/, "");
  return [...plain].slice(0, LONGEST_STEM).join("").trim() || "plan";
}

export const FILE_DOWNLOADS: Download[] = [
  {
    path: new RegExp(`^/plans/([^/]+)/plan\\.(${PLAN_ENDINGS.join("|")})$`),
    async respond({ match, services, signal }) {
      const ending = match[2] as PlanEnding;
      const plan = await snapshotPlan(services, rowId("Plan", match[1]));
      if (!plan) return undefined;
      // Copying a document for another thread takes longer than writing it as JSON.
      const body = ending === "json" ? planJson(plan) : await offThread("writePlan", [plan, ending], signal);
      return file(body, stemOf(plan.name), ending);
    },
  },
  {
    path: new RegExp(`^/runs/([^/]+)/schedule\\.(${SCHEDULE_ENDINGS.join("|")})$`),
    async respond({ match, services: { prisma, runs }, signal }) {
      const ending = match[2] as ScheduleEnding;
      const run = await prisma.run.findUnique({ where: { id: rowId("Run", match[1]), kind: "SOLVE" } });
      if (!run) return undefined;
      const schedule = await runs.schedule(run);
      if (!schedule) throw refusal("NOT_FOUND", "This run has no schedule.");
      const scenario = await runs.scenario(run);
      const { plan } = scenario;
      const advice =
        ending === "xlsx" && hasEnded(run) ? await runs.explanations.advice({ run, scenario, schedule }) : undefined;
      const result = { ...schedule, stopReason: run.stopReason ?? undefined, advice };
      const body =
        ending === "json" ? writeJson(result) : await offThread("writeSchedule", [plan, result, ending], signal);
      return file(body, `${stemOf(plan.name)} schedule`, ending);
    },
  },
  {
    path: /^\/template\.xlsx$/,
    respond: async ({ signal }) => file(await offThread("writeTemplate", [], signal), "greenshop-template", "xlsx"),
  },
  {
    path: /^\/plan\.schema\.json$/,
    respond: async () => file(writeJson(planJsonSchema()), "plan.schema", "json"),
  },
  {
    path: /^\/cache-settings\.json$/,
    respond: async () => file(writeJson(cacheSettingsOf(schema)), "cache-settings", "json"),
  },
];
