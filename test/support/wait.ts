import { setTimeout as sleep } from "node:timers/promises";

/** Asks until the answer is truthy, and returns it. The deadline only catches hangs. */
export async function waitUntil<T>(ask: () => T | Promise<T>, what = String(ask), deadlineMs = 60_000) {
  const deadline = Date.now() + deadlineMs;
  while (true) {
    const answer = await ask();
    if (answer) return answer as Exclude<T, false | null | undefined>;
    if (Date.now() > deadline) throw new Error(`Gave up waiting for ${what}`);
    await sleep(20);
  }
}
