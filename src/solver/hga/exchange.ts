import type { Solution } from "../problem.ts";

/** Generations by which an island may run ahead of its neighbour before it waits. */
const LAG = 1;
/** An island reads only its neighbour, so round the ring one can be `LAG` ahead for each island. */
const slotCount = (islands: number): number => (LAG + 1) * (Math.min(islands, 2) + 1);

export function exchangeBytes(islands: number, operationCount: number): number {
  return 4 * islands * (2 + slotCount(islands) * 2 * operationCount);
}
export type _S = Solution;
