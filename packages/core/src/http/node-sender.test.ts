import { once } from "node:events";
import { createServer, get } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { expect, it, onTestFinished } from "vitest";
import { Lifetime } from "../time/lifetime.js";
import { agentFor } from "./agent.js";
import { kyOverSender } from "./ky-transport.js";
import { nodeSender } from "./node-sender.js";

it("never marks a request as reusing a socket, which would let Deno send it twice", async () => {
  const server = createServer((request, response) => response.end(String(request.socket.remotePort)));
  await once(server.listen(0, "127.0.0.1"), "listening");
  const url = new URL(`http://127.0.0.1:${(server.address() as AddressInfo).port}`);
  const agent = agentFor(url, undefined, { keepAlive: true, maxSockets: 1 });
  onTestFinished(() => {
    agent.destroy();
    server.close();
  });
  async function send() {
    const isFree = once(agent, "free");
    const request = get(url, { agent });
    const port = await text((await once(request, "response"))[0]);
    await isFree;
    return { port, isMarked: request.reusedSocket };
  }
  const { port } = await send();
  expect(await send()).toEqual({ port, isMarked: false });
});

it.each([
  ["DELETE", "/orders", '{"note":"é"}'],
  ["GET", "/orders", "{}"],
  ["GET", "/orders?note=it's&list=[1,2]", undefined],
  ["POST", "/orders?a=%3A+b", "a=1"],
])("sends %s %s byte for byte, through ky or past it", async (method, target, body) => {
  const server = createServer(async (request, response) =>
    response.end(`${request.url} ${await text(request)}`),
  );
  await once(server.listen(0, "127.0.0.1"), "listening");
  const lifetime = new Lifetime();
  onTestFinished(() => {
    lifetime.close();
    server.close();
  });
  const baseUrl = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const sender = nodeSender(10_000, lifetime, undefined);
  for (const send of [sender.send, kyOverSender(sender)])
    expect(await send({ method, baseUrl, target, headers: {}, body }, {})).toMatchObject({
      right: { body: `${target} ${body ?? ""}` },
    });
});
