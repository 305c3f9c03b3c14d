import type { ReactNode } from "react";
import { Link } from "wouter";
import { LatestRunDocument, type RunRowFragment } from "../api/generated/operations.ts";
import { useApi } from "../api/queries.ts";
import { describeGap } from "../runs/run-summary.tsx";
import { useSchedule } from "../schedule/schedule.ts";
import { ScheduleStats, ScheduleView } from "../schedule/schedule-view.tsx";
import { WhatIfBadges } from "../ui/badges.tsx";
import { Stat } from "../ui/layout.tsx";
import { Loaded, Notice } from "../ui/states.tsx";
import { timestamp } from "../words/clock.ts";
import { money } from "../words/figures.ts";

function Latest({ run }: { run: RunRowFragment }): ReactNode {
  const schedule = useSchedule({ id: run.id, version: run.scheduleVersion });
  return (
    <section className="stack latest" aria-label="Latest schedule">
      <div className="card summary">
        <div className="latest-head">
          <div className="facts">
            <span>Latest schedule</span>
            <span>{timestamp(run.createdAt)}</span>
          </div>
          <h2>{run.planName}</h2>
          <div className="row wrap">
            <Link className="button primary" href={`/runs/${run.id}`}>
              Open the run
            </Link>
            <Link className="button" href={`/runs/${run.id}/decisions`}>
              See what goes out, and why
            </Link>
            <WhatIfBadges whatIfs={run.whatIfs} />
          </div>
        </div>
        <dl className="stats">
          <Stat label="Total cost" note={describeGap(run.gapPercent)}>
            {money(run.best?.total ?? 0)}
          </Stat>
          <ScheduleStats schedule={schedule.data} />
        </dl>
      </div>
      <Loaded query={schedule} what="the schedule">
        {(data) => <ScheduleView schedule={data} explainedBy={run.id} chartOnly />}
      </Loaded>
    </section>
  );
}

export function LatestSchedule(): ReactNode {
  const { data, error } = useApi(LatestRunDocument, {});
  const run = data?.runs.nodes[0];
  if (!run) return null;
  return (
    <>
      {error && <Notice tone="warning">There may be a newer schedule than this. {error.message}</Notice>}
      <Latest run={run} />
    </>
  );
}
