// `perpkit-two` is a second copy under another version, which the type checker does not merge with the first.

import assert from "node:assert";
import * as one from "perpkit";
import type * as oneAdapter from "perpkit/adapter";
import type * as oneSimulator from "perpkit/simulator";
import * as two from "perpkit-two";
import type * as twoAdapter from "perpkit-two/adapter";
import { createSimulator } from "perpkit-two/simulator";

export const asOurs = (venue: twoAdapter.Venue): oneAdapter.Venue => venue;
export const asOurStrategy = (strategy: two.Strategy): one.Strategy => strategy;
// @ts-expect-error A look-alike is still no Decimal.
export const lookAlike: one.Decimal = { toString: () => "1" };

assert.notEqual(one.Decimal, two.Decimal);
const symbol = "BTC/USDT:USDT";
const simulator: oneSimulator.Simulator = createSimulator();
const exchange: two.Exchange = await one.connect({ venue: "paper", engine: simulator.engine });
const market: one.Market = exchange.market(symbol);
assert.ok(market instanceof two.Market);

const quantity: one.Decimal = two.Decimal.from("0.01");
const order = await exchange.placeOrder({ symbol, side: "buy", type: "market", quantity });
assert.equal(String(quantity.add((await exchange.waitForOrder(order)).filled)), "0.02");

const failure: unknown = await exchange.getTicker("NONE/USDT:USDT").catch((error) => error);
assert.ok(failure instanceof two.ExchangeError);
const error: one.ExchangeError = failure;
assert.equal(error.kind, "invalid_request");
await exchange.close();
