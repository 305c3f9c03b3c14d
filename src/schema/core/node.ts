import type { FieldRef } from "@pothos/core";
import { builder, type ObjectFields, type ObjectType, type Types } from "./builder.ts";
import type { Context } from "./context.ts";
import { globalId, localId } from "./ids.ts";

type Load<Shape> = (context: Context, id: string) => Promise<Shape | undefined>;

const ABOUT_ID = "Unique across all types, stable through edits and renaming, and safe in a URL.";
export const ABOUT_PLAIN_ID = "Tells it from every other object, for a client's cache. `node` cannot fetch it.";

interface Finder {
  /** The part of an id that `load` takes, or undefined if it is not an id of this type. */
  keyOf(id: string): string | undefined;
  load: Load<object>;
}

const finders = new Map<string, Finder>();

export const NodeInterface = builder.interfaceRef<object>("Node").implement({
  description: "An object that `node` can fetch by its id.",
  fields: (t) => ({ id: t.id({ description: ABOUT_ID }) }),
  resolveType: (node) => (node as { __typename?: string }).__typename,
});

/** Declares a type that has an id. Add its other fields with `builder.objectFields`. */
export function nodeType<Shape extends { id: string }>(
  name: string,
  description: string,
  load: Load<Shape>,
): ObjectType<Shape> {
  finders.set(name, { keyOf: (id) => localId(name, id), load });
  return builder.objectRef<{ id: string }>(name).implement({
    description,
    interfaces: [NodeInterface],
    fields: (t) => ({ id: t.id({ description: ABOUT_ID, resolve: ({ id }) => globalId(name, id) }) }),
  }) as never;
}

/** Declares a type whose id is made from what it holds, and not from a row's. */
export function derivedNodeType<Shape extends object>(
  name: string,
  options: { description: string; aboutId: string; keyOf: (value: Shape) => string; load: Load<Shape> },
): ObjectType<Shape> {
  const { description, aboutId, keyOf, load } = options;
  const prefix = globalId(name, "");
  finders.set(name, { keyOf: (id) => (id.startsWith(prefix) ? id.slice(prefix.length) : undefined), load });
  return builder.objectRef<object>(name).implement({
    description,
    interfaces: [NodeInterface],
    fields: (t) => ({ id: t.id({ description: aboutId, resolve: (value) => prefix + keyOf(value as Shape) }) }),
  }) as never;
}

export function plainIdField<Row extends { id: string }>(
  t: ObjectFields<Row>,
  typeName: string,
): FieldRef<Types, unknown> {
  return t.id({ description: ABOUT_PLAIN_ID, resolve: ({ id }) => globalId(typeName, id) });
}

/** Undefined for an id that is unknown, malformed or of another type. */
export async function findById<Shape>(
  context: Context,
  type: ObjectType<Shape>,
  id: string,
): Promise<Shape | undefined> {
  const finder = finders.get(type.name);
  const key = finder?.keyOf(id);
  return key === undefined ? undefined : (finder?.load(context, key) as Promise<Shape | undefined>);
}

export async function findNode(context: Context, id: string): Promise<{ __typename: string } | undefined> {
  for (const [name, { keyOf, load }] of finders) {
    const key = keyOf(id);
    const node = key && (await load(context, key));
    if (node) return { ...node, __typename: name };
  }
  return undefined;
}
