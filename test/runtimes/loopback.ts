// Trades on every wire venue over HTTP and WebSocket, and by each transport.

import assert from "node:assert/strict";
import { connect, type ExchangeEvent } from "perpkit";
import { createSimulator, type WireVenue } from "perpkit/simulator";
import { trade } from "./trade.ts";

async function tradeOn(venue: WireVenue, settings: object = {}): Promise<void> {
  const simulator = createSimulator();
  const server = await simulator.listen();
  const states = new Set<string>();
  const onEvent = (event: ExchangeEvent) => event.type === "connection" && states.add(event.state);
  const exchange = await connect({ ...server.config(venue), streams: { pollMs: 100 }, onEvent, ...settings });
  await trade(exchange);
  // Polling stands in for a socket that fails, and must not hide one here.
  assert.equal(states.has("open"), exchange.capabilities.streams.orderBook === "push", venue);
  assert.ok(!states.has("lost"), `${venue} lost a socket.`);
  await exchange.close();
  await server.close();
}

for (const venue of createSimulator().venues) await tradeOn(venue);
await tradeOn("bybit", { transport: "ky" });
await tradeOn("bybit", { transport: "direct" });
await tradeOn("bybit", { orderEntry: "socket" });
console.log("done");
