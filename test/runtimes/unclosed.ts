// Leaves its streams and never calls `close`. The venues are served by another process, and it must still exit.

import { readFileSync } from "node:fs";
import { connect } from "perpkit";
import { marketOf } from "./trade.ts";

for (const config of JSON.parse(readFileSync("served.json", "utf8"))) {
  // A position limit is kept fresh by sockets in the background, which must not hold the process.
  const exchange = await connect({ ...config, risk: { maxPositionValue: 100_000 } });
  const { symbol, quantity } = marketOf(exchange);
  for await (const _ of exchange.watchOrderBook(symbol)) break;
  await exchange.cancelOrder(
    await exchange.placeOrder({ symbol, side: "buy", type: "limit", quantity, price: "59000" }),
  );
}
console.log("done");
