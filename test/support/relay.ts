import { once } from "node:events";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";

/** Stands between a client and the test's Postgres, like a firewall that can drop or swallow connections. */
export async function startRelay(databaseUrl: string) {
  const url = new URL(databaseUrl);
  const postgresPort = Number(url.port);
  const listening = new Set<Socket>();
  const sockets = new Set<Socket>();
  const server = createServer((client) => {
    const postgres = connect(postgresPort, "127.0.0.1");
    client.on("data", (bytes) => {
      if (bytes.includes("LISTEN ")) listening.add(client).add(postgres);
    });
    for (const [from, to] of [
      [client, postgres],
      [postgres, client],
    ]) {
      sockets.add(from.setNoDelay());
      from.on("error", () => {}).on("close", () => to.destroy());
      from.pipe(to);
    }
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  url.port = String((server.address() as AddressInfo).port);

  return {
    url: url.href,
    dropListeners() {
      for (const socket of listening) socket.destroy();
    },
    /** They stay open, but nothing passes any more. */
    stallListeners() {
      for (const socket of listening) socket.unpipe().pause();
    },
    close() {
      for (const socket of sockets) socket.destroy();
      server.close();
    },
  };
}
