import type { ExecutionResult } from "graphql";
import { Tap } from "../runs/tap.ts";

/** A subscription's results. */
export type Stream = Tap<ExecutionResult>;

/** Envelop would pass each result of a stream through its plugins, for each subscriber. It lets this by untouched. */
export interface BoxedStream {
  stream: Stream;
}

export function unboxed<Other extends object>(result: Other | BoxedStream): Other | Stream {
  return "stream" in result ? result.stream : result;
}

export function streamOf<Event>(
  events: Tap<Event>,
  resultOfEvent: (event: Event) => ExecutionResult | Promise<ExecutionResult>,
  itemOfError: (error: unknown) => ExecutionResult,
): Stream {
  const stream: Stream = new Tap({
    step() {
      const event = events.take();
      if (event !== undefined) return resultOfEvent(event);
      if (events.isOver) stream.end();
      return undefined;
    },
    stop: () => events.end(),
    itemOfError,
  });
  events.onNews = () => stream.ring();
  return stream;
}
