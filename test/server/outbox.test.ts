import { once } from "node:events";
import type { AddressInfo } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import WebSocket, { WebSocketServer } from "ws";
import { Outbox } from "../../src/server/outbox.ts";
import { waitUntil } from "../support/wait.ts";

test("a client reads messages of each kind of length, alone and together", async () => {
  const server = new WebSocketServer({ host: "127.0.0.1", port: 0 });
  await once(server, "listening");
  const client = new WebSocket(`ws://127.0.0.1:${(server.address() as AddressInfo).port}`);
  onTestFinished(() => {
    client.terminate();
    server.close();
  });
  const received: unknown[] = [];
  client
    .on("message", (data, isBinary) => received.push(isBinary || String(data)))
    .on("error", (error) => received.push(error));
  const [socket, request] = await once(server, "connection");

  const outbox = new Outbox(socket, request.socket);
  // The euro sign takes three bytes.
  const messages = [3, 125, 126, 127, 65_535, 65_536, 3].map((bytes) => `€${"x".repeat(bytes - 3)}`);
  for (const message of messages) await outbox.send(message);
  await waitUntil(() => received.length === messages.length || client.readyState > client.OPEN);
  expect(received).toEqual(messages);
});
