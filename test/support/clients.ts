import { type Client, createClient } from "graphql-ws";
import WebSocket from "ws";

// biome-ignore lint/suspicious/noExplicitAny: tests read answers of any shape
export type Json = any;

export interface Result {
  data?: Json;
  errors?: Json[];
}

export interface CallOptions {
  key?: string;
  headers?: Record<string, string>;
  signal?: AbortSignal;
}

/** Sends one operation and yields its results. However it is refused, the refusal comes as a result with errors. */
export type Transport = (
  url: string,
  query: string,
  variables?: object,
  options?: CallOptions,
) => AsyncGenerator<Result>;

export function post(url: string, body: object, { key, headers, signal }: CallOptions = {}): Promise<Response> {
  return fetch(`${url}/graphql`, {
    method: "POST",
    headers: { "content-type": "application/json", ...(key && { authorization: `Bearer ${key}` }), ...headers },
    body: JSON.stringify(body),
    signal,
  });
}

export const overHttp: Transport = async function* (url, query, variables, options) {
  yield await (await post(url, { query, variables }, options)).json();
};

/** Throws if the stream ends without its `complete` event. */
export async function* readEvents(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Result> {
  const decoder = new TextDecoder();
  let rest = "";
  for await (const chunk of chunks) {
    const events = (rest + decoder.decode(chunk, { stream: true })).split("\n\n");
    rest = events.pop() ?? "";
    for (const event of events) {
      if (event.startsWith("event: complete")) return;
      if (event.startsWith("event: next")) yield JSON.parse(event.slice(event.indexOf("data: ") + "data: ".length));
    }
  }
  throw new Error("The event stream was cut.");
}

export const overSse: Transport = async function* (url, query, variables, options = {}) {
  const headers = { accept: "text/event-stream", ...options.headers };
  const response = await post(url, { query, variables }, { ...options, headers });
  if (response.headers.get("content-type")?.includes("json")) yield await response.json();
  else yield* readEvents(response.body as Json);
};

/** The real graphql-ws client, without retries. Dispose of it when done. */
export function webSocketClient(url: string, { key, headers }: CallOptions = {}): Client {
  return createClient({
    url: `${url.replace("http", "ws")}/graphql`,
    webSocketImpl: class extends WebSocket {
      constructor(address: string, protocols: string) {
        super(address, protocols, { headers });
      }
    },
    connectionParams: key ? { authorization: `Bearer ${key}` } : undefined,
    // One socket until it is disposed of. A failure also reaches each operation.
    lazy: false,
    onNonLazyError: () => {},
    retryAttempts: 0,
  });
}

/** A closed socket and a refused upgrade, in the terms of the other transports. */
function errorsOf(failure: Json): Json[] {
  if (Array.isArray(failure)) return failure;
  const codes: Record<string, string> = {
    4401: "UNAUTHENTICATED",
    1009: "REQUEST_ENTITY_TOO_LARGE",
    1013: "DATABASE_UNAVAILABLE",
    "Unexpected server response: 403": "FORBIDDEN",
  };
  const code = codes[failure.code ?? failure.message];
  if (!code) throw failure;
  return [{ message: failure.reason ?? failure.message, extensions: { code } }];
}

export const overWebSocket: Transport = async function* (url, query, variables, options = {}) {
  const client = webSocketClient(url, options);
  options.signal?.addEventListener("abort", () => client.terminate());
  try {
    yield* client.iterate({ query, variables: variables as Json }) as AsyncIterable<Result>;
  } catch (failure) {
    yield { errors: errorsOf(failure) };
  } finally {
    await Promise.resolve(client.dispose()).catch(() => {});
  }
};

export async function collect<Item>(items: AsyncIterable<Item>): Promise<Item[]> {
  const all: Item[] = [];
  for await (const item of items) all.push(item);
  return all;
}
