import { CloseCode, createClient } from "graphql-ws";
import { access, authorization, noteRefusal } from "./key.ts";
import { ApiError, isPassing, type Operation, unreachable } from "./request.ts";

const PING_INTERVAL_MS = 5000;
const PONG_WAIT_MS = 10_000;
const FIRST_RETRY_MS = 250;
const LONGEST_RETRY_MS = 5000;

interface Listener<Event> {
  signal: AbortSignal;
  onConnected(): void;
  onEvent(event: Event): void;
}

/** One subscription on a socket of its own. Resolves when the stream is complete or the signal aborts. */
export async function subscribe<Event, Variables extends Record<string, unknown>>(
  operation: Operation<Event, Variables>,
  variables: NoInfer<Variables>,
  { signal, onConnected, onEvent }: Listener<Event>,
): Promise<void> {
  if (signal.aborted) return;
  const { key } = access.get();
  let pongTimer: number | undefined;
  const client = createClient({
    url: `${location.origin.replace(/^http/, "ws")}/graphql`,
    connectionParams: authorization(key),
    // Its own retry would repeat the first variables, and so replay what has already arrived.
    retryAttempts: 0,
    connectionAckWaitTimeout: PONG_WAIT_MS,
    keepAlive: PING_INTERVAL_MS,
    on: {
      connected: onConnected,
      // A pulled cable closes nothing. Only the missing answer shows it.
      ping(received) {
        if (!received) pongTimer = window.setTimeout(() => client.terminate(), PONG_WAIT_MS);
      },
      message: () => clearTimeout(pongTimer),
      closed: () => clearTimeout(pongTimer),
    },
  });
  const events = client.iterate<Event>({ query: operation.toString(), variables });
  const stop = (): void => void events.return?.();
  signal.addEventListener("abort", stop);
  try {
    for await (const { data, errors } of events) {
      if (errors) throw errors;
      if (data) onEvent(data);
    }
  } catch (cause) {
    if (Array.isArray(cause)) throw new ApiError(cause[0]);
    if (cause instanceof CloseEvent && cause.code === CloseCode.Unauthorized) noteRefusal(key);
    throw unreachable();
  } finally {
    signal.removeEventListener("abort", stop);
  }
}

interface Retrying {
  signal: AbortSignal;
  onInterrupted(): void;
}

/** Repeats `attempt` for as long as the server is out of reach. The attempt resumes from what it has seen. */
export async function keepTrying(attempt: () => Promise<void>, { signal, onInterrupted }: Retrying): Promise<void> {
  for (let delay = FIRST_RETRY_MS; !signal.aborted; delay = Math.min(2 * delay, LONGEST_RETRY_MS)) {
    try {
      return await attempt();
    } catch (error) {
      if (signal.aborted) return;
      if (!isPassing(error)) throw error;
      onInterrupted();
      await new Promise((resolve) => setTimeout(resolve, delay));
    }
  }
}
