import type { RefusalFragment } from "./generated/operations.ts";
import { accepted, type Operation, request } from "./request.ts";

export interface Outcome {
  userErrors: RefusalFragment[];
  warnings: { message: string }[];
}

export interface Undoable extends Pick<Outcome, "warnings"> {
  undo(): Promise<unknown>;
}

/** A part of a plan as a form holds it, and how to change it while the plan is still as it was read. */
export interface Reading<Values> {
  values: Values;
  write(changed: Partial<Values>): Promise<Outcome>;
}

export type Reader<Values> = () => Promise<Reading<Values>>;

/** Someone else has given these fields other values. Nothing was saved. */
export class Clash<Values> extends Error {
  constructor(readonly theirs: Partial<Values>) {
    super("Someone else has changed this in the meantime, so it was left as they have it.");
  }
}

const MOST_TRIES = 8;

export function isSame(one: unknown, other: unknown): boolean {
  return JSON.stringify(one) === JSON.stringify(other);
}

export async function edit<Input>(
  mutation: Operation<{ result: Outcome }, { input: Input }>,
  input: NoInfer<Input>,
): Promise<Outcome> {
  return (await request(mutation, { input })).result;
}

/**
 * Saves the fields in which `mine` differs from what the user had `seen`. A version counts every edit of a plan, even a
 * tablet's report, so a newer version is a clash only if it has changed those same fields.
 */
export async function saveChanges<Values extends object>(
  read: Reader<Values>,
  seen: Partial<NoInfer<Values>>,
  mine: Partial<NoInfer<Values>>,
): Promise<Outcome> {
  const pick = (source: Partial<Values>, fields: (keyof Values)[]): Partial<Values> =>
    Object.fromEntries(fields.map((field) => [field, source[field]])) as Partial<Values>;
  const touched = (Object.keys(mine) as (keyof Values)[]).filter((field) => !isSame(mine[field], seen[field]));
  for (let tries = 1; ; tries++) {
    const { values, write } = await read();
    const unsaved = touched.filter((field) => !isSame(values[field], mine[field]));
    const clashing = unsaved.filter((field) => !isSame(values[field], seen[field]));
    if (clashing.length > 0) throw new Clash(pick(values, clashing));
    if (unsaved.length === 0) return { userErrors: [], warnings: [] };
    const outcome = await write(pick(mine, unsaved));
    const isOvertaken = outcome.userErrors.some(({ code }) => code === "CONFLICT");
    if (!isOvertaken || tries === MOST_TRIES) return accepted(outcome);
  }
}

/** For a button, which has no form to remember what was there. `seen` is what its page showed of that. */
export async function saveUndoably<Values extends object>(
  read: Reader<Values>,
  mine: Partial<NoInfer<Values>>,
  seen: Partial<NoInfer<Values>> = {},
): Promise<Undoable> {
  const before = (await read()).values;
  const { warnings } = await saveChanges(read, { ...before, ...seen }, mine);
  const after = (await read()).values;
  return { warnings, undo: () => saveChanges(read, after, before) };
}

/** Narrows what `node` gave to the kind that was asked for. */
export function existing<Node extends { __typename: string }, Kind extends Node["__typename"]>(
  { node }: { node: Node | null },
  kind: Kind,
): Extract<Node, { __typename: Kind }> {
  if (node?.__typename !== kind) throw new Error(`This ${kind.toLowerCase()} has been deleted in the meantime.`);
  return node as Extract<Node, { __typename: Kind }>;
}
