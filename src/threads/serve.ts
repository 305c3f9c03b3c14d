import { parentPort } from "node:worker_threads";
import { type Fault, InputError } from "../plan/faults/fault.ts";
import { heldBytes } from "./reserve.ts";

/** An error loses its class and fields between threads, so an InputError crosses as its faults. */
type Outcome<Result> = { result: Result } | { faults: Fault[] } | { crash: unknown };

export type Reply<Result> = Outcome<Result> & { heldBytes: number };

/** Answers a pool's requests on this thread. After any error but an InputError, the pool ends the thread. */
export function serve<Request, Result>(answer: (request: Request) => Result | Promise<Result>): void {
  function reply(outcome: Outcome<Result>): void {
    parentPort?.postMessage({ ...outcome, heldBytes: heldBytes() } satisfies Reply<Result>);
  }
  parentPort?.on("message", async (request: Request) => {
    try {
      reply({ result: await answer(request) });
    } catch (error) {
      reply(error instanceof InputError ? { faults: error.faults } : { crash: error });
    }
  });
}
