import type { Problem } from "../kernel/problem.ts";

/** The seconds that are expected before any are measured, and how many times more with calendars or hourly electricity. */
const GUESS = { move: 2e-7, bid: 2e-7, slowness: 2 };
/** A measurement counts as much as all before it once it has lasted so many seconds. */
const MEMORY_SECONDS = 0.1;

/**
 * The seconds that one move of annealing takes, and one operation's part of a round of negotiation. They differ tenfold
 * between plans and threefold between cores, so they are measured as the search goes.
 */
export class Pace {
  readonly secondsPer: Record<"move" | "bid", number>;

  constructor({ hasPlainLanes, power }: Problem) {
    const factor = (hasPlainLanes ? 1 : GUESS.slowness) * (power ? GUESS.slowness : 1);
    this.secondsPer = { move: factor * GUESS.move, bid: factor * GUESS.bid };
  }

  record(unit: "move" | "bid", count: number, seconds: number): void {
    if (!(count > 0 && seconds > 0)) return;
    this.secondsPer[unit] += (seconds / count - this.secondsPer[unit]) * (seconds / (seconds + MEMORY_SECONDS));
  }
}
