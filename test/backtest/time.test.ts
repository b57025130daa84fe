import { randomBytes } from "node:crypto";
import { appendFile } from "node:fs/promises";
import { setImmediate as turn, setTimeout as wait } from "node:timers/promises";
import { promisify } from "node:util";
import { merge } from "perpkit";
import { beforeEach, describe, expect, it, vi } from "vitest";
import {
  all,
  type Backtest,
  BTC,
  backtest,
  barsFile,
  bid,
  buy,
  fileOf,
  flat,
  GRID,
  HOUR,
  onBars,
  T0,
} from "./support.js";

const closed = (exchange: Backtest) => exchange.watchCandles(BTC, { interval: "1h", closed: true });
const rising = (count: number) => Array.from({ length: count }, (_, index) => flat(100 + index)).flat();

describe("time", () => {
  it("stands still unless the program waits on it", async () => {
    const exchange = await onBars(flat(100, 5));
    const unread = closed(exchange);
    await exchange.placeOrder(bid(50));
    for (let count = 0; count < 20; count++) await turn();
    expect(exchange.now()).toBe(T0);
    await unread.next();
    for (let count = 0; count < 20; count++) await turn();
    expect(exchange.now()).toBe(T0 + HOUR);
  });

  it("serves sleeps at once in their order, each after the bar that closes then", async () => {
    const exchange = await onBars(rising(5));
    const seen: string[] = [];
    const look = async (hours: number) => {
      await exchange.sleep(hours * HOUR);
      seen.push(`${(exchange.now() - T0) / HOUR} ${(await exchange.getTicker(BTC)).last}`);
    };
    await Promise.all([look(3), look(1), look(1.5)]);
    expect(seen).toEqual(["1 100", "1.5 101", "3 102"]);
  });

  it("moves for merged streams, and has closed all markets' bars before either is seen", async () => {
    const ETH = "ETH/USDT:USDT";
    const history = [BTC, ETH].map((symbol) => ({
      symbol,
      candles: barsFile([
        [1, 2, 1, 2],
        [3, 4, 3, 4],
      ]),
    }));
    const exchange = await backtest({ history });
    const seen: string[] = [];
    const streams = {
      btc: closed(exchange),
      eth: exchange.watchCandles(ETH, { interval: "1h", closed: true }),
    };
    for await (const { name } of merge(streams)) seen.push(`${name} ${(await exchange.getTicker(ETH)).last}`);
    expect(seen).toEqual(["btc 2", "eth 2", "btc 4", "eth 4"]);
  });

  it("obeys timeoutMs and a signal", async () => {
    const exchange = await onBars(flat(100, 9));
    const order = await exchange.placeOrder(bid(50));
    await expect(exchange.waitForOrder(order, { timeoutMs: 2 * HOUR })).rejects.toMatchObject({
      kind: "timeout",
    });
    expect(exchange.now()).toBe(T0 + 2 * HOUR);
    const controller = new AbortController();
    for await (const _ of exchange.watchTicker(BTC, { signal: controller.signal })) controller.abort();
    expect(exchange.native.progress()).toMatchObject({ now: T0 + 2 * HOUR, isComplete: false });
  });
});

describe("the end of history", () => {
  const ended = { kind: "aborted", code: "history_ended" };

  it("ends every stream, and fails a wait for an order", async () => {
    const exchange = await onBars(flat(100, 3));
    const order = await exchange.placeOrder(bid(50));
    const streams = [
      exchange.watchOrders(),
      exchange.watchFills(),
      exchange.watchPositions(),
      exchange.watchOrderBook(BTC),
    ];
    const reading = Promise.all(streams.map((stream) => all<unknown>(stream)));
    await expect(exchange.waitForOrder(order)).rejects.toMatchObject(ended);
    expect((await reading).slice(0, 3).map(({ length }) => length)).toEqual([1, 0, 1]);
    expect(await all(closed(exchange))).toEqual([]);
    expect(exchange.native.progress()).toEqual({ since: T0, now: T0 + 3 * HOUR, rows: 3, isComplete: true });
  });

  it("lets a sleep across it return, and fails the next", async () => {
    const exchange = await onBars(flat(100, 3));
    await exchange.sleep(100 * HOUR);
    await expect(exchange.sleep(1)).rejects.toMatchObject(ended);
    expect(exchange.native.report().until).toBe(T0 + 3 * HOUR);
  });

  it("is told from a broken file, which fails streams and sleeps with its line", async () => {
    const rows = Array.from(
      { length: 30_000 },
      (_, index) => `${T0 + index * HOUR},100,${index === 29_000 ? 1 : 100},100,100,1`,
    );
    const exchange = await backtest({
      history: [{ symbol: BTC, candles: fileOf(["time,open,high,low,close,volume", ...rows]) }],
    });
    const results = await Promise.allSettled([all(closed(exchange)), exchange.sleep(50_000 * HOUR)]);
    expect(results).toMatchObject(Array(2).fill({ reason: { message: expect.stringContaining("29002") } }));
    expect(exchange.native.report()).toMatchObject({
      isComplete: false,
      warnings: [expect.stringContaining("cut short")],
    });
  });
});

describe("a strategy that waits outside the backtest", () => {
  const emitted = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
  beforeEach(() => void emitted.mockClear());

  it.each([
    ["a real timer", () => wait(2)],
    ["a file", () => appendFile(fileOf([]), "a line")],
    ["the thread pool", () => promisify(randomBytes)(8)],
  ])("on %s is warned once, and trades on the bar that it saw", async (_, outside) => {
    const exchange = await backtest({ history: [{ symbol: BTC, candles: barsFile(rising(4)), ...GRID }] });
    const fills = all(exchange.watchFills());
    for await (const _ of closed(exchange)) {
      await outside();
      await exchange.placeOrder(buy);
    }
    expect((await fills).map(({ price }) => `${price}`)).toEqual(["101", "102", "103", "103"]);
    expect(emitted.mock.calls).toEqual([[expect.stringContaining("real timer or on I/O"), "PerpkitWarning"]]);
    expect(exchange.native.report().warnings).toEqual([emitted.mock.calls[0]?.[0]]);
  });

  it("for a turn of the event loop, or for the backtest's own files, is not", async () => {
    const exchange = await onBars(rising(30));
    for await (const _ of closed(exchange)) {
      await turn();
      await exchange.getCandles(BTC, { interval: "4h" });
      await exchange.moveToPosition(BTC, exchange.now() % (2 * HOUR) === 0 ? 1 : 0);
    }
    expect(emitted).not.toHaveBeenCalled();
  });

  it("and only ever polls between real timers is warned, and then stopped", async () => {
    const exchange = await onBars(rising(3));
    const poll = async () => {
      for (;;) await exchange.getTicker(BTC).then(() => wait(200));
    };
    await expect(poll()).rejects.toThrow("its time can never move");
    expect(emitted.mock.calls[0]?.[0]).toContain("history stands still");
  });

  it.each<[string, (exchange: Backtest) => Promise<unknown>]>([
    ["without any wait", (exchange) => exchange.getFundingRate(BTC)],
    ["with sleeps of no length", (exchange) => exchange.sleep(0)],
  ])("or polls %s is stopped", async (_, call) => {
    const exchange = await onBars(rising(3));
    const poll = async () => {
      for (;;) await call(exchange);
    };
    await expect(poll()).rejects.toThrow("its time can never move");
  });
});
