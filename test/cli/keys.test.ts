import { afterAll, beforeAll, expect, test } from "vitest";
import { createKey, revokeKey } from "../../src/store/keys.ts";
import { runGreenshop } from "../support/processes.ts";
import { startTestServer, type TestServer } from "../support/server.ts";
import { waitUntil } from "../support/wait.ts";

let server: TestServer;

beforeAll(async () => {
  server = await startTestServer({ worker: false });
});
afterAll(() => server.close());

const keys = (...args: string[]) => runGreenshop(["keys", ...args], { DATABASE_URL: server.services.database.url });
const codeOf = async (query: string, key: string) => (await server.ask(query, {}, { key })).errors?.[0].extensions.code;

test("a key is made, listed and revoked beside a running server", async () => {
  const key = (await keys("create", "wall screen", "--read-only")).stdout.trim();
  expect(key).toMatch(/^gsk_[\w-]{43}$/);
  expect(await codeOf("{ __typename }", key)).toBeUndefined();
  expect(await codeOf("mutation { __typename }", key)).toBe("FORBIDDEN");

  expect(await keys("revoke", "wall screen")).toMatchObject({ code: 0 });
  await waitUntil(async () => (await codeOf("{ __typename }", key)) === "UNAUTHENTICATED");
  expect((await keys("list")).stdout).toMatch(/^read-only +\d{4}-\d\d-\d\d +\d{4}-\d\d-\d\d +wall screen$/m);
});

test("a name is free again only once its key is revoked", async () => {
  const { prisma } = server.services;
  const old = await createKey(prisma, "erp", false);
  await expect(createKey(prisma, "erp", false)).rejects.toThrow(/is in use/);
  await expect(createKey(prisma, "a\nb", false)).rejects.toThrow(/control characters/);
  await expect(revokeKey(prisma, "epr")).rejects.toThrow(/No key is named/);
  await revokeKey(prisma, "erp");
  expect(await codeOf("{ __typename }", await createKey(prisma, "erp", false))).toBeUndefined();
  expect(await codeOf("{ __typename }", old)).toBe("UNAUTHENTICATED");
});
