import { setImmediate as nextTurn } from "node:timers/promises";

/** A reader that is catching up lets the rest of the process work after this many items. */
const ITEMS_A_TURN = 16;

export interface TapSource<Item> {
  /** The next item, or undefined until the tap is rung. A promise of undefined means that it is to be asked again. */
  step(): Item | undefined | Promise<Item | undefined>;
  /** Called once, when the tap ends. */
  stop(): void;
  /** Makes a last item of what `step` throws. Without it, the reader gets the error. */
  itemOfError?(error: unknown): Item;
}

/**
 * A stream that takes an item from its source only when asked, so a reader that stalls holds nothing up and nothing
 * back. It can be read with `for await`, or with `take` and `onNews`, which leave nothing behind for the garbage
 * collector between two items. That matters with thousands of readers.
 */
export class Tap<Item> implements AsyncIterableIterator<Item> {
  /** Called when `take` may give something new, or the tap is over. */
  onNews?: () => void;

  private ready?: Item;
  private failure?: { error: unknown };
  private hasEnded = false;
  private isWaiting = false;
  private isStepping = false;
  private inARow = 0;

  constructor(private readonly source: TapSource<Item>) {}

  get isOver(): boolean {
    return this.hasEnded && this.ready === undefined && !this.failure;
  }

  ring(): void {
    if (!this.isStepping) this.onNews?.();
  }

  /** Undefined if there is nothing yet, or nothing more. */
  take(): Item | undefined {
    if (this.ready === undefined && !this.hasEnded && !this.isWaiting) this.step();
    const { ready, failure } = this;
    this.ready = undefined;
    this.failure = undefined;
    if (failure) throw failure.error;
    return ready;
  }

  /** Ends it at once, also while it waits. `last` is then its final item. */
  end(last?: Item): void {
    if (this.hasEnded) return;
    this.hasEnded = true;
    this.ready = last;
    this.source.stop();
    this.ring();
  }

  async next(): Promise<IteratorResult<Item>> {
    while (true) {
      const value = this.take();
      if (value !== undefined) return { done: false, value };
      if (this.isOver) return { done: true, value };
      await new Promise<void>((resolve) => {
        this.onNews = resolve;
      });
    }
  }

  async return(): Promise<IteratorResult<Item>> {
    this.end();
    return { done: true, value: undefined };
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  private step(): void {
    this.isStepping = true;
    try {
      const item = ++this.inARow > ITEMS_A_TURN ? nextTurn(undefined) : this.source.step();
      if (item === undefined || this.inARow > ITEMS_A_TURN) this.inARow = 0;
      if (item instanceof Promise) this.waitFor(item);
      else if (!this.hasEnded) this.ready = item;
    } catch (error) {
      this.fail(error);
    }
    this.isStepping = false;
  }

  private waitFor(coming: Promise<Item | undefined>): void {
    this.isWaiting = true;
    coming.then(
      (item) => {
        this.isWaiting = false;
        if (!this.hasEnded) this.ready = item;
        this.ring();
      },
      (error) => this.fail(error),
    );
  }

  private fail(error: unknown): void {
    if (this.hasEnded) return;
    if (!this.source.itemOfError) this.failure = { error };
    this.end(this.source.itemOfError?.(error));
  }
}

/** So many subscribers are served in some milliseconds. */
const TAPS_A_TURN = 100;

/** Taps with a common source. They are rung in rounds, which let the rest of the process work in between. */
export class Taps extends Set<Pick<Tap<unknown>, "ring" | "return">> {
  private isRinging = false;
  private isWanted = false;

  /** Each is rung at least once after this call. */
  ringAll(): void {
    this.isWanted = true;
    if (!this.isRinging) void this.ringRounds();
  }

  private async ringRounds(): Promise<void> {
    this.isRinging = true;
    while (this.isWanted) {
      this.isWanted = false;
      let count = 0;
      for (const tap of [...this]) {
        tap.ring();
        if (++count % TAPS_A_TURN === 0) await nextTurn();
      }
    }
    this.isRinging = false;
  }
}
