import { once } from "node:events";
import { createServer } from "node:http";
import { type AddressInfo, isIPv6 } from "node:net";
import { refusal } from "../settings/refusal.ts";
import type { Services } from "./services.ts";

export interface Probes {
  url: string;
  close(): Promise<void>;
}

type Answer = [status: number, body: string, contentType?: string];

/** Health and metrics for a worker, which has no API to carry them. */
export async function startProbes(services: Services, host: string, port: number): Promise<Probes> {
  async function answer(path: string): Promise<Answer> {
    if (path === "/health/live") return [200, "live\n"];
    if (path === "/health/ready") return (await services.isReady()) ? [200, "ready\n"] : [503, "no database\n"];
    if (path === "/metrics") return [200, await services.metrics.metrics(), services.metrics.contentType];
    return [404, "A worker serves only /health/live, /health/ready and /metrics.\n"];
  }

  const server = createServer(async ({ url = "" }, response) => {
    const [status, body, contentType = "text/plain"] = await answer(url.split("?")[0]).catch((error): Answer => {
      services.logger.error({ err: error }, "A probe failed");
      return [500, "failed\n"];
    });
    response.writeHead(status, { "content-type": contentType }).end(body);
  });
  await once(server.listen(port, host), "listening").catch((error) => {
    throw refusal("CONFLICT", `Cannot listen on ${host}:${port} (${error.code}). Choose another --host or --port.`);
  });

  return {
    url: `http://${isIPv6(host) ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`,
    async close(): Promise<void> {
      server.close().closeAllConnections();
      await once(server, "close");
    },
  };
}
