import { randomUUID } from "node:crypto";

/** Postgres answers any other text in a UUID column's place with an error, rather than with no rows. */
export function isUuid(text: string): boolean {
  return /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/.test(text);
}

/** Node joins a UUID from pieces, and keeps them, at ten times the memory, until something needs the text as a whole. */
export function newId(): string {
  return randomUUID().toLowerCase();
}
