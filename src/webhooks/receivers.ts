import { randomBytes } from "node:crypto";
import { refusal } from "../settings/refusal.ts";
import type { Database } from "../store/database.ts";
import { cursorRange, type EventKind } from "../store/events.ts";
import type { Webhook } from "../store/generated/client.ts";
import { checkName } from "../store/keys.ts";
import { notify } from "../store/notifications.ts";

/** Only the command line calls these, so no client of the API can make a server send requests anywhere. */

export const EVENT_TYPES: Partial<Record<EventKind, string>> = {
  RUN_ENDED: "run.ended",
  RUN_PUBLISHED: "run.published",
};

export const SECRET_PREFIX = "whsec_";

function kindsOf(types: string[] | undefined): EventKind[] {
  const known = Object.entries(EVENT_TYPES) as [EventKind, string][];
  const unknown = types?.find((type) => !known.some(([, name]) => name === type));
  if (unknown === undefined) return known.filter(([, name]) => !types || types.includes(name)).map(([kind]) => kind);
  const choices = Object.values(EVENT_TYPES).join(" and ");
  throw refusal("INVALID_VALUE", `There is no event ${JSON.stringify(unknown)}. The events are ${choices}.`);
}

function checkedUrl(text: string): string {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url || !/^https?:$/.test(url.protocol)) {
    throw refusal("INVALID_VALUE", "A webhook's address must be a URL that begins with https:// or http://.");
  }
  if (url.username || url.password) {
    throw refusal(
      "INVALID_VALUE",
      "A webhook's address cannot have a user or a password. Its receiver checks the signature.",
    );
  }
  return url.href;
}

/** Returns the signing secret. It is told of what happens from now on: without `types`, of every type. */
export async function addWebhook(
  { prisma, pool }: Database,
  name: string,
  url: string,
  types?: string[],
): Promise<string> {
  checkName("webhook", name);
  const secret = SECRET_PREFIX + randomBytes(32).toString("base64");
  const fields = { name, url: checkedUrl(url), kinds: kindsOf(types), secret };
  const data = [{ ...fields, lastEvent: (await cursorRange(pool)).latest }];
  await prisma.$transaction(async (transaction) => {
    const [webhook] = await transaction.webhook.createManyAndReturn({ data, skipDuplicates: true });
    if (!webhook)
      throw refusal("DUPLICATE_NAME", `A webhook named "${name}" exists. Remove it, or choose another name.`);
    await notify(transaction, "webhook", webhook.id);
  });
  return secret;
}

/** Oldest first. */
export function listWebhooks({ prisma }: Database): Promise<Webhook[]> {
  return prisma.webhook.findMany({ orderBy: [{ createdAt: "asc" }, { id: "asc" }] });
}

export async function findWebhook({ prisma }: Database, name: string): Promise<Webhook> {
  const webhook = await prisma.webhook.findUnique({ where: { name } });
  if (webhook) return webhook;
  throw refusal("NOT_FOUND", `No webhook is named "${name}". See the names with: greenshop webhooks list`);
}

/** Its waiting deliveries are dropped when their turn comes. */
export async function removeWebhook(database: Database, name: string): Promise<void> {
  await database.prisma.webhook.deleteMany({ where: { id: (await findWebhook(database, name)).id } });
}
