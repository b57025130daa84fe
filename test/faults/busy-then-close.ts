// Run as a child: starts work that would outlast the test on each config given, closes, and must then exit.

import { once } from "node:events";
import { connect } from "perpkit";

const HOUR_MS = 3_600_000;
const symbol = "BTC/USD:BTC";
const bid = { symbol, side: "buy", type: "limit", quantity: "100", price: "59000" } as const;
const slow = { timeoutMs: HOUR_MS, recoveryMs: HOUR_MS };

const { configs, stuck } = JSON.parse(process.argv[2]!);
const exchanges = await Promise.all(configs.map((config: any) => connect({ ...config, ...slow })));
const controller = new AbortController();
const calls: Promise<unknown>[] = [connect({ ...stuck, ...slow }, { signal: controller.signal })];
for (const exchange of exchanges) {
  calls.push(exchange.waitForOrder(await exchange.placeOrder(bid), { timeoutMs: HOUR_MS }));
  for (const stream of [exchange.watchOrderBook(symbol), exchange.watchOrders()]) await stream.next();
}
const ended = Promise.allSettled(calls);
console.log("ready");
await once(process.stdin, "data");

const placing = Promise.allSettled(
  exchanges.flatMap((exchange) => Array.from({ length: 30 }, () => exchange.placeOrder(bid))),
);
await once(process.stdin.resume(), "end");
controller.abort();
await Promise.all(exchanges.map((exchange) => exchange.close()));
await Promise.all([ended, placing]);
