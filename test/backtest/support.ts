import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type BacktestConfig, connect } from "perpkit";
import { onTestFinished } from "vitest";

export const BTC = "BTC/USDT:USDT";
export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
/** A Monday. */
export const T0 = Date.UTC(2025, 0, 6);

export type Bar = readonly [open: number, high: number, low: number, close: number, volume?: number];

export function fileOf(lines: readonly string[], name = "rows.csv") {
  const folder = mkdtempSync(join(tmpdir(), "perpkit-backtest-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  writeFileSync(join(folder, name), `${lines.join("\n")}\n`);
  return join(folder, name);
}

export function barsFile(bars: readonly Bar[], stepMs = HOUR, start = T0) {
  const rows = bars.map(([open, high, low, close, volume = 1], index) =>
    [start + index * stepMs, open, high, low, close, volume].join(),
  );
  return fileOf(["time,open,high,low,close,volume", ...rows]);
}

export const flat = (price: number, count = 1): Bar[] => Array(count).fill([price, price, price, price]);

export const fundingFile = (rates: readonly (readonly [time: number, rate: string])[]) =>
  fileOf(["time,rate", ...rates.map((row) => row.join())]);

type Levels = readonly (readonly [price: number, quantity: number])[];

export const trade = (ms: number, side: string, price: number, quantity: number) => ({
  type: "trade",
  time: T0 + ms,
  side,
  price: String(price),
  quantity: String(quantity),
});

export const book = (ms: number, bids: Levels, asks: Levels, snapshot = false) => ({
  type: "book",
  time: T0 + ms,
  snapshot,
  bids: bids.map((level) => level.map(String)),
  asks: asks.map((level) => level.map(String)),
});

export function recordingFile(rows: readonly object[], symbol = BTC) {
  const header = {
    format: "perpkit-recording",
    version: 1,
    venue: "bybit",
    symbol,
    tickSize: "1",
    quantityStep: "0.1",
  };
  return fileOf(
    [header, ...rows].map((row) => JSON.stringify(row)),
    "rows.jsonl",
  );
}

export type Options = Partial<BacktestConfig>;

/** A backtest without fees or slippage, unless the options say otherwise. */
export async function backtest(options: Options) {
  const exchange = await connect({
    venue: "backtest",
    balances: { USDT: 10_000 },
    fees: { maker: 0, taker: 0 },
    slippageTicks: 0,
    ...options,
  });
  onTestFinished(() => exchange.close());
  return exchange;
}

export const GRID = { tickSize: "0.1", quantityStep: "0.1" };

export const onBars = (bars: readonly Bar[], options: Options = {}) =>
  backtest({ history: [{ symbol: BTC, candles: barsFile(bars), ...GRID }], ...options });

export type Backtest = Awaited<ReturnType<typeof backtest>>;

export const buy = { symbol: BTC, side: "buy", type: "market", quantity: 1 } as const;
export const bid = (price: number, quantity = 1) => ({ ...buy, type: "limit", price, quantity }) as const;

/** Plays the rest of the history, and gives the fills as text. */
export async function fillsAtEnd(exchange: Backtest) {
  for await (const _ of exchange.watchAccount());
  return exchange.native.report().fills.map(({ side, quantity, price }) => `${side} ${quantity} at ${price}`);
}

export async function all<A>(stream: AsyncIterable<A>) {
  const values: A[] = [];
  for await (const value of stream) values.push(value);
  return values;
}
