import { createHash, randomBytes } from "node:crypto";
import { refusal } from "../settings/refusal.ts";
import type { ApiKey, PrismaClient } from "./generated/client.ts";
import { notify } from "./notifications.ts";

const NAME_PATTERN = /^[^\p{Cc}\p{Cs}]{1,100}$/u;

/** For what an operator names on the command line. */
export function checkName(noun: string, name: string): void {
  if (NAME_PATTERN.test(name) && name.trim() !== "") return;
  throw refusal("INVALID_VALUE", `A ${noun}'s name must have 1 to 100 characters, and no control characters.`);
}

/** A key is 256 random bits, which no one can guess, so a fast unsalted hash is enough. */
export function hashKey(secret: string): string {
  return createHash("sha256").update(secret).digest("hex");
}

/** Returns the secret, which is not stored and cannot be shown again. A revoked key gives up its name. */
export async function createKey(prisma: PrismaClient, name: string, readOnly: boolean): Promise<string> {
  checkName("key", name);
  const secret = `gsk_${randomBytes(32).toString("base64url")}`;
  await prisma.$transaction(async (transaction) => {
    await transaction.apiKey.deleteMany({ where: { name, revokedAt: { not: null } } });
    const data = [{ name, readOnly, hash: hashKey(secret) }];
    const [key] = await transaction.apiKey.createManyAndReturn({ data, skipDuplicates: true });
    if (!key) throw refusal("DUPLICATE_NAME", `A key named "${name}" is in use. Revoke it, or choose another name.`);
    await notify(transaction, "key", key.id);
  });
  return secret;
}

/** Revoked keys too, oldest first. */
export function listKeys(prisma: PrismaClient): Promise<ApiKey[]> {
  return prisma.apiKey.findMany({ orderBy: [{ createdAt: "asc" }, { id: "asc" }] });
}

/** Harmless twice. */
export async function revokeKey(prisma: PrismaClient, name: string): Promise<void> {
  await prisma.$transaction(async (transaction) => {
    const key = await transaction.apiKey.findUnique({ where: { name } });
    if (!key) throw refusal("NOT_FOUND", `No key is named "${name}". See the names with: greenshop keys list`);
    await transaction.apiKey.update({ where: { id: key.id }, data: { revokedAt: key.revokedAt ?? new Date() } });
    await notify(transaction, "key", key.id);
  });
}
