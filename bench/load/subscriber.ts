import { createClient } from "graphql-ws";
import WebSocket from "ws";
import type { Process } from "./rig.ts";

export interface Event {
  status: string;
  generation: number;
  elapsedSeconds: number;
  best: { total: number } | null;
}

/** A graphql-ws client on a socket of its own, which checks the stream as it comes. */
export class Subscriber {
  /** Generations that were skipped or repeated, costs that rose, and events after the last one. */
  faults = 0;
  finalEvents = 0;
  last?: Event;
  socket?: WebSocket;
  readonly ended: Promise<void>;

  constructor(
    server: Process,
    runId: string,
    options: { fields?: string; onGeneration?: (event: Event) => void } = {},
  ) {
    const client = createClient({
      url: `${server.url.replace("http", "ws")}/graphql`,
      webSocketImpl: WebSocket,
      retryAttempts: 0,
      on: {
        connected: (socket) => {
          this.socket = socket as WebSocket;
        },
      },
    });
    const query = `subscription ($runId: ID!) {
      solveProgress(runId: $runId) { status generation elapsedSeconds best { total } ${options.fields ?? ""} }
    }`;
    this.ended = new Promise((complete, error) => {
      client.subscribe<{ solveProgress: Event }>(
        { query, variables: { runId } },
        {
          next: ({ data, errors }) => (data ? this.take(data.solveProgress, options.onGeneration) : error(errors)),
          error,
          complete,
        },
      );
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
