import { existsSync } from "node:fs";
import { chmod, mkdir, mkdtemp, readFile, stat, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { refusal } from "../../settings/refusal.ts";
import { type Account, canReach, makeSystemFolder, SYSTEM_FOLDER } from "./binaries.ts";

export interface Location {
  /** Holds the cluster's folder and its password. */
  home: string;
  /** Whom Postgres runs as, if that is not us. */
  account?: Account;
}

const NOBODY: Account = { uid: 65534, gid: 65534 };

/**
 * Decides where the data of `dataDir` lives. Postgres refuses to run as root, and another account cannot enter a
 * folder such as /root, so there the data goes to the system folder and `dataDir` only points to it.
 */
export async function locate(dataDir: string): Promise<Location> {
  const pointer = join(dataDir, "location");
  const home = existsSync(pointer) ? (await readFile(pointer, "utf8")).trim() : dataDir;
  if (!existsSync(home)) {
    throw refusal("NOT_FOUND", `${pointer} says that the data is in ${home}, which does not exist.`);
  }
  if (process.getuid?.() !== 0) return { home };

  const cluster = await stat(join(home, "postgres")).catch(() => undefined);
  const account = cluster?.uid ? { uid: cluster.uid, gid: cluster.gid } : NOBODY;
  if (canReach(account, home)) return { home, account };
  if (cluster) {
    throw refusal(
      "CONFLICT",
      `Postgres runs as user ${account.uid}, who cannot enter ${home}. Move the folder, or let that user into its parents.`,
    );
  }

  await makeSystemFolder();
  const elsewhere = await mkdtemp(join(SYSTEM_FOLDER, "data-"));
  await chmod(elsewhere, 0o711);
  await writeFile(pointer, `${elsewhere}\n`);
  return { home: elsewhere, account };
}

export async function makeDataDir(dataDir: string): Promise<void> {
  try {
    await mkdir(dataDir, { recursive: true });
  } catch (error) {
    throw refusal("INVALID_VALUE", `The data folder ${dataDir} cannot be made: ${(error as Error).message}`);
  }
}
