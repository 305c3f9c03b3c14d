import { setTimeout as sleep } from "node:timers/promises";

/** Waits, and ends early without an error when `signal` aborts. */
export async function pause(milliseconds: number, signal?: AbortSignal): Promise<void> {
  await sleep(milliseconds, undefined, { signal }).catch(() => {});
}

/** Stops waiting for a statement whose connection has gone silent. The statement itself is left to time out. */
export function withDeadline<T>(milliseconds: number, work: PromiseLike<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const timeOut = (): void => reject(Object.assign(new Error("The database did not answer"), { code: "ETIMEDOUT" }));
    const timer = setTimeout(timeOut, milliseconds);
    Promise.resolve(work)
      .then(resolve, reject)
      .finally(() => clearTimeout(timer));
  });
}

/** Lets one loop sleep until it is rung. A ring that comes while the loop is busy ends its next wait at once. */
export class Bell {
  private rung = false;
  private wake?: () => void;

  readonly ring = (): void => {
    this.rung = true;
    this.wake?.();
  };

  async wait(mostMilliseconds?: number): Promise<void> {
    if (!this.rung) {
      let timer: NodeJS.Timeout | undefined;
      await new Promise<void>((resolve) => {
        this.wake = resolve;
        if (mostMilliseconds !== undefined) timer = setTimeout(resolve, mostMilliseconds);
      });
      clearTimeout(timer);
      this.wake = undefined;
    }
    this.rung = false;
  }
}

const READ_DEADLINE_MS = 5000;
const RETRY_DELAY_MS = 250;

/** Tries a read until it works. Undefined once `signal` has aborted. */
export async function persist<T>(
  read: () => Promise<T>,
  signal: AbortSignal,
  onFirstFailure: (error: unknown) => void,
): Promise<T | undefined> {
  for (let failures = 0; !signal.aborted; failures++) {
    try {
      return await withDeadline(READ_DEADLINE_MS, read());
    } catch (error) {
      if (failures === 0) onFirstFailure(error);
      await pause(RETRY_DELAY_MS, signal);
    }
  }
  return undefined;
}
