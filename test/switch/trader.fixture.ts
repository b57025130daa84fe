// Places an order under a dead man's switch, and then does nothing until its input ends. It never closes.

import { connect } from "perpkit";

const exchange = await connect(JSON.parse(process.argv[2] ?? "{}"));
await exchange.placeOrder({
  symbol: "BTC/USD:BTC",
  side: "buy",
  type: "limit",
  quantity: 100,
  price: 50_000,
});
process.stdin.resume();
