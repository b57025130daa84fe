// A runtime's own HTTP client could send an order twice, or hide that it left. Each fault must end in one order.

import assert from "node:assert/strict";
import { connect } from "perpkit";
import { createSimulator } from "perpkit/simulator";
import { marketOf, next } from "./trade.ts";

const FAULTS = ["reset_after", "hang_after", "error_after", "garbled", "stalled"] as const;
// futuresopenapi lets a client id repeat, so nothing there would stop a second order.
const PLACE = { bybit: "POST /v5/order/create", futuresopenapi: "POST /fapi/v1/order" };

for (const venue of ["futuresopenapi", "bybit"] as const) {
  const simulator = createSimulator();
  const server = await simulator.listen();
  const exchange = await connect({ ...server.config(venue), timeoutMs: 2000 });
  const { symbol, quantity } = marketOf(exchange);

  for (const [earlier, fault] of FAULTS.entries()) {
    simulator.faults.next(fault, { match: PLACE[venue] });
    await exchange.placeOrder({ symbol, side: "buy", type: "limit", quantity, price: "59000" });
    const sent = simulator.requests.filter(({ method, path }) => `${method} ${path}` === PLACE[venue]);
    const counts = [simulator.stats.faults, sent.length, simulator.engine.orders().length];
    assert.deepEqual(counts, Array(3).fill(earlier + 1), `${fault} on ${venue}: ${counts}`);
  }

  const books = exchange.watchOrderBook(symbol);
  await next(books);
  simulator.faults.dropConnections();
  simulator.engine.setPrice(symbol, "61000");
  await next(books, ({ bids }) => String(bids[0]?.price) === "60999.9");

  await exchange.close();
  await server.close();
}
console.log("done");
