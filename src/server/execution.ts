import { execute } from "@graphql-tools/executor";
import { type DocumentNode, type ExecutionResult, type GraphQLSchema, getOperationAST } from "graphql";
import { schema } from "../resolvers/index.ts";
import type { Services } from "../runs/services.ts";
import { Answer, type Context } from "../schema/core/context.ts";
import { HeavyWork } from "../threads/heavy-work.ts";
import { countValues, refuseIfCut } from "./answer-size.ts";
import { publicError, rootCause } from "./public-errors.ts";
import { type Serialised, serialise } from "./serialised.ts";

/** A valid operation that has been admitted. All but its document can pass between threads. */
export interface Operation {
  document: DocumentNode;
  operationName?: string | null;
  variables?: Readonly<Record<string, unknown>> | null;
  /** Whether its key may only read. */
  isReadOnly?: boolean;
  /** The event of a subscription that is to be answered. */
  event?: unknown;
  /** What its one mutation returned, if that has been carried out. */
  outcome?: unknown;
}

/** Working out so many values holds a thread for some tens of milliseconds. */
const MOST_LIGHT_VALUES = 20_000;

export const servedSchema = keepOutcomes(countValues(schema));

function keepOutcomes(graph: GraphQLSchema): GraphQLSchema {
  for (const field of Object.values(graph.getMutationType()?.getFields() ?? {})) {
    const { resolve } = field;
    field.resolve = async (parent, args, context: Context, info) => {
      const outcome = context.answer.outcome ?? (await resolve?.(parent, args, context, info));
      if (context.services.isLightOnly) context.answer.outcome = outcome;
      return outcome;
    };
  }
  return graph;
}

/** With light services, an answer that proves too heavy gives the operation as it is to be tried again. */
export async function answer(
  services: Services,
  operation: Operation,
  signal: AbortSignal,
): Promise<Serialised | { again: Operation }> {
  const { document, operationName, variables, event, outcome, isReadOnly } = operation;
  const limit = services.settings.limits.queryCost;
  const budget = services.isLightOnly ? Math.min(limit, MOST_LIGHT_VALUES) : limit;
  const context: Context = { services, signal, isReadOnly, answer: Object.assign(new Answer(budget), { outcome }) };
  // The schema has no directive for results in parts.
  const result = (await execute({
    schema: servedSchema,
    document,
    operationName,
    variableValues: variables,
    rootValue: event,
    contextValue: context,
  })) as ExecutionResult;

  const isOverBudget = budget < limit && context.answer.valuesLeft < 0;
  if (isOverBudget || result.errors?.some((error) => rootCause(error) instanceof HeavyWork)) {
    return { again: { ...operation, outcome: context.answer.outcome } };
  }
  const mutates = getOperationAST(document, operationName)?.operation === "mutation";
  const { data, errors } = refuseIfCut(result, context.answer, limit, mutates);
  return serialise({ data, errors: errors?.map((error) => publicError(error, services.logger)) });
}
