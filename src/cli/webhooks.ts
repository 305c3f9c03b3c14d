import { randomUUID } from "node:crypto";
import { Command } from "commander";
import { refusal } from "../settings/refusal.ts";
import { dataDirOption, withDatabase } from "./database.ts";

interface Flags {
  dataDir?: string;
}

export function webhooksCommand(): Command {
  const webhooks = new Command("webhooks").description("tell other programs when a run ends or is published");
  const subcommand = (name: string, description: string): Command =>
    webhooks.command(name).description(description).addOption(dataDirOption());
  subcommand("add", "add a receiver, and print its signing secret, once")
    .argument("<name>", "who or what receives it")
    .argument("<url>", "where to POST")
    .option("--events <types>", "run.ended or run.published, separated by commas (both)")
    .action(add);
  subcommand("list", "list the webhooks, each with how its last delivery went").action(list);
  subcommand("test", "send a signed message of the type webhook.test now, and say what came of it")
    .argument("<name>", "the webhook's name")
    .action(test);
  subcommand("remove", "remove a webhook, and drop its waiting deliveries")
    .argument("<name>", "the webhook's name")
    .action(remove);
  return webhooks;
}

async function add(name: string, url: string, flags: Flags & { events?: string }): Promise<void> {
  const { addWebhook } = await import("../webhooks/receivers.ts");
  const types = flags.events?.split(",").map((type) => type.trim());
  const secret = await withDatabase(flags, (database) => addWebhook(database, name, url, types));
  // Only the secret goes to standard output, so that a script can take it.
  console.error(
    `Added the webhook "${name}". Its receiver checks signatures with this secret, which is not shown again.`,
  );
  console.log(secret);
}

async function list(flags: Flags): Promise<void> {
  const { EVENT_TYPES, listWebhooks } = await import("../webhooks/receivers.ts");
  const webhooks = await withDatabase(flags, listWebhooks);
  if (webhooks.length === 0) return console.log("There are no webhooks. Add one with: greenshop webhooks add NAME URL");
  for (const { name, url, kinds, lastTriedAt, lastFailure } of webhooks) {
    const outcome = lastFailure ? `failed: ${lastFailure}` : "delivered";
    console.log(`${name}
  Address    ${url}
  Events     ${kinds.map((kind) => EVENT_TYPES[kind]).join(", ")}
  Last try   ${lastTriedAt ? `${lastTriedAt.toISOString()}, ${outcome}` : "none yet"}`);
  }
}

async function test(name: string, flags: Flags): Promise<void> {
  const { readSettings } = await import("../settings/settings.ts");
  const { findWebhook } = await import("../webhooks/receivers.ts");
  const { send } = await import("../webhooks/send.ts");
  const webhook = await withDatabase(flags, (database) => findWebhook(database, name));
  const body = JSON.stringify({ type: "webhook.test", timestamp: new Date(), data: {} });
  const failure = await send(webhook, { id: `msg_${randomUUID()}`, body }, readSettings().webhookTimeoutSeconds);
  if (failure) throw refusal("INVALID_VALUE", `The test of "${name}" failed: ${failure}.`);
  console.log(`The receiver of "${name}" accepted the test.`);
}

async function remove(name: string, flags: Flags): Promise<void> {
  const { removeWebhook } = await import("../webhooks/receivers.ts");
  await withDatabase(flags, (database) => removeWebhook(database, name));
  console.log(`Removed the webhook "${name}".`);
}
