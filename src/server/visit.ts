import type { Bulk } from "./bulk.ts";
import type { Caller } from "./key-ring.ts";

/** What a transport knows of one operation. It must abort `signal` when the operation is over, however it ends. */
export interface Visit {
  caller: Caller;
  transport: "http" | "websocket";
  signal: AbortSignal;
  /** A large request, which has the operation's variables. */
  bulk?: Bulk;
  /** Filled in for the request's log line. */
  logged: { operation?: string; operationName?: string };
}
