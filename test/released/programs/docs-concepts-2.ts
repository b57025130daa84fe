import assert from "node:assert";
import { connect } from "perpkit";

const exchange = await connect({ venue: "paper", positionMode: "hedge" });
const symbol = "BTC/USDT:USDT";

await exchange.moveToPosition(symbol, "0.3");
await exchange.setStops(symbol, { stopLoss: "55000", takeProfit: "70000" });
await exchange.moveToPosition(symbol, "-0.1"); // closes 0.3, then opens 0.1

assert.equal(String(await exchange.getNetPosition(symbol)), "-0.1");
await exchange.close();
