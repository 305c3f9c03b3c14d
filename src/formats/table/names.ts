import { trim } from "./table.ts";

/**
 * Reading trims cells, so a name with a space at either end is written as a JSON string. So is one with characters
 * that a cell cannot hold, and one that would itself be taken for such a string.
 */
export function writeName(name: string): string {
  return needsQuotes(name) ? JSON.stringify(name) : name;
}

export function readName(text: string): string {
  const inner = unquoted(text);
  return inner !== undefined && needsQuotes(inner) ? inner : text;
}

function needsQuotes(name: string): boolean {
  // biome-ignore lint/suspicious/noControlCharactersInRegex: these are the ones that JSON escapes
  return trim(name) !== name || /[\0-\x1F\p{Cs}]/u.test(name) || isErrorValue(name) || readName(name) !== name;
}

function unquoted(text: string): string | undefined {
  if (!text.startsWith('"') || !text.endsWith('"')) return undefined;
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** What a spreadsheet shows for a formula that failed. */
export function isErrorValue(text: string): boolean {
  return /^#(N\/A|NV|(REF|VALUE|DIV\/0|NUM|NULL|SPILL|CALC|WERT|BEZUG|UNCALCULATED)!|NAME\?)$/.test(text);
}
