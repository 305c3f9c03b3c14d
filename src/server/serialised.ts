import { type ExecutionResult, GraphQLError, type GraphQLFormattedError } from "graphql";
import { formatError } from "./public-errors.ts";

/** An answer as it is sent. It can pass between threads, and go to any number of clients. */
export interface Serialised {
  json: string;
  hasData: boolean;
  hasErrors: boolean;
  /** The errors that a transport acts on: all of them if there is no data, and else one with an HTTP status. */
  refusals: GraphQLFormattedError[];
}

/** Yoga sends what `stringify` gives, and takes the HTTP status from `errors`. */
export type SerialisedResult = ExecutionResult & { stringify(): string };

/** The errors must be public ones. */
export function serialise({ data, errors = [] }: ExecutionResult): Serialised {
  const [hasData, hasErrors] = [data !== undefined, errors.length > 0];
  const refusals = hasData ? errors.filter(({ extensions }) => extensions.http).slice(0, 1) : errors;
  return {
    json: JSON.stringify({ errors: hasErrors ? errors.map(formatError) : undefined, data }),
    hasData,
    hasErrors,
    refusals: refusals.map((error) => error.toJSON()),
  };
}

function errorFrom({ message, locations, path, extensions }: GraphQLFormattedError): GraphQLError {
  return Object.assign(new GraphQLError(message, { path, extensions }), { locations });
}

export function resultOf({ json, hasData, refusals }: Serialised): SerialisedResult {
  return {
    ...(hasData && { data: null }),
    ...(refusals.length > 0 && { errors: refusals.map(errorFrom) }),
    stringify: () => json,
  };
}

export function jsonOf(result: ExecutionResult | SerialisedResult): string {
  return "stringify" in result ? result.stringify() : serialise(result).json;
}
