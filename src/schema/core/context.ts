import DataLoader from "dataloader";
import type { Services } from "../../runs/services.ts";

export interface Context {
  services: Services;
  answer: Answer;
  /** Whether the request's key may only read. */
  isReadOnly?: boolean;
  /** Aborts when the client has gone. */
  signal: AbortSignal;
}

/** What is kept while one answer is worked out. */
export class Answer {
  private readonly loaders = new Map<unknown, DataLoader<string, unknown>>();

  /** What the request's one mutation returned, so that it is not carried out again if the answer has to be. */
  outcome?: unknown;

  /** Once `valuesLeft` is below zero, the answer is too large for this thread or for any. */
  constructor(public valuesLeft: number) {}

  /**
   * Gathers the keys that are asked of one batch at the same depth of a query, and loads them together, once.
   * `loadAll` returns a value for each key, in order. Only that of a batch's first call is used.
   */
  load<Value>(batch: unknown, key: string, loadAll: (keys: readonly string[]) => Promise<Value[]>): Promise<Value> {
    let loader = this.loaders.get(batch);
    if (!loader) {
      loader = new DataLoader(loadAll);
      this.loaders.set(batch, loader);
    }
    return loader.load(key) as Promise<Value>;
  }

  /** After a mutation and between events, what was loaded may be stale. */
  forget(): void {
    this.loaders.clear();
  }
}
