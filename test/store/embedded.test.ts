import { spawn } from "node:child_process";
import { readFile, stat, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { createLogger } from "../../src/settings/logger.ts";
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
