import { useMutation } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { Link } from "wouter";
import {
  CancelRunDocument,
  type DayPlanFragment,
  type MoveRowFragment,
  PlanDocument,
  type ProposalQuery,
  PublishRunDocument,
} from "../api/generated/operations.ts";
import { inPlainWords } from "../api/plain-words.ts";
import { accepted, request } from "../api/request.ts";
import { edit, type Outcome } from "../api/save.ts";
import { MoveTable } from "../runs/move-table.tsx";
import { describeGap } from "../runs/run-summary.tsx";
import { useProgress } from "../runs/use-progress.ts";
import type { Schedule } from "../schedule/schedule.ts";
import { ScheduleStats } from "../schedule/schedule-view.tsx";
import { WhatIfBadges } from "../ui/badges.tsx";
import { Button } from "../ui/button.tsx";
import { announce } from "../ui/done.tsx";
import { EditorsOnly } from "../ui/editors-only.tsx";
import { Stat } from "../ui/layout.tsx";
import { ErrorNotice, Notice, Warnings } from "../ui/states.tsx";
import { PlanClock } from "../words/clock.ts";
import { counted, figure, kilograms, money, NO_VALUE, seconds, signed } from "../words/figures.ts";
import { isUnfinished } from "../words/labels.ts";
import type { Outlook } from "./outlook.ts";
import { worthShowing } from "./standing.tsx";

export type ProposedRun = NonNullable<ProposalQuery["run"]>;

/** After this long, the shop has gone on by the schedule in force, and not by the proposal. */
const FRESH_HOURS = 0.25;

function Searching({ run }: { run: ProposedRun }): ReactNode {
  const last = useProgress(run.id).points.at(-1);
  const stopping = useMutation({
    mutationFn: async () => accepted((await request(CancelRunDocument, { id: run.id })).cancelRun),
  });
  return (
    <section className="card summary proposal" aria-label="Proposal">
      <div className="standing">
        <h2 className="row">
          <span className="spinner" />
          {run.status === "QUEUED" && !last
            ? `Waiting for a worker: number ${run.queuePosition ?? 1} in the queue`
            : "Looking for a schedule"}
        </h2>
        <ErrorNotice error={stopping.error} />
        <EditorsOnly>
          <div>
            <Button busy={stopping.isPending} onClick={() => stopping.mutate()}>
              Stop and keep the best
            </Button>
          </div>
        </EditorsOnly>
      </div>
      <dl className="stats">
        <Stat
          label="Best so far"
          note={last && `after ${seconds(last.elapsedSeconds)} of ${seconds(run.settings.timeLimitSeconds ?? 0)}`}
        >
          {last?.best == null ? NO_VALUE : money(last.best)}
        </Stat>
      </dl>
    </section>
  );
}

/** A proposal may have another tax, and a lower tax is no saving of the schedule's. */
function atTaxOf(schedule: Schedule, { carbonTaxPerTonne }: Schedule): Schedule {
  const { cost, carbonKg } = schedule;
  const carbon = (carbonKg * carbonTaxPerTonne) / 1000;
  return { ...schedule, cost: { ...cost, carbon, total: cost.total - cost.carbon + carbon } };
}

function Gains({ before, after }: { before: Schedule; after: Schedule }): ReactNode {
  const measures: [string, (schedule: Schedule) => number, (value: number) => string][] = [
    ["Total cost", ({ cost }) => cost.total, money],
    ["Carbon", ({ carbonKg }) => carbonKg, kilograms],
    ["Late jobs", ({ jobs }) => jobs.filter(({ late }) => late).length, figure],
    ["Operations sent out", ({ operations }) => operations.filter(({ outsourced }) => outsourced).length, figure],
  ];
  return measures
    .filter(([label]) => label !== "Carbon" || after.emissions.isKnown)
    .map(([label, read, word]) => (
      <Stat
        key={label}
        label={label}
        note={word(read(before)) === word(read(after)) ? "the same" : `instead of ${word(read(before))}`}
      >
        {word(read(after))}
      </Stat>
    ));
}

function headline(before: Schedule, after: Schedule): string {
  const saving = before.cost.total - after.cost.total;
  if (signed(saving) === "0") return "This re-plan costs the same as carrying on";
  return saving > 0
    ? `This re-plan saves ${money(saving)} against carrying on`
    : `This re-plan costs ${money(-saving)} more than carrying on`;
}

