import { useMutation } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { Button } from "../ui/button.tsx";
import { announce } from "../ui/done.tsx";
import { EditorsOnly } from "../ui/editors-only.tsx";
import { ErrorNotice, Notice } from "../ui/states.tsx";
import type { PlanClock } from "../words/clock.ts";
import type { Outlook } from "./outlook.ts";
import { setPin, type Work } from "./pins.ts";

/** Pins that a delay has made impossible. No re-plan is accepted while they stand. */
export function BrokenPins({
  planId,
  outlook: { brokenRules, schedule },
  clock,
}: {
  planId: string;
  outlook: Outlook;
  clock: PlanClock;
}): ReactNode {
  const unpinning = useMutation({
    mutationFn: async (work: Work) =>
      announce({
        text: `${work.operation} of ${work.job} is no longer pinned.`,
        ...(await setPin(planId, work, null)),
      }),
  });
  return brokenRules.map(({ message, path }) => {
    // The path is the plan's: jobs, an index, operations, an index.
    const job = schedule.jobs[Number(path?.[1])]?.name;
    const operation = schedule.operations.filter((each) => each.job.name === job)[Number(path?.[3])]?.name;
    return (
      <Notice key={message} tone="error">
        {clock.reword(message)}{" "}
        <EditorsOnly>
          <Button look="link" busy={unpinning.isPending} onClick={() => unpinning.mutate({ job, operation })}>
            Unpin it
          </Button>
        </EditorsOnly>
        <ErrorNotice error={unpinning.error} />
      </Notice>
    );
  });
}
