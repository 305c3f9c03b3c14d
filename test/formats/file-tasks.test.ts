import { expect, test } from "vitest";
import { offThread } from "../../src/formats/file-tasks.ts";
import { FileError } from "../../src/formats/findings.ts";
import { CLEAN, CLEAN_PLAN, cleanWith, csv } from "./files.ts";

const readOffThread = (rows, signal) =>
  offThread("readPlan", [{ name: "plan.csv", bytes: Buffer.from(csv(rows)) }], signal);

test("tasks wait their turn, and one that is aborted or fails frees its thread", async () => {
  const stopper = new AbortController();
  const tasks = [readOffThread(CLEAN, stopper.signal), readOffThread(cleanWith({ 26: "x" })), readOffThread(CLEAN)];
  stopper.abort();
  const [aborted, faulty, clean] = await Promise.allSettled(tasks);
  expect(aborted.reason).toBe(stopper.signal.reason);
  expect(faulty.reason).toBeInstanceOf(FileError);
  expect(faulty.reason.faults).toMatchObject([{ row: 5, column: "G" }]);
  expect(clean.value.plan).toEqual(CLEAN_PLAN);
});
