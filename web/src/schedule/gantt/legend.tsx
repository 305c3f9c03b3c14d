import { memo, type ReactNode } from "react";
import type { EnergySource } from "../../api/generated/operations.ts";
import { Energy } from "../../ui/badges.tsx";
import { ENERGY_SOURCES } from "../../words/labels.ts";
import type { Schedule } from "../schedule.ts";
import { pauses } from "./chart.ts";

/** It lists only what this schedule has. */
export const Legend = memo(({ schedule: { machines, operations, trips, jobs } }: { schedule: Schedule }): ReactNode => {
  const sources = new Set(machines.map(({ energySource }) => energySource));
  const marks: [className: string, label: string, isUsed: boolean][] = [
    ["closed", "Closed", machines.some(({ closedStretches }) => closedStretches.length > 0)],
    ["paused", "Paused", operations.some(pauses)],
    ["trip", "Trip to a factory", trips.length > 0],
    ["late-mark", "Late job", jobs.some(({ late }) => late)],
  ];
  return (
    <div className="legend">
      {(Object.keys(ENERGY_SOURCES) as EnergySource[]).map(
        (source) => sources.has(source) && <Energy key={source} source={source} />,
      )}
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
