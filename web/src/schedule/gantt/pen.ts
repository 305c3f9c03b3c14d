import { shareOf, type Viewing } from "./use-view.ts";

/** A canvas that is ready to draw on, in CSS pixels. */
export interface Pen {
  context: CanvasRenderingContext2D;
  width: number;
  height: number;
  /** Pixels in one rem. */
  rem: number;
  /** The value of a CSS variable, by its name without the dashes. */
  colour(name: string): string;
  /** Fills with that colour from now on. Changing it is slow, so the same one is not set again. */
  use(name: string): void;
  /** On a device pixel, so that edges are sharp, and never far outside the canvas. */
  x(hour: number): number;
  setFont(weight: number, sizeRem: number): void;
  /** As much of a text as fits, or nothing. */
  fit(text: string, room: number): string | undefined;
}

export interface Size {
  width: number;
  height: number;
  rem: number;
}

const OVERHANG = 2000;

export function penFor(canvas: HTMLCanvasElement, { width, height, rem }: Size, viewing: Viewing): Pen {
  const ratio = window.devicePixelRatio;
  const [pixelsWide, pixelsHigh] = [Math.round(width * ratio), Math.round(height * ratio)];
  if (canvas.width !== pixelsWide || canvas.height !== pixelsHigh) {
    Object.assign(canvas, { width: pixelsWide, height: pixelsHigh });
  }
  const context = canvas.getContext("2d") as CanvasRenderingContext2D;
  context.setTransform(ratio, 0, 0, ratio, 0, 0);
  context.clearRect(0, 0, width, height);
  context.globalAlpha = 1;
  context.textBaseline = "middle";

  const style = getComputedStyle(document.documentElement);
  const colours = new Map<string, string>();
  let [fill, font] = ["", ""];
  function colour(name: string): string {
    if (!colours.has(name)) colours.set(name, style.getPropertyValue(`--${name}`));
    return colours.get(name) as string;
  }
  return {
    context,
    width,
    height,
    rem,
    colour,
    use(name) {
      if (name !== fill) context.fillStyle = colour(name);
      fill = name;
    },
    fit: (text, room) => fitText(context, font, text, room),
    x: (hour) =>
      Math.round(Math.min(Math.max(shareOf(viewing, hour) * width, -OVERHANG), width + OVERHANG) * ratio) / ratio,
    setFont(weight, sizeRem) {
      font = `${weight} ${sizeRem * rem}px ${style.fontFamily}`;
      context.font = font;
    },
  };
}

const LEAST_LETTERS = 3;
const MOST_REMEMBERED = 50_000;
const letters = new Intl.Segmenter();
const cuts = new Map<string, { text: string; width: number }[]>();
let measuredIn = "";
document.fonts.addEventListener("loadingdone", () => cuts.clear());

/** Measuring is slow, so each text is measured once. */
function fitText(context: CanvasRenderingContext2D, font: string, text: string, room: number): string | undefined {
  if (measuredIn !== font || cuts.size > MOST_REMEMBERED) cuts.clear();
  measuredIn = font;
  let known = cuts.get(text);
  if (!known) {
    known = [{ text, width: context.measureText(text).width }];
    cuts.set(text, known);
  }
  if (known[0].width <= room) return text;
  if (known.length === 1) {
    // A stub of a short name, such as "J12…" for "J1234", would name another job.
    const breaks = text.length > 2 * LEAST_LETTERS ? Array.from(letters.segment(text), ({ index }) => index) : [];
    // Numbered names differ at their ends.
    const stubs = /\d$/.test(text)
      ? breaks.slice(2, 1 - LEAST_LETTERS).map((start) => `…${text.slice(start)}`)
      : breaks
          .slice(LEAST_LETTERS)
          .reverse()
          .map((end) => `${text.slice(0, end).trimEnd()}…`);
    for (const cut of stubs) {
      known.push({ text: cut, width: context.measureText(cut).width });
    }
  }
  return known.find(({ width }) => width <= room)?.text;
}
