import { type ReactNode, useId, useRef, useState } from "react";
import { Check } from "../ui/fields.tsx";
import { IconButton } from "../ui/icon.tsx";
import { useUrlState } from "../ui/url-state.ts";
import { FollowedJob } from "./followed-job.tsx";
import type { Chart, Job } from "./gantt/chart.ts";
import { Gantt } from "./gantt/gantt.tsx";
import { Legend } from "./gantt/legend.tsx";
import { useView, ZOOM_STEP } from "./gantt/use-view.ts";
import { type View, zoom } from "./gantt/view.ts";
import { JobFinder } from "./job-finder.tsx";

/** A chart up to this height is enlarged to fill a full screen. */
const SHORT_CHART_REM = 35;

interface GanttCardProps {
  chart: Chart;
  /** The run that can explain a job, once its search has ended. */
  explainedBy?: string;
}

/** Zooming in closes on the followed job, and otherwise keeps the beginning of the plan in view. */
function zoomAnchor({ from, to }: View, followed: Job | undefined): number | undefined {
  const middle = followed && (followed.steps[0].startHour + followed.completionHour) / 2;
  if (middle !== undefined && middle > from && middle < to) return middle;
  return from === 0 ? 0 : undefined;
}

export function GanttCard({ chart, explainedBy }: GanttCardProps): ReactNode {
  const { schedule, jobs } = chart;
  const viewing = useView(schedule.makespanHours);
  const { view, whole, change } = viewing;
  const [followedName, follow] = useUrlState("job");
  const followed = followedName === undefined ? undefined : jobs.get(followedName);
  const [onlyLate, setOnlyLate] = useState(false);
  const hasLateJobs = schedule.jobs.some(({ late }) => late);
  const card = useRef<HTMLElement>(null);
  const keysId = useId();
  const isZoomed = view !== whole;

  return (
    <section
      ref={card}
      id="gantt"
      className={chart.height <= SHORT_CHART_REM ? "card gantt-card short" : "card gantt-card"}
      aria-label="Schedule"
    >
      <div className="card-head">
        <Legend schedule={schedule} />
        <div className="row">
          {hasLateJobs && (
            <Check checked={onlyLate} onChange={(event) => setOnlyLate(event.target.checked)}>
              Late only
            </Check>
          )}
          <JobFinder jobs={schedule.jobs} onChoose={follow} />
          <div className="row joined">
            <IconButton
              icon="minus"
              label="Zoom out"
              onClick={isZoomed ? () => change((now) => zoom(now, 1 / ZOOM_STEP)) : undefined}
            />
            <IconButton
              icon="plus"
              label="Zoom in"
              onClick={() => change((now) => zoom(now, ZOOM_STEP, zoomAnchor(now, followed)))}
            />
            <button
              type="button"
              className="button quiet"
              aria-disabled={!isZoomed}
              onClick={() => change(() => whole)}
            >
              Fit
            </button>
            {document.fullscreenEnabled && (
              <IconButton
                icon="expand"
                label="Full screen"
                onClick={() =>
                  document.fullscreenElement ? document.exitFullscreen() : card.current?.requestFullscreen()
                }
              />
            )}
          </div>
        </div>
      </div>
      <Gantt
        chart={chart}
        viewing={viewing}
        followed={followed}
        onlyLate={onlyLate && hasLateJobs}
        describedBy={keysId}
        onFollow={follow}
      />
      <div className="gantt-foot">
        <span className="pointer-help">Click a bar to follow its job. Ctrl and scroll to zoom, drag to move.</span>
        <span className="key-help" id={keysId}>
          <kbd>Arrows</kbd> move <kbd>Enter</kbd> follow the job <kbd>N</kbd> <kbd>P</kbd> its next and previous step{" "}
          <kbd>+</kbd> <kbd>−</kbd> zoom <kbd>0</kbd> fit <kbd>Esc</kbd> let go
        </span>
        <span data-testid="shown-span">
          {chart.clock.span(view.from, Math.min(view.to, schedule.makespanHours))}
          {schedule.timeZone && ` · ${schedule.timeZone}`}
        </span>
      </div>
      {followed && (
        <FollowedJob job={followed} clock={chart.clock} explainedBy={explainedBy} onClose={() => follow(undefined)} />
      )}
    </section>
  );
}