function describeMoves(moves: MoveRowFragment[]): string {
  const elsewhere = moves.filter(({ machineChanged }) => machineChanged).length;
  const slight = moves.filter(({ machineChanged, shiftHours }) => !machineChanged && Math.abs(shiftHours) <= 1).length;
  const parts = [
    counted(moves.length, "operation moves", "operations move"),
    elsewhere > 0 && `${figure(elsewhere)} to another machine`,
    slight > 0 && `${figure(slight)} by an hour or less`,
  ];
  return parts.filter(Boolean).join(", ");
}

async function publish(runId: string): Promise<Outcome> {
  return accepted(await edit(PublishRunDocument, { runId }));
}

async function unpublish(planId: string, runId: string, earlierId: string): Promise<Outcome> {
  const { plan } = await request(PlanDocument, { id: planId });
  if (plan?.publishedRun?.id !== runId)
    throw new Error("Another schedule has been published since, and stays in force.");
  return publish(earlierId);
}

interface ProposalProps {
  plan: DayPlanFragment;
  run: ProposedRun;
  /** Both at the same now and for the same plan, so that they compare like with like. */
  inForce?: Outlook;
  proposed?: Outlook;
  moves?: MoveRowFragment[];
  onClose(): void;
}

/** A run that is not in force: what it would move and gain, and the button that publishes it. */
export function Proposal({ plan, run, inForce, proposed, moves, onClose }: ProposalProps): ReactNode {
  const [showsMoves, setShowsMoves] = useState(false);
  const clock = new PlanClock(plan);
  const publishing = useMutation({
    async mutationFn() {
      const earlier = plan.publishedRun;
      const { warnings } = await publish(run.id);
      await announce({
        text: "The schedule is in force.",
        warnings,
        undo: earlier ? () => unpublish(plan.id, run.id, earlier.id) : undefined,
      });
      onClose();
    },
  });
  if (isUnfinished(run)) return <Searching run={run} />;
  const close = plan.publishedRun && <Button onClick={onClose}>Keep the schedule in force</Button>;
  if (run.scheduleVersion === 0) {
    return (
      <Notice tone="error">
        <strong>The search ended without a schedule.</strong> {inPlainWords({ message: run.failureReason ?? "" })}
      </Notice>
    );
  }
  if (!proposed) return null;

  const { schedule } = proposed;
  const before = inForce && atTaxOf(inForce.schedule, schedule);
  const madeFor = clock.either(proposed.changes.before.nowHour, proposed.changes.before.nowAt) ?? 0;
  return (
    <section className="card proposal" aria-label="Proposal">
      <div className="summary">
        <div className="standing">
          <h2>
            {before
              ? headline(before, schedule)
              : `A ${plan.publishedRun ? "new" : "first"} schedule, not yet in force`}
          </h2>
          <div className="facts">
            {moves?.length === 0 && <span>Nothing moves from where it was published.</span>}
            {moves && moves.length > 0 && (
              <Button look="link" aria-expanded={showsMoves} onClick={() => setShowsMoves(!showsMoves)}>
                {describeMoves(moves)}
              </Button>
            )}
            {moves && moves.length > 0 && <span>The chart dims the rest.</span>}
            <Link href={`/runs/${run.id}`}>Open the run</Link>
            <WhatIfBadges whatIfs={{ ...run.whatIfs, nowAt: null, nowHour: null }} />
          </div>
          <div className="row wrap">
            <EditorsOnly>
              <Button look="primary" busy={publishing.isPending} onClick={() => publishing.mutate()}>
                Publish
              </Button>
            </EditorsOnly>
            {close}
          </div>
        </div>
        <dl className="stats">
          {before ? (
            <Gains before={before} after={schedule} />
          ) : (
            <>
              <Stat label="Total cost" note={describeGap(run.gapPercent)}>
                {money(schedule.cost.total)}
              </Stat>
              <ScheduleStats schedule={schedule} />
            </>
          )}
        </dl>
      </div>
      <div className="card-body">
        <ErrorNotice error={publishing.error} />
        {run.planChanged && (
          <Notice tone="warning">
            The plan has changed since this was made. The figures allow for that, but planning again may do better.
          </Notice>
        )}
        {schedule.nowHour > madeFor + FRESH_HOURS && (
          <Notice tone="warning">
            This was made for {clock.moment(madeFor)}, and takes its work since then as done. Plan again to start from
            now.
          </Notice>
        )}
        <Warnings warnings={worthShowing(run.warnings)} clock={clock} mostOpen={1} />
      </div>
      {showsMoves && moves && <MoveTable moves={moves} clock={clock} />}
    </section>
  );
}
