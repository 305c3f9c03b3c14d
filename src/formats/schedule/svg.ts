import { printable } from "../wording.ts";

/** Markup. Users' text can only become it through `element`, which escapes it. */
export interface Markup {
  xml: string;
}

function escaped(text: string): string {
  return printable(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function element(
  name: string,
  attributes: Record<string, string | number>,
  ...children: (Markup | string)[]
): Markup {
  const pairs = Object.entries(attributes).map(
    ([key, value]) => ` ${key}="${typeof value === "number" ? Number(value.toFixed(2)) : escaped(value)}"`,
  );
  const inner = children.map((child) => (typeof child === "string" ? escaped(child) : child.xml)).join("");
  return { xml: inner ? `<${name}${pairs.join("")}>${inner}</${name}>` : `<${name}${pairs.join("")}/>` };
}

export function group(attributes: Record<string, string | number>, children: Markup[]): Markup {
  return element("g", attributes, { xml: children.map(({ xml }) => xml).join("\n") });
}

/** The text cut to a width, in pixels. Without the font at hand, a character's width is an estimate. */
export function fitted(text: string, width: number, fontSize: number): string {
  const characters = [...printable(text)];
  let used = 0;
  const fitting = characters.filter((character) => {
    used += fontSize * (character >= "\u2E80" ? 1 : /[A-Z\dmw]/.test(character) ? 0.68 : 0.55);
    return used <= width;
  });
  if (fitting.length === characters.length) return fitting.join("");
  return fitting.length > 3 ? `${fitting.slice(0, -1).join("")}…` : "";
}
