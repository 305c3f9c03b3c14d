import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";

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

/** So many subscribers are served in some milliseconds. */
const BELLS_A_TURN = 100;

/** Rings many bells in rounds, and lets the rest of the process work in between. */
export class BellRinger {
  private isRinging = false;
  private isWanted = false;

  constructor(private readonly bells: ReadonlySet<Bell>) {}

  /** Each bell is rung at least once after this call. */
  ringAll(): void {
    this.isWanted = true;
    if (!this.isRinging) void this.ringRounds();
  }

  private async ringRounds(): Promise<void> {
    this.isRinging = true;
    while (this.isWanted) {
      this.isWanted = false;
      for (const [index, bell] of [...this.bells].entries()) {
        bell.ring();
        if ((index + 1) % BELLS_A_TURN === 0) await nextTurn();
      }
    }
    this.isRinging = false;
  }
}

/** A generator's own return() would queue behind a next() that is waiting. This one calls `stop`, which must end it. */
export function stoppable<Item>(items: AsyncGenerator<Item>, stop: () => void): AsyncIterableIterator<Item> {
  const iterator: AsyncIterableIterator<Item> = {
    next: () => items.next(),
    return: async () => {
      stop();
      return { done: true, value: undefined };
    },
    [Symbol.asyncIterator]: () => iterator,
  };
  return iterator;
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
