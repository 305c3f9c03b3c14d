import type { Fault } from "../plan/faults/fault.ts";
import type { Settings } from "../settings/settings.ts";

/** What passes between `HeavyThread` and its thread. */

export interface HeavyStart {
  settings: Settings;
  databaseUrl: string;
  warmModule?: string;
}

export interface HeavyCall {
  id: number;
  module: string;
  name: string;
  input: unknown;
}

export type HeavyOrder = HeavyCall | { abort: number; reason?: string };

/** An error loses its class between threads. */
export type HeavyOutcome =
  { result: unknown } | { whyFull: string } | { faults: Fault[] } | { failure: Error; isOutage: boolean };

export type HeavyAnswer = HeavyOutcome & { id: number; heldBytes: number };

/** The main thread keeps the metrics. */
export type HeavyReply = HeavyAnswer | { ended: { status: string } } | { generations: number };
