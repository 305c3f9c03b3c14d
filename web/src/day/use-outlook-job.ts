import { OutlookJobDocument, type OutlookJobQuery } from "../api/generated/operations.ts";
import { request } from "../api/request.ts";
import { type Question, useAnswer } from "./outlook.ts";

type OutlookJob = NonNullable<OutlookJobQuery["outlook"]["schedule"]>["jobs"]["nodes"][number];

export function useOutlookJob(question: Question, job: string): OutlookJob | undefined {
  const read = (signal: AbortSignal): Promise<OutlookJobQuery> =>
    request(OutlookJobDocument, { input: question.input, job }, { signal });
  return useAnswer(["job", question, job], read).data?.outlook.schedule?.jobs.nodes[0];
}
