import {
  defaultFieldResolver,
  type ExecutionResult,
  type GraphQLField,
  type GraphQLSchema,
  getNullableType,
  isIntrospectionType,
  isListType,
  isObjectType,
} from "graphql";
import type { Answer, Context } from "../schema/context.ts";
import { requestError } from "../schema/errors.ts";

/** Makes every field count against its answer's size. Past the limit lists come out empty, which ends the work. */
export function countValues(schema: GraphQLSchema): GraphQLSchema {
  for (const type of Object.values(schema.getTypeMap())) {
    if (isObjectType(type) && !isIntrospectionType(type)) Object.values(type.getFields()).forEach(countField);
  }
  return schema;
}

function countField(field: GraphQLField<unknown, Context>): void {
  const { resolve = defaultFieldResolver } = field;
  const isList = isListType(getNullableType(field.type));
  field.resolve = (parent, args, context, info) => {
    const { answer } = context;
    answer.valuesLeft--;
    if (!isList) return resolve(parent, args, context, info);
    if (answer.valuesLeft < 0) return [];
    // One batch can bring many lists at once, so each is looked at again when it arrives.
    const unlessFull = (items: unknown): unknown => (answer.valuesLeft < 0 ? [] : items);
    const items = resolve(parent, args, context, info);
    return items instanceof Promise ? items.then(unlessFull) : items;
  };
}

/** An answer that was cut short is never sent. */
export function refuseIfCut(result: ExecutionResult, answer: Answer, limit: number, mutated: boolean): ExecutionResult {
  if (answer.valuesLeft >= 0) return result;
  const advice = mutated ? "The mutation was carried out: read its result with a query." : "Ask for smaller pages.";
  const message = `The query's cost is too high: its answer has more than ${limit} values. ${advice}`;
  return { errors: [requestError("LIMIT_EXCEEDED", message)] };
}
