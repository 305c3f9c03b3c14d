import { type DestinationStream, type Logger, pino, stdSerializers } from "pino";

export type { Logger };

export const LOG_LEVELS = ["debug", "info", "warn", "error", "silent"] as const;
export type LogLevel = (typeof LOG_LEVELS)[number];

const SECRET_FIELDS = ["authorization", "cookie", "password", "databaseUrl", "connectionString"];

/** Writes one JSON object a line, to stderr by default, which leaves stdout to a command's own output. */
export function createLogger(level: LogLevel, destination: DestinationStream = process.stderr): Logger {
  return pino(
    {
      level,
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (label) => ({ level: label }) },
      serializers: { err: describeError },
      redact: SECRET_FIELDS.flatMap((field) => [field, `*.${field}`, `*.*.${field}`]),
      hooks: { streamWrite: hidePasswords },
    },
    destination,
  );
}

/** Keeps only known fields: pg hangs its whole client, with the password, on some errors. */
function describeError(error: unknown): unknown {
  if (!(error instanceof Error)) return error;
  const { type, message, code, stack } = stdSerializers.err(error);
  return { type, message, code, stack };
}

function hidePasswords(line: string): string {
  return line.replace(/(postgres(?:ql)?:\/\/[^:/\s"]*:)[^\s"]*@/g, "$1[Redacted]@");
}
