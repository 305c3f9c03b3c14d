import type { IncomingMessage, ServerResponse } from "node:http";
import compression from "compression";
import type { GraphQLError } from "graphql";
import { requestError } from "../schema/core/errors.ts";
import { createDashboard } from "./dashboard.ts";
import { DOWNLOADS_PATH, serveDownload } from "./downloads.ts";
import { serveGraphiql, wantsGraphiql } from "./graphiql.ts";
import type { GraphqlServer } from "./graphql.ts";
import { checkHost, checkOrigin } from "./origins.ts";
import type { ServerParts } from "./parts.ts";
import { formatError, publicError } from "./public-errors.ts";
import type { Visit } from "./visit.ts";

export const GRAPHQL_PATH = "/graphql";

type Route = "graphql" | "graphiql" | "download" | "metrics" | "health" | "dashboard";

/** One request on its way through. */
interface Exchange {
  url: URL;
  route: Route;
  /** Aborts when the response has ended or the client has gone. */
  signal: AbortSignal;
  logged: Visit["logged"] & { key?: string; code?: unknown };
}

const COMMON_HEADERS = {
  "cache-control": "no-store",
  "content-security-policy": "default-src 'none'; frame-ancestors 'none'",
  "referrer-policy": "no-referrer",
  "x-content-type-options": "nosniff",
  vary: "Origin",
};

/** Asked for often, and of no interest unless refused. */
const QUIET_ROUTES = new Set<Route>(["metrics", "health", "dashboard"]);

/** An event stream must not wait in a compressor. */
const compress = compression({
  filter: (request, response) =>
    !String(response.getHeader("content-type")).match(/^(text\/event-stream|multipart)/) &&
    compression.filter(request, response),
}) as unknown as (request: IncomingMessage, response: ServerResponse, next: () => void) => void;

function routeOf(request: IncomingMessage, path: string): Route {
  if (path === GRAPHQL_PATH) return wantsGraphiql(request) ? "graphiql" : "graphql";
  if (path.startsWith(`${DOWNLOADS_PATH}/`)) return "download";
  if (path === "/metrics") return "metrics";
  return path.startsWith("/health/") ? "health" : "dashboard";
}

/** The host is only there to make the target a URL. */
export function urlOf({ url = "/" }: IncomingMessage): URL {
  return new URL(`http://localhost${url.startsWith("/") ? url : "/"}`);
}

/** The checks that every request and every WebSocket upgrade passes first. */
export function checkSource({ headers }: IncomingMessage, { keys, services }: ServerParts): void {
  checkHost(headers, keys.needsKey);
  checkOrigin(headers, services.settings.allowedOrigins);
}

/** A refusal has the shape of a GraphQL response on every route. */
export function responseOf(error: GraphQLError): { status: number; headers: Record<string, string>; body: string } {
  const { status = 400, headers = {} } = error.extensions.http ?? {};
  const body = JSON.stringify({ errors: [formatError(error)] });
  return { status, headers: { ...headers, "content-type": "application/json; charset=utf-8" }, body };
}

/** A form can post from any page without asking first, but it cannot post JSON. */
function checkBody({ method, headers }: IncomingMessage, mostBytes: number): void {
  if (method !== "POST") return;
  if (!/^application\/json\s*(;|$)/i.test(headers["content-type"] ?? "")) {
    throw requestError("UNSUPPORTED_MEDIA_TYPE", "Send the request with Content-Type: application/json.");
  }
  if (Number(headers["content-length"]) > mostBytes) {
    throw requestError(
      "REQUEST_ENTITY_TOO_LARGE",
      `The request's body is larger than the limit of ${mostBytes} bytes.`,
    );
  }
}

/** The origin has been checked. Returns whether this was a preflight, which is then answered. */
function shareWithOrigin({ method, headers }: IncomingMessage, response: ServerResponse): boolean {
  if (headers.origin === undefined) return false;
  response.setHeader("access-control-allow-origin", headers.origin);
  response.setHeader("access-control-expose-headers", "content-disposition, retry-after");
  if (method !== "OPTIONS") return false;
  response.writeHead(204, {
    "access-control-allow-methods": "GET, POST",
    "access-control-allow-headers": headers["access-control-request-headers"] ?? "",
    "access-control-max-age": "600",
  });
  response.end();
  return true;
}

