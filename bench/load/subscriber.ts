import WebSocket from "ws";
import type { Process } from "./rig.ts";

export interface Event {
  status: string;
  generation: number;
  elapsedSeconds: number;
  best: { total: number } | null;
}

/**
 * A client on a socket of its own, which checks the stream as it comes. It speaks the graphql-ws protocol itself, as
 * thousands of that library's clients would need more of the shared cores than the server does.
 */
export class Subscriber {
  /** Generations that were skipped or repeated, costs that rose, and events after the last one. */
  faults = 0;
  finalEvents = 0;
  last?: Event;
  readonly socket: WebSocket;
  readonly ended: Promise<void>;

  constructor(
    server: Process,
    runId: string,
    options: { fields?: string; onGeneration?: (event: Event) => void } = {},
  ) {
    const socket = new WebSocket(`${server.url.replace("http", "ws")}/graphql`, "graphql-transport-ws");
    this.socket = socket;
    const query = `subscription ($runId: ID!) {
      solveProgress(runId: $runId) { status generation elapsedSeconds best { total } ${options.fields ?? ""} }
    }`;
    this.ended = new Promise((complete, error) => {
      socket.on("open", () => socket.send(JSON.stringify({ type: "connection_init" })));
      socket.on("error", error).on("close", (code) => error(new Error(`The socket was closed with code ${code}.`)));
      socket.on("message", (data) => {
        const { type, payload } = JSON.parse(String(data));
        if (type === "connection_ack") {
          socket.send(JSON.stringify({ type: "subscribe", id: "1", payload: { query, variables: { runId } } }));
        } else if (type === "complete") complete();
        else if (payload?.data) this.take(payload.data.solveProgress, options.onGeneration);
        else error(new Error(String(data)));
      });
    });
    // A trial that drops the socket never waits for the end.
    this.ended.catch(() => {});
  }

  get generation(): number {
    return this.last?.generation ?? 0;
  }

  /** Every generation once and in order, and then exactly one final event. */
  get isWhole(): boolean {
    return this.faults === 0 && this.finalEvents === 1;
  }

  private take(event: Event, onGeneration?: (event: Event) => void): void {
    const isFinal = event.status !== "RUNNING";
    const costRose = (event.best?.total ?? 0) > (this.last?.best?.total ?? Number.POSITIVE_INFINITY);
    if (this.finalEvents > 0 || costRose || event.generation !== this.generation + (isFinal ? 0 : 1)) this.faults++;
    this.last = event;
    if (isFinal) this.finalEvents++;
    else onGeneration?.(event);
  }
}
