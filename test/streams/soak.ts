// Trades on the engine under seeded faults, and compares what the streams deliver with what the engine did.

import assert from "node:assert/strict";
import { setTimeout as sleep, setImmediate as turn } from "node:timers/promises";
import { connect, type Fill, type Order, type OrderBook } from "perpkit";
import { createSimulator, type FaultRule, type Simulator } from "perpkit/simulator";
import { seeded } from "../../packages/simulator/src/random.js";

type WireVenue = "bybit" | "bybit-legacy" | "futuresopenapi" | "binance" | "okx";

const SYMBOL = "BTC/USD:BTC";
const DEPTH = 25;
const PATIENCE_MS = 45_000;
const STAGES = ["open", "partially_filled", "filled"];

const FAULTS: FaultRule[] = [
  { rate: 0.02, kinds: ["lose_frame", "repeat_frame"] },
  { rate: 0.001, kinds: ["drop_connection", "silence_topic"] },
  { rate: 0.02, kinds: ["ignore_subscribe", "delay_login", "refuse_connections"] },
  { rate: 0.05, kinds: ["delay", "reset_before", "error_after", "garbled"], match: "GET", delayMs: 20 },
];

function bookText({ bids, asks }: OrderBook): string {
  return [bids, asks].map((side) => side.map(({ price, quantity }) => `${price}x${quantity}`)).join(" | ");
}

function fillText({ id, orderId, side, price, quantity, fee }: Fill): string {
  return `${id} ${orderId} ${side} ${quantity} at ${price} for ${fee}`;
}

function orderText({ id, status, filled }: Order): string {
  return `${id} ${status} ${filled}`;
}

/** Makes one random thing happen. A book changes by a level at a time, so a lost delta leaves a lasting mark. */
function marketOf({ engine }: Simulator, seed: number): () => void {
  const random = seeded(seed);
  const below = (limit: number) => Math.floor(random() * limit);
  const sizes = { bids: new Map<number, number>(), asks: new Map<number, number>() };
  const levels = (side: Map<number, number>) => [...side].map(([price, quantity]) => ({ price, quantity }));
  const changeBook = () => {
    const [side, price] = below(2) ? [sizes.bids, 59_990 - below(12)] : [sizes.asks, 60_010 + below(12)];
    if (below(4) === 0) side.delete(price);
    else side.set(price, 100 * (1 + below(10_000)));
    engine.setBook(SYMBOL, { bids: levels(sizes.bids), asks: levels(sizes.asks) });
  };
  const trade = () => {
    const [side, taker, price] = below(2)
      ? (["buy", "sell", 59_995] as const)
      : (["sell", "buy", 60_005] as const);
    const resting = engine.openOrders({ symbol: SYMBOL }).find((order) => order.side === side);
    if (!resting) engine.placeOrder({ symbol: SYMBOL, side, type: "limit", price, quantity: 4000 });
    else if (below(40) === 0) engine.cancelOrder(resting);
    else engine.trade(SYMBOL, { side: taker, price, quantity: 100 * (1 + below(3)) });
  };
  changeBook();
  return () => (below(4) === 0 ? trade() : changeBook());
}

/** Runs until the engine has published `events` events, and throws if a stream got anything wrong. */
export async function soak(venue: WireVenue, events: number, seed: number) {
  const simulator = createSimulator({ seed, rateLimits: false });
  const { engine } = simulator;
  const act = marketOf(simulator, seed);
  const server = await simulator.listen();
  const counts = { events: 0, books: 0, orderUpdates: 0, reconnections: 0, resubscriptions: 0 };
  const exchange = await connect({
    ...server.config(venue),
    rateLimit: false,
    streams: { pollMs: 20, reconcileMs: 500, overlapMs: 1000, silenceMs: 500 },
    onEvent(event) {
      if (event.type === "connection" && event.state === "lost") counts.reconnections++;
      if (event.type === "connection" && event.state === "resubscribing") counts.resubscriptions++;
    },
  });

  const currentBook = () => bookText(engine.orderBook(SYMBOL, DEPTH));
  const trueBooks = [currentBook()];
  engine.subscribe(({ type }) => {
    counts.events++;
    if (type === "book") trueBooks.push(currentBook());
  });

  let place = 0;
  const fills: string[] = [];
  const orders = new Map<string, Order>();
  const stageOf = ({ status }: Order) => STAGES.indexOf(status === "canceled" ? "filled" : status);
  const read = async <A>(stream: AsyncIterable<A>, check: (value: A) => void) => {
    for await (const value of stream) check(value);
  };
  const reading = Promise.all([
    read(exchange.watchFills(), (fill) => fills.push(fillText(fill))),
    read(exchange.watchOrderBook(SYMBOL, { depth: DEPTH }), (book) => {
      counts.books++;
      place = trueBooks.indexOf(bookText(book), place);
      assert.notEqual(place, -1, `The engine never had this book, or had it earlier: ${bookText(book)}`);
    }),
    read(exchange.watchOrders(), (order) => {
      const before = orders.get(order.id);
      const isForwards = !before || (stageOf(order) >= stageOf(before) && order.filled.gt(before.filled));
      assert.ok(isForwards || (order.status === "canceled" && stageOf(before) < 2), orderText(order));
      orders.set(order.id, order);
      counts.orderUpdates++;
    }),
  ]);

  const compare = () => {
    assert.deepEqual(fills.toSorted(), engine.fills().map(fillText).sort());
    assert.deepEqual([...orders.values()].map(orderText).sort(), engine.orders().map(orderText).sort());
    assert.equal(trueBooks[place], currentBook());
  };
  const drive = async () => {
    simulator.faults.set(...FAULTS);
    for (let step = 1; counts.events < events; step++) {
      act();
      await (step % 4 === 0 ? sleep(1) : turn());
    }
    // The faults stay on: the streams must catch up in spite of them.
    await eventually(compare);
    // Two more checks against REST, in which a repeat would show.
    await sleep(1000);
    compare();
  };
  try {
    await Promise.race([drive(), reading]);
    return { ...counts, fills: fills.length, faults: simulator.stats.faults };
  } finally {
    counts.events = Number.POSITIVE_INFINITY;
    await exchange.close();
    await server.close();
  }
}

async function eventually(check: () => void): Promise<void> {
  const deadline = performance.now() + PATIENCE_MS;
  for (;;) {
    try {
      return check();
    } catch (error) {
      if (performance.now() > deadline) throw error;
      await sleep(200, undefined, { ref: false });
    }
  }
}
