import { spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { chown, mkdir, readFile, rename, rm, writeFile } from "node:fs/promises";
import { type AddressInfo, createServer } from "node:net";
import { join } from "node:path";
import { lock } from "proper-lockfile";
import { InputError } from "../../plan/faults/fault.ts";
import { refusal } from "../../settings/refusal.ts";
import { type Account, checkLibrary, findBinaries, POSTGRES_MAJOR } from "./binaries.ts";
import { hasHeartbeat } from "./heartbeat.ts";
import { locate, makeDataDir } from "./location.ts";

/** The exit status of a program whose libraries cannot be loaded. */
const NOT_LOADED = 127;

/** Runs `use` while no other process starts or stops the Postgres of `dataDir`. */
export async function withCluster<T>(dataDir: string, use: (cluster: Cluster) => Promise<T>): Promise<T> {
  await makeDataDir(dataDir);
  const release = await lock(dataDir, {
    lockfilePath: join(dataDir, "starting.lock"),
    retries: { retries: 1200, factor: 1, minTimeout: 50 },
    // Only a process that was paused loses the lock, and Postgres's own lock file still keeps a second one out.
    onCompromised: () => {},
  }).catch((error) => {
    throw refusal("CONFLICT", `The data folder ${dataDir} cannot be locked: ${error.message}`);
  });
  try {
    const { home, account } = await locate(dataDir);
    return await use(new Cluster(home, await findBinaries(home, account), account));
  } finally {
    await release().catch(() => {});
  }
}

/** One Postgres data folder and the server on it, which outlives the process that starts it. */
export class Cluster {
  readonly folder: string;
  private readonly pidFile: string;

  constructor(
    readonly home: string,
    private readonly binaries: string,
    private readonly account?: Account,
  ) {
    this.folder = join(home, "postgres");
    this.pidFile = join(this.folder, "postmaster.pid");
  }

  exists(): boolean {
    return existsSync(this.folder);
  }

  /** Creates and starts as needed, and returns the URL. `settings` are Postgres's own, as `name=value`. */
  async start(settings: string[] = []): Promise<string> {
    if (!this.exists()) await this.create();
    await this.checkVersion();
    if (!(await this.isRunning())) await this.launch(settings);
    const port = (await readFile(this.pidFile, "utf8")).split("\n")[3].trim();
    const password = await readFile(join(this.home, "password"), "utf8");
    return `postgres://postgres:${password}@127.0.0.1:${port}/postgres`;
  }

  async stop(mode: "fast" | "immediate" = "fast"): Promise<void> {
    if (await this.isRunning()) await this.run("pg_ctl", ["stop", "-D", this.folder, "-m", mode]);
  }

  async isRunning(): Promise<boolean> {
    if (await this.namesOtherProcess()) return false;
    return this.run("pg_ctl", ["status", "-D", this.folder]).then(
      () => true,
      () => false,
    );
  }

  /** After a crash, Postgres's process number may be a zombie's or, most of all in a container, another program's. */
  private async namesOtherProcess(): Promise<boolean> {
    try {
      const pid = Number.parseInt(await readFile(this.pidFile, "utf8"), 10);
      return !/^\d+ \(postgres\) [^Z]/.test(await readFile(`/proc/${pid}/stat`, "utf8"));
    } catch {
      return false;
    }
  }

  /** Builds the folder under another name, so that an interrupted first start leaves nothing half made. */
  private async create(): Promise<void> {
    const draft = `${this.folder}.new`;
    const passwordFile = join(this.home, "password");
    await rm(draft, { recursive: true, force: true });
    await mkdir(draft, { mode: 0o700 });
    await writeFile(passwordFile, randomBytes(24).toString("hex"), { mode: 0o600 });
    await this.handOver(draft);
    await this.handOver(passwordFile);
    await this.run("initdb", [
      ...["-D", draft, "-U", "postgres", "--auth=scram-sha-256", `--pwfile=${passwordFile}`, "--encoding=UTF8"],
      // Knows upper and lower case in every script, and does not change with the system's C library.
      ...["--no-locale", "--locale-provider=builtin", "--builtin-locale=C.UTF-8"],
    ]);
    await rename(draft, this.folder);
  }

  private async launch(settings: string[]): Promise<void> {
    if (existsSync(this.pidFile) && (await hasHeartbeat(this.home))) {
      throw refusal("IN_USE", `A Greenshop in another container or on another machine is using ${this.folder}.`);
    }
    if (await this.namesOtherProcess()) await rm(this.pidFile);

    // Processes that are still running know the last port, so it is kept if it is free.
    const portFile = join(this.home, "port");
    const lastPort = Number(await readFile(portFile, "utf8").catch(() => 0));
    const port = await freePort(lastPort).catch(() => freePort(0));
    await writeFile(portFile, String(port));
    await this.handOver(portFile);

    const log = join(this.folder, "server.log");
    const options = [`port=${port}`, "listen_addresses=127.0.0.1", "unix_socket_directories=", "log_checkpoints=off"];
    const flags = [...options, ...settings].map((option) => `-c ${option}`).join(" ");
    try {
      // pg_ctl hands its arguments to a shell, so the folder's name must not be among them.
      await this.run("pg_ctl", ["start", "--wait", "-l", "server.log", "-o", flags], this.folder);
    } catch (error) {
      if (error instanceof InputError) throw error;
      const lines = (await readFile(log, "utf8").catch(() => String(error))).trim().split("\n");
      throw refusal(
        "CONFLICT",
        `The embedded Postgres did not start. ${log} ends with:\n${lines.slice(-5).join("\n")}`,
      );
    }
  }

  private async checkVersion(): Promise<void> {
    const major = Number(await readFile(join(this.folder, "PG_VERSION"), "utf8"));
    if (major === POSTGRES_MAJOR) return;
    throw refusal(
      "CONFLICT",
      `${this.folder} was made by Postgres ${major}, and this release has Postgres ${POSTGRES_MAJOR}. ` +
        "Back it up with the release that made it, and restore that into a new data folder.",
    );
  }

  private async handOver(path: string): Promise<void> {
    if (this.account) await chown(path, this.account.uid, this.account.gid);
  }

  private async run(program: string, args: string[], dataFolder?: string): Promise<void> {
    const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith("PG"));
    // Its own process group keeps Ctrl-C from cutting a start or a stop in half.
    const child = spawn(join(this.binaries, program), args, {
      ...this.account,
      cwd: dataFolder ?? "/",
      detached: process.platform !== "win32",
      stdio: ["ignore", "ignore", "pipe"],
      env: { ...Object.fromEntries(inherited), PGDATA: dataFolder },
    });
    let complaint = "";
    child.stderr.on("data", (text) => {
      complaint += text;
    });
    const [code] = await once(child, "exit").catch((error) => {
      // A program whose loader is missing is reported as missing itself.
      checkLibrary(process.platform, process.report.getReport());
      throw error;
    });
    child.stderr.destroy();
    if (code === NOT_LOADED) {
      const message = `The embedded Postgres cannot run on this system: ${complaint.trim()}. Set DATABASE_URL to a Postgres of your own.`;
      throw refusal("UNSUPPORTED_FEATURE", message);
    }
    if (code !== 0) throw new Error(`${program} failed: ${complaint.trim()}`);
  }
}

/** Rejects if `port` is taken; 0 asks for any. */
async function freePort(port: number): Promise<number> {
  const server = createServer().listen(port, "127.0.0.1");
  await once(server, "listening");
  const address = server.address() as AddressInfo;
  await new Promise((resolve) => server.close(resolve));
  return address.port;
}
