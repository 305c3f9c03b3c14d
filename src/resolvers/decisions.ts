import type { Choice, Scope } from "../decisions/choices.ts";
import { sentenceFor } from "../decisions/sentences.ts";
import { InputError, throwFaults } from "../plan/faults/fault.ts";
import { FaultList } from "../plan/faults/fault-list.ts";
import { hasEnded, stillRunning } from "../runs/run.ts";
import { defineMutation } from "../schema/core/payload.ts";
import { DecisionType, ScopeEnum } from "../schema/decisions/decision.ts";
import { choicesIn, verdictsIn } from "../schema/decisions/view.ts";
import { given } from "../schema/runs/run-settings.ts";
import { ScheduleType } from "../schema/schedule/types.ts";
import { type ScheduleValue, viewOf } from "../schema/schedule/view.ts";
import { refusal } from "../settings/refusal.ts";
import { idField } from "./part-payloads.ts";
import { scheduleOfRun } from "./what-ifs.ts";

/** The request stays open meanwhile, and proxies seldom wait for more than a minute. */
const SECONDS = { usual: 10, least: 0.1, most: 50 };

interface Named {
  job: string;
  operation?: string;
  scope?: Scope;
}

/** Adds to `faults` if there is no such decision. */
function choiceNamed(within: ScheduleValue, { job, operation, scope }: Named, faults: FaultList): Choice | undefined {
  const { jobs, operations } = viewOf(within);
  const [jobIndex, steps] = [jobs.get(job), operations.get(job)];
  if (jobIndex === undefined || !steps) return void faults.addUnknown("job", job, jobs.keys(), ["job"]);
  if ((operation === undefined) !== ((scope ?? (operation === undefined ? "JOB" : "OPERATION")) === "JOB")) {
    return void faults.add(
      "INVALID_VALUE",
      ["operation"],
      "Name an operation for the scopes OPERATION and BLOCK, and none for JOB.",
    );
  }
  if (operation === undefined) return choicesIn(within).jobs[jobIndex];
  const index = steps.get(operation);
  if (index === undefined)
    return void faults.addUnknown("operation of that job", operation, steps.keys(), ["operation"]);
  const choice = choicesIn(within).operations[index];
  if (scope !== "BLOCK") return choice;
  return (
    choice.block ?? void faults.add("INVALID_VALUE", ["scope"], "That operation stays in-house, so it is in no block.")
  );
}

defineMutation("searchDecision", {
  description:
    "Searches harder for one decision's alternative, and answers when that is done. The run keeps what is found, " +
    "so its figure only falls and its proven least only rises. The run's schedule does not change.",
  input: (t) => ({
    runId: idField(t, "A run that has ended."),
    job: t.string({ required: true, description: "The job's name." }),
    operation: t.string({ description: "The operation's name. For a block, that of any of its operations." }),
    scope: t.field({ type: ScopeEnum, description: "None means `OPERATION` if one is named, and `JOB` if not." }),
    timeLimitSeconds: t.float({
      description: `From ${SECONDS.least} to ${SECONDS.most}. None means ${SECONDS.usual}. A proof ends it sooner.`,
    }),
  }),
  run: async (input, context) => {
    const { runId, timeLimitSeconds, ...named } = given(input);
    const faults = new FaultList();
    const most = Math.min(SECONDS.most, context.services.settings.limits.timeLimitSeconds);
    const seconds = timeLimitSeconds ?? Math.min(SECONDS.usual, most);
    if (!(seconds >= SECONDS.least && seconds <= most)) {
      faults.add("INVALID_VALUE", ["timeLimitSeconds"], `Must be from ${SECONDS.least} to ${most}.`);
    }
    const within = await scheduleOfRun(context, runId, "runId", faults);
    const choice = within && choiceNamed(within, named, faults);
    if (!within?.run || !choice) throw new InputError(faults.toArray());
    throwFaults(faults.toArray());
    if (!hasEnded(within.run)) throw stillRunning();

    const verdicts = await verdictsIn(within, context);
    const question = verdicts.questionOn(choice);
    if (!question) {
      throw refusal("NO_OPTION", `There is nothing to search. ${sentenceFor(choice, verdicts.on(choice))}`, ["job"]);
    }
    const start = { ...within, run: within.run };
    const { run, alternative } = await context.services.runs.explanations.searchHarder(
      start,
      { ...question, seconds },
      context.signal,
    );
    return {
      decision: { within: { ...within, run }, item: choice },
      alternativeSchedule: alternative && { scenario: within.scenario, schedule: alternative, planId: within.planId },
    };
  },
  payload: (t) => ({
    decision: t.expose("decision", { type: DecisionType, nullable: true, description: "The decision as it is now." }),
    alternativeSchedule: t.expose("alternativeSchedule", {
      type: ScheduleType,
      nullable: true,
      description: "The best alternative of this search, whole. An earlier search may have found a better one.",
    }),
  }),
});
