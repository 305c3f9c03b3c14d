import type { Locator, Page } from "playwright-core";

/** The workshop's 8 hours, and the chart's margin. */
export const CHART_HOURS = 8.08;

export const chartOf = (page: Page) => page.getByRole("application", { name: /^Gantt chart/ });

/** Where an hour lies in the lane with this name, at a share of the lane's height. */
export async function spot(page: Page, lane: string, hour: number, share = 0.3) {
  const chart = await chartOf(page).boundingBox();
  const label = await page
    .getByRole("listitem")
    .filter({ has: page.getByTitle(lane, { exact: true }) })
    .boundingBox();
  if (!chart || !label) throw new Error(`${lane} is not in the chart.`);
  return { x: (hour / CHART_HOURS) * chart.width, y: label.y - chart.y + share * label.height };
}

/** The name of the theme's colour that the canvas has there. */
export function paintIn(frame: Locator, place: { x: number; y: number }) {
  return frame.evaluate((chart, { x, y }) => {
    const context = chart.querySelector("canvas")?.getContext("2d") as CanvasRenderingContext2D;
    const pixel = [...context.getImageData(x, y, 1, 1).data].map((part) => part.toString(16).padStart(2, "0"));
    const names = ["SOLAR", "COAL", "closed", "late", "trip", "overdue", "tone-0", "tone-1", "GRID"];
    return names.find((name) => `${getComputedStyle(chart).getPropertyValue(`--${name}`)}ff` === `#${pixel.join("")}`);
  }, place);
}

export async function paintAt(page: Page, lane: string, hour: number, share?: number) {
  return paintIn(chartOf(page), await spot(page, lane, hour, share));
}

/** Holds the bar at one place and carries it to another, and does not let go. `hours` is the width of the chart. */
export async function carry(page: Page, hours: number, from: [string, number], to: [string, number]) {
  await chartOf(page).scrollIntoViewIfNeeded();
  const box = await chartOf(page).boundingBox();
  const [start, end] = await Promise.all(
    [from, to].map(([lane, hour]) => spot(page, lane, (hour * CHART_HOURS) / hours, 0.5)),
  );
  await page.mouse.move(box.x + start.x, box.y + start.y);
  await page.mouse.down();
  await page.mouse.move(box.x + end.x, box.y + end.y, { steps: 3 });
}
