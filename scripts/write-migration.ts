// Writes the migration that takes the existing ones to prisma/schema.prisma: npm run migration -- add_colours
import { chmod, mkdir, mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { packagePath } from "../src/settings/package.ts";
import { withCluster } from "../src/store/embedded/cluster.ts";
import { migrate } from "../src/store/migrations.ts";
import { missingSql } from "./schema-engine.ts";

const name = process.argv[2] ?? "";
if (!/^[a-z][a-z0-9_]*$/.test(name)) {
  console.error("Name the migration in lower case, as in: npm run migration -- add_colours");
  process.exit(1);
}

const scratch = await mkdtemp(join(tmpdir(), "greenshop-migration-"));
await chmod(scratch, 0o755);
const sql = await withCluster(scratch, async (cluster) => {
  try {
    const url = await cluster.start();
    await migrate(url);
    return await missingSql(url);
  } finally {
    await cluster.stop();
  }
}).finally(() => rm(scratch, { recursive: true }));

if (sql === "") {
  console.log("The migrations already match the schema.");
} else {
  const folder = packagePath(`prisma/migrations/${new Date().toISOString().replace(/\D/g, "").slice(0, 14)}_${name}`);
  await mkdir(folder);
  await writeFile(join(folder, "migration.sql"), sql);
  console.log(`Wrote ${folder}. Add any CHECK constraints, then record its checksum in prisma/released.json.`);
}