export interface Router {
  handle(request: IncomingMessage, response: ServerResponse): void;
  /** Cuts event streams without their `complete`, and closes every other connection after its response. */
  drain(): void;
}

export function createRouter(parts: ServerParts, yoga: GraphqlServer, dashboardFolder: string): Router {
  const open = new Map<ServerResponse, Exchange>();
  const { services, keys, quotas, metrics } = parts;
  const serveDashboard = createDashboard(dashboardFolder);

  async function serveHealth(path: string, response: ServerResponse): Promise<void> {
    if (path !== "/health/live" && path !== "/health/ready") {
      throw requestError("NOT_FOUND", "The health routes are /health/live and /health/ready.");
    }
    const isWell = path === "/health/live" || (await services.isReady());
    response.writeHead(isWell ? 200 : 503, { "content-type": "text/plain; charset=utf-8" });
    response.end(isWell ? "ok\n" : "The database is unavailable.\n");
  }

  async function serve(
    request: IncomingMessage,
    response: ServerResponse,
    { route, url, signal, logged }: Exchange,
  ): Promise<void> {
    checkSource(request, parts);
    if (shareWithOrigin(request, response)) return;
    if (route !== "graphql" && request.method !== "GET" && request.method !== "HEAD") {
      throw requestError("METHOD_NOT_ALLOWED", `Only ${GRAPHQL_PATH} takes other methods than GET.`, {
        allow: "GET, HEAD",
      });
    }
    if (route === "graphql" || route === "download") compress(request, response, () => {});
    if (route === "health") return serveHealth(url.pathname, response);
    if (route === "dashboard") return serveDashboard(request, response);
    if (route === "graphiql") return serveGraphiql(response, parts);

    // Metrics matter most while the database is away, so the keys as last read will do for them.
    const caller = await keys.identify(request.headers.authorization, { mayBeStale: route === "metrics" });
    logged.key = caller.name;
    if (route === "metrics") {
      const text = await services.metrics.metrics();
      return void response.writeHead(200, { "content-type": services.metrics.contentType }).end(text);
    }
    await quotas.countRequest(caller);
    if (route === "download") return serveDownload(url, response, services, signal);
    checkBody(request, services.settings.limits.bodyBytes);
    // nginx would else hold an event stream back in its buffer.
    response.setHeader("x-accel-buffering", "no");
    await yoga.handle(request, response, { caller, transport: "http", signal, logged });
  }

  function handle(request: IncomingMessage, response: ServerResponse): void {
    const startedAt = performance.now();
    const controller = new AbortController();
    const url = urlOf(request);
    const exchange: Exchange = { url, route: routeOf(request, url.pathname), signal: controller.signal, logged: {} };
    for (const [name, value] of Object.entries(COMMON_HEADERS)) response.setHeader(name, value);

    open.set(response, exchange);
    response.once("close", () => {
      open.delete(response);
      controller.abort();
      const { route, logged } = exchange;
      const status = response.statusCode;
      const milliseconds = Math.round(performance.now() - startedAt);
      const label = logged.operation === "subscription" ? "stream" : route;
      metrics.requestSeconds.observe({ route: label, status }, (performance.now() - startedAt) / 1000);
      // Never the query string, headers or body: they hold keys and customers' data.
      const line = { transport: "http", method: request.method, route, status, ...logged, milliseconds };
      services.logger[QUIET_ROUTES.has(route) && status < 400 ? "debug" : "info"](line, "Request");
    });

    serve(request, response, exchange).catch((error) => {
      const refusal = publicError(error, services.logger);
      exchange.logged.code = refusal.extensions.code;
      if (response.headersSent) return void response.destroy();
      const { status, headers, body } = responseOf(refusal);
      response.writeHead(status, headers).end(body);
    });
  }

  function drain(): void {
    for (const [response, { logged }] of open) {
      const { socket } = response;
      if (logged.operation === "subscription") response.destroy();
      else response.once("finish", () => socket?.end());
    }
  }

  return { handle, drain };
}
