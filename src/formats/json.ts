import { quote } from "../plan/faults/nearest-name.ts";
import { lineAt } from "./decode-text.ts";
import { type Place, refusal } from "./findings.ts";
import type { ReadOptions } from "./read-options.ts";
import { checkStoredSize, type Reading } from "./settle-plan.ts";

const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|[{}[\]:]/g;

/** Parses JSON. A key that an object has twice is a fault, since one of its values would be lost. */
export function parseJson(text: string, checkFirst?: (value: unknown) => void): unknown {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw syntaxFault(text, (error as Error).message);
  }
  checkFirst?.(value);
  const open: Set<string>[] = [];
  let previous = "";
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    if (token === "{") open.push(new Set());
    else if (token === "}") open.pop();
    else if (token === ":") {
      const key = previous.includes("\\") ? JSON.parse(previous) : previous.slice(1, -1);
      if (open.at(-1)?.has(key)) {
        throw refusal("AMBIGUOUS_FILE", `The field ${quote(key)} is given twice. Keep one.`, placeAt(text, index));
      }
      open.at(-1)?.add(key);
    }
    previous = token;
  }
  return value;
}

function syntaxFault(text: string, cause: string): Error {
  const position = /at position (\d+)/.exec(cause)?.[1];
  // For an unexpected token the engine gives no position, but ten characters on either side.
  const excerpt = /^Unexpected token '.+?', \.\.\."(.*)"(?:\.\.\.)? is not/s.exec(cause)?.[1];
  const guess = cause.startsWith("Unexpected end") ? text.trimEnd().length : excerpt ? text.indexOf(excerpt) + 10 : 0;
  const reason = cause.replace(/( in JSON)? at position.*|(?<=^Unexpected token '.+?'), .*/s, "");
  return refusal("UNREADABLE_FILE", `This is not valid JSON. ${reason}.`, placeAt(text, Number(position ?? guess)));
}

function placeAt(text: string, index: number): Place {
  const lineStart = Math.max(text.lastIndexOf("\n", index - 1), text.lastIndexOf("\r", index - 1)) + 1;
  return { row: lineAt(text, index), column: String(Math.max(1, index - lineStart + 1)) };
}

export function readJson(text: string, options: ReadOptions): Reading {
  const value = parseJson(text, (parsed) => checkStoredSize(Object(parsed), options));
  const whole = options.mergeInto && Array.isArray(value) ? { jobs: value } : value;
  if (typeof whole !== "object" || whole === null || Array.isArray(whole)) {
    throw refusal("INVALID_VALUE", 'A plan is a JSON object with "factories" and "jobs".');
  }
  if ("cost" in whole && "operations" in whole) throw refusal("INVALID_VALUE", "This is a schedule, not a plan.");
  return { document: { ...whole }, locate: (fault) => fault };
}

export function writeJson(document: unknown): string {
  return `${JSON.stringify(document, null, 2)}\n`;
}
