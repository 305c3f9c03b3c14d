import { type ReactNode, useContext, useId, useMemo, useRef, useState } from "react";
import { useRemembered } from "../state/storage.ts";
import { Check, Select } from "../ui/fields.tsx";
import { IconButton } from "../ui/icon.tsx";
import { useUrlState } from "../ui/url-state.ts";
import { FollowedJob } from "./followed-job.tsx";
import type { Chart, Job } from "./gantt/chart.ts";
import { COLOURINGS, type ColouringName, colouringOf } from "./gantt/colouring.ts";
import { DeskContext } from "./gantt/desk.ts";
import { Gantt } from "./gantt/gantt.tsx";
import { Legend } from "./gantt/legend.tsx";
import { closedTime, Timeline } from "./gantt/timeline.ts";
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
function zoomAnchor({ from, to }: View, timeline: Timeline, followed: Job | undefined): number | undefined {
  const middle = followed && timeline.at((followed.steps[0].startHour + followed.completionHour) / 2);
  if (middle !== undefined && middle > from && middle < to) return middle;
  return from === 0 ? 0 : undefined;
}

/** The day's chart opens on this many hours of its timeline, of which the first few are past. */
const [DAY_HOURS, PAST_HOURS] = [56, 8];
/** Room to drag the last operation to a later time. */
const SPARE_SHARE = 1.1;

/** While a bar is being moved the axis may grow, but it does not shrink under the pointer. */
function useLastHour(hour: number, isMoving: boolean): number {
  const [kept, keep] = useState(hour);
  if (kept !== hour && !(isMoving && kept > hour)) keep(hour);
  return kept;
}

export function GanttCard({ chart, explainedBy }: GanttCardProps): ReactNode {
  const { schedule, jobs } = chart;
  const { machines, makespanHours, nowHour } = schedule;
  const desk = useContext(DeskContext);
  const [folding = desk ? "yes" : "no", setFolding] = useRemembered("localStorage", "greenshop.fold");
  const isFolded = folding === "yes";
  const hasOneSource = machines.every(({ energySource }) => energySource === machines[0].energySource);
  const [colouredBy = desk && hasOneSource ? "job" : "energy", colourBy] = useRemembered(
    "localStorage",
    "greenshop.colour",
  );
  const { product: _, ...withoutProduct } = COLOURINGS;
  const colourings = schedule.jobs.some(({ productName }) => productName) ? COLOURINGS : withoutProduct;
  const colouringName = (Object.hasOwn(colourings, colouredBy) ? colouredBy : "job") as ColouringName;
  const colouring = useMemo(() => colouringOf(colouringName, schedule), [colouringName, schedule]);
  const closed = useMemo(() => closedTime(machines, makespanHours), [machines, makespanHours]);
  const timeline = useMemo(() => new Timeline(isFolded ? closed : []), [isFolded, closed]);
  // It follows the clock by the hour, so that a bar does not creep away under the pointer.
  const homeHour = desk && Math.floor(nowHour);
  const home = useMemo(() => {
    if (homeHour === undefined) return undefined;
    const from = Math.max(0, timeline.at(homeHour) - PAST_HOURS);
    return { from: timeline.hourAt(from), to: timeline.hourAt(from + DAY_HOURS) };
  }, [homeHour, timeline]);
  const lastHour = useLastHour(
    desk ? SPARE_SHARE * Math.max(makespanHours, nowHour) : makespanHours,
    Boolean(desk?.mover?.move),
  );
  const viewing = useView(timeline, lastHour, home);
  const { view, whole, change, hours } = viewing;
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
        <div className="row">
          <Select
            label="Colour by"
            options={colourings}
            value={colouringName}
            onChange={({ target }) => colourBy(target.value)}
          />
          {closed.length > 0 && (
            <Check checked={isFolded} onChange={({ target }) => setFolding(target.checked ? "yes" : "no")}>
              Fold closed time
            </Check>
          )}
          {hasLateJobs && (
            <Check checked={onlyLate} onChange={(event) => setOnlyLate(event.target.checked)}>
              Late only
            </Check>
          )}
        </div>
        <div className="row">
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
              onClick={() => change((now) => zoom(now, ZOOM_STEP, zoomAnchor(now, timeline, followed)))}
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
        colouring={colouring}
        followed={followed}
        onlyLate={onlyLate && hasLateJobs}
        describedBy={keysId}
        onFollow={follow}
      />
      <div className="gantt-foot">
        <Legend schedule={schedule} colouring={colouring} />
        <span className="pointer-help">
          Click a bar to follow its job{desk?.mover && ", or drag it to move it"}. Ctrl and scroll to zoom.
        </span>
        <span className="key-help" id={keysId}>
          {desk?.mover?.move ? (
            <>
              <kbd>←</kbd> <kbd>→</kbd> a quarter of an hour <kbd>Shift</kbd> to the next edge <kbd>↑</kbd> <kbd>↓</kbd>{" "}
              another machine <kbd>Enter</kbd> pin <kbd>Esc</kbd> put back
            </>
          ) : (
            <>
              <kbd>Arrows</kbd> go <kbd>Enter</kbd> follow the job <kbd>N</kbd> <kbd>P</kbd> its next and previous step{" "}
              {desk?.mover && (
                <>
                  <kbd>M</kbd> move{" "}
                </>
              )}
              <kbd>+</kbd> <kbd>−</kbd> zoom <kbd>0</kbd> fit <kbd>Esc</kbd> let go
            </>
          )}
        </span>
        <span data-testid="shown-span">
          {chart.clock.span(hours.from, Math.min(hours.to, lastHour))}
          {schedule.timeZone && ` · ${schedule.timeZone}`}
        </span>
      </div>
      {desk?.panel}
      {followed && !desk?.panel && (
        <FollowedJob job={followed} clock={chart.clock} explainedBy={explainedBy} onClose={() => follow(undefined)} />
      )}
    </section>
  );
}
