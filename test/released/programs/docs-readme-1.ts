import { connect } from "perpkit";

// Or: { venue: "bybit", environment: "testnet", apiKey, apiSecret }, or await loadConfig("venue.yaml").
const exchange = await connect({ venue: "paper" });
const symbol = "BTC/USDT:USDT";

const order = await exchange.placeOrder({ symbol, side: "buy", type: "market", quantity: "0.01" });
const { filled, averagePrice } = await exchange.waitForOrder(order);
console.log(`Bought ${filled} BTC at ${averagePrice}`, await exchange.getNetPosition(symbol));

await exchange.close();
