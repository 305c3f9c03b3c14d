import { GraphQLError, type GraphQLFormattedError } from "graphql";
import { InputError } from "../plan/faults/fault.ts";
import { requestError } from "../schema/core/errors.ts";
import type { Logger } from "../settings/logger.ts";
import { isDatabaseUnavailable } from "../store/outage.ts";
import { QueueFullError } from "../threads/pool.ts";

/** One failure reaches every field of a batch, and is logged once. */
const logged = new WeakSet<object>();

export function rootCause(error: unknown): unknown {
  return error instanceof GraphQLError && error.originalError ? rootCause(error.originalError) : error;
}

/** What a client may see of an error. The server's own faults go to the log, and nothing of them to the client. */
export function publicError(error: unknown, logger: Logger): GraphQLError {
  const cause = rootCause(error);
  if (cause instanceof GraphQLError) return error as GraphQLError;
  const { nodes, path } = error instanceof GraphQLError ? error : ({} as Partial<GraphQLError>);
  if (cause instanceof QueueFullError && !path)
    return requestError("RATE_LIMITED", cause.message, { "retry-after": "5" });
  if (cause instanceof InputError) {
    const message = cause.faults.map((fault) => fault.message).join(" ");
    return new GraphQLError(message, { nodes, path, extensions: { code: cause.faults[0]?.code } });
  }
  // Work that was dropped because its client had gone is no fault of the server's.
  if (cause instanceof DOMException && cause.name === "AbortError")
    return new GraphQLError(cause.message, { nodes, path });

  const isOutage = isDatabaseUnavailable(cause);
  if (!(cause instanceof Object && logged.has(cause))) {
    if (cause instanceof Object) logged.add(cause);
    if (isOutage) logger.warn({ err: cause }, "A request found the database unavailable");
    else logger.error({ err: cause }, "A request failed");
  }
  const { message, extensions } = isOutage
    ? requestError("DATABASE_UNAVAILABLE", "The database is unavailable. Try again shortly.", { "retry-after": "1" })
    : requestError("INTERNAL_SERVER_ERROR", "Unexpected error. The server's log has the cause.");
  // A fault in one field leaves the rest of the answer usable.
  return new GraphQLError(message, {
    nodes,
    path,
    extensions: path && !isOutage ? { code: extensions.code } : extensions,
  });
}

/** Leaves out the HTTP status, which Yoga reads and removes for its own responses. */
export function formatError(error: GraphQLError): GraphQLFormattedError {
  const { http: _, ...extensions } = error.extensions;
  return { ...error.toJSON(), extensions };
}
