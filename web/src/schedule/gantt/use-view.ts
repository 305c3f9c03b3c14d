import { useCallback, useMemo, useState } from "react";
import type { Timeline } from "./timeline.ts";
import { keepInside, type View, wholeView } from "./view.ts";

export const ZOOM_STEP = 1.6;

export interface Viewing {
  timeline: Timeline;
  /** These are positions on the timeline. */
  view: View;
  whole: View;
  change(next: (view: View) => View): void;
  /** The view in hours. */
  hours: View;
}

function hoursOf({ from, to }: View, timeline: Timeline): View {
  return { from: timeline.hourAt(from), to: timeline.hourAt(to) };
}

/**
 * A chart that shows everything goes on doing so as the schedule changes. A zoomed one stays where it is.
 * Until the user moves it, it shows the hours of `home`.
 */
export function useView(timeline: Timeline, lastHour: number, home?: View): Viewing {
  const [moved, setMoved] = useState<{ hours?: View }>();
  const whole = useMemo(() => wholeView(timeline.at(lastHour)), [timeline, lastHour]);
  const viewOf = useCallback(
    (state: typeof moved): View => {
      const hours = state ? state.hours : home;
      return hours ? keepInside({ from: timeline.at(hours.from), to: timeline.at(hours.to) }, whole) : whole;
    },
    [timeline, whole, home],
  );
  const change = useCallback(
    (next: (view: View) => View): void =>
      setMoved((state) => {
        const changed = keepInside(next(viewOf(state)), whole);
        return changed === whole ? {} : { hours: hoursOf(changed, timeline) };
      }),
    [timeline, whole, viewOf],
  );
  return useMemo(() => {
    const view = viewOf(moved);
    return { timeline, view, whole, change, hours: hoursOf(view, timeline) };
  }, [timeline, whole, change, viewOf, moved]);
}

/** How far across the chart an hour lies: 0 at its left edge, and 1 at its right. */
export function shareOf({ timeline, view }: Viewing, hour: number): number {
  return (timeline.at(hour) - view.from) / (view.to - view.from);
}

export function hourAcross({ timeline, view }: Viewing, share: number): number {
  return timeline.hourAt(view.from + share * (view.to - view.from));
}
