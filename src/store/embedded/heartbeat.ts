import { stat, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

const INTERVAL_MS = 500;
const SILENCE_MS = 2500;

/**
 * Shows in the folder itself that its Postgres is in use. From another container or machine that process cannot be
 * seen, and Postgres would take its own lock file for stale and start a second time on the same data.
 */
export function startHeartbeat(home: string): () => void {
  const beat = (): Promise<void> => writeFile(join(home, "heartbeat"), String(Date.now())).catch(() => {});
  const timer = setInterval(beat, INTERVAL_MS).unref();
  void beat();
  return () => clearInterval(timer);
}

/** Listens for a while, as the other machine's clock need not agree with ours. */
export async function hasHeartbeat(home: string): Promise<boolean> {
  const lastBeat = async (): Promise<number | undefined> =>
    (await stat(join(home, "heartbeat")).catch(() => undefined))?.mtimeMs;
  const before = await lastBeat();
  if (before === undefined) return false;
  await sleep(SILENCE_MS);
  return (await lastBeat()) !== before;
}
