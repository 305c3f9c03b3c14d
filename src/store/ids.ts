/** Postgres answers any other text in a UUID column's place with an error, rather than with no rows. */
export function isUuid(text: string): boolean {
  return /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/.test(text);
}
