import type { ReactNode } from "react";
import { useContext } from "react";
import { JobDecisionsDocument } from "../api/generated/operations.ts";
import { useApi } from "../api/queries.ts";
import { Lateness } from "../ui/badges.tsx";
import { IconButton } from "../ui/icon.tsx";
import type { PlanClock } from "../words/clock.ts";
import { describeOrder, emitted, money } from "../words/figures.ts";
import type { Job } from "./gantt/chart.ts";
import { DeskContext } from "./gantt/desk.ts";

interface FollowedJobProps {
  job: Job;
  clock: PlanClock;
  explainedBy?: string;
  onClose(): void;
}

function Explanation({ runId, job }: { runId: string; job: string }): ReactNode {
  const { data, error } = useApi(JobDecisionsDocument, { id: runId, filter: { job }, first: 1 });
  return <p>{data?.run?.schedule?.decisions.nodes[0]?.explanation ?? error?.message ?? "Working out why…"}</p>;
}

export function FollowedJob({ job, clock, explainedBy, onClose }: FollowedJobProps): ReactNode {
  const desk = useContext(DeskContext);
  const order = describeOrder(job.productName, job.quantity);
  return (
    <section className="followed" aria-label="Followed job">
      <div className="row spread">
        <div className="row wrap">
          <h3>{job.name}</h3>
          <div className="facts">
            <Lateness job={job} />
            {order && <span>{order}</span>}
            {job.dueHour !== null && <span>Due {clock.moment(job.dueHour)}</span>}
            <span>Complete {clock.moment(job.completionHour)}</span>
            <span>Costs {money(job.cost.total)}</span>
            {job.carbonKg > 0 && <span>Emits {emitted(job.carbonKg)}</span>}
          </div>
        </div>
        <IconButton icon="close" label="Stop following" onClick={onClose} />
      </div>
      {explainedBy && <Explanation runId={explainedBy} job={job.name} />}
      <ol className="steps">
        {job.steps.map((step) => (
          <li key={step.id} style={{ borderColor: step.lane.machine && `var(--${step.lane.machine.energySource})` }}>
            <strong>{"trip" in step ? "Trip to" : step.operation.name}</strong>
            <span>{(step.lane.machine ?? step.lane.factory).name}</span>
            <small>{clock.span(step.startHour, step.endHour)}</small>
            {"operation" in step && desk?.stepActions(step)}
          </li>
        ))}
      </ol>
    </section>
  );
}
