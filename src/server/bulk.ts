import type { TaskAddress } from "../runs/heavy-thread.ts";
import type { Services } from "../runs/services.ts";

/**
 * A large request is never parsed on the main thread. The thread for large plans takes its variables out, the rest is
 * checked and admitted like any request, and that thread then carries it out.
 */

/** Parsing so many bytes and coercing them to their types holds a thread for some tens of milliseconds. */
export const MOST_LIGHT_BYTES = 128 * 1024;

/** The body of an HTTP request, or a WebSocket message. */
export interface Bulk {
  /** Unique in the process. */
  number: number;
  /** Shared, so that they are not copied for the thread. */
  bytes: Uint8Array;
  isMessage: boolean;
}

type Variables = Record<string, unknown>;

const OUTLINE: TaskAddress<typeof outline> = { module: "server/bulk", name: "outline" };
/** The operation follows its outline at once, unless it was refused. */
const KEPT_MS = 2000;

let lastNumber = 0;
let lastParsed: { number: number; variables: Variables } | undefined;

function parseBulk({ bytes, isMessage }: Bulk): { whole: unknown; request: Variables } {
  const whole = JSON.parse(new TextDecoder().decode(bytes));
  return { whole, request: Object(isMessage ? whole?.payload : whole) };
}

/** The request with only those variables that can size a page. Undefined if it is malformed or has no variables. */
export function outline(_: Services, bulk: Bulk): string | undefined {
  let parsed: ReturnType<typeof parseBulk>;
  try {
    parsed = parseBulk(bulk);
  } catch {
    return undefined;
  }
  const variables = parsed.request.variables as Variables;
  if (typeof variables !== "object" || variables === null || Array.isArray(variables)) return undefined;
  const { number } = bulk;
  lastParsed = { number, variables };
  setTimeout(forget, KEPT_MS, number).unref();
  parsed.request.variables = Object.fromEntries(
    Object.entries(variables).filter(([, value]) => typeof value === "number"),
  );
  return JSON.stringify(parsed.whole);
}

function forget(number: number): void {
  if (lastParsed?.number === number) lastParsed = undefined;
}

export function variablesOf(bulk: Bulk): Variables {
  const known = lastParsed?.number === bulk.number ? lastParsed.variables : undefined;
  forget(bulk.number);
  return known ?? (parseBulk(bulk).request.variables as Variables);
}

/** The text to handle in place of a request. If there is a `bulk`, that has the variables. */
export async function setBulkAside(
  { heavy }: Services,
  chunks: Uint8Array[],
  isMessage: boolean,
  signal?: AbortSignal,
): Promise<{ text: string; bulk?: Bulk }> {
  const length = chunks.reduce((sum, chunk) => sum + chunk.length, 0);
  if (length <= MOST_LIGHT_BYTES) return { text: new TextDecoder().decode(Buffer.concat(chunks)) };
  const bytes = new Uint8Array(new SharedArrayBuffer(length));
  let offset = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, offset);
    offset += chunk.length;
  }
  const bulk = { number: ++lastNumber, bytes, isMessage };
  const text = await heavy.request(OUTLINE, bulk, signal, length);
  return text === undefined ? { text: new TextDecoder().decode(bytes) } : { text, bulk };
}
