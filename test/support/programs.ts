import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { type AddressInfo, createServer } from "node:net";
import { delimiter, join } from "node:path";
import { onTestFinished } from "vitest";
import { freshDataDir, query } from "./database.ts";
import { waitUntil } from "./wait.ts";

export function findProgram(name: string) {
  const folders = [...(process.env.PATH ?? "").split(delimiter), "/usr/sbin"];
  return folders.map((folder) => join(folder, name)).find(existsSync);
}

/** A test that needs a missing program is skipped, but fails where all must be there. */
export function lacks(name: string) {
  return !findProgram(name) && process.env.GREENSHOP_REQUIRE_PROGRAMS !== "1";
}

/** The real PgBouncer before one database, until the test ends. Returns the URL through it. */
export async function startPgBouncer(databaseUrl: string, mode: "session" | "transaction") {
  const url = new URL(databaseUrl);
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), "close");

  const file = join(await freshDataDir(), "pgbouncer.ini");
  const target = `host=127.0.0.1 port=${url.port} user=${url.username} password=${url.password}`;
  const settings = `listen_addr=127.0.0.1\nlisten_port=${port}\nunix_socket_dir=\nauth_type=any\npool_mode=${mode}`;
  await writeFile(file, `[databases]\n* = ${target}\n[pgbouncer]\n${settings}\n`);
  // It refuses to run as root.
  const account = process.getuid?.() === 0 ? { uid: 65534, gid: 65534 } : {};
  const child = spawn(findProgram("pgbouncer") as string, [file], { stdio: "ignore", ...account });
  onTestFinished(() => void child.kill("SIGKILL"));
  url.port = String(port);
  await waitUntil(() => query(url.href, "SELECT 1").catch(() => false), "PgBouncer");
  return url.href;
}
