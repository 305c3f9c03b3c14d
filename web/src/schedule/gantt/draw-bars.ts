import { type Bar, type Item, type Stretch, stripOf } from "./chart.ts";
import { type Colouring, inkOn } from "./colouring.ts";
import type { Pen } from "./pen.ts";

/** In rem. */
const LEAST_LABELLED_WIDTH = 1.6;
const LEAST_LABELLED_HEIGHT = 0.7;
const LABEL_INSET = 0.3;
/** Rounded corners are slow to fill, and cannot be seen on a narrower bar. */
const LEAST_ROUNDED_PIXELS = 8;
const HATCH_PIXELS = 5;

/** The top and the height of a bar, in pixels. The room beneath is for the mark of a late job. */
export function band({ rem }: Pen, item: Item): [number, number] {
  const { top, height } = stripOf(item);
  const margin = Math.round(height * rem * 0.17);
  return [Math.round(top * rem) + margin, Math.max(1, Math.round(height * rem) - 2 * margin - 1)];
}

export function middle(pen: Pen, item: Item): number {
  const [top, height] = band(pen, item);
  return top + Math.round(height / 2);
}

/** Left and width, with a hairline between neighbours. */
export function extent(pen: Pen, { startHour, endHour }: Stretch): [number, number] {
  const left = pen.x(startHour);
  return [left, Math.max(1, pen.x(endHour) - left - 1)];
}

/** Slanted lines, which tell a changeover or downtime from work without a colour of their own. */
export function hatch(pen: Pen, stretch: Stretch, top: number, height: number, colour: string): void {
  const { context } = pen;
  const [left, right] = [Math.max(0, pen.x(stretch.startHour)), Math.min(pen.width, pen.x(stretch.endHour))];
  context.beginPath();
  for (let x = left - height; x < right; x += HATCH_PIXELS) {
    const [from, to] = [Math.max(x, left), Math.min(x + height, right)];
    context.moveTo(from, top + height - (from - x));
    context.lineTo(to, top + height - (to - x));
  }
  context.strokeStyle = pen.colour(colour);
  context.lineWidth = 1;
  context.stroke();
}

/** Changing colour is slow, so the bars come first, then their marks, and then their labels. */
export function drawBars(pen: Pen, bars: Bar[], { fillOf }: Colouring, isCrowded: boolean): void {
  const { context, rem } = pen;
  for (const bar of bars) {
    const [top, height] = band(pen, bar);
    pen.use(fillOf(bar));
    if (bar.pieces.length > 1) {
      const [left, width] = extent(pen, bar);
      for (let x = left; x < left + width - 2; x += 5) context.fillRect(x, middle(pen, bar) - 1, 2, 2);
    }
    for (const piece of bar.pieces) {
      const [left, width] = extent(pen, piece);
      if (isCrowded || width < LEAST_ROUNDED_PIXELS) context.fillRect(left, top, width, height);
      else {
        context.beginPath();
        context.roundRect(left, top, width, height, 0.15 * rem);
        context.fill();
      }
    }
  }

  pen.use("late");
  for (const bar of bars.filter(({ job }) => job.late)) {
    const [top, height] = band(pen, bar);
    for (const piece of bar.pieces) {
      const [left, width] = extent(pen, piece);
      context.fillRect(left, top + height + 1, width, Math.max(1, Math.round(height / 7)));
    }
  }

  for (const bar of bars.filter(({ changeover }) => changeover.length > 0)) {
    const [top, height] = band(pen, bar);
    for (const piece of bar.changeover) {
      const [left, width] = extent(pen, piece);
      if (width >= HATCH_PIXELS) hatch(pen, piece, top + height / 4, height / 2, "text");
      else {
        pen.use("trip");
        context.fillRect(left, top + height / 4, width, height / 2);
      }
    }
  }

  pen.use("text");
  for (const bar of bars.filter(({ operation }) => operation.pinned && !operation.started)) {
    context.beginPath();
    context.arc(pen.x(bar.startHour) + 0.15 * rem, band(pen, bar)[0], 0.2 * rem, 0, 2 * Math.PI);
    context.fill();
  }

  if (isCrowded || context.globalAlpha < 1) return;
  for (const bar of bars) {
    const [top, height] = band(pen, bar);
    pen.use(inkOn(fillOf(bar)));
    if (height >= LEAST_LABELLED_HEIGHT * rem) drawLabel(pen, bar, top + height / 2 + 0.5);
  }
}

/** On the widest piece that is in view. */
function drawLabel(pen: Pen, { job, pieces }: Bar, y: number): void {
  let [start, widest] = [0, 0];
  for (const piece of pieces) {
    const [left, right] = [Math.max(pen.x(piece.startHour), 0), Math.min(pen.x(piece.endHour), pen.width)];
    if (right - left > widest) [start, widest] = [left, right - left];
  }
  const inset = LABEL_INSET * pen.rem;
  if (widest <= LEAST_LABELLED_WIDTH * pen.rem) return;
  const room = widest - 1.5 * inset;
  const whole = job.productName && `${job.name} · ${job.productName}`;
  const label = whole && pen.fit(whole, room) === whole ? whole : pen.fit(job.name, room);
  if (label) pen.context.fillText(label, start + inset, y);
}
