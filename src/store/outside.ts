import { randomBytes } from "node:crypto";
import { once } from "node:events";
import type pg from "pg";
import type { InputError } from "../plan/faults/fault.ts";
import type { Logger } from "../settings/logger.ts";
import { refusal } from "../settings/refusal.ts";
import { connectPlainly } from "./connection.ts";
import { parameterOf, withParameters } from "./database-url.ts";
import { READ_ONLY } from "./outage.ts";
import { chooseSchema } from "./schemas.ts";

const ECHO_DEADLINE_MS = 3000;

/** Tries an outside database, and gives its URL with the encryption and the schema settled. It takes no lock. */
export async function reachOutside(given: string, logger: Logger): Promise<{ url: string; place: string }> {
  const { url, client } = await connectAsLibpq(given).catch((error) => Promise.reject(unreachable(error)));
  try {
    await checkSession(client, url);
    const schema = await chooseSchema(client, parameterOf(url, "schema"), logger);
    const place = `${client.host}:${client.port}/${client.database}`;
    return { url: withParameters(url, { schema }), place: schema === "public" ? place : `${place}, schema ${schema}` };
  } finally {
    await client.end();
  }
}

/** Reads `sslmode` as psql does. The driver by itself takes `prefer` and `require` for `verify-full`. */
async function connectAsLibpq(given: string): Promise<{ url: string; client: pg.Client }> {
  const mode = parameterOf(given, "sslmode") ?? (parameterOf(given, "ssl") ? undefined : process.env.PGSSLMODE);
  const sslrootcert = parameterOf(given, "sslrootcert") ?? process.env.PGSSLROOTCERT;
  const isOptional = mode === "prefer" || mode === "allow";
  // The driver's own `no-verify`, and `verify-ca` against the system's authorities, work only in its own reading.
  const isLibpq = isOptional || mode === "require" || (mode === "verify-ca" && sslrootcert !== undefined);
  const url = mode
    ? withParameters(given, {
        sslmode: isOptional ? "prefer" : mode,
        sslrootcert: sslrootcert === "system" ? undefined : sslrootcert,
        ...(isLibpq && sslrootcert !== "system" && { uselibpqcompat: "true" }),
      })
    : given;
  try {
    return { url, client: await connectPlainly(url) };
  } catch (error) {
    if (!isOptional || !/does not support SSL/.test(String(error))) throw error;
    const plain = withParameters(url, { sslmode: "disable" });
    return { url: plain, client: await connectPlainly(plain) };
  }
}

function unreachable({ message, code }: NodeJS.ErrnoException): InputError {
  const hints: [RegExp, string][] = [
    [
      /certificate/i,
      "Name its authority's file with sslrootcert=FILE, or encrypt without that check by sslmode=require.",
    ],
    [/no encryption|SSL required/, "If the server demands encryption, add sslmode=require."],
    [/does not support SSL/, "Turn encryption on in the server, or set sslmode=prefer."],
  ];
  const hint = hints.find(([sign]) => sign.test(message))?.[1];
  const cause = [message || code, hint].filter(Boolean).join(". ");
  return refusal("INVALID_VALUE", `Cannot connect to the database that DATABASE_URL names: ${cause}`);
}

/** A pooler that shares its connections between clients loses notices, and would keep our locks and settings. */
async function checkSession(listener: pg.Client, url: string): Promise<void> {
  const channel = `greenshop_${randomBytes(8).toString("hex")}`;
  const sender = await connectPlainly(url).catch((error) => Promise.reject(unreachable(error)));
  try {
    await listener.query(`LISTEN ${channel}`);
    await Promise.all([
      once(listener, "notification", { signal: AbortSignal.timeout(ECHO_DEADLINE_MS) }),
      sender.query(`NOTIFY ${channel}`),
    ]);
  } catch (error) {
    // A standby takes no LISTEN, and still serves for a backup.
    if ((error as pg.DatabaseError).code === READ_ONLY) return;
    throw refusal(
      "INVALID_VALUE",
      "A NOTIFY did not arrive through the connection that DATABASE_URL names, as happens behind a pooler such as " +
        "PgBouncer in transaction or statement mode. Use its session mode, or connect to Postgres directly.",
    );
  } finally {
    await listener.query(`UNLISTEN ${channel}`).catch(() => {});
    await sender.end();
  }
}
