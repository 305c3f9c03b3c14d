import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { diagnoseHistory, missingSql, readSchema } from "../../scripts/schema-engine.ts";
import { packagePath } from "../../src/settings/package.ts";
import { POSTGRES_MAJOR } from "../../src/store/embedded/binaries.ts";
import { readMigrations } from "../../src/store/migrations.ts";
import { freshDatabaseUrl, query } from "../support/database.ts";

const released = JSON.parse(readFileSync(packagePath("prisma/released.json"), "utf8"));

test("the migrations make the tables that schema.prisma describes", async () => {
  expect(await missingSql(await freshDatabaseUrl()), "Run `npm run migration -- NAME`").toBe("");
});

test("a column that no migration makes is noticed", async () => {
  const schema = readSchema().replace("model Plan {", "model Plan {\n  colour String?");
  expect(await missingSql(await freshDatabaseUrl(), schema)).toMatch(/ADD COLUMN\s+"colour"/);
});

test("Prisma's own engine accepts the history that a start records", async () => {
  expect(await diagnoseHistory(await freshDatabaseUrl())).toEqual({
    history: null,
    editedMigrationNames: [],
    failedMigrationNames: [],
    hasMigrationsTable: true,
  });
});

test("no released migration is edited or removed, and a new one is recorded", () => {
  const checksums = Object.fromEntries(readMigrations().map(({ name, checksum }) => [name, checksum]));
  expect(checksums, "Users' databases hold these checksums: change tables in a new migration").toEqual(
    released.migrations,
  );
});

test("the embedded Postgres keeps the major version of users' data folders", async () => {
  const [{ major }] = await query(
    await freshDatabaseUrl(),
    "SELECT current_setting('server_version_num')::int / 10000 AS major",
  );
  expect([major, POSTGRES_MAJOR]).toEqual([released.postgresMajor, released.postgresMajor]);
});
