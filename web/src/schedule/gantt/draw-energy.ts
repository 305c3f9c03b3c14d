import type { Meter } from "../schedule.ts";
import type { Pen } from "./pen.ts";
import type { Ticks } from "./ticks.ts";

export type Step = Meter["profile"]["steps"][number];

export interface EnergyScales {
  mostKw: number;
  /** The price's range takes in 0, so that the line's height is in proportion to it. */
  prices: [lowest: number, highest: number];
}

const MARGIN_PIXELS = 8;

export function scalesOf(steps: Step[]): EnergyScales {
  const prices = steps.map(({ pricePerKwh }) => pricePerKwh);
  return {
    mostKw: Math.max(0, ...steps.map(({ loadKw, roofKw }) => Math.max(loadKw, roofKw))),
    prices: [Math.min(0, ...prices), Math.max(0, ...prices)],
  };
}

/** The load is stacked, the roof's share beneath the grid's, in front of all that the roof gives. */
export function drawEnergy(
  pen: Pen,
  steps: Step[],
  { mostKw, prices }: EnergyScales,
  ticks: Ticks,
  marks: number[],
): void {
  const { context, height, width } = pen;
  const yOf = (share: number): number => height - (share || 0) * (height - MARGIN_PIXELS);
  const shown = steps.filter(({ startHour, endHour }) => pen.x(endHour) >= 0 && pen.x(startHour) <= width);

  function fill(field: "roofKw" | "loadKw" | "solarKw", colour: string): void {
    pen.use(colour);
    for (const step of shown) {
      const [left, top] = [pen.x(step.startHour), yOf(step[field] / mostKw)];
      context.fillRect(left, top, pen.x(step.endHour) - left, height - top);
    }
  }
  fill("roofKw", "roof");
  fill("loadKw", "GRID");
  fill("solarKw", "SOLAR");

  pen.use("line-strong");
  for (const { hour } of ticks.major) if (pen.x(hour) > 0) context.fillRect(pen.x(hour), 0, 1, height);
  pen.use("accent");
  for (const hour of marks) context.fillRect(pen.x(hour), 0, 1.5, height);

  const [lowest, highest] = prices;
  if (lowest === highest) return;
  let reached: number | undefined;
  context.beginPath();
  for (const { startHour, endHour, pricePerKwh } of shown) {
    const y = Math.min(height - 1, yOf((pricePerKwh - lowest) / (highest - lowest)));
    // The line breaks at a fold.
    if (startHour !== reached) context.moveTo(pen.x(startHour), y);
    context.lineTo(pen.x(startHour), y);
    context.lineTo(pen.x(endHour), y);
    reached = endHour;
  }
  context.strokeStyle = pen.colour("price");
  context.lineWidth = 1.5;
  context.stroke();
}
