import {
  createSourceEventStream,
  type ExecutionArgs,
  type ExecutionResult,
  GraphQLError,
  getOperationAST,
} from "graphql";
import { createYoga, isAsyncIterable, type Plugin, type YogaServerInstance } from "graphql-yoga";
import { LRUCache } from "lru-cache";
import type { StreamEvent } from "../runs/feed.ts";
import type { Tap } from "../runs/tap.ts";
import { Answer, type Context } from "../schema/core/context.ts";
import { requestError } from "../schema/core/errors.ts";
import { variablesOf } from "./bulk.ts";
import { type Operation, servedSchema } from "./execution.ts";
import { answerWhereItFits } from "./heavy-answers.ts";
import { useHttpRules } from "./http-plugin.ts";
import type { ServerParts } from "./parts.ts";
import { publicError } from "./public-errors.ts";
import { checkCost } from "./query-cost.ts";
import { parseWithinLimits } from "./query-shape.ts";
import { resultOf } from "./serialised.ts";
import { SharedAnswers } from "./shared-answers.ts";
import { type BoxedStream, streamOf } from "./stream.ts";
import type { Visit } from "./visit.ts";

export type GraphqlServer = YogaServerInstance<Visit, object>;

/** In characters of query text. Yoga's own caches count entries, of any size. */
const QUERY_CACHE_SIZE = 1_000_000;
const LONGEST_LOGGED_NAME = 100;

function queryCache<Value extends object>(): LRUCache<string, Value> {
  return new LRUCache({ max: 1000, maxSize: QUERY_CACHE_SIZE, sizeCalculation: (_, query) => query.length + 1 });
}

/** The one core behind HTTP, server-sent events and WebSocket. */
export function createGraphqlServer(parts: ServerParts): GraphqlServer {
  const { services } = parts;
  const { limits } = services.settings;
  return createYoga<Visit>({
    schema: servedSchema,
    plugins: [useRules(parts), useHttpRules(services)],
    maskedErrors: { maskError: (error) => publicError(error, services.logger) },
    parserAndValidationCache: { documentCache: queryCache(), errorCache: queryCache() },
    maxRequestBodySize: limits.bodyBytes,
    // The router has these, for every route.
    cors: false,
    graphiql: false,
    landingPage: false,
    logging: false,
    multipart: false,
  });
}

/** These are Envelop's hooks, which run on every transport. Yoga's own do not run on WebSocket. */
function useRules({ services, keys, quotas, metrics }: ServerParts): Plugin<Visit> {
  const { limits } = services.settings;
  const resultOfError = (error: unknown): ExecutionResult => ({ errors: [publicError(error, services.logger)] });

  const shared = new SharedAnswers(services, () => metrics.eventsAnswered.inc());

  /** Throws the reason that the operation may not run. */
  function admit(request: ExecutionArgs, { caller, transport, signal, logged }: Visit): Operation {
    const operation = getOperationAST(request.document, request.operationName);
    if (!operation) throw requestError("BAD_REQUEST", "Could not determine what operation to execute.");
    const type = operation.operation;
    Object.assign(logged, { operation: type, operationName: operation.name?.value.slice(0, LONGEST_LOGGED_NAME) });
    metrics.operations.inc({ type, transport });
    if (type === "mutation" && caller.readOnly) {
      throw requestError("FORBIDDEN", "This API key is read-only, and cannot run mutations.");
    }
    checkCost(request, operation, limits);
    if (type === "subscription") quotas.holdSubscription(caller, signal);
    const { document, operationName, variableValues: variables } = request;
    return { document, operationName, variables, isReadOnly: caller.readOnly };
  }

  async function subscribe(operation: Operation, { caller, signal }: Visit): Promise<ExecutionResult | BoxedStream> {
    const { document, operationName, variables: variableValues } = operation;
    const contextValue: Context = { services, signal, answer: new Answer(limits.queryCost) };
    const source = await createSourceEventStream({
      schema: servedSchema,
      document,
      operationName,
      variableValues,
      contextValue,
    });
    if (!isAsyncIterable(source))
      return { errors: source.errors?.map((error) => (error.path ? error : badVariable(error))) };

    // Each field of the subscription type gives a tap.
    const stream = streamOf(source as Tap<StreamEvent>, shared.answererOf(operation), resultOfError);
    const stopWatching = keys.watch(caller, () => stream.end({ errors: [barredError()] }));
    const release = (): void => {
      stopWatching();
      stream.end();
    };
    if (signal.aborted) release();
    else signal.addEventListener("abort", release, { once: true });
    return { stream };
  }

  return {
    onParse: ({ setParseFn }) => setParseFn((source) => parseWithinLimits(source, limits)),

    onExecute({ args, context: { signal, bulk }, context, setExecuteFn }) {
      const operation = admit(args, context);
      setExecuteFn(async () => resultOf(await answerWhereItFits(services, operation, signal, bulk)));
    },

    onSubscribe({ args, context, setSubscribeFn }) {
      const operation = admit(args, context);
      setSubscribeFn(() =>
        subscribe(context.bulk ? { ...operation, variables: variablesOf(context.bulk) } : operation, context),
      );
    },
  };
}

function badVariable({ message, nodes }: GraphQLError): GraphQLError {
  return new GraphQLError(message, { nodes, extensions: { code: "BAD_USER_INPUT", http: { status: 400 } } });
}

export function barredError(): GraphQLError {
  return requestError("UNAUTHENTICATED", "The API key was revoked, or the server now needs one.");
}
