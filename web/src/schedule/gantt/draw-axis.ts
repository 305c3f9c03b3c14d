import type { Pen } from "./pen.ts";
import type { Ticks } from "./ticks.ts";
import type { Viewing } from "./use-view.ts";

const INSET = 5;

export function drawAxis(pen: Pen, { major, minor }: Ticks, { view, whole, hours }: Viewing): void {
  const { context, width, height } = pen;

  function label(text: string, left: number, right: number, y: number, colour: string): void {
    pen.use(colour);
    if (left + context.measureText(text).width + INSET < right) context.fillText(text, left + INSET, y);
  }

  pen.setFont(600, 0.8);
  major.forEach(({ hour, label: text }, index) => {
    const left = pen.x(hour);
    pen.use("line-strong");
    if (left > 0) context.fillRect(left, height * 0.14, 1, height);
    label(text, Math.max(left, 0), Math.min(width, pen.x(major[index + 1]?.hour ?? hours.to)), height * 0.32, "text");
  });

  pen.setFont(400, 0.76);
  minor.forEach(({ hour, label: text }, index) => {
    const right = index + 1 < minor.length ? pen.x(minor[index + 1].hour) + INSET : width;
    if (hour >= hours.from) label(text, pen.x(hour), Math.min(width, right), height * 0.74, "muted");
  });

  // Where the view lies in the whole schedule.
  if (view !== whole) {
    pen.use("accent");
    context.fillRect(
      (view.from / whole.to) * width,
      height - 3,
      Math.max(8, ((view.to - view.from) / whole.to) * width),
      3,
    );
  }
}
