import { connect } from "perpkit";

const exchange = await connect({ venue: "paper" });
const symbol = "BTC/USDT:USDT";
await exchange.placeOrder({ symbol, side: "buy", type: "market", quantity: "0.01" });

const stop = await exchange.placeOrder({
  symbol,
  side: "sell",
  type: "market",
  quantity: "0.01",
  reduceOnly: true,
  trigger: { price: "55000", direction: "falling" },
});
await exchange.cancelOrder(stop);
await exchange.close();
