import { bestKnown, figure } from "./figures.ts";
import { groupBy, type Run, solvedOnly } from "./results.ts";

const [WIDTH, HEIGHT] = [800, 420];
const AREA = { left: 64, right: 600, top: 44, bottom: 368 };
/** Okabe and Ito's palette, which colour-blind readers can tell apart. */
const COLOURS = ["#0072b2", "#d55e00", "#e69f00", "#cc79a7", "#009e73"];
const FIRST_SECOND = 0.1;
/** The scale is linear within about this many percent of the best known, and logarithmic further out. */
const LINEAR_PERCENT = 2;
const PERCENT_TICKS = [-100, -30, -10, -3, 0, 3, 10, 30, 100, 300, 1000, 3000];
const SECOND_TICKS = [0.1, 0.3, 1, 3, 10, 30, 100, 300];

interface Line {
  label: string;
  style: string;
  points: { seconds: number; percent: number }[];
}

function text(x: number, y: number, content: string, attributes = ""): string {
  const escaped = content.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
  return `<text x="${x.toFixed(1)}" y="${y.toFixed(1)}" ${attributes}>${escaped}</text>`;
}

function linesOf(runs: Run[]): Line[] {
  return [...groupBy(solvedOnly(runs), "label")].flatMap(([label, [run]], index) => {
    const { trace, seconds } = run.solved;
    const line = (name: string, field: "cost" | "lowerBound", dashes: string): Line => ({
      label: name,
      style: `fill="none" stroke="${COLOURS[index % COLOURS.length]}" stroke-width="2" stroke-dasharray="${dashes}"`,
      points: [...trace, { ...trace[trace.length - 1], seconds }].flatMap((point) => {
        const value = point[field];
        return value ? { seconds: point.seconds, percent: 100 * (value / bestKnown(run, runs) - 1) } : [];
      }),
    });
    return [line(label, "cost", "none"), line(`${label} lower bound`, "lowerBound", "5 4")].filter(
      ({ points }) => points.length > 0,
    );
  });
}

/** Cost and bound over time, for the first seed of each algorithm on one problem, as SVG. */
export function convergencePlot(all: Run[], problem: string): string {
  const runs = all.filter((run) => run.study === "compare" && run.problem === problem && run.settings.seed === 1);
  const lines = linesOf(runs);
  if (lines.length === 0) throw new Error(`These results have no comparison on ${problem}.`);
  const points = lines.flatMap((line) => line.points);
  const lastSecond = Math.max(1, ...points.map(({ seconds }) => seconds));
  const squeeze = (percent: number): number => Math.asinh(percent / LINEAR_PERCENT);
  const heights = [0, ...points.map(({ percent }) => squeeze(percent))];
  const [low, high] = [Math.min(...heights) - 0.2, Math.max(...heights) + 0.2];
  const x = (seconds: number): number =>
    AREA.left +
    ((AREA.right - AREA.left) * Math.log(Math.max(1, seconds / FIRST_SECOND))) / Math.log(lastSecond / FIRST_SECOND);
  const y = (percent: number): number =>
    AREA.bottom - ((AREA.bottom - AREA.top) * (squeeze(percent) - low)) / (high - low);

  const rows = PERCENT_TICKS.filter((tick) => squeeze(tick) >= low && squeeze(tick) <= high).flatMap((tick) => [
    `<path d="M${AREA.left} ${y(tick).toFixed(1)}H${AREA.right}" stroke="${tick === 0 ? "#555" : "#e4e4e4"}"/>`,
    text(AREA.left - 8, y(tick) + 4, figure(tick, "%"), 'text-anchor="end"'),
  ]);
  const columns = SECOND_TICKS.filter((tick) => tick <= lastSecond).flatMap((tick) => [
    `<path d="M${x(tick).toFixed(1)} ${AREA.top}V${AREA.bottom}" stroke="#e4e4e4"/>`,
    text(x(tick), AREA.bottom + 20, `${tick} s`, 'text-anchor="middle"'),
  ]);
  const curves = lines.flatMap(({ label, style, points: [first, ...rest] }, index) => {
    const steps = new Set(rest.map(({ seconds, percent }) => `H${x(seconds).toFixed(0)}V${y(percent).toFixed(0)}`));
    const keyHeight = AREA.top + 10 + 22 * index;
    return [
      `<path d="M${x(first.seconds).toFixed(0)} ${y(first.percent).toFixed(0)}${[...steps].join("")}" ${style}/>`,
      `<path d="M${AREA.right + 14} ${keyHeight}h22" ${style}/>`,
      text(AREA.right + 42, keyHeight + 4, label),
    ];
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT}" font-family="sans-serif" font-size="12" fill="#222">`,
    `<rect width="${WIDTH}" height="${HEIGHT}" fill="#fff"/>`,
    text(AREA.left, 26, `Cost above the best known, on ${problem}`, 'font-size="15" font-weight="bold"'),
    ...rows,
    ...columns,
    ...curves,
    text((AREA.left + AREA.right) / 2, HEIGHT - 10, "Time since the start of the run", 'text-anchor="middle"'),
    "</svg>\n",
  ].join("\n");
}
