import { spawn } from "node:child_process";
import { chmod, mkdir, readdir, readFile, stat, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { createLogger } from "../../src/settings/logger.ts";
import { checkLibrary, findBinaries } from "../../src/store/embedded/binaries.ts";
import { withCluster } from "../../src/store/embedded/cluster.ts";
import { openEmbedded } from "../../src/store/embedded/embedded.ts";
import { startHeartbeat } from "../../src/store/embedded/heartbeat.ts";
import { freshDataDir, query } from "../support/database.ts";

test.runIf(process.platform === "linux")(
  "a lock file that names another program is stale, unless the folder's heartbeat goes on",
  async () => {
    const dataDir = await freshDataDir();
    const open = () => openEmbedded(dataDir, "server", createLogger("silent"));
    const first = await open();
    await query(first.url, "CREATE TABLE kept AS SELECT 7 AS number");
    const pidFile = join(first.folder, "postmaster.pid");
    const lockLines = await readFile(pidFile, "utf8");
    await first.close();

    // What a container sees: Postgres's number belongs to something else of the same user.
    const stranger = spawn("sleep", ["600"], { uid: (await stat(first.folder)).uid, cwd: "/" });
    onTestFinished(() => void stranger.kill());
    await writeFile(pidFile, lockLines.replace(/^\d+/, String(stranger.pid)));
    const stopHeartbeat = startHeartbeat(join(first.folder, ".."));
    await expect(open()).rejects.toThrow("another container");

    stopHeartbeat();
    const second = await open();
    expect(await query(second.url, "SELECT number FROM kept")).toEqual([{ number: 7 }]);
    await second.close();
    expect(stranger.exitCode ?? stranger.signalCode).toBeNull();
  },
);

test.skipIf(process.platform === "win32")("a data folder may have any of a shell's marks in its name", async () => {
  const parent = await freshDataDir();
  const name = "a $HOME `id` \"b\" 'c'";
  const dataDir = join(parent, name);
  onTestFinished(() => withCluster(dataDir, (cluster) => cluster.stop()));
  const embedded = await openEmbedded(dataDir, "server", createLogger("silent"));
  expect(await query(embedded.url, "SHOW data_directory")).toEqual([{ data_directory: join(dataDir, "postgres") }]);
  await embedded.close();
  expect(await readdir(parent)).toEqual([name]);
});

test.skipIf(process.platform === "win32")(
  "an install whose links cannot be made runs from a copy that has them",
  async () => {
    const [folder, home] = [await freshDataDir(), await freshDataDir()];
    const library = join(folder, "native/lib");
    await mkdir(library, { recursive: true });
    await writeFile(join(library, "libpq.so.5.18"), "code");
    await writeFile(join(folder, "package.json"), '{ "version": "18" }');
    const links = [{ source: "native/lib/libpq.so.5.18", target: "native/lib/libpq.so.5" }];
    await writeFile(join(folder, "native/pg-symlinks.json"), JSON.stringify(links));
    await chmod(library, 0o555);
    await chmod(home, 0o777);
    onTestFinished(() => chmod(library, 0o755));

    // Root may write anywhere. Each test file has a process of its own.
    const isRoot = process.getuid?.() === 0;
    if (isRoot) process.seteuid?.(65534);
    const binaries = await findBinaries(home, undefined, folder).finally(() => isRoot && process.seteuid?.(0));
    expect(binaries).toBe(join(home, "postgres-18/bin"));
    expect(await readFile(join(binaries, "../lib/libpq.so.5"), "utf8")).toBe("code");
  },
);

test("a Linux without glibc is told to set DATABASE_URL", () => {
  expect(() => checkLibrary("linux", { header: {} })).toThrow(/needs glibc.*DATABASE_URL/);
  expect(() => checkLibrary("linux", { header: { glibcVersionRuntime: "2.36" } })).not.toThrow();
  expect(() => checkLibrary("darwin", { header: {} })).not.toThrow();
});
