import type { Stretch } from "./chart.ts";

/** What the chart shows, in hours or in positions on its timeline. */
export interface View {
  from: number;
  to: number;
}

const SHORTEST_HOURS = 0.1;

/** With a margin, so that the last bar does not touch the edge. */
export function wholeView(makespanHours: number): View {
  return { from: 0, to: Math.max(makespanHours * 1.01, SHORTEST_HOURS) };
}

export function keepInside({ from, to }: View, whole: View): View {
  if (to - from >= whole.to * 0.999) return whole;
  const start = Math.min(Math.max(from, 0), whole.to - (to - from));
  return { from: start, to: start + to - from };
}

/** `anchor` is the hour that stays where it is. A factor above 1 zooms in. */
export function zoom({ from, to }: View, factor: number, anchor = (from + to) / 2): View {
  const scale = Math.max(1 / factor, SHORTEST_HOURS / (to - from));
  return { from: anchor - (anchor - from) * scale, to: anchor + (to - anchor) * scale };
}

/** By a share of the view's width. */
export function pan({ from, to }: View, share: number): View {
  return { from: from + share * (to - from), to: to + share * (to - from) };
}

export function reveal(view: View, { startHour, endHour }: Stretch): View {
  const span = view.to - view.from;
  if (startHour >= view.from && endHour <= view.to) return view;
  const from = startHour - Math.max(0.05 * span, (span - (endHour - startHour)) / 2);
  return { from, to: from + span };
}
