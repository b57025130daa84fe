import { describe, expect, it } from "vitest";
import {
  all,
  BTC,
  backtest,
  barsFile,
  bid,
  book,
  buy,
  fillsAtEnd,
  flat,
  HOUR,
  MINUTE,
  recordingFile,
  T0,
  trade,
} from "./support.js";

const OPENING = book(
  0,
  [
    [99, 5],
    [98, 5],
  ],
  [
    [101, 1],
    [102, 2],
    [103, 9],
  ],
  true,
);

function onTicks(rows: object[], options = {}) {
  const file = recordingFile([OPENING, ...rows]);
  return backtest({ history: [{ symbol: BTC, trades: file, book: file }], ...options });
}

describe("on a recorded book", () => {
  it("a taker walks the levels, and cannot take one twice", async () => {
    const exchange = await onTicks([book(10, [[99, 6]], []), trade(20, "buy", 101, 0.1)]);
    await exchange.placeOrder({ ...buy, quantity: 2 });
    await exchange.sleep(15);
    await exchange.placeOrder({ ...buy, quantity: 2 });
    expect(await fillsAtEnd(exchange)).toEqual([
      "buy 1 at 101",
      "buy 1 at 102",
      "buy 1 at 102",
      "buy 1 at 103",
    ]);
  });

  it("a resting order waits behind the queue, and fills in part", async () => {
    const exchange = await onTicks([
      trade(10, "sell", 99, 3),
      book(20, [[99, 50]], []),
      trade(30, "buy", 99, 9),
      trade(40, "sell", 99, 2.4),
      trade(50, "sell", 98, 0.5),
      trade(60, "sell", 99, 7),
    ]);
    await exchange.placeOrder(bid(99));
    expect(await fillsAtEnd(exchange)).toEqual(["buy 0.4 at 99", "buy 0.5 at 99", "buy 0.1 at 99"]);
  });

  it("a queue is no longer than its level, and an amended order goes to the back", async () => {
    const exchange = await onTicks([
      book(10, [[99, 1]], []),
      book(20, [[99, 4]], []),
      trade(30, "sell", 99, 1.5),
    ]);
    await exchange.placeOrder(bid(99));
    const amended = await exchange.placeOrder(bid(99));
    await exchange.sleep(25);
    await exchange.amendOrder(amended, { quantity: 2 });
    expect(await fillsAtEnd(exchange)).toEqual(["buy 0.5 at 99"]);
  });

  it("an ask that comes down fills a bid by its size, once", async () => {
    const exchange = await onTicks([
      book(10, [], [[100, 0.3]]),
      book(20, [[98, 1]], []),
      trade(30, "buy", 101, 1),
    ]);
    await exchange.placeOrder(bid(100));
    expect(await fillsAtEnd(exchange)).toEqual(["buy 0.3 at 100"]);
  });

  it("a stop does not get the levels that the trade which fired it has swept", async () => {
    const exchange = await onTicks([trade(10, "sell", 98, 6), book(20, [[99, 0]], [])]);
    await exchange.placeOrder({ ...buy, stopLoss: 98 });
    expect(await fillsAtEnd(exchange)).toEqual(["buy 1 at 101", "sell 1 at 98"]);
  });

  it("latency lets the book move first, and a cancel come too late", async () => {
    const rows = [book(40, [], [[101, 0]]), trade(120, "sell", 98, 9), trade(500, "buy", 102, 1)];
    const exchange = await onTicks(rows, { latencyMs: 50 });
    await exchange.placeOrder(buy);
    const order = await exchange.placeOrder(bid(99));
    await expect(exchange.cancelOrder(order)).rejects.toMatchObject({ kind: "not_open" });
    expect(await fillsAtEnd(exchange)).toEqual(["buy 1 at 102", "buy 1 at 99"]);
  });

  it("the streams give every row, also those of one millisecond", async () => {
    const exchange = await onTicks([
      trade(5, "buy", 101, 1),
      book(5, [], [[101, 0]]),
      book(5, [[100, 2]], []),
      trade(5, "sell", 100, 1),
    ]);
    const [books, trades] = await Promise.all([
      all(exchange.watchOrderBook(BTC)),
      all(exchange.watchTrades(BTC)),
    ]);
    expect(books.map(({ bids, asks }) => `${bids[0]?.price}/${asks[0]?.price}`)).toEqual([
      "99/101",
      "99/102",
      "100/102",
    ]);
    expect(trades.map(({ side, price }) => `${side} ${price}`)).toEqual(["buy 101", "sell 100"]);
  });
});

describe("on trades alone", () => {
  const onTrades = (rows: object[], options = {}) =>
    backtest({ history: [{ symbol: BTC, trades: recordingFile(rows) }], ...options });

  it("a taker fills at the next trade, with slippage", async () => {
    const exchange = await onTrades(
      [trade(0, "buy", 100, 1), trade(10, "buy", 105, 1), trade(20, "buy", 90, 1)],
      { slippageTicks: 1 },
    );
    await exchange.watchTrades(BTC).next();
    await exchange.placeOrder(buy);
    expect(await fillsAtEnd(exchange)).toEqual(["buy 1 at 106"]);
  });

  it("a resting order needs a trade through its price, and gets that trade's size", async () => {
    const exchange = await onTrades([
      trade(0, "buy", 100, 1),
      trade(10, "sell", 98, 50),
      trade(20, "sell", 97, 0.3),
    ]);
    await exchange.watchTrades(BTC).next();
    await exchange.placeOrder(bid(98));
    expect(await fillsAtEnd(exchange)).toEqual(["buy 0.3 at 98"]);
  });

  it("candles are made of the trades, and close on time", async () => {
    const exchange = await onTrades([
      trade(0, "buy", 100, 1),
      trade(10, "buy", 105, 2),
      trade(20, "sell", 99, 1),
      trade(5 * MINUTE, "buy", 1, 1),
    ]);
    const { value } = await exchange.watchCandles(BTC, { interval: "1m", closed: true }).next();
    expect(JSON.parse(JSON.stringify(value))).toEqual({
      time: T0,
      open: "100",
      high: "105",
      low: "99",
      close: "99",
      volume: "4",
      closed: true,
    });
    expect(exchange.now()).toBe(T0 + MINUTE);
  });
});

it("goes back to bars where a recording ends", async () => {
  const file = recordingFile([OPENING, trade(10, "buy", 101, 1)]);
  const exchange = await backtest({
    history: [{ symbol: BTC, candles: barsFile([...flat(100), ...flat(200, 2)]), trades: file, book: file }],
  });
  await exchange.sleep(30 * MINUTE);
  await exchange.moveToPosition(BTC, 1);
  await exchange.sleep(T0 + 2 * HOUR - exchange.now());
  await exchange.moveToPosition(BTC, 0);
  expect(await fillsAtEnd(exchange)).toEqual(["buy 1 at 200", "sell 1 at 200"]);
});
