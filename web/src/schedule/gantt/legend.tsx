import { memo, type ReactNode } from "react";
import type { Schedule } from "../schedule.ts";
import { pauses, stopsOf } from "./chart.ts";
import type { Colouring } from "./colouring.ts";

/** It lists only what this schedule has. */
export const Legend = memo(({ schedule, colouring }: { schedule: Schedule; colouring: Colouring }): ReactNode => {
  const { machines, operations, trips, jobs, makespanHours } = schedule;
  const marks: [className: string, label: string, isUsed: boolean][] = [
    ["closed", "Closed", machines.some(({ closedStretches }) => closedStretches.length > 0)],
    ["down", "Down", machines.some((machine) => stopsOf(machine)[0]?.startHour < makespanHours)],
    ["paused", "Paused", operations.some(pauses)],
    ["changeover", "Changeover", operations.some(({ changeover }) => changeover)],
    ["pin", "Held in place", operations.some(({ pinned, started }) => pinned && !started)],
    ["trip", "Trip", trips.length > 0],
    ["late-mark", "Late job", jobs.some(({ late }) => late)],
  ];
  return (
    <div className="legend">
      {colouring.keys.map(([fill, label]) => (
        <span key={fill} className="keyed">
          <span className="swatch" style={{ background: `var(--${fill})` }} />
          {label}
        </span>
      ))}
      {marks.map(
        ([className, label, isUsed]) =>
          isUsed && (
            <span key={label} className="keyed">
              <span className={`swatch ${className}`} />
              {label}
            </span>
          ),
      )}
    </div>
  );
});
