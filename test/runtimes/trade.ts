// What each program here does with an Exchange, on a simulator's default account and prices.

import assert from "node:assert/strict";
import type { Exchange, Stream } from "perpkit";

/** The linear market, where the venue has one. */
export const marketOf = ({ capabilities }: Exchange) =>
  capabilities.linear
    ? { symbol: "BTC/USDT:USDT", quantity: "0.01" }
    : { symbol: "BTC/USD:BTC", quantity: "100" };

export async function next<A>(stream: Stream<A>, isWanted: (value: A) => boolean = () => true): Promise<A> {
  for (;;) {
    const { done, value } = await stream.next();
    assert.ok(!done, "The stream ended.");
    if (isWanted(value)) return value;
  }
}

/** Streams the book, rests an order and cancels it, then opens a position and closes it. */
export async function trade(exchange: Exchange): Promise<void> {
  const { symbol, quantity } = marketOf(exchange);
  const books = exchange.watchOrderBook(symbol);
  const orders = exchange.watchOrders({ symbol });
  const fills = exchange.watchFills({ symbol });
  // The outside book starts one tick of 0.1 either side of 60000.
  assert.equal(String((await next(books)).bids[0]?.price), "59999.9");

  const bid = await exchange.placeOrder({ symbol, side: "buy", type: "limit", quantity, price: "59000" });
  await next(orders, ({ id, status }) => id === bid.id && status === "open");
  await exchange.cancelOrder(bid);
  await next(orders, ({ id, status }) => id === bid.id && status === "canceled");

  await exchange.placeOrder({ symbol, side: "buy", type: "market", quantity });
  const fill = await next(fills);
  assert.equal(`${fill.quantity} at ${fill.price}`, `${quantity} at 60000.1`);
  await exchange.moveToPosition(symbol, "0");
  assert.deepEqual(await exchange.getPositions(), []);
}
