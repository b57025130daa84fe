import assert from "node:assert";
import { connect } from "perpkit";

const exchange = await connect({ venue: "paper", balances: { USDT: 1000 } });
exchange.native.engine.setPrice("BTC/USDT:USDT", "61000");

assert.equal(String((await exchange.getTicker("BTC/USDT:USDT")).last), "61000");
await exchange.close();
