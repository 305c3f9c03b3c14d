import { memo, type ReactNode } from "react";
import { Area, CartesianGrid, ComposedChart, Line, Tooltip, XAxis, YAxis } from "recharts";
import { AXIS, axisWidth, GRID, LINE, roundAxis, roundStep, roundTicks, TOOLTIP } from "../ui/chart-style.ts";
import { Pairs } from "../ui/layout.tsx";
import { compact, figure, money, NO_VALUE, seconds } from "../words/figures.ts";
import type { Point } from "./history.ts";

/** The first schedules can cost many times the last, and would flatten the part that matters. */
const OPENING_SHARE = 0.05;
const FIRST_AXIS_SECONDS = 10;

function PointTip({ point }: { point?: Point }): ReactNode {
  if (!point) return null;
  const word = (value: number | null): string => (value === null ? NO_VALUE : money(value));
  return (
    <div className="tip">
      <strong>
        Generation {figure(point.generation)}, after {seconds(point.elapsedSeconds)}
      </strong>
      <Pairs
        pairs={[
          ["Best cost", word(point.best)],
          ["Lower bound", word(point.lowerBound)],
        ]}
      />
    </div>
  );
}

interface ConvergenceProps {
  /** At least one. */
  points: Point[];
  /** How long the search may go on, or 0. The time axis grows towards it in steps. */
  untilSeconds: number;
}

export const Convergence = memo(({ points, untilSeconds }: ConvergenceProps): ReactNode => {
  const lastSeconds = points[points.length - 1].elapsedSeconds;
  const end = Math.max(Math.min(untilSeconds, roundStep(Math.max(lastSeconds, FIRST_AXIS_SECONDS))), lastSeconds) || 1;
  const start = points[0].elapsedSeconds < end ? points[0].elapsedSeconds : 0;
  const settled = points.slice(
    Math.max(
      0,
      points.findLastIndex((point) => point.elapsedSeconds <= OPENING_SHARE * lastSeconds),
    ),
  );
  const values = settled.flatMap(({ best, lowerBound }) => [best, lowerBound]).filter((value) => value !== null);
  const costAxis = values.length > 0 ? roundAxis(Math.min(...values), Math.max(...values)) : {};
  const dot = points.length === 1;
  return (
    <ComposedChart
      responsive
      className="chart"
      data={points}
      margin={{ top: 8, right: 16, bottom: 0, left: 0 }}
      aria-label="Best cost and lower bound over time"
    >
      <CartesianGrid {...GRID} />
      <XAxis
        {...AXIS}
        dataKey="elapsedSeconds"
        domain={[start, end]}
        ticks={roundTicks(start, end, 7)}
        tickFormatter={(value) => `${figure(value, 3)} s`}
        height="auto"
      />
      <YAxis {...AXIS} {...costAxis} allowDataOverflow tickFormatter={compact} width={axisWidth()} />
      <Tooltip {...TOOLTIP} content={({ payload }) => <PointTip point={payload[0]?.payload} />} />
      <Area
        type="stepAfter"
        dataKey={({ best, lowerBound }: Point) => (best === null || lowerBound === null ? null : [lowerBound, best])}
        stroke="none"
        fill="var(--accent)"
        fillOpacity={0.1}
        activeDot={false}
        isAnimationActive={false}
      />
      <Line
        {...LINE}
        dot={dot}
        type="stepAfter"
        dataKey="lowerBound"
        stroke="var(--muted)"
        fill="var(--muted)"
        strokeWidth={1.5}
        strokeDasharray="4 3"
      />
      <Line {...LINE} dot={dot} type="stepAfter" dataKey="best" stroke="var(--accent)" fill="var(--accent)" />
    </ComposedChart>
  );
});
