// Trades with no network: on paper from a config file, on every wire front, and in a backtest.

import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { connect, loadConfig } from "perpkit";
import { createSimulator } from "perpkit/simulator";
import { trade } from "./trade.ts";

writeFileSync("paper.yaml", "venue: paper\nbalances:\n  USDT: 1000\n");
const paper = await connect(await loadConfig("paper.yaml"));
await trade(paper);
await paper.close();

for (const venue of createSimulator().venues) {
  const { config, fetch, openSocket } = createSimulator();
  const exchange = await connect({ ...config(venue), fetch, openSocket, streams: { pollMs: 100 } });
  await trade(exchange);
  await exchange.close();
}

writeFileSync("bars.csv", "time,open,high,low,close\n1735689600,9,9,9,9\n1735689660,9,9,9,9\n");
const backtest = await connect({
  venue: "backtest",
  history: [{ symbol: "BTC/USDT:USDT", candles: "bars.csv" }],
});
const start = backtest.now();
await backtest.sleep(60_000);
assert.equal(backtest.now() - start, 60_000);
await backtest.close();
console.log("done");
