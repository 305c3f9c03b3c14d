import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { beforeAll, expect, test } from "vitest";
import { backUp } from "../../src/store/backup/backup.ts";
import { restore } from "../../src/store/backup/restore.ts";
import { migrate, readMigrations } from "../../src/store/migrations.ts";
import { createPlan } from "../../src/store/plans/create.ts";
import { blankDatabaseUrl, freshDatabaseUrl, freshDataDir, query } from "../support/database.ts";
import { machineShopPlan, toyPlan } from "../support/example-plans.ts";
import { randomPlan } from "../support/random-plan.ts";
import { servicesForTest, startRun, waitForRun } from "../support/runs.ts";
import { openTestServices } from "../support/services.ts";

const NEXT_RELEASE = [
  ...readMigrations(),
  { name: "29990101000000_next", sql: "ALTER TABLE plans RENAME name TO title", checksum: "0" },
];

let source: string;
let file: string;

async function newFile() {
  return join(await freshDataDir(), "backup.gz");
}

/** Every row and every constraint. */
async function contents(url: string) {
  const tables = await query(url, "SELECT tablename FROM pg_tables WHERE schemaname = 'public' AND tablename !~ '^_'");
  const all: Record<string, unknown> = {
    constraints: await query(
      url,
      "SELECT conname, pg_get_constraintdef(oid) FROM pg_constraint WHERE connamespace = 'public'::regnamespace ORDER BY 1",
    ),
  };
  for (const { tablename } of tables)
    all[tablename] = await query(url, `SELECT t::text FROM ${tablename} t ORDER BY 1`);
  return all;
}

beforeAll(async () => {
  const services = await openTestServices();
  const { prisma, runs } = services;
  source = services.database.url;
  const odd = { ...toyPlan(0.1 + 0.2), name: `工厂 "'\\ 🏭 $1` };
  const first = await waitForRun(services, await startRun(services, { maxGenerations: 2 }, odd));
  await runs.cancel(
    (await runs.solve({ planId: String(first.planId), settings: {}, startFrom: { runId: first.id } })).id,
  );
  await createPlan({ prisma }, machineShopPlan());
  await createPlan({ prisma }, randomPlan(3, { jobs: 20 }));
  await prisma.apiKey.create({ data: { name: "erp", hash: "ab", readOnly: true } });
  await services.close();
  file = await newFile();
  expect(await backUp(source, file)).toEqual({ plans: 3, runs: 2 });
});

test("a restored database has the same rows and constraints", async () => {
  const expected = await contents(source);
  for (const target of [await blankDatabaseUrl(), await freshDatabaseUrl()]) {
    await restore(target, file);
    expect(await contents(target)).toEqual(expected);
    expect(await migrate(target)).toEqual([]);
  }
});

test("runs that were waiting or running at the backup are finished after the restore", async () => {
  const services = await servicesForTest({}, { worker: false });
  const runs = [];
  for (const seed of [1, 2]) runs.push(await startRun(services, { seed, maxGenerations: 1 }, toyPlan()));
  await services.queue.claim(() => 1);
  const [liveFile, DATABASE_URL] = [await newFile(), await blankDatabaseUrl()];
  await backUp(services.database.url, liveFile);
  await restore(DATABASE_URL, liveFile);

  const restored = await servicesForTest({ DATABASE_URL });
  for (const run of runs) expect(await waitForRun(restored, run)).toMatchObject({ status: "COMPLETED", crashes: 0 });
});

test("a backup of an older release is migrated, and one of a newer release is refused", async () => {
  const [upgraded, newerFile] = [await blankDatabaseUrl(), await newFile()];
  await restore(upgraded, file, NEXT_RELEASE);
  expect(await query(upgraded, "SELECT title FROM plans")).toHaveLength(3);
  await backUp(upgraded, newerFile, NEXT_RELEASE);
  await expect(restore(await blankDatabaseUrl(), newerFile)).rejects.toThrow("backup is from a newer release");
});

test("neither a backup nor a restore overwrites anything", async () => {
  const before = [await contents(source), await readFile(file)];
  await expect(restore(source, file)).rejects.toThrow("in use already");
  await expect(backUp(source, file)).rejects.toThrow("exists already");
  await expect(backUp(source, join(file, "..", "missing", "backup.gz"))).rejects.toThrow("Cannot write");
  expect([await contents(source), await readFile(file)]).toEqual(before);
});

test("a file that is cut short or is no backup restores nothing", async () => {
  const [target, bad, whole] = [await blankDatabaseUrl(), await newFile(), await readFile(file)];
  for (const bytes of [whole.subarray(0, -4), whole.subarray(0, whole.length / 2), "text", "", gzipSync("{}\n")]) {
    await writeFile(bad, bytes);
    await expect(restore(target, bad)).rejects.toThrow("Nothing was restored");
  }
  expect(await query(target, "SELECT FROM pg_tables WHERE schemaname = 'public'")).toEqual([]);
});
