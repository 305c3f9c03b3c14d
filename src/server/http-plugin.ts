import { type ExecutionResult, GraphQLError } from "graphql";
import { isAsyncIterable, type Plugin, processRegularResult } from "graphql-yoga";
import type { Services } from "../runs/services.ts";
import { MOST_LIGHT_BYTES, setBulkAside } from "./bulk.ts";
import { unboxed } from "./stream.ts";
import type { Visit } from "./visit.ts";

/** Yoga's own hooks, which run over HTTP and server-sent events only. */
export function useHttpRules(services: Services): Plugin<Visit, Visit> {
  return {
    onRequestParse({ request, requestParser, setRequestParser, serverContext, fetchAPI }) {
      const length = Number(request.headers.get("content-length") ?? Infinity);
      if (request.method !== "POST" || !requestParser || length <= MOST_LIGHT_BYTES) return;
      setRequestParser(async ({ body, url }) => {
        const chunks: Uint8Array[] = [];
        for await (const chunk of body ?? []) chunks.push(chunk);
        const { text, bulk } = await setBulkAside(services, chunks, false, serverContext.signal);
        serverContext.bulk = bulk;
        return requestParser(new fetchAPI.Request(url, { method: "POST", body: text }));
      });
    },

    onExecutionResult: ({ result, setResult }) => result && setResult(unboxed(result)),

    onResultProcess({ result, setResult, resultProcessor }) {
      if (isAsyncIterable(result) || Array.isArray(result) || !result.errors) return;
      const isStream = resultProcessor !== processRegularResult;
      setResult({ ...result, errors: result.errors.map((error) => withStatusFor(error, isStream)) } as ExecutionResult);
    },
  };
}

/**
 * Yoga answers 200 for an error that is marked `spec`, in a stream or as plain JSON. A client of a stream reads no other
 * response, so there every fault of the request is marked. Elsewhere a limit always gives 400, although Yoga marks
 * whatever the parser throws.
 */
function withStatusFor(error: GraphQLError, isStream: boolean): GraphQLError {
  const { http, code } = error.extensions;
  if (http?.status !== 400 || !(isStream || code === "LIMIT_EXCEEDED")) return error;
  // A copy, as Yoga keeps the parser's errors for the next request.
  const extensions = { ...error.extensions, http: { ...http, spec: isStream } };
  const { message, source, positions, path } = error;
  return new GraphQLError(message, { source, positions, path, extensions });
}
