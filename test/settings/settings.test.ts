import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { packagePath } from "../../src/settings/package.ts";
import { readSettings } from "../../src/settings/settings.ts";

test("with nothing set, or set empty, it serves on loopback and prunes nothing", () => {
  expect(readSettings({ DATABASE_URL: "", GREENSHOP_PORT: " " })).toMatchObject({
    databaseUrl: undefined,
    host: "127.0.0.1",
    port: 4000,
    worker: true,
    keepGenerationsDays: undefined,
  });
});

test("an option wins over its variable, and is named when it is wrong", () => {
  expect(readSettings({ GREENSHOP_PORT: "1" }, { port: "0", worker: false })).toMatchObject({ port: 0, worker: false });
  expect(() => readSettings({}, { port: "http" })).toThrow(
    '--port must be a whole number from 0 to 65535, not "http".',
  );
});

test("every bad variable is named at once", () => {
  const env = {
    GREENSHOP_PORT: "65536",
    GREENSHOP_HOST: "localhost:4000",
    GREENSHOP_ALLOWED_ORIGINS: "https://a.example,*",
    GREENSHOP_LOG_LEVEL: "loud",
    GREENSHOP_WORKER: "maybe",
    GREENSHOP_LEASE_SECONDS: "1e3",
    GREENSHOP_CRASH_LIMIT: "2.5",
    GREENSHOP_RUN_THREADS: "3",
    GREENSHOP_MAX_QUEUED_RUNS: "-1",
  };
  for (const name of Object.keys(env)) {
    expect(() => readSettings({ ...env, GREENSHOP_WORKER_THREADS: "2" })).toThrow(`${name} must be`);
  }
});

test("a bad DATABASE_URL is not repeated, as it holds a password", () => {
  const read = () => readSettings({ DATABASE_URL: "mysql://me:hunter2@localhost/shop" });
  expect(read).toThrow("DATABASE_URL must be");
  expect(read).not.toThrow("hunter2");
});

test("origins are put in the form that browsers send", () => {
  const { allowedOrigins } = readSettings({
    GREENSHOP_ALLOWED_ORIGINS: "HTTPS://A.example:443/ , http://b.example:81,",
  });
  expect(allowedOrigins).toEqual(["https://a.example", "http://b.example:81"]);
});

test("the manual lists exactly the variables that are read", () => {
  const read = new Set<string>();
  readSettings(new Proxy({}, { get: (_, name) => void read.add(String(name)) }));
  const manual = readFileSync(packagePath("docs/operations.md"), "utf8");
  expect(new Set(manual.match(/(?<=^\| `)(GREENSHOP_\w+|DATABASE_URL)(?=`)/gm))).toEqual(read);
});
