import {
  type CSSProperties,
  type KeyboardEvent,
  type ReactNode,
  useContext,
  useEffect,
  useEffectEvent,
  useLayoutEffect,
  useMemo,
  useRef,
  useState,
} from "react";
import { useStore } from "../../state/store.ts";
import { theme } from "../../ui/theme.ts";
import { counted } from "../../words/figures.ts";
import { type Chart, type Item, type Job, type Lane, nearestItem, type Stretch } from "./chart.ts";
import type { Colouring } from "./colouring.ts";
import { DeskContext } from "./desk.ts";
import { Details } from "./details.tsx";
import { drawAxis } from "./draw-axis.ts";
import { drawLanes } from "./draw-lanes.ts";
import { EnergyChart } from "./energy-chart.tsx";
import { CARRIES, CURSOR_KEYS } from "./keys.ts";
import { LaneLabels } from "./lane-labels.tsx";
import { isMovable, laneOf, pickUp } from "./moving.ts";
import { penFor } from "./pen.ts";
import { foldedTicks } from "./ticks.ts";
import { useFrame } from "./use-frame.ts";
import { usePointer } from "./use-pointer.ts";
import { type Viewing, ZOOM_STEP } from "./use-view.ts";
import { reveal, zoom } from "./view.ts";

const AXIS_REM = 2.9;
const TICK_REM = 3.6;

interface GanttProps {
  chart: Chart;
  viewing: Viewing;
  followed?: Job;
  colouring: Colouring;
  onlyLate: boolean;
  /** The id of the text that lists the keys. */
  describedBy: string;
  onFollow(job: string | undefined): void;
}

export function Gantt({ chart, viewing, colouring, followed, onlyLate, describedBy, onFollow }: GanttProps): ReactNode {
  const { view, whole, change, timeline } = viewing;
  const desk = useContext(DeskContext);
  const mover = desk?.mover;
  const scroller = useRef<HTMLDivElement>(null);
  const plot = useRef<HTMLDivElement>(null);
  const axis = useRef<HTMLCanvasElement>(null);
  const canvas = useRef<HTMLCanvasElement>(null);
  const size = useFrame(scroller, plot);
  const { width, rem } = size;
  const [scrollTop, setScrollTop] = useState(0);
  const [cursor, setCursor] = useState<{ id: string; byKey?: boolean }>();
  const active = cursor && chart.items.get(cursor.id);
  const pointer = usePointer(
    plot,
    size,
    { chart, viewing, mover, toggleFollow },
    (item) => item === active || setCursor(item && { id: item.id }),
  );
  const ticks = useMemo(
    () => foldedTicks(chart.clock, viewing, Math.max(2, width / rem / TICK_REM)),
    [chart, viewing, width, rem],
  );

  useStore(theme);
  useLayoutEffect(() => {
    if (!axis.current || !canvas.current || width === 0) return;
    drawAxis(penFor(axis.current, { ...size, height: AXIS_REM * rem }, viewing), ticks, viewing);
    const scene = { chart, viewing, ticks, colouring, scrollTop, followed, onlyLate, active, desk };
    drawLanes(penFor(canvas.current, size, viewing), scene);
  });

  function bringIntoView({ startHour, endHour, lane }: Stretch & { lane?: Lane }): void {
    change((current) => reveal(current, { startHour: timeline.at(startHour), endHour: timeline.at(endHour) }));
    // By its label, which scrolls both the chart and the page.
    if (lane) scroller.current?.querySelectorAll("li")[chart.lanes.indexOf(lane)].scrollIntoView({ block: "nearest" });
  }

  // A job that was chosen outside the chart may lie anywhere.
  const showFollowed = useEffectEvent(() => followed && active?.job !== followed && bringIntoView(followed.steps[0]));
  const followedName = width > 0 ? followed?.name : undefined;
  useEffect(() => {
    if (followedName !== undefined) showFollowed();
  }, [followedName]);

  function toggleFollow(item: Item | undefined): void {
    onFollow(item?.job === followed ? undefined : item?.job.name);
  }

  function firstInView(): Item | undefined {
    const lane = chart.lanes.find(({ top, machine, items }) => machine && items.length > 0 && top * rem >= scrollTop);
    return (
      followed?.steps[0] ?? (lane && nearestItem(lane, Math.max(viewing.hours.from, desk ? chart.schedule.nowHour : 0)))
    );
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
    const [step, carry] = [CURSOR_KEYS.get(key), CARRIES.get(key)];
    const anchor = active && timeline.at(active.startHour);
    if (mover?.move && carry) {
      const move = carry(chart, mover.move, mover, event.shiftKey);
      mover.onMove(move);
      bringIntoView({ ...move, endHour: move.startHour + 1, lane: laneOf(chart, move) });
    } else if (mover?.move && key === "Enter") mover.onPin();
    else if (mover?.move && key === "Escape") mover.onMove(undefined);
    else if (mover && key === "m" && isMovable(active)) mover.onMove(pickUp(active));
    else if (step) {
      const item = active ? (step(active, chart) ?? active) : firstInView();
      setCursor(item && { id: item.id, byKey: true });
      if (item) bringIntoView(item);
    } else if (key === "+" || key === "=") change((current) => zoom(current, ZOOM_STEP, anchor));
    else if (key === "-") change((current) => zoom(current, 1 / ZOOM_STEP, anchor));
    else if (key === "0") change(() => whole);
    else if (key === "Enter" || key === " ") toggleFollow(active);
    else if (key === "Escape" && followed) onFollow(undefined);
    else if (key === "Escape") setCursor(undefined);
    else return;
    event.preventDefault();
  }

  function pointerShape(): string | undefined {
    if (mover?.move?.isHeld || (mover && isMovable(active))) return "move";
    if (active) return "pointer";
    return view === whole ? undefined : "grab";
  }

  return (
    <div className={desk ? "gantt desk" : "gantt"} style={{ "--longest-name": chart.longestName } as CSSProperties}>
      <div className="gantt-head" style={{ height: `${AXIS_REM}rem` }}>
        <div className="gantt-corner" aria-hidden="true">
          <span>Machine</span>
          <span>Load</span>
        </div>
        <canvas ref={axis} style={{ width, height: `${AXIS_REM}rem` }} />
      </div>
      <div
        ref={scroller}
        className="gantt-body"
        tabIndex={-1}
        onScroll={(event) => setScrollTop(event.currentTarget.scrollTop)}
      >
        <LaneLabels lanes={chart.lanes} />
        <div
          ref={plot}
          className="gantt-plot"
          role="application"
          aria-label={`Gantt chart of ${counted(chart.schedule.operations.length, "operation")}`}
          aria-describedby={describedBy}
          // biome-ignore lint/a11y/noNoninteractiveTabindex: the chart takes the arrow keys
          tabIndex={0}
          style={{ height: `${chart.height}rem`, cursor: pointerShape() }}
          {...pointer}
          onPointerLeave={() => cursor?.byKey || setCursor(undefined)}
          onKeyDown={onKeyDown}
          onBlur={() => setCursor(undefined)}
        >
          <canvas ref={canvas} style={{ width, height: size.height, transform: `translateY(${scrollTop}px)` }} />
        </div>
      </div>
      {chart.schedule.meters.length > 0 && <EnergyChart chart={chart} viewing={viewing} ticks={ticks} size={size} />}
      <div aria-live="polite" aria-atomic="true">
        {active && plot.current && !mover?.move && (
          <Details item={active} clock={chart.clock} viewing={viewing} plot={plot.current} rem={rem} />
        )}
      </div>
    </div>
  );
}
