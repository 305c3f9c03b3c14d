import { RateLimiterMemory, type RateLimiterRes } from "rate-limiter-flexible";
import { requestError } from "../schema/core/errors.ts";
import type { Limits } from "../settings/settings.ts";
import type { Caller } from "./key-ring.ts";

/** What each key may use of this server. */
export class Quotas {
  private readonly requests: RateLimiterMemory;
  private readonly subscriptions = new Map<string, number>();

  constructor(private readonly limits: Limits) {
    this.requests = new RateLimiterMemory({ points: limits.requestsPerMinute, duration: 60 });
  }

  get openSubscriptions(): number {
    return [...this.subscriptions.values()].reduce((sum, count) => sum + count, 0);
  }

  async countRequest({ id }: Caller): Promise<void> {
    await this.requests.consume(id).catch(({ msBeforeNext }: RateLimiterRes) => {
      const seconds = Math.ceil(msBeforeNext / 1000);
      const message = `The limit is ${this.limits.requestsPerMinute} requests a minute. Try again in ${seconds} s.`;
      throw requestError("RATE_LIMITED", message, { "retry-after": String(seconds) });
    });
  }

  /** Holds a place until `signal` aborts. */
  holdSubscription({ id }: Caller, signal: AbortSignal): void {
    const { subscriptionsPerKey } = this.limits;
    const add = (change: number): unknown => this.subscriptions.set(id, (this.subscriptions.get(id) ?? 0) + change);
    if ((this.subscriptions.get(id) ?? 0) >= subscriptionsPerKey) {
      throw requestError(
        "RATE_LIMITED",
        `The limit is ${subscriptionsPerKey} open subscriptions. End one first, or have GREENSHOP_MAX_SUBSCRIPTIONS raised.`,
      );
    }
    if (signal.aborted) return;
    add(1);
    signal.addEventListener("abort", () => add(-1), { once: true });
  }
}
