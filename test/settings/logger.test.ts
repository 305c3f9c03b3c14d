import { expect, test } from "vitest";
import { createLogger } from "../../src/settings/logger.ts";

test("lines are JSON, and secrets in fields, errors and messages are left out", () => {
  const lines: string[] = [];
  const logger = createLogger("info", { write: (line) => lines.push(line) });
  const err = Object.assign(new Error("No postgres://me:hunter2@db/shop"), { client: { secretKey: "hunter2" } });
  logger.warn({ err, request: { headers: { authorization: "Bearer hunter2" } } }, "postgresql://me:p@hunter2@db/shop");

  expect(lines.join()).not.toContain("hunter2");
  expect(lines.map((line) => JSON.parse(line))).toMatchObject([
    { level: "warn", err: { message: "No postgres://me:[Redacted]@db/shop" } },
  ]);
});
