import assert from "node:assert";
import { connect } from "perpkit";
import { createSimulator } from "perpkit/simulator";

const { engine } = createSimulator({ balances: { USDT: 10_000 } });
const exchange = await connect({ venue: "paper", engine });
const symbol = "BTC/USDT:USDT";

await exchange.placeOrder({ symbol, side: "buy", type: "limit", quantity: "0.1", price: "59000" });
engine.setPrice(symbol, "58500");

const [position] = await exchange.getPositions({ symbol });
assert.equal(String(position?.unrealizedPnl), "-50");
await exchange.close();
