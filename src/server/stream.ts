import type { ExecutionResult } from "graphql";

/** A subscription's results, with a way to end them from outside. */
export interface Stream extends AsyncIterableIterator<ExecutionResult> {
  /** Ends it at once, also while it waits. `last` is then its final result. */
  end(last?: ExecutionResult): void;
}

/** Envelop would pass each result of a stream through its plugins, for each subscriber. It lets this by untouched. */
export interface BoxedStream {
  stream: Stream;
}

export function unboxed<Other extends object>(result: Other | BoxedStream): Other | Stream {
  return "stream" in result ? result.stream : result;
}

/** It takes an event from `source` only when asked for one, so a reader that stalls holds nothing up and nothing back. */
export function endableStream<Event>(
  source: AsyncIterable<Event>,
  resultOfEvent: (event: Event) => ExecutionResult | Promise<ExecutionResult>,
  resultOfError: (error: unknown) => ExecutionResult,
): Stream {
  const events = source[Symbol.asyncIterator]();
  let hasEnded = false;
  let lastResult: ExecutionResult | undefined;
  let waiting: ((step: IteratorResult<ExecutionResult>) => void) | undefined;

  function hand(step: IteratorResult<ExecutionResult>): void {
    waiting?.(step);
    waiting = undefined;
  }

  function handEnd(): void {
    if (!waiting) return;
    hand(lastResult ? { done: false, value: lastResult } : { done: true, value: undefined });
    lastResult = undefined;
  }

  async function pull(): Promise<void> {
    try {
      const step = await events.next();
      const result = step.done || hasEnded ? undefined : resultOfEvent(step.value);
      const value = result instanceof Promise ? await result : result;
      if (value && !hasEnded) hand({ done: false, value });
      else stream.end();
    } catch (error) {
      stream.end(hasEnded ? undefined : resultOfError(error));
    }
  }

  const stream: Stream = {
    next: () =>
      new Promise((resolve) => {
        waiting = resolve;
        if (hasEnded) return handEnd();
        void pull();
      }),
    end(last) {
      if (hasEnded) return;
      hasEnded = true;
      lastResult = last;
      // The stream is over whatever the source makes of this.
      Promise.resolve(events.return?.()).catch(() => {});
      handEnd();
    },
    async return() {
      stream.end();
      return { done: true, value: undefined };
    },
    [Symbol.asyncIterator]: () => stream,
  };
  return stream;
}
