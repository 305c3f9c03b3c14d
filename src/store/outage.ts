/** Postgres's code for a write to a database that is read-only, as one is during a failover. */
export const READ_ONLY = "25006";

/** A `WITH` clause that changes nothing, and fails where nothing could be changed. */
export const WRITE_PROBE = "WITH probe AS (DELETE FROM api_keys WHERE FALSE)";

const OUTAGE_CODES = new Set([
  READ_ONLY,
  ...["ECONNREFUSED", "ECONNRESET", "EPIPE", "ETIMEDOUT", "EHOSTUNREACH", "ENETUNREACH", "ENOTFOUND", "EAI_AGAIN"],
  // Postgres: shutting down, crashed, starting, too many connections, connection failures, a transaction left idle.
  ...["57P01", "57P02", "57P03", "53300", "08000", "08003", "08006", "25P03"],
  // Prisma: unreachable, timed out, connection closed, no free connection.
  ...["P1001", "P1002", "P1008", "P1017", "P2024", "P2037"],
]);

const OUTAGE_KINDS = new Set(["DatabaseNotReachable", "ConnectionClosed", "SocketTimeout", "TooManyConnections"]);

/** pg gives no code with these, and Prisma none of their own. */
const OUTAGE_MESSAGES =
  /^(Connection terminated|timeout exceeded when trying to connect|timeout expired|Query read timeout|Client has encountered a connection error|Client was closed|Transaction API error: Unable to start a transaction)/;

/** Whether the database could not be reached or written to, so that the same request may work later. */
export function isDatabaseUnavailable(error: unknown): boolean {
  if (typeof error !== "object" || error === null) return false;
  const { code, originalCode, kind, message, cause, meta, driverAdapterError } = error as Record<string, unknown>;
  return (
    OUTAGE_CODES.has(String(code)) ||
    OUTAGE_CODES.has(String(originalCode)) ||
    OUTAGE_KINDS.has(String(kind)) ||
    OUTAGE_MESSAGES.test(String(message)) ||
    [cause, meta, driverAdapterError].some(isDatabaseUnavailable)
  );
}
