import type { Placement, Schedule } from "../../plan/document/schedule.ts";
import { type Fault, InputError } from "../../plan/faults/fault.ts";
import type { Scenario } from "../../plan/scenario/scenario.ts";
import { serve } from "../../threads/serve.ts";
import { fitJob } from "../fit-job.ts";
import { followOn } from "../outlook.ts";
import type { QuoteAnswer, QuoteRequest } from "../quote.ts";

serve((request: QuoteRequest): QuoteAnswer => {
  const scenario: Scenario = JSON.parse(request.scenario);
  const given: Placement[] | null = JSON.parse(request.operations);
  const schedule = given ? undefined : scheduleToFitInto(scenario);
  try {
    const quote = fitJob(scenario, given ?? schedule?.operations ?? [], JSON.parse(request.job));
    const [inHouseObstacles, warnings] = [quote.inHouseObstacles.map(underJob), quote.warnings.map(underJob)];
    return { quote: { ...quote, inHouseObstacles, warnings }, schedule };
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.faults.map(underJob)) : error;
  }
});

function underJob<Finding extends Fault<string>>(fault: Finding): Finding {
  return { ...fault, path: ["job", ...fault.path] };
}

function scheduleToFitInto(scenario: Scenario): Schedule {
  const followed = followOn(scenario);
  if (followed) return followed.schedule;
  const message = "The schedule no longer keeps the plan's pins, so it has no gaps to offer. Re-plan it first.";
  throw new InputError([{ code: "PIN_CONFLICT", message, path: [] }]);
}
