import { Counter, Gauge, Histogram, type Registry } from "prom-client";
import type { Quotas } from "./quotas.ts";

export interface ServerMetrics {
  requestSeconds: Histogram<"route" | "status">;
  operations: Counter<"type" | "transport">;
  eventsAnswered: Counter;
  webSockets: Gauge;
}

/** No label holds a client's text, so the number of series is fixed. */
export function createServerMetrics(registry: Registry, quotas: Quotas): ServerMetrics {
  const registers = [registry];
  new Gauge({
    name: "greenshop_open_subscriptions",
    help: "Subscriptions open on this server, over WebSocket and server-sent events.",
    registers,
    collect() {
      this.set(quotas.openSubscriptions);
    },
  });
  return {
    requestSeconds: new Histogram({
      name: "greenshop_http_request_seconds",
      help: "Time from an HTTP request to the end of its response. Event streams have the route `stream`.",
      labelNames: ["route", "status"],
      registers,
    }),
    operations: new Counter({
      name: "greenshop_graphql_operations_total",
      help: "Valid GraphQL operations received.",
      labelNames: ["type", "transport"],
      registers,
    }),
    eventsAnswered: new Counter({
      name: "greenshop_subscription_executions_total",
      help: "Events that were executed and serialised, each for all the subscribers who asked the same.",
      registers,
    }),
    webSockets: new Gauge({ name: "greenshop_open_websockets", help: "WebSockets open on this server.", registers }),
  };
}
