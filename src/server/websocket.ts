import type { IncomingMessage } from "node:http";
import type { Duplex } from "node:stream";
import { type DocumentNode, type ExecutionResult, type GraphQLError, getOperationAST } from "graphql";
import { CloseCode, handleProtocols, makeServer, type Server, type SubscribePayload } from "graphql-ws";
import { type WebSocket, WebSocketServer } from "ws";
import type { Services } from "../runs/services.ts";
import { Tap } from "../runs/tap.ts";
import { type Bulk, MOST_LIGHT_BYTES, setBulkAside } from "./bulk.ts";
import { barredError, type GraphqlServer } from "./graphql.ts";
import { Inbox } from "./inbox.ts";
import type { Caller } from "./key-ring.ts";
import { Outbox } from "./outbox.ts";
import type { ServerParts } from "./parts.ts";
import { formatError, publicError } from "./public-errors.ts";
import { sendResults } from "./send-results.ts";
import { type Stream, unboxed } from "./stream.ts";
import type { Visit } from "./visit.ts";

const GOING_AWAY = 1001;
const TRY_AGAIN_LATER = 1013;
/** Keeps proxies from closing a silent connection, and lets TCP find a dead one. A stalled reader need not answer. */
const PING_INTERVAL_MS = 12_000;
/** Room for `connection_init`, and no more for a client that has not shown its key. */
const MOST_BYTES_BEFORE_KEY = 64 * 1024;
const CLOSING_GRACE_MS = 500;

/** Making one for each operation is slow. */
const OVER = new DOMException("The operation is over.", "AbortError");

interface Connection {
  socket: WebSocket;
  request: IncomingMessage;
  inbox: Inbox;
  outbox: Outbox;
  caller?: Caller;
  /** By message, since a client may reuse an id before the earlier operation has wound down. */
  operations: Map<SubscribePayload, AbortController>;
  /** The large messages that are being handled, by their id. */
  bulks: Map<string, Bulk>;
}

type Outcome = ExecutionResult | Stream;

export interface WebSockets {
  /** Takes an upgrade request whose Host and Origin have been checked. */
  accept(request: IncomingMessage, socket: Duplex, head: Buffer): void;
  close(): void;
}

/** Browsers cannot set headers on a WebSocket, so the key may come in `connectionParams`, as clients spell it. */
function authorizationOf(params: Record<string, unknown> = {}, request: IncomingMessage): string | undefined {
  const entries = [params, params.headers].flatMap((part) => (part instanceof Object ? Object.entries(part) : []));
  const value = entries.find(([name]) => name.toLowerCase() === "authorization")?.[1];
  return typeof value === "string" ? value : request.headers.authorization;
}

/** `handle` takes the message as text, which for a large one is its outline. */
async function takeMessage(
  services: Services,
  { socket, bulks }: Connection,
  message: Buffer,
  handle: (text: string) => Promise<void>,
): Promise<void> {
  if (message.length <= MOST_LIGHT_BYTES) return handle(String(message));
  const taken = await setBulkAside(services, [message], true).catch((error) => {
    socket.close(TRY_AGAIN_LATER, publicError(error, services.logger).message);
  });
  if (!taken) return;
  const id = taken.bulk && JSON.parse(taken.text).id;
  if (taken.bulk) bulks.set(id, taken.bulk);
  await handle(taken.text).finally(() => bulks.delete(id));
}

/** One pong at a time, to the latest ping, so that pongs cannot pile up for a client that does not read. */
function answerPings(socket: WebSocket): void {
  let latest: Buffer | undefined;
  const answer = (ping: Buffer): void =>
    socket.pong(ping, false, () => {
      if (latest && latest !== ping) answer(latest);
      else latest = undefined;
    });
  socket.on("ping", (ping) => {
    const isAnswering = latest !== undefined;
    latest = ping;
    if (!isAnswering) answer(ping);
  });
}

