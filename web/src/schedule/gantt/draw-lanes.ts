import type { Bar, Chart, Item, Job, Lane, Stretch } from "./chart.ts";
import { stopsOf } from "./chart.ts";
import type { Colouring } from "./colouring.ts";
import type { Desk, Mover } from "./desk.ts";
import { band, drawBars, extent, hatch, middle } from "./draw-bars.ts";
import { laneOf } from "./moving.ts";
import type { Pen } from "./pen.ts";
import type { Ticks } from "./ticks.ts";
import type { Viewing } from "./use-view.ts";
import type { View } from "./view.ts";

export interface Scene {
  chart: Chart;
  viewing: Viewing;
  colouring: Colouring;
  ticks: Ticks;
  scrollTop: number;
  followed?: Job;
  onlyLate: boolean;
  /** Under the pointer or the keyboard's cursor. */
  active?: Item;
  desk?: Desk;
}

const DIMMED = 0.2;
const PAST_VEIL = 0.4;
/** With more in view, bars lose their corners and labels, which would be only noise. */
const MOST_DETAILED_BARS = 800;
/** With less room than this for each, arrows would merge into one line. */
const LEAST_ARROW_PIXELS = 24;

function isVisible({ startHour, endHour }: Stretch, view: View): boolean {
  return endHour >= view.from && startHour <= view.to;
}

function drawGround(pen: Pen, { viewing: { hours: view }, ticks, scrollTop }: Scene, lanes: Lane[]): void {
  const { context, rem, width } = pen;
  pen.use("closed");
  for (const { top, height, machine } of lanes) {
    const [y, bottom] = [Math.round(top * rem), Math.round((top + height) * rem)];
    for (const stretch of machine?.closedStretches ?? []) {
      if (!isVisible(stretch, view)) continue;
      context.fillRect(pen.x(stretch.startHour), y, pen.x(stretch.endHour) - pen.x(stretch.startHour), bottom - y);
    }
    for (const stretch of machine ? stopsOf(machine) : [])
      if (isVisible(stretch, view)) hatch(pen, stretch, y, bottom - y, "down");
  }
  pen.use("grid");
  for (const { hour } of ticks.minor) context.fillRect(pen.x(hour), scrollTop, 1, pen.height);
  for (const { top, machine } of lanes) if (machine) context.fillRect(0, Math.round(top * rem), width, 1);
  pen.use("line-strong");
  for (const { hour } of ticks.major) if (hour > view.from) context.fillRect(pen.x(hour), scrollTop, 1, pen.height);
  for (const { top, machine } of lanes) if (!machine && top > 0) context.fillRect(0, Math.round(top * rem), width, 1);
}

/** An arrow from departure to arrival, or in a crowd only a tick at the arrival. */
function drawTrip(pen: Pen, trip: Item, isCrowded: boolean): void {
  const { context, rem } = pen;
  const [left, right, y, head] = [pen.x(trip.startHour), pen.x(trip.endHour), middle(pen, trip), 0.24 * rem];
  pen.use("trip");
  if (isCrowded) {
    context.fillRect(right, y - Math.round(head), 1, 2 * Math.round(head));
    return;
  }
  context.fillRect(left, y - 1, Math.max(0, right - left - head), 2);
  context.beginPath();
  context.moveTo(right, y);
  context.lineTo(right - 1.4 * head, y - head);
  context.lineTo(right - 1.4 * head, y + head);
  context.fill();
}

/** Joins a job's steps. */
function drawPath(pen: Pen, { steps }: Job): void {
  const { context } = pen;
  context.beginPath();
  for (let index = 1; index < steps.length; index++) {
    const [before, step] = [steps[index - 1], steps[index]];
    const turn = pen.x(before.endHour) - 0.5;
    context.moveTo(turn, middle(pen, before));
    context.lineTo(turn, middle(pen, step));
    context.lineTo(pen.x(step.startHour), middle(pen, step));
  }
  context.strokeStyle = pen.colour("text");
  context.lineWidth = 1;
  context.stroke();
}

function outline(pen: Pen, item: Item, lineWidth: number, colour = "text"): void {
  const { context } = pen;
  const [[left, width], [top, height]] = [extent(pen, item), band(pen, item)];
  context.strokeStyle = pen.colour(colour);
  context.lineWidth = lineWidth;
  context.beginPath();
  context.roundRect(left - 0.5, top - 0.5, width + 1, height + 1, 0.2 * pen.rem);
  context.stroke();
}

