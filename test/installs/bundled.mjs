// Uses twice each feature that loads a package lazily, and prints what came of it.

import { writeFileSync } from "node:fs";
import { connect, loadConfig } from "perpkit";
import { createSimulator } from "perpkit/simulator";

const symbol = "BTC/USDT:USDT";

async function socket() {
  const simulator = createSimulator();
  const server = await simulator.listen().catch(() => undefined);
  const unserved = { ...simulator.config("bybit"), fetch: simulator.fetch, streamUrl: "ws://127.0.0.1:2" };
  const exchange = await connect(server?.config("bybit") ?? unserved);
  try {
    for await (const { last } of exchange.watchTicker(symbol)) return String(last);
  } finally {
    await exchange.close();
    await server?.close();
  }
}

async function listen() {
  const server = await createSimulator().listen();
  await server.close();
  return new URL(server.url).hostname;
}

async function config() {
  writeFileSync("venue.yaml", "venue: paper\n");
  return (await loadConfig("venue.yaml")).venue;
}

async function zip() {
  const exchange = await connect({ venue: "backtest", history: [{ symbol, candles: "bars.zip" }] });
  const { last } = await exchange.getTicker(symbol);
  await exchange.close();
  return String(last);
}

async function main() {
  for (const feature of [socket, listen, config, zip, socket, listen, config, zip])
    console.log(await feature().catch(({ kind, message }) => `${kind}: ${message}`));
}

void main();
