import assert from "node:assert";
import { connect } from "perpkit";
import { createSimulator } from "perpkit/simulator";

const server = await createSimulator().listen();
const exchange = await connect(server.config("bybit"));

const { list } = await exchange.native.getFeeRates({ category: "linear", symbol: "BTCUSDT" });
assert.equal(String(list[0]?.takerFeeRate), "0.00055");

await exchange.close();
await server.close();
