import { rowId } from "../schema/core/ids.ts";
import { defineQuery } from "../schema/core/payload.ts";
import { QuoteType } from "../schema/decisions/quote.ts";
import { JobInput } from "../schema/plan/inputs.ts";
import { JobType } from "../schema/plan/types.ts";
import { given, nowFields, ProgressModeEnum } from "../schema/runs/run-settings.ts";
import { defineEdit } from "./edit.ts";
import { partPayload } from "./part-payloads.ts";

defineQuery("quoteJob", {
  description:
    "Fits a new job around a finished run's schedule, with and without outsourcing, and stores nothing. " +
    "The run's tax and what-ifs apply, and so do the plan's progress and the quotes that were accepted.",
  input: (t) => ({
    planId: t.id({ description: "A plan whose schedule in force is meant. Give this or `runId`." }),
    runId: t.id({ description: "A run that has ended with a schedule." }),
    job: t.field({
      type: JobInput,
      required: true,
      description: "The new job. Its release says how soon it may start.",
    }),
    ...nowFields(t, "None means the latest report, or the run's now if that is later."),
    progress: t.field({ type: ProgressModeEnum, description: "What counts as done by now. None means as in the run." }),
  }),
  run: async ({ job, ...input }, { services, signal }) => {
    const { runId, planId, ...present } = given(input);
    const ids = { runId: runId && rowId("Run", runId), planId: planId && rowId("Plan", planId) };
    const { quote, tokenOf, warnings, ...within } = await services.quotes.quote({ ...ids, ...present, job }, signal);
    return { quote: { within, item: quote, tokenOf }, warnings };
  },
  payload: (t) => ({ quote: t.expose("quote", { type: QuoteType, nullable: true, description: "The two offers." }) }),
});

defineEdit("acceptQuote", {
  description:
    "Adds a quoted job to its plan, and holds the offered work by pins that give way. " +
    "If the gap has gone, it answers `CONFLICT` and adds nothing. It is safe to retry.",
  input: (t) => ({
    token: t.string({ required: true, description: "The `token` of the chosen offer." }),
    ...nowFields(t, "None means the quote's now, or the latest report if that is later."),
  }),
  run: (input, editor, { services }) => {
    const { token, ...now } = given(input);
    return services.quotes.accept(token, now, editor);
  },
  payload: partPayload(JobType),
});
