import pg from "pg";
import type { InputError } from "../plan/faults/fault.ts";
import type { Logger } from "../settings/logger.ts";
import { refusal } from "../settings/refusal.ts";

/** Which schema of an outside database holds Greenshop's tables, and the rights that they need. */

/** Postgres's code for a missing privilege. */
export const NO_RIGHT = "42501";

/** What the queue's library takes as a schema's name. */
const USABLE_NAME = /^[^"'%.$\\\p{Cc}]+$/u;
const MOST_NAME_BYTES = 50;

/** No release has been without this table, and no other program is likely to have it. */
const MARK = "run_scenarios";
/** A table that came with the first release to honour `?schema=`. */
const NEWER_MARK = "events";

const SCHEMAS_WITH_TABLES = `
  SELECT nspname AS name, obj_description(mark.oid, 'pg_class') AS note,
         EXISTS (SELECT FROM pg_class WHERE relnamespace = space.oid AND relname = '${NEWER_MARK}') AS "isNewer",
         array_position(current_schemas(false), nspname) AS rank
  FROM pg_class mark JOIN pg_namespace space ON space.oid = relnamespace WHERE relname = '${MARK}' ORDER BY rank`;

/**
 * The schema that the URL names. Without one, it is the first of the `search_path` that has the tables, or else the
 * first of all. `client` must have the server's own settings.
 */
export async function chooseSchema(client: pg.Client, named: string | undefined, logger: Logger): Promise<string> {
  const { rows } = await client.query(SCHEMAS_WITH_TABLES);
  const {
    rows: [{ first }],
  } = await client.query("SELECT current_schema() AS first");
  // Release 1 ignored the parameter and used `public`. A note there says whose data that is, once it is migrated.
  const note = `Also stands for ?schema=${named}`;
  const old = rows.find(({ name }) => name === "public");
  if (named && old && !rows.some(({ name }) => name === named) && (!old.isNewer || old.note === note)) {
    if (old.note !== note) await client.query(`COMMENT ON TABLE public.${MARK} IS ${pg.escapeLiteral(note)}`);
    logger.warn(
      `DATABASE_URL names the schema ${named}, but an earlier release put the data in public. It stays there`,
    );
    return "public";
  }
  const schema = named ?? rows.find(({ rank }) => rank !== null)?.name ?? first ?? "public";
  if (USABLE_NAME.test(schema) && Buffer.byteLength(schema) <= MOST_NAME_BYTES) return schema;
  throw refusal(
    "INVALID_VALUE",
    `Greenshop cannot use the schema ${JSON.stringify(schema)}. Its name may have ${MOST_NAME_BYTES} bytes, and none ` +
      `of " ' % . $ \\. Name another with ?schema= in DATABASE_URL.`,
  );
}

/** `CREATE SCHEMA IF NOT EXISTS` would need the right to make one even if it is there. */
export async function ensureSchema(client: pg.Client, name: string): Promise<void> {
  const { rows } = await client.query(
    "SELECT has_schema_privilege(oid, 'USAGE') AS usable FROM pg_namespace WHERE nspname = $1",
    [name],
  );
  const [schema, user] = [name, client.user ?? ""].map(pg.escapeIdentifier);
  if (rows.length > 0 && !rows[0].usable) throw missingRight(client, name, `permission denied for schema ${name}`);
  if (rows.length > 0) return;
  await client.query(`CREATE SCHEMA ${schema}`).catch((error) => {
    if (error.code !== NO_RIGHT) throw error;
    const message = `The database user ${user} may not make the schema ${schema}. Have an administrator run: CREATE SCHEMA ${schema} AUTHORIZATION ${user};`;
    throw refusal("INVALID_VALUE", message);
  });
}

/** `cause` is Postgres's message. */
export function missingRight(client: pg.Client, schemaName: string, cause: string): InputError {
  const [schema, user] = [schemaName, client.user ?? ""].map(pg.escapeIdentifier);
  const cure = cause.includes(schemaName)
    ? `Have an administrator run: GRANT USAGE, CREATE ON SCHEMA ${schema} TO ${user};`
    : `It must own Greenshop's tables in the schema ${schema}, or be a member of the role that does.`;
  return refusal("INVALID_VALUE", `The database user ${user} lacks a right: ${cause}. ${cure}`);
}
