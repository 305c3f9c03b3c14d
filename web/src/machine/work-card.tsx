import { useIsMutating, useMutation } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { useState } from "react";
import type { PlanHeadFragment, QueuedWorkFragment } from "../api/generated/operations.ts";
import { refreshPages } from "../api/queries.ts";
import type { Question } from "../day/outlook.ts";
import { type ReportValues, reportReader, sendReport } from "../day/reports.ts";
import { useOutlookJob } from "../day/use-outlook-job.ts";
import { Lateness } from "../ui/badges.tsx";
import { Button } from "../ui/button.tsx";
import { announce } from "../ui/done.tsx";
import { EditorsOnly } from "../ui/editors-only.tsx";
import { Input, submitted, textIn } from "../ui/fields.tsx";
import { ErrorNotice, Notice } from "../ui/states.tsx";
import { PlanClock } from "../words/clock.ts";
import { describeOrder, hours } from "../words/figures.ts";

/** Done appears where Start was, and the next Start where Done was. */
const DOUBLE_TAP_MS = 600;

export interface Station {
  plan: PlanHeadFragment;
  machine: string;
  question: Question;
  nowHour: number;
  /** Opens the form for other times than now. */
  onCorrect(work: QueuedWorkFragment): void;
}

interface Reporting {
  start(): void;
  finish(): void;
  sayHoursLeft(text: string): void;
  isBusy: boolean;
  savedCount: number;
  error: Error | null;
}

export function useReporting(
  { plan, machine, nowHour }: Station,
  { job, name, startHour, reported }: QueuedWorkFragment,
): Reporting {
  const clock = new PlanClock(plan);
  const [savedCount, setSavedCount] = useState(0);
  const isBusy = useIsMutating({ mutationKey: ["report"] }) > 0;
  const { mutate, error } = useMutation({
    mutationKey: ["report"],
    async mutationFn([words, report]: [string, Partial<ReportValues>]) {
      const read = reportReader(plan.id, { job: job.name, operation: name }, nowHour);
      const deed = await sendReport(read, reported ? { end: "" } : { start: "", end: "" }, report);
      await announce({ text: `${name} of ${job.name} ${words}.`, clock, ...deed });
      await new Promise((resolve) => setTimeout(resolve, DOUBLE_TAP_MS));
    },
    onSuccess: () => setSavedCount(savedCount + 1),
    onError: () => refreshPages(),
  });
  // With its offset, as the time of day alone comes twice on the night when the clocks go back.
  const stamp = (hour: number): string => clock.twin(hour)[1] ?? String(hour);
  const now = stamp(nowHour);
  const unreportedStart = reported ? {} : { machine, start: stamp(Math.min(startHour, nowHour)) };
  return {
    start: () => mutate(["has started", { machine, start: now }]),
    finish: () => mutate(["is done", { ...unreportedStart, end: now }]),
    sayHoursLeft: (hoursLeft) => mutate([`has ${hours(Number(hoursLeft))} left`, { hoursLeft }]),
    isBusy,
    savedCount,
    error,
  };
}

/** The work that the operator has in hand, or is to take next. */
export function WorkCard({
  station,
  work,
  isFirst,
}: {
  station: Station;
  work: QueuedWorkFragment;
  isFirst: boolean;
}): ReactNode {
  const { job, name, changeover, reported: isRunning, startHour, endHour } = work;
  const { nowHour } = station;
  const clock = new PlanClock(station.plan);
  const { start, finish, sayHoursLeft, isBusy, error, savedCount } = useReporting(station, work);
  const before = useOutlookJob(station.question, job.name)?.operations.nodes[work.position - 1];
  const at = (hour: number): string => clock.near(hour, nowHour);
  const order = describeOrder(job.productName, job.quantity);
  return (
    <section className={isRunning ? "card work running" : "card work"} aria-label={isRunning ? "Running" : "Next"}>
      <div>
        <p className="work-state">
          {isRunning
            ? `Running since ${at(startHour)}`
            : `Next, ${work.started ? "was planned" : "planned"} for ${at(startHour)}`}
        </p>
        <h2>
          {job.name} <span>{name}</span>
        </h2>
        <div className="facts">
          {order && <span>{order}</span>}
          <span>
            {isRunning
              ? endHour > nowHour
                ? `Ends about ${at(endHour)}`
                : "Its time is used up"
              : `${hours(work.hours)} of work`}
          </span>
          {job.dueHour !== null && <span>Due {at(job.dueHour)}</span>}
          {job.late && <Lateness job={job} />}
        </div>
      </div>
      {changeover && (
        <Notice tone="warning">
          First change over from {changeover.from} to {changeover.to}, which takes {hours(changeover.hours)}.
        </Notice>
      )}
      {!isRunning && before && !before.finished && (
        <p className="muted">
          It comes from {before.name} on {before.machine.name}, which ends about {at(before.endHour)}.
        </p>
      )}
      <ErrorNotice error={error} clock={clock} />
      <EditorsOnly>
        <div className="work-actions">
          {!isRunning && (
            <Button look={isFirst ? "primary" : undefined} busy={isBusy} onClick={start}>
              Start
            </Button>
          )}
          {(isRunning || work.started) && (
            <Button look={isRunning ? "primary" : undefined} busy={isBusy} onClick={finish}>
              Done
            </Button>
          )}
          {isRunning && (
            <form
              key={savedCount}
              className="row"
              onSubmit={submitted((form) => isBusy || sayHoursLeft(textIn(form, "left") ?? ""))}
            >
              <Input label="Hours left" name="left" type="number" inputMode="decimal" min={0} required />
              <button type="submit" className="button" aria-disabled={isBusy}>
                Save
              </button>
            </form>
          )}
          <Button look="quiet" onClick={() => station.onCorrect(work)}>
            Other times
          </Button>
        </div>
      </EditorsOnly>
    </section>
  );
}
