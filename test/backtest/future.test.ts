import fc from "fast-check";
import { type Exchange, ExchangeError, merge } from "perpkit";
import { describe, expect, it } from "vitest";
import {
  all,
  type Bar,
  BTC,
  backtest,
  barsFile,
  book,
  flat,
  fundingFile,
  GRID,
  HOUR,
  MINUTE,
  onBars,
  recordingFile,
  T0,
  trade,
} from "./support.js";

const ETH = "ETH/USDT:USDT";
const plain = (value: unknown) => JSON.parse(JSON.stringify(value));

/** Reads all that there is to read at every event and every 17 minutes, trades on it, and notes all with its time. */
async function nosy(exchange: Exchange) {
  const seen: [time: number, what: string][] = [];
  const note = (value: unknown) => seen.push([exchange.now(), JSON.stringify(value)]);
  const tell = (call: Promise<unknown>) =>
    call.then(note, (error) => note(error instanceof ExchangeError ? error : expect.fail(error)));
  async function look(turn: number) {
    for (const symbol of [BTC, ETH]) {
      await tell(exchange.getOrderBook(symbol));
      await tell(exchange.getTrades(symbol));
      await tell(exchange.getFundingRate(symbol));
      await tell(exchange.getFundingHistory(symbol, { until: T0 + 99 * HOUR }));
      for (const interval of ["1h", "4h", "1d"] as const)
        await tell(exchange.getCandles(symbol, { interval, since: T0, until: T0 + 99 * HOUR }));
      const ticker = await exchange.getTicker(symbol);
      // This read can wait for the next open, which must not keep the others from looking within the bar.
      void tell(exchange.getPositions());
      note([ticker, await exchange.getAccount(), await exchange.getOpenOrders()]);
      const price = exchange.market(symbol).roundPrice(ticker.last ?? 100, "down");
      const order = { symbol, side: "buy", quantity: 1, stopLoss: price.sub(7) } as const;
      await tell(
        exchange.placeOrder(
          turn % 2 ? { ...order, type: "market" } : { ...order, type: "limit", price: price.sub(2) },
        ),
      );
    }
  }
  const streams = merge({
    closed: exchange.watchCandles(BTC, { interval: "1h", closed: true }),
    forming: exchange.watchCandles(BTC, { interval: "4h" }),
    ticker: exchange.watchTicker(BTC),
    book: exchange.watchOrderBook(ETH),
    trades: exchange.watchTrades(ETH),
    orders: exchange.watchOrders(),
    fills: exchange.watchFills(),
    positions: exchange.watchPositions(),
  });
  const listening = (async () => {
    for await (const event of streams) note(event);
  })();
  for (
    let turn = 0;
    await exchange.sleep(17 * MINUTE).then(
      () => true,
      () => false,
    );
    turn++
  )
    await look(turn);
  await listening;
  return seen;
}

const HOURS = 6;
const offset = fc.integer({ min: 0, max: 9 });
const hours = fc.array(fc.tuple(offset, offset, offset, offset), { minLength: HOURS, maxLength: HOURS });
type Hours = number[][];

async function runOn(rows: Hours) {
  const bars = rows.map(
    ([a = 0, b = 0, c = 0, d = 0]): Bar => [
      95 + a,
      95 + Math.max(a, d) + b,
      95 + Math.min(a, d) - c,
      95 + d,
      b,
    ],
  );
  const ticks = recordingFile(
    rows
      .slice(1)
      .flatMap(([a = 0, b = 0, c = 0], index) => [
        book((index + 1) * HOUR, [[94 + a, 1 + b]], [[96 + a, 1 + c]], true),
        trade((index + 1.5) * HOUR, "sell", 90 + b, 1 + c),
      ]),
    ETH,
  );
  const funding = fundingFile(rows.map(([a], index) => [T0 + index * HOUR, `0.00${a}`]));
  const history = [
    { symbol: BTC, candles: barsFile(bars), funding, ...GRID },
    { symbol: ETH, trades: ticks, book: ticks },
  ];
  const exchange = await backtest({ history, slippageTicks: 1, latencyMs: 20 });
  return { seen: await nosy(exchange), report: plain(exchange.native.report()) };
}

