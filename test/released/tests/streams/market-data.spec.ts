import { describe, expect, test } from "vitest";
import { INVERSE, WIRE_VENUES } from "../support.js";
import { bookOf, collect, openWatched, until } from "./support.js";

const MINUTE = 60_000;

test.each(WIRE_VENUES)("a ticker on %s stays whole when only a part changes", async (venue) => {
  const { exchange, engine } = await openWatched(venue);
  const tickers = collect(exchange.watchTicker(INVERSE));
  const shows = (text: string) =>
    until(() => {
      const { last, bid, ask } = tickers.values.at(-1) ?? {};
      expect(`${last} ${bid} ${ask}`).toBe(text);
    });
  await shows("60000 59999.9 60000.1");
  engine.setBook(INVERSE, bookOf(["59000"], ["60000.1"]));
  await shows("60000 59000 60000.1");
  engine.setPrice(INVERSE, "59500", { keepBook: true });
  await shows("59500 59000 60000.1");
});

describe("trades", () => {
  async function watching(venue: "bybit" | "bybit-legacy" | "futuresopenapi") {
    const opened = await openWatched(venue);
    const trades = collect(opened.exchange.watchTrades(INVERSE));
    const print = (price: number) => opened.engine.trade(INVERSE, { side: "buy", price, quantity: "10" });
    const prices = () =>
      trades.values.map(({ price }) => Number(String(price))).filter((price) => price < 100);
    const flowing = async () => {
      const count = trades.values.length;
      await until(() => {
        print(100);
        expect(trades.values.length).toBeGreaterThan(count);
      });
    };
    await flowing();
    return { ...opened, print, prices, flowing };
  }

  test("of a gap on bybit come once, and before those pushed after it", async () => {
    const { simulator, states, print, prices } = await watching("bybit");
    simulator.faults.next("repeat_frame");
    print(1);
    simulator.faults.dropConnections(60_000);
    await until(() => expect(states()).toContain("lost"));
    print(2);
    simulator.faults.clear();
    simulator.faults.next("delay", { match: "recent-trade", delayMs: 200 });
    await until(() => expect(simulator.requests.at(-1)?.path).toContain("recent-trade"));
    print(3);
    await until(() => expect(prices()).toHaveLength(3));
    print(4);
    await until(() => expect(prices()).toEqual([1, 2, 3, 4]));
  });

  test("come once from overlapping polls on bybit-legacy", async () => {
    const { print, prices } = await watching("bybit-legacy");
    for (const price of [1, 2, 3]) {
      print(price);
      await until(() => expect(prices()).toContain(price));
    }
    expect(prices()).toEqual([1, 2, 3]);
  });

  test("go on after a gap on futuresopenapi, which has no way to fill it", async () => {
    const { simulator, print, prices, flowing, states } = await watching("futuresopenapi");
    simulator.faults.dropConnections();
    print(1);
    await until(() => expect(states()).toContain("lost"));
    await flowing();
    print(2);
    await until(() => expect(prices()).toEqual([2]));
  });
});

test.each(WIRE_VENUES)("candles of a gap on %s come in order, each in its final state", async (venue) => {
  const start = Date.now() - (Date.now() % MINUTE);
  let now = start;
  const { exchange, engine, simulator } = await openWatched(venue, {}, { clock: () => now });
  const candles = collect(exchange.watchCandles(INVERSE, { interval: "1m" }));
  await until(() => expect(candles.values).not.toEqual([]));

  simulator.faults.dropConnections(60_000);
  engine.setPrice(INVERSE, "60010");
  now += MINUTE;
  engine.setPrice(INVERSE, "60020");
  simulator.faults.clear();

  const closes = () => [...new Map(candles.values.map(({ time, close }) => [time - start, String(close)]))];
  await until(() =>
    expect(closes()).toEqual([
      [0, "60010"],
      [MINUTE, "60020"],
    ]),
  );
  const times = candles.values.map(({ time }) => time);
  expect(times).toEqual(times.toSorted());
});
