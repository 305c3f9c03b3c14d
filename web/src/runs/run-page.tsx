import { type ReactNode, useState } from "react";
import { Link, useLocation } from "wouter";
import {
  CancelRunDocument,
  DeleteRunDocument,
  type RunDetailFragment,
  RunDocument,
} from "../api/generated/operations.ts";
import { pollWhile, useApi } from "../api/queries.ts";
import { accepted, request } from "../api/request.ts";
import { Decisions } from "../decisions/decisions.tsx";
import { useSchedule } from "../schedule/schedule.ts";
import { ScheduleView } from "../schedule/schedule-view.tsx";
import { RunBadge, WhatIfBadges } from "../ui/badges.tsx";
import { Button } from "../ui/button.tsx";
import { DeleteButton, Dialog } from "../ui/dialog.tsx";
import { DownloadMenu } from "../ui/downloads.tsx";
import { EditorsOnly } from "../ui/editors-only.tsx";
import { PageHead, Tabs } from "../ui/layout.tsx";
import { Empty, Loaded, Missing, Warnings } from "../ui/states.tsx";
import { PlanClock, timestamp } from "../words/clock.ts";
import { seconds } from "../words/figures.ts";
import { ALGORITHMS, isUnfinished, STOP_REASONS } from "../words/labels.ts";
import { RunSummary } from "./run-summary.tsx";
import { CancelButton, NoScheduleYet, SearchNotices } from "./search-state.tsx";
import { SolveForm } from "./solve-form.tsx";
import { useProgress } from "./use-progress.ts";

function RunActions({ run }: { run: RunDetailFragment }): ReactNode {
  const [solving, setSolving] = useState(false);
  const [, navigate] = useLocation();
  const { id, plan } = run;
  if (isUnfinished(run))
    return <CancelButton cancel={async () => accepted((await request(CancelRunDocument, { id })).cancelRun)} />;

  async function remove(): Promise<void> {
    accepted((await request(DeleteRunDocument, { id })).deleteRun);
    navigate(plan ? `/plans/${plan.id}/runs` : "/runs");
  }

  return (
    <>
      {!run.inForce && <DeleteButton thing="run" consequence="Its schedule and history go with it." remove={remove} />}
      {run.scheduleVersion > 0 && (
        <Link className="button" href={`${plan ? `/plans/${plan.id}` : ""}/runs?compare=${id}`}>
          Compare
        </Link>
      )}
      <DownloadMenu
        files={[
          [run.workbook, "Excel workbook", "Summary, dispatch lists and work orders"],
          [run.csv, "CSV", "A row for each operation"],
          [run.svg, "SVG", "The Gantt chart, to print"],
          [run.json, "JSON", "For other programs"],
        ]}
      />
      {plan && (
        <EditorsOnly>
          <Button onClick={() => setSolving(true)}>Try a what-if</Button>
          {!run.inForce && run.scheduleVersion > 0 && (
            <Link className="button primary" href={`/day/${plan.id}?proposal=${id}`}>
              Review and publish
            </Link>
          )}
        </EditorsOnly>
      )}
      {plan && solving && (
        <Dialog title="Solve again" onClose={() => setSolving(false)}>
          <SolveForm plan={plan} earlier={run} />
        </Dialog>
      )}
    </>
  );
}

function RunView({ run, showsDecisions }: { run: RunDetailFragment; showsDecisions: boolean }): ReactNode {
  const { id, plan, stopReason, settings } = run;
  const progress = useProgress(id);
  const version = Math.max(run.scheduleVersion, progress.scheduleVersion);
  const schedule = useSchedule({ id, version });
  const isLive = isUnfinished(run);
  const status = run.status === "QUEUED" && progress.points.length > run.lastGeneration ? "RUNNING" : run.status;
  const elapsed = seconds(Math.max(run.elapsedSeconds, progress.points.at(-1)?.elapsedSeconds ?? 0));

  return (
    <>
      <PageHead
        title={run.planName}
        parent={{ href: "/runs", label: "Runs" }}
        badge={<RunBadge run={{ ...run, status }} />}
        actions={<RunActions run={run} />}
      >
        <span>{timestamp(run.createdAt)}</span>
        <span>{ALGORITHMS[run.algorithm]}</span>
        <span>
          {elapsed}
          {isLive && settings.timeLimitSeconds && ` of ${seconds(settings.timeLimitSeconds)}`}
          {stopReason && stopReason !== "CANCELLED" && `, ${STOP_REASONS[stopReason]}`}
        </span>
        {plan ? <Link href={`/plans/${plan.id}`}>Open the plan</Link> : <span>Its plan was deleted</span>}
        {run.startedFrom && version > 0 && <Link href={`/compare/${run.startedFrom.id}/${id}`}>See what moved</Link>}
        <WhatIfBadges whatIfs={run.whatIfs} />
      </PageHead>
      <SearchNotices search={run} isInterrupted={isLive && progress.state === "interrupted"} />
      <Warnings warnings={run.warnings} clock={schedule.data && new PlanClock(schedule.data)} />
      <RunSummary run={run} progress={progress} schedule={schedule.data} />
      <Tabs
        label="Run"
        tabs={[
          [`/runs/${id}`, "Schedule"],
          [`/runs/${id}/decisions`, "Decisions"],
        ]}
      />
      {version === 0 ? (
        <NoScheduleYet search={{ ...run, status }} />
      ) : (
        <Loaded query={schedule} what="the schedule">
          {(data) => {
            if (!showsDecisions) return <ScheduleView schedule={data} explainedBy={isLive ? undefined : id} />;
            if (!isLive) return <Decisions run={run} schedule={data} />;
            return (
              <Empty title="The search is still changing its mind">
                Decisions appear when it ends. Cancel it to see those of the best schedule so far.
              </Empty>
            );
          }}
        </Loaded>
      )}
    </>
  );
}

export function RunPage({ id, showsDecisions }: { id: string; showsDecisions: boolean }): ReactNode {
  const query = useApi(
    RunDocument,
    { id },
    {
      // The stream is silent while a run waits, and its place in the queue changes.
      refetchInterval: ({ state }) => pollWhile(Boolean(state.data?.run && isUnfinished(state.data.run)), state.error),
    },
  );
  return (
    <Loaded query={query} what="the run">
      {({ run }) => (run ? <RunView run={run} showsDecisions={showsDecisions} /> : <Missing thing="run" />)}
    </Loaded>
  );
}
