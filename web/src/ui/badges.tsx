import type { ReactNode } from "react";
import type { EnergySource, RunStatus, RunWhatIfsFragment } from "../api/generated/operations.ts";
import { hours } from "../words/figures.ts";
import { describeWhatIfs, ENERGY_SOURCES, STATUSES } from "../words/labels.ts";
import { Icon } from "./icon.tsx";

export function StatusBadge({ status }: { status: RunStatus }): ReactNode {
  return (
    <span className="badge" data-status={status}>
      {status === "COMPLETED" && <Icon name="check" />}
      {status === "FAILED" && <Icon name="alert" />}
      {status === "RUNNING" && <span className="spinner" />}
      {STATUSES[status]}
    </span>
  );
}

export function RunBadge({ run }: { run: { status: RunStatus; inForce: boolean } }): ReactNode {
  return run.inForce ? <span className="badge accent">In force</span> : <StatusBadge status={run.status} />;
}

export function WhatIfBadges({ whatIfs }: { whatIfs: RunWhatIfsFragment }): ReactNode {
  return describeWhatIfs(whatIfs).map((phrase) => (
    <span key={phrase} className="badge outline">
      {phrase}
    </span>
  ));
}

export function Energy({ source }: { source: EnergySource }): ReactNode {
  return (
    <span className="keyed">
      <span className="swatch" style={{ background: `var(--${source})` }} />
      {ENERGY_SOURCES[source]}
    </span>
  );
}

export function Lateness({
  job,
}: {
  job: { late: boolean; tardinessHours: number; dueHour: number | null };
}): ReactNode {
  if (!job.late) return <span className="muted">{job.dueHour === null ? "No due date" : "On time"}</span>;
  return (
    <span className="keyed late">
      <Icon name="alert" />
      {hours(job.tardinessHours)} late
    </span>
  );
}
