import { useQuery } from "@tanstack/react-query";
import { useState } from "react";
import {
  type OutlookChangesFragment,
  OutlookChartDocument,
  type OutlookChartQuery,
  type OutlookInput,
} from "../api/generated/operations.ts";
import { accepted, request, unreachable } from "../api/request.ts";
import { readPages, type Schedule } from "../schedule/schedule.ts";

/** The version is not sent. It makes the question a new one when the plan has changed. */
export interface Question {
  input: OutlookInput;
  planVersion: number;
}

export interface Outlook extends Pick<OutlookChartQuery["outlook"], "warnings"> {
  schedule: Schedule;
  /** Against the run's own schedule. */
  changes: OutlookChangesFragment;
  brokenRules: { message: string; path: string[] | null }[];
  question: Question;
}

async function readOutlook(question: Question, signal: AbortSignal): Promise<Outlook> {
  const answers: OutlookChartQuery["outlook"][] = [];
  const schedule = await readPages(async (wanted) => {
    const answer = accepted(
      (await request(OutlookChartDocument, { input: question.input, ...wanted }, { signal })).outlook,
    );
    answers.push(answer);
    // The pages of two versions would not fit together. The event that tells of the edit brings the next question.
    if (answer.planVersion !== answers[0].planVersion) throw unreachable();
    if (!answer.schedule) throw new Error(answer.brokenRules?.map(({ message }) => message).join("\n"));
    return answer.schedule;
  });
  const [{ comparison, brokenRules, warnings }] = answers;
  return {
    schedule,
    changes: comparison as OutlookChangesFragment,
    brokenRules: brokenRules ?? [],
    warnings,
    question,
  };
}

export interface Answer<Data> {
  /** The last answer stays while the next is on its way, and if that fails. */
  data?: Data;
  error: Error | null;
  isCurrent: boolean;
}

export function useAnswer<Data>(
  key: unknown[],
  read: ((signal: AbortSignal) => Promise<Data>) | undefined,
): Answer<Data> {
  const { data, error } = useQuery({
    queryKey: ["outlook", ...key],
    queryFn: ({ signal }) => read?.(signal) as Promise<Data>,
    enabled: read !== undefined,
    staleTime: Infinity,
    gcTime: 5000,
    structuralSharing: false,
  });
  const [last, setLast] = useState<Data>();
  const shown = read && (data === undefined ? last : data);
  if (shown !== last) setLast(shown);
  return { data: shown, error, isCurrent: data !== undefined };
}

export function useOutlook(question: Question | undefined): Answer<Outlook> {
  return useAnswer(["chart", question], question && ((signal) => readOutlook(question, signal)));
}