it("shows a strategy the same before a moment, whatever the rows after it are", async () => {
  const property = fc.asyncProperty(
    hours,
    hours,
    fc.integer({ min: 1, max: HOURS - 1 }),
    async (rows, others, hour) => {
      const changed = [...rows.slice(0, hour), ...others.slice(hour)];
      const before = async (run: Hours) =>
        (await runOn(run)).seen.filter(([time]) => time < T0 + hour * HOUR);
      const seen = await before(rows);
      expect(seen.length).toBeGreaterThan(50);
      expect(await before(changed)).toEqual(seen);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 12 });
});

it("shows nothing of a bar but its open until it has closed", async () => {
  const [rows = []] = fc.sample(hours, { seed: 2, numRuns: 1 });
  const withThird = (third: number[]) => runOn(rows.with(2, third));
  const [rose, fell] = [await withThird([5, 1, 1, 9]), await withThird([5, 1, 1, 0])];
  const upTo = (end: number) => [rose, fell].map(({ seen }) => seen.filter(([time]) => time < end));
  expect(upTo(T0 + 3 * HOUR)[0]).toEqual(upTo(T0 + 3 * HOUR)[1]);
  expect(upTo(T0 + 3 * HOUR + 1)[0]).not.toEqual(upTo(T0 + 3 * HOUR + 1)[1]);
});

it("repeats a run exactly, ids included", async () => {
  const [rows = []] = fc.sample(hours, { seed: 3, numRuns: 1 });
  const [first, second] = [await runOn(rows), await runOn(rows)];
  expect(first.report.fills.length).toBeGreaterThan(10);
  expect([second.seen, second.report.fills]).toEqual([first.seen, first.report.fills]);
});

describe("candles", () => {
  const climbing = (count: number) =>
    Array.from({ length: count }, (_, at): Bar => [100 + at, 102 + at, 99 + at, 101 + at, 2]);

  it("of a longer interval hold only the bars that have closed", async () => {
    const exchange = await onBars(climbing(9));
    await exchange.sleep(6.5 * HOUR);
    expect(plain(await exchange.getCandles(BTC, { interval: "4h" }))).toEqual([
      { time: T0, open: "100", high: "105", low: "99", close: "104", volume: "8", closed: true },
      { time: T0 + 4 * HOUR, open: "104", high: "107", low: "103", close: "106", volume: "4", closed: false },
    ]);
    await expect(exchange.getCandles(BTC, { interval: "5m" })).rejects.toMatchObject({ kind: "unsupported" });
  });

  it("before since serve for warming up, and none past until is played", async () => {
    const exchange = await onBars(climbing(48), { since: "2025-01-07T02:00Z", until: T0 + 32.5 * HOUR });
    expect(exchange.now()).toBe(T0 + 26 * HOUR);
    expect(plain(await exchange.getTicker(BTC))).toMatchObject({
      last: "126",
      high: "127",
      low: "101",
      volume: "48",
    });
    expect(
      (await exchange.getCandles(BTC, { interval: "1h", limit: 2 })).map(({ close }) => `${close}`),
    ).toEqual(["125", "126"]);
    const candles = await all(
      exchange.watchCandles(BTC, { interval: "4h", closed: true, since: T0 + 20 * HOUR }),
    );
    expect(candles.map(({ open, close }) => `${open} ${close}`)).toEqual(["120 124", "124 128", "128 132"]);
  });

  it("that memory has let go are read from the file again", async () => {
    const exchange = await onBars(climbing(4000));
    await exchange.sleep(3500 * HOUR);
    const candles = await exchange.getCandles(BTC, { interval: "1h", since: T0 + 5 * HOUR });
    expect([candles.length, `${candles[0]?.open}`, `${candles.at(-1)?.close}`]).toEqual([
      3495,
      "105",
      "3600",
    ]);
  });
});

it("gives no price and takes no order before a market's history begins", async () => {
  const history = [
    { symbol: BTC, candles: barsFile(flat(100, 4)) },
    { symbol: ETH, candles: barsFile(flat(4321, 2), HOUR, T0 + 2 * HOUR) },
  ];
  const exchange = await backtest({ history });
  expect(
    JSON.stringify([exchange.markets, await exchange.getTickers(), await exchange.getOrderBook(ETH)]),
  ).not.toContain("432");
  await expect(exchange.moveToPosition(ETH, 1)).rejects.toThrow("no price yet");
});
