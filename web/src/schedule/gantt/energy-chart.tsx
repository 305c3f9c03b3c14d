import { type ReactNode, useContext, useLayoutEffect, useMemo, useRef, useState } from "react";
import { Options } from "../../ui/fields.tsx";
import { figure, percent } from "../../words/figures.ts";
import type { Chart } from "./chart.ts";
import { DeskContext } from "./desk.ts";
import { drawEnergy, type Step, scalesOf } from "./draw-energy.ts";
import { penFor, type Size } from "./pen.ts";
import type { Ticks } from "./ticks.ts";
import { hourAcross, type Viewing } from "./use-view.ts";

const HEIGHT_REM = 7.5;

interface EnergyChartProps {
  chart: Chart;
  viewing: Viewing;
  ticks: Ticks;
  size: Size;
}

const kilowatts = (kw: number): string => `${figure(kw, kw < 10 ? 1 : 0)} kW`;

/** One factory's load against its roof and the grid's price, on the time axis of the chart above. */
export function EnergyChart({ chart: { schedule, clock }, viewing, ticks, size }: EnergyChartProps): ReactNode {
  const { meters, nowHour } = schedule;
  const canvas = useRef<HTMLCanvasElement>(null);
  const [chosen, setChosen] = useState<string>();
  const [pointed, setPointed] = useState<number>();
  const actions = useContext(DeskContext)?.energyActions;
  const { factory, profile, energyKwh, solarPercent, peakLoadKw } =
    meters.find((meter) => meter.factory === chosen) ?? meters[0];
  const scales = useMemo(() => scalesOf(profile.steps), [profile]);
  const step = pointed === undefined ? undefined : profile.steps.find(({ endHour }) => endHour > pointed);
  const highest = (read: (each: Step) => number): number => Math.max(0, ...profile.steps.map(read));

  useLayoutEffect(() => {
    if (!canvas.current || size.width === 0) return;
    const pen = penFor(canvas.current, { ...size, height: HEIGHT_REM * size.rem }, viewing);
    const isUnfolded = ({ startHour, endHour }: Step): boolean => !viewing.timeline.foldOf((startHour + endHour) / 2);
    drawEnergy(pen, profile.steps.filter(isUnfolded), scales, ticks, [
      ...(nowHour > 0 ? [nowHour] : []),
      ...(step && pointed ? [pointed] : []),
    ]);
  });

  const mostRoofKw = highest(({ roofKw }) => roofKw);
  const hasPrice = scales.prices[0] < scales.prices[1];
  const keys: [swatch: string, label: string, value: string, isUsed: boolean][] = [
    [
      "grid-load",
      "From the grid",
      step ? kilowatts(step.loadKw - step.solarKw) : percent(100 - (solarPercent ?? 100), 0),
      true,
    ],
    ["solar-load", "From the roof", step ? kilowatts(step.solarKw) : percent(solarPercent ?? 0, 0), mostRoofKw > 0],
    ["roof", "The roof gives", step ? kilowatts(step.roofKw) : `up to ${kilowatts(mostRoofKw)}`, mostRoofKw > 0],
    [
      "line price",
      "Price a kWh",
      step ? figure(step.pricePerKwh, 3) : `up to ${figure(scales.prices[1], 3)}`,
      hasPrice,
    ],
  ];
  return (
    <section className="energy" aria-label="Electricity">
      <div className="energy-keys">
        <div className="row spread">
          {meters.length > 1 ? (
            <select aria-label="Factory" value={factory} onChange={({ target }) => setChosen(target.value)}>
              <Options options={meters.map((meter) => [meter.factory, meter.factory])} />
            </select>
          ) : (
            <strong>{step && pointed !== undefined ? clock.moment(pointed) : "Electricity"}</strong>
          )}
          {!step && actions}
        </div>
        {keys.map(
          ([swatch, label, value, isUsed]) =>
            isUsed && (
              <div key={label} className="keyed">
                <span className={`swatch ${swatch}`} /> {label} <b>{value}</b>
              </div>
            ),
        )}
      </div>
      <canvas
        ref={canvas}
        role="img"
        aria-label={`${factory} draws ${figure(energyKwh, 0)} kWh, and at most ${kilowatts(peakLoadKw)}.`}
        style={{ width: size.width, height: `${HEIGHT_REM}rem` }}
        onPointerMove={({ nativeEvent }) => setPointed(hourAcross(viewing, nativeEvent.offsetX / size.width))}
        onPointerLeave={() => setPointed(undefined)}
      />
    </section>
  );
}
