import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { inkOn, TONE_COUNT } from "../../web/src/schedule/gantt/colouring.ts";
import { ENERGY_SOURCES } from "../../web/src/words/labels.ts";

const [, light, dark, both] = readFileSync(new URL("../../web/src/styles/theme.css", import.meta.url), "utf8").split(
  ":root",
);
const SOURCES = Object.keys(ENERGY_SOURCES);
const TONES = Array.from({ length: TONE_COUNT }, (_, index) => `tone-${index}`);

/** Red, green and blue in linear light. */
function colourIn(theme: string, name: string) {
  const digits = new RegExp(`--${name}: #(\\w{6});`).exec(theme)?.[1] ?? "";
  return [...Buffer.from(digits, "hex")]
    .map((byte) => byte / 255)
    .map((part) => (part <= 0.04045 ? part / 12.92 : ((part + 0.055) / 1.055) ** 2.4));
}

const luminance = ([red, green, blue]: number[]) => 0.2126 * red + 0.7152 * green + 0.0722 * blue;

/** As WCAG defines it. */
function contrast(one: number[], other: number[]) {
  const [darker, lighter] = [luminance(one), luminance(other)].sort((a, b) => a - b);
  return (lighter + 0.05) / (darker + 0.05);
}

/** From -1 for yellow to 1 for blue: the hue that is left when red and green look alike. */
function blueness([red, green, blue]: number[]) {
  return Math.cbrt(blue) - Math.cbrt((red + green) / 2);
}

describe.each([
  ["light", light + both],
  ["dark", dark + both],
])("the %s theme", (_, theme) => {
  const colour = (name: string) => colourIn(theme, name);

  test("text has a contrast of at least 4.5 on its grounds", () => {
    const pairs = [
      ...["text", "muted", "accent", "late"].flatMap((text) =>
        ["page", "surface", "raised", "sunken", "accent-soft"].map((ground) => [text, ground]),
      ),
      ...["accent", "overdue", "at-risk", "in-time", ...SOURCES, ...TONES].map((fill) => [inkOn(fill), fill]),
      ["late", "late-soft"],
      ["warning", "warning-soft"],
    ];
    expect(pairs.filter(([text, ground]) => !(contrast(colour(text), colour(ground)) >= 4.5))).toEqual([]);
  });

  test.each([
    ["energy sources", SOURCES],
    ["degrees of lateness", ["overdue", "at-risk", "in-time", "GRID"]],
  ])("any two %s differ in lightness or between yellow and blue", (_, names) => {
    const pairs = names.flatMap((one, index) => names.slice(index + 1).map((other) => [one, other]));
    const differ = ([one, other]: number[][]) =>
      contrast(one, other) >= 1.5 || Math.abs(blueness(one) - blueness(other)) >= 0.2;
    expect(pairs.filter((pair) => !differ(pair.map(colour)))).toEqual([]);
  });
});
