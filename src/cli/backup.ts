import { existsSync } from "node:fs";
import { Command } from "commander";
import { refusal } from "../settings/refusal.ts";
import type { Flags } from "../settings/settings.ts";
import type { BackupCounts } from "../store/backup/format.ts";
import { dataDirOption, withDatabaseUrl } from "./database.ts";

export function backupCommand(): Command {
  return new Command("backup")
    .description("write all plans, runs and keys to a file; the server may be running")
    .argument("<file>", "a new file, such as greenshop.backup.gz")
    .addOption(dataDirOption())
    .action(async (file: string, flags: Flags) => {
      const { readSettings } = await import("../settings/settings.ts");
      const { backUp } = await import("../store/backup/backup.ts");
      const { databaseUrl, dataDir } = readSettings(process.env, flags);
      if (!databaseUrl && !existsSync(dataDir)) {
        throw refusal("NOT_FOUND", `There is no data folder ${dataDir}. Name it with --data-dir, or set DATABASE_URL.`);
      }
      console.log(`Backed up ${describe(await withDatabaseUrl(flags, (url) => backUp(url, file)))} to ${file}.`);
    });
}

export function restoreCommand(): Command {
  return new Command("restore")
    .description("fill a new data folder or database from a backup")
    .argument("<file>", "a file that `greenshop backup` wrote")
    .addOption(dataDirOption())
    .action(async (file: string, flags: Flags) => {
      const { restore } = await import("../store/backup/restore.ts");
      if (!existsSync(file)) throw refusal("NOT_FOUND", `There is no file ${file}.`);
      console.log(`Restored ${describe(await withDatabaseUrl(flags, (url) => restore(url, file)))}.`);
    });
}

function describe({ plans, runs }: BackupCounts): string {
  return `${plans} ${plans === 1 ? "plan" : "plans"} and ${runs} ${runs === 1 ? "run" : "runs"}`;
}
