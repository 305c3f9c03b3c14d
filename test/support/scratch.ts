import { existsSync } from "node:fs";
import { chmod, mkdtemp, readdir } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { withCluster } from "../../src/store/embedded/cluster.ts";

/** Open to other users, as under root Postgres runs as one. */
export async function makeScratchFolder(parent = tmpdir()) {
  const folder = await mkdtemp(join(parent, "greenshop-"));
  await chmod(folder, 0o755);
  return folder;
}

/** Stops the Postgres of each data folder in `parent`, so that a failed test leaves none behind. */
export async function stopClustersIn(parent: string) {
  for (const name of await readdir(parent)) {
    const dataDir = join(parent, name);
    if (!["postgres", "location"].some((entry) => existsSync(join(dataDir, entry)))) continue;
    await withCluster(dataDir, (cluster) => cluster.stop("immediate"));
  }
}
