import type { ExecutionResult } from "graphql";
import { Tap } from "../runs/tap.ts";
import type { Outbox } from "./outbox.ts";
import { jsonOf } from "./serialised.ts";
import type { Stream } from "./stream.ts";

const DONE = { done: true, value: undefined } as const;

/**
 * Sends an operation's results as they were serialised, which graphql-ws would do again for each client. It is given
 * this in their place, and sees only their end.
 */
export function sendResults(
  outbox: Outbox,
  id: string,
  outcome: ExecutionResult | Stream,
): AsyncIterableIterator<never> {
  const start = `{"id":${JSON.stringify(id)},"type":"next","payload":`;
  const send = (result: ExecutionResult): Promise<void> | undefined => outbox.send(`${start}${jsonOf(result)}}`);
  const sender: AsyncIterableIterator<never> = {
    async next() {
      await (outcome instanceof Tap ? pump(outcome, send) : send(outcome));
      return DONE;
    },
    return: async () => (outcome instanceof Tap ? outcome.return().then(() => DONE) : DONE),
    [Symbol.asyncIterator]: () => sender,
  };
  return sender;
}

/** Until the stream is over. It takes nothing while `send` waits for the client. */
function pump(stream: Stream, send: (result: ExecutionResult) => Promise<void> | undefined): Promise<void> {
  return new Promise((resolve) => {
    function flow(): void {
      stream.onNews = flow;
      for (let result = stream.take(); result; result = stream.take()) {
        const drained = send(result);
        if (!drained) continue;
        stream.onNews = undefined;
        return void drained.then(flow);
      }
      if (stream.isOver) resolve();
    }
    flow();
  });
}
