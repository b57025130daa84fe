import { type Candle, Decimal } from "@perpkit/core";
import { expect, test } from "vitest";
import { Engine } from "./engine.js";
import type { EngineOptions } from "./inputs.js";

const [MINUTE, HOUR, DAY] = [60_000, 3_600_000, 86_400_000];
const NOW = Date.UTC(2025, 2, 12, 9, 30, 20);
const BTC = "BTC/USDT:USDT";

const open = (options: EngineOptions = {}) => new Engine({ clock: () => NOW, ...options });
const text = (value: unknown) => JSON.stringify(value);

function joined(parts: Candle[]) {
  return {
    open: parts[0]?.open,
    high: parts.map(({ high }) => high).reduce((a, b) => Decimal.max(a, b)),
    low: parts.map(({ low }) => low).reduce((a, b) => Decimal.min(a, b)),
    close: parts.at(-1)?.close,
    volume: Decimal.sum(parts.map(({ volume }) => volume)),
  };
}

test.each([
  [BTC, "60000"],
  ["ADA/USDT:USDT", "0.5134"],
])("the past of %s is an unbroken walk on its grid that ends at its first price", (symbol, price) => {
  const engine = open({ pastDays: 1 });
  const minutes = engine.candles(symbol, "1m");
  expect(minutes).toHaveLength(1441);
  expect(String(minutes.at(-2)?.close)).toBe(price);
  expect(new Set(minutes.map(({ close }) => String(close))).size).toBeGreaterThan(30);
  const { tickSize } = engine.market(symbol);
  const wrong = minutes.slice(0, -1).filter(({ open, high, low, close, volume }, index) => {
    const isWhole = high.gte(Decimal.max(open, close)) && low.lte(Decimal.min(open, close));
    const isOnGrid = [open, high, low, close].every((each) => each.isMultipleOf(tickSize));
    return !(isWhole && isOnGrid && volume.isPositive() && minutes[index + 1]?.open.eq(close));
  });
  expect(wrong).toEqual([]);
});

test.each([
  ["1h", "1m"],
  ["1d", "1h"],
  ["1w", "1d"],
  ["1M", "1d"],
] as const)("%s candles are the sum of their %s candles, across the present too", (long, short) => {
  const engine = open({ pastDays: 100 });
  engine.setPrice(BTC, "90000");
  const candles = engine.candles(BTC, long, { limit: 3 });
  expect(candles).toHaveLength(3);
  for (const [index, { time, ...values }] of candles.entries()) {
    const parts = engine.candles(BTC, short, { since: time, until: candles[index + 1]?.time });
    expect(text(values)).toBe(text(joined(parts)));
  }
});

test("the seed fixes the past, however long it is", () => {
  const read = (options: EngineOptions) => text(open(options).candles(BTC, "1h", { limit: 20 }));
  expect(read({ pastDays: 2 })).toBe(read({ pastDays: 30 }));
  expect(read({ pastDays: 2 })).not.toBe(read({ pastDays: 2, seed: 2 }));
});

test("neither option changes ids or the random walk", () => {
  const run = (options: EngineOptions) => {
    const engine = open(options);
    engine.candles(BTC, "1d");
    for (let step = 0; step < 5; step++) engine.step();
    engine.placeOrder({ symbol: BTC, side: "buy", type: "market", quantity: "0.1" });
    return text([engine.trades(BTC), engine.fills()]);
  };
  expect(run({ pastDays: 3, scheduledFunding: true })).toBe(run({}));
});

test("a past begins no earlier than a listing, and a market that is added later has none", () => {
  const spec = { quote: "USDT", price: 4 };
  const engine = open({ pastDays: 9, markets: [{ ...spec, base: "NEW", listedAt: NOW - 2 * HOUR }] });
  engine.addMarket({ ...spec, base: "LATE" });
  expect(engine.candles("NEW/USDT:USDT", "1m")).toHaveLength(121);
  expect(engine.candles("LATE/USDT:USDT", "1m")).toHaveLength(1);
});

test("past funding rates fall on the funding times, and nothing was paid", () => {
  const engine = open({ pastDays: 1 });
  const midnight = Date.UTC(2025, 2, 12);
  expect(engine.fundingHistory(BTC).map(({ time }) => (time - midnight) / HOUR)).toEqual([-8, 0, 8]);
  expect(engine.ledger()).toEqual([]);
});

test("candles end with a delisting", () => {
  const engine = open();
  engine.advance(2 * MINUTE);
  engine.delistMarket(BTC);
  engine.advance(DAY);
  expect(engine.candles(BTC, "1m")).toHaveLength(3);
  expect(engine.candles(BTC, "1m", { limit: 1 })[0]?.time).toBe(Date.UTC(2025, 2, 12, 9, 32));
  expect(engine.candles(BTC, "1m", { since: NOW + HOUR })).toEqual([]);
});

test.each([-1, 1.5, 1001])("pastDays %d is refused", (pastDays) => {
  expect(() => open({ pastDays })).toThrow(/pastDays must be a whole number from 0 to 1000/);
});
