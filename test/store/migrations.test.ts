import { expect, test } from "vitest";
import { migrate, readMigrations } from "../../src/store/migrations.ts";
import { blankDatabaseUrl, freshDatabaseUrl, query } from "../support/database.ts";

const migrations = readMigrations();
const next = (sql: string) => [...migrations, { name: "29990101000000_next", sql, checksum: "0" }];

test("several starts at once migrate a database once", async () => {
  const url = await blankDatabaseUrl();
  const applied = await Promise.all(Array.from({ length: 5 }, () => migrate(url)));
  expect(applied.flat()).toEqual(migrations.map(({ name }) => name));
});

test("a database from a newer release is refused", async () => {
  const url = await freshDatabaseUrl();
  await migrate(url, next("CREATE TABLE colours ()"));
  await expect(migrate(url)).rejects.toThrow(/newer release.*29990101000000_next/);
});

test("a database with another migration of the same name is refused", async () => {
  const url = await freshDatabaseUrl();
  await query(url, "UPDATE _prisma_migrations SET checksum = 'other'");
  await expect(migrate(url)).rejects.toThrow(migrations[0].name);
});

test("a migration that fails leaves nothing, and can be tried again", async () => {
  const url = await freshDatabaseUrl();
  await expect(migrate(url, next("CREATE TABLE colours (); SELECT 1 / 0"))).rejects.toThrow("division by zero");
  expect(await migrate(url, next("CREATE TABLE colours ()"))).toEqual(["29990101000000_next"]);
});

test("a database that could not hold names in any script is refused", async () => {
  const url = await blankDatabaseUrl();
  await query(url, "CREATE DATABASE latin TEMPLATE template0 ENCODING 'LATIN1' LOCALE_PROVIDER libc LOCALE 'C'");
  await expect(migrate(new URL("latin", url).href)).rejects.toThrow("needs one in UTF8");
});
