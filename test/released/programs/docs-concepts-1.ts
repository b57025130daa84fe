import assert from "node:assert";
import { connect, Decimal } from "perpkit";

assert.equal(String(Decimal.from(0.1).add(0.2)), "0.3");
assert.equal(String(Decimal.from(1e-8)), "0.00000001");
assert.equal(String(Decimal.from(2).div(3, 4, "down")), "0.6666");

const exchange = await connect({ venue: "paper" });
const market = exchange.market("BTC/USDT:USDT");
assert.equal(String(market.roundQuantity("0.01239", "down")), "0.012");
assert.equal(String(market.roundPrice("60000.01", "up")), "60000.1");
await exchange.close();
