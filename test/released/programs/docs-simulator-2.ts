import assert from "node:assert";
import { connect } from "perpkit";
import { createSimulator } from "perpkit/simulator";

const simulator = createSimulator();
const server = await simulator.listen();
const exchange = await connect(server.config("bybit"));

// The venue takes the order, and the connection breaks before it answers.
simulator.faults.next("reset_after", { match: "POST /v5/order/create" });
await exchange.placeOrder({ symbol: "BTC/USDT:USDT", side: "buy", type: "market", quantity: "0.01" });

assert.equal(simulator.engine.orders().length, 1);
await exchange.close();
await server.close();
