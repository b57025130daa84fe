import { connect, merge } from "perpkit";

const exchange = await connect({ venue: "paper" });
const symbol = "BTC/USDT:USDT";
const events = merge({ book: exchange.watchOrderBook(symbol), fill: exchange.watchFills({ symbol }) });

await exchange.placeOrder({ symbol, side: "buy", type: "market", quantity: "0.01" });
for await (const event of events) {
  if (event.name === "book") console.log(`best bid ${event.value.bids[0]?.price}`);
  else {
    console.log(`bought ${event.value.quantity} at ${event.value.price}`);
    break;
  }
}
await exchange.close();
