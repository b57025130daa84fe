import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { connect } from "perpkit";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import followTrend from "../../packages/examples/src/trend-follower.js";
import { openMeddled } from "../streams/virtual-support.js";
import { INVERSE, VENUES, type VenueName } from "../support.js";
import { openVirtual } from "../virtual.js";

const MINUTE = 60_000;
const PARAMS = { symbol: INVERSE, interval: "1m", lookback: "5", notional: "1000" };

async function start(venue: VenueName, lag?: { ordersMs: number; positionsMs: number }, params = {}) {
  const config = { clientStops: true };
  const { exchange, engine, time, meddling } = await openMeddled(venue, {
    lag,
    config,
    simulator: { pastDays: 1 },
  });
  const stop = new AbortController();
  const running = followTrend(exchange, { signal: stop.signal, params: { ...PARAMS, ...params } });
  const pass = (ms: number) => time.run(Promise.race([running, time.sleep(ms)]));
  await pass(MINUTE / 2);
  return {
    engine,
    time,
    meddling,
    pass,
    /** Sets a price in the middle of a minute, and waits until the middle of the next. */
    closeAt(price: string) {
      engine.setPrice(INVERSE, price);
      return pass(MINUTE);
    },
    held: () => [
      ...engine.positions().map(({ side, quantity }) => `${side} ${quantity}`),
      ...engine
        .openOrders()
        .map(({ side, trigger }) => `${side} at ${trigger?.price}`)
        .sort(),
    ],
    end() {
      stop.abort();
      return time.run(running);
    },
  };
}

describe.each([undefined, { ordersMs: 500, positionsMs: 2000 }])("with a lag of %j", (lag) => {
  test.each(VENUES)("the trend follower enters, reverses and takes its profit on %s", async (venue) => {
    const { engine, closeAt, held, end } = await start(venue, lag);
    // The seeded past is its warm-up, so it can act on the very first close.
    await closeAt("60500");
    expect(held()).toEqual(["long 1000", "sell at 59290", "sell at 62920"]);
    await closeAt("60600");
    expect(engine.fills()).toHaveLength(1);
    await closeAt("59500");
    expect(held()).toEqual(["short 1000", "buy at 57120", "buy at 60690"]);
    engine.setPrice(INVERSE, "57000");
    await closeAt("60000");
    expect(held()).toEqual([]);
    await end();
  });
});

test("it does not trade on a breakout that it slept through", async () => {
  const { engine, time, pass, end } = await start("bybit");
  engine.setPrice(INVERSE, "60500");
  time.suspend(30 * MINUTE);
  await pass(2 * MINUTE);
  expect(engine.orders()).toEqual([]);
  await end();
});

test("nor on the latest close, if that is 53 minutes old", async () => {
  const { engine, time, pass, end } = await start("bybit", undefined, { interval: "1h" });
  engine.setPrice(INVERSE, "70000");
  time.suspend(113 * MINUTE);
  await pass(2 * MINUTE);
  expect(engine.orders()).toEqual([]);
  await end();
});

test.each([
  ["enters at the price of the moment", "61000", ["long 1000", "sell at 59780", "sell at 63440"]],
  ["leaves a breakout that has failed", "60000", []],
])("after an outage of ten seconds it %s", async (_, price, expected) => {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  const { engine, meddling, pass, held, end } = await start("bybit");
  engine.setPrice(INVERSE, "60500");
  meddling.reply = ({ url }) => (url.includes("position") ? new Response("", { status: 502 }) : undefined);
  await pass(40_000);
  engine.setPrice(INVERSE, price);
  meddling.reply = undefined;
  await pass(15_000);
  expect(warn).toHaveBeenCalled();
  expect(held()).toEqual(expected);
  await end();
});

test("in a backtest it warms up on earlier rows, and ends with the history", async () => {
  const folder = await mkdtemp(join(tmpdir(), "perpkit-trend-"));
  onTestFinished(() => rm(folder, { recursive: true }));
  const [first, candles, symbol] = [Date.UTC(2025, 0, 1), join(folder, "candles.csv"), "BTC/USDT:USDT"];
  // The last close is a breakout too, with nothing left to trade it on.
  const closes = [100, 100, 100, 100, 100, 100, 125, 125, 131, 90];
  const rows = closes.map((close, index) => {
    const open = closes[index - 1] ?? close;
    return [first + index * MINUTE, open, Math.max(open, close), Math.min(open, close), close, 1000].join();
  });
  await writeFile(candles, ["time,open,high,low,close,volume", ...rows].join("\n"));
  const exchange = await connect({
    venue: "backtest",
    history: [{ symbol, candles, tickSize: "0.1", quantityStep: "0.001" }],
    since: first + 5 * MINUTE,
    slippageTicks: 0,
  });
  onTestFinished(() => exchange.close());
  await followTrend(exchange, { signal: new AbortController().signal, params: { ...PARAMS, symbol } });
  const fills = await exchange.getFills();
  expect(fills.slice(0, 2).map(({ side, quantity, price }) => `${side} ${quantity} at ${price}`)).toEqual([
    "buy 8 at 125",
    "sell 8 at 130",
  ]);
});

test.each([
  { lookback: "many" },
  { notional: "-5" },
  { stop: "2%" },
  { target: "4" },
  { notinal: "50" },
  { notional: "50" },
])("%j is refused by name", async (bad) => {
  const { exchange, time } = await openVirtual("paper");
  const running = followTrend(exchange, { signal: new AbortController().signal, params: bad });
  await expect(time.run(running)).rejects.toThrow(`${Object.keys(bad)[0]} must be`);
});
