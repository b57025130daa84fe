// With `proxy`, no request and no socket may go round it.

import assert from "node:assert/strict";
import { once } from "node:events";
import { type AddressInfo, createConnection, createServer } from "node:net";
import { connect } from "perpkit";
import { createSimulator } from "perpkit/simulator";
import { trade } from "./trade.ts";

const simulator = createSimulator();
const server = await simulator.listen();
let carried = "";
const proxy = createServer((client) => {
  client.once("data", (head) => {
    assert.match(String(head), /^CONNECT /);
    const venue = createConnection(Number(new URL(server.url).port), "127.0.0.1");
    for (const end of [client, venue])
      end.on("error", () => {}).on("close", () => [client, venue].map((each) => each.destroy()));
    client.write("HTTP/1.1 200 OK\r\n\r\n");
    client.on("data", (chunk) => {
      carried += chunk.toString("latin1");
    });
    client.pipe(venue).pipe(client);
  });
});
await once(proxy.listen(0, "127.0.0.1"), "listening");

const { port } = proxy.address() as AddressInfo;
const exchange = await connect({ ...server.config("bybit"), proxy: `http://127.0.0.1:${port}` });
await trade(exchange);
assert.equal(carried.match(/POST \/v5\/order\/create /g)?.length, 3);
assert.equal(carried.match(/^upgrade: websocket/gim)?.length, 2);

await exchange.close();
await server.close();
proxy.close();
console.log("done");
