import { setImmediate as nextTurn } from "node:timers/promises";
import { expect, test } from "vitest";
import { Gate } from "../../src/threads/gate.ts";

test("work enters by weight and in order, may leave the queue, and is refused when that is full", async () => {
  const gate = new Gate({ inside: 3, waiting: 10, whenFull: "Full." });
  const inside = new Map<string, () => void>();
  const pass = (name: string, weight: number, signal?: AbortSignal) =>
    gate.pass(weight, signal, () =>
      new Promise<void>((resolve) => inside.set(name, resolve)).then(() => inside.delete(name)),
    );
  const after = async (act?: () => void) => {
    act?.();
    await nextTurn();
    return [...inside.keys()].join();
  };

  const leaving = new AbortController();
  void pass("first", 2);
  const left = pass("leaves", 2, leaving.signal).catch((reason) => reason);
  void pass("small", 1);
  void pass("huge", 7);
  await expect(pass("one too many", 1)).rejects.toThrow("Full.");
  expect(await after()).toBe("first");
  expect(await after(() => leaving.abort("gone"))).toBe("first,small");
  expect(await left).toBe("gone");
  expect(await after(inside.get("first"))).toBe("small");
  expect(await after(inside.get("small"))).toBe("huge");
});