function drawMoment(pen: Pen, { scrollTop }: Scene, hour: number, text: string, colour: string): void {
  const { context, rem } = pen;
  const x = pen.x(hour);
  if (x < 0 || x > pen.width) return;
  const width = context.measureText(text).width + 0.8 * rem;
  const left = x + width > pen.width ? x - width : x;
  pen.use(colour);
  context.fillRect(x, scrollTop, 1.5, pen.height);
  context.fillRect(left, scrollTop, width, 1.2 * rem);
  pen.use("surface");
  context.fillText(text, left + 0.4 * rem, scrollTop + 0.63 * rem);
}

function veil(pen: Pen, left: number, top: number, width: number, height: number, strength: number): void {
  pen.use("surface");
  pen.context.globalAlpha = strength;
  pen.context.fillRect(left, top, Math.max(0, width), height);
  pen.context.globalAlpha = 1;
}

/** Outlines where the operation is to go. While it is held, the machines that cannot take it fade. */
function drawMove(pen: Pen, chart: Chart, { move, machines, isBroken }: Mover): void {
  const { context, rem } = pen;
  const [bar, lane] = [move && chart.items.get(move.barId), move && laneOf(chart, move)];
  if (!move || !bar || !lane || !("operation" in bar)) return;
  for (const { top, height, machine } of move.isHeld && machines ? chart.lanes : []) {
    if (machine && !machines?.has(machine.name)) veil(pen, 0, top * rem, pen.width, height * rem, 1 - DIMMED);
  }
  const isThere = bar.lane === lane && Math.abs(bar.startHour - move.startHour) < 0.001;
  const span = { startHour: move.startHour, endHour: move.startHour + bar.operation.hours };
  const ghost = isThere ? bar : { ...bar, ...span, lane, operation: { ...bar.operation, stackLevel: 0 } };
  const [[left, width], [top, height]] = [extent(pen, ghost), band(pen, ghost)];
  if (!isThere) veil(pen, left, top, width, height, 1 - DIMMED);
  context.setLineDash(isThere ? [] : [5, 3]);
  outline(pen, ghost, 2.5, isBroken ? "late" : "accent");
  context.setLineDash([]);
}

/** Only what is in view is drawn. */
export function drawLanes(pen: Pen, scene: Scene): void {
  const { context, rem } = pen;
  const { chart, colouring, scrollTop, followed, onlyLate, active, desk } = scene;
  const view = scene.viewing.hours;
  const standsOut = (item: Item): boolean =>
    followed ? item.job === followed : (item.job.late || !onlyLate) && (desk?.marked?.has(item.id) ?? true);
  const lanes = chart.lanes.filter(
    ({ top, height }) => (top + height) * rem > scrollTop && top * rem < scrollTop + pen.height,
  );
  context.translate(0, -scrollTop);
  pen.setFont(500, 0.76);
  drawGround(pen, scene, lanes);

  const rows = lanes.map((lane) => ({ lane, items: lane.items.filter((item) => isVisible(item, view)) }));
  const hasManyBars =
    rows.reduce((count, { lane, items }) => count + (lane.machine ? items.length : 0), 0) > MOST_DETAILED_BARS;
  for (const { lane, items } of rows) {
    const isCrowded = lane.machine ? hasManyBars : items.length * LEAST_ARROW_PIXELS > pen.width;
    for (const isLit of [false, true]) {
      const picked = items.filter((item) => isLit === standsOut(item));
      const isPlain = isCrowded && !(isLit && followed);
      context.globalAlpha = isLit ? 1 : DIMMED;
      if (lane.machine) drawBars(pen, picked as Bar[], colouring, isPlain);
      else for (const trip of picked) drawTrip(pen, trip, isPlain);
    }
  }

  context.globalAlpha = 1;
  if (desk) veil(pen, 0, scrollTop, pen.x(chart.schedule.nowHour), pen.height, PAST_VEIL);
  if (desk?.mover) drawMove(pen, chart, desk.mover);
  if (desk || chart.schedule.nowHour > 0) drawMoment(pen, scene, chart.schedule.nowHour, "Now", "accent");
  if (followed) drawPath(pen, followed);
  if (followed?.dueHour != null) drawMoment(pen, scene, followed.dueHour, "Due", followed.late ? "late" : "muted");
  for (const step of active && !desk?.mover?.move ? active.job.steps : []) {
    if (step === active || "operation" in step) outline(pen, step, step === active ? 2.5 : 1);
  }
}
