import { Command } from "commander";
import type { ApiKey } from "../store/generated/client.ts";
import { dataDirOption, withDatabase } from "./database.ts";

interface Flags {
  dataDir?: string;
}

export function keysCommand(): Command {
  const keys = new Command("keys").description("make, list and revoke API keys");
  keys
    .command("create")
    .description("make a key and print it, once; from the first key on, the server needs one")
    .argument("<name>", "who or what will use it")
    .option("--read-only", "allow queries, subscriptions and downloads, but no mutations")
    .addOption(dataDirOption())
    .action(create);
  keys.command("list").description("list the keys, without their secrets").addOption(dataDirOption()).action(list);
  keys
    .command("revoke")
    .description("bar a key, and end its open streams")
    .argument("<name>", "the key's name")
    .addOption(dataDirOption())
    .action(revoke);
  return keys;
}

async function create(name: string, flags: Flags & { readOnly?: boolean }): Promise<void> {
  const { createKey } = await import("../store/keys.ts");
  const secret = await withDatabase(flags, ({ prisma }) => createKey(prisma, name, flags.readOnly ?? false));
  // Only the key goes to standard output, so that a script can take it.
  console.error(`Made the key "${name}". It is not shown again. Send it as: Authorization: Bearer KEY`);
  console.log(secret);
}

function describeKey({ name, readOnly, createdAt, revokedAt }: ApiKey): string[] {
  const day = (date: Date): string => date.toISOString().slice(0, 10);
  return [readOnly ? "read-only" : "read-write", day(createdAt), revokedAt ? day(revokedAt) : "-", name];
}

async function list(flags: Flags): Promise<void> {
  const { listKeys } = await import("../store/keys.ts");
  const keys = await withDatabase(flags, ({ prisma }) => listKeys(prisma));
  if (keys.length === 0) return console.log("There are no keys. Make one with: greenshop keys create NAME");
  for (const row of [["ACCESS", "CREATED", "REVOKED", "NAME"], ...keys.map(describeKey)]) {
    console.log(
      row
        .map((cell) => cell.padEnd(12))
        .join("")
        .trimEnd(),
    );
  }
}

async function revoke(name: string, flags: Flags): Promise<void> {
  const { revokeKey } = await import("../store/keys.ts");
  await withDatabase(flags, ({ prisma }) => revokeKey(prisma, name));
  console.log(`Revoked the key "${name}".`);
}
