import { useMutation } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { type DayPlanFragment, RollPlanDocument } from "../api/generated/operations.ts";
import { accepted } from "../api/request.ts";
import { edit } from "../api/save.ts";
import type { Schedule } from "../schedule/schedule.ts";
import { Button } from "../ui/button.tsx";
import { Dialog } from "../ui/dialog.tsx";
import { announce } from "../ui/done.tsx";
import { ErrorNotice } from "../ui/states.tsx";
import { PlanClock } from "../words/clock.ts";
import { counted } from "../words/figures.ts";

/** Offered once some job was complete before today, so that the plan does not grow without end. */
export function RollButton({
  plan,
  schedule: { jobs, nowHour },
}: {
  plan: DayPlanFragment;
  schedule: Schedule;
}): ReactNode {
  const [isAsking, setAsking] = useState(false);
  const clock = new PlanClock(plan);
  const [today] = clock.dayOf(nowHour);
  const progress = plan.publishedRun?.whatIfs.progress;
  const complete = jobs.filter(({ completionHour }) => completionHour < today).map(({ name }) => name);
  const rolling = useMutation({
    async mutationFn() {
      const [toHour, toAt] = clock.twin(today);
      const { warnings } = accepted(
        await edit(RollPlanDocument, { planId: plan.id, expectedVersion: plan.version, toHour, toAt, progress }),
      );
      setAsking(false);
      await announce({ text: "The finished jobs are cleared.", warnings });
    },
  });
  if (complete.length === 0 || today <= 0) return null;
  return (
    <>
      <Button look="link" onClick={() => setAsking(true)}>
        Clear {counted(complete.length, "finished job")}
      </Button>
      {isAsking && (
        <Dialog title="Clear the finished jobs?" onClose={() => setAsking(false)}>
          <div className="card-body">
            <p>
              The plan will start at {clock.moment(today)}. The jobs that were complete by then are deleted from it
              {progress === "ASSUMED" && ", also those that are only taken as done"}. Earlier runs keep them.
            </p>
            <p className="picker">{complete.join(", ")}</p>
            <ErrorNotice error={rolling.error} clock={clock} />
            <Button look="danger" busy={rolling.isPending} onClick={() => rolling.mutate()}>
              Clear them
            </Button>
          </div>
        </Dialog>
      )}
    </>
  );
}