function createProtocol({ services: { logger }, keys, quotas }: ServerParts, yoga: GraphqlServer): Server<Connection> {
  async function run(visit: Visit, { query, variables, operationName }: SubscribePayload): Promise<Outcome> {
    await quotas.countRequest(visit.caller);
    const { schema, parse, validate, contextFactory, execute, subscribe } = yoga.getEnveloped({ ...visit });
    const document: DocumentNode = parse(query);
    const errors = validate(schema, document);
    if (errors.length > 0) return { errors };
    const start = getOperationAST(document, operationName)?.operation === "subscription" ? subscribe : execute;
    return unboxed<Outcome>(
      await start({ schema, document, operationName, variableValues: variables, contextValue: await contextFactory() }),
    );
  }

  function finish({ operations }: Connection, payload: SubscribePayload): void {
    operations.get(payload)?.abort(OVER);
    operations.delete(payload);
  }

  return makeServer<Record<string, unknown>, Connection>({
    async onConnect({ connectionParams, extra: connection }) {
      const { socket, request } = connection;
      try {
        const caller = await keys.identify(authorizationOf(connectionParams, request));
        if (socket.readyState !== socket.OPEN) return false;
        socket.once(
          "close",
          keys.watch(caller, () => socket.close(CloseCode.Unauthorized, barredError().message)),
        );
        connection.caller = caller;
        return true;
      } catch (error) {
        const { message, extensions } = publicError(error, logger);
        logger.info({ code: extensions.code }, "Refused a WebSocket");
        // Clients give up on 4401, and retry on 1013.
        socket.close(extensions.code === "UNAUTHENTICATED" ? CloseCode.Unauthorized : TRY_AGAIN_LATER, message);
        return false;
      }
    },

    // Whatever is thrown from graphql-ws's own steps closes the socket, so all the work is done here.
    async onSubscribe({ extra: connection }, id, payload) {
      const controller = new AbortController();
      connection.operations.set(payload, controller);
      const caller = connection.caller as Caller;
      const bulk = connection.bulks.get(id);
      connection.bulks.delete(id);
      const visit: Visit = { caller, transport: "websocket", signal: controller.signal, bulk, logged: {} };
      const startedAt = performance.now();
      const outcome = await run(visit, payload).catch((error): Outcome => ({ errors: [publicError(error, logger)] }));
      const errors = outcome instanceof Tap || outcome.data !== undefined ? undefined : outcome.errors;
      const milliseconds = Math.round(performance.now() - startedAt);
      const code = errors?.[0].extensions.code;
      logger.info({ transport: "websocket", key: caller.name, ...visit.logged, code, milliseconds }, "Request");

      if (outcome instanceof Tap) connection.inbox.setAside(controller.signal);
      else finish(connection, payload);
      if (errors) return errors as GraphQLError[];
      const { schema, parse } = yoga.getEnveloped();
      const rootValue = sendResults(connection.outbox, id, outcome);
      return { schema, document: parse(payload.query), operationName: payload.operationName, rootValue };
    },
    execute: ({ rootValue }) => rootValue as Outcome,
    subscribe: ({ rootValue }) => rootValue as Outcome,

    onError: (_context, _id, _payload, errors) => errors.map(formatError),
    onComplete: ({ extra }, _, payload) => finish(extra, payload),
    onClose: ({ extra }) => {
      for (const payload of extra.operations.keys()) finish(extra, payload);
    },
  });
}

export function createWebSockets(parts: ServerParts, yoga: GraphqlServer): WebSockets {
  const { logger, settings } = parts.services;
  const protocol = createProtocol(parts, yoga);
  const maxPayload = settings.limits.bodyBytes;
  const server = new WebSocketServer({ noServer: true, maxPayload, handleProtocols, autoPong: false });

  function serve(socket: WebSocket, request: IncomingMessage): void {
    const inbox = new Inbox(socket, (error) => {
      logger.error({ err: error }, "A WebSocket message failed");
      socket.close(CloseCode.InternalServerError, "Unexpected error.");
    });
    const outbox = new Outbox(socket, request.socket);
    const connection: Connection = { socket, request, inbox, outbox, operations: new Map(), bulks: new Map() };
    const onClosed = protocol.opened(
      {
        protocol: socket.protocol,
        send: (data) => outbox.send(data),
        close: (code, reason) => socket.close(code, reason),
        onMessage: (handle) => inbox.open((message) => takeMessage(parts.services, connection, message, handle)),
      },
      connection,
    );
    parts.metrics.webSockets.inc();
    request.socket.on("data", () => {
      if (!connection.caller && request.socket.bytesRead > MOST_BYTES_BEFORE_KEY) socket.terminate();
    });
    answerPings(socket);
    socket.on("error", (error) => logger.info({ reason: error.message }, "Closed a WebSocket"));
    socket.once("close", (code, reason) => {
      parts.metrics.webSockets.dec();
      onClosed(code, String(reason)).catch((error) => logger.error({ err: error }, "A WebSocket did not end cleanly"));
    });
  }

  const pinging = setInterval(() => {
    for (const socket of server.clients) if (socket.bufferedAmount === 0) socket.ping();
  }, PING_INTERVAL_MS).unref();

  return {
    accept: (request, socket, head) => server.handleUpgrade(request, socket, head, serve),
    close() {
      clearInterval(pinging);
      server.close();
      for (const socket of server.clients) {
        socket.close(GOING_AWAY, "The server is stopping.");
        setTimeout(() => socket.terminate(), CLOSING_GRACE_MS).unref();
      }
    },
  };
}
