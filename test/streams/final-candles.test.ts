import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Candle, connect, merge } from "perpkit";
import { expect, onTestFinished, test } from "vitest";

const MINUTE = 60_000;
const FIRST = Date.UTC(2025, 0, 1);
const symbol = "BTC/USDT:USDT";
/** Sixty minutes with a hole, of which the first forty are over when the run begins. */
const MINUTES = Array.from({ length: 60 }, (_, minute) => minute).filter(
  (minute) => minute < 12 || minute > 25,
);

async function open() {
  const folder = await mkdtemp(join(tmpdir(), "perpkit-candles-"));
  onTestFinished(() => rm(folder, { recursive: true }));
  const candles = join(folder, "candles.csv");
  const rows = MINUTES.map((minute) => [FIRST + minute * MINUTE, 100, 200, 100, 100 + minute, 1].join());
  await writeFile(candles, ["time,open,high,low,close,volume", ...rows].join("\n"));
  const exchange = await connect({
    venue: "backtest",
    history: [{ symbol, candles }],
    since: FIRST + 40 * MINUTE,
    streams: { maxQueue: 5 },
  });
  onTestFinished(() => exchange.close());
  const watch = (minute?: number) =>
    exchange.watchCandles(symbol, {
      interval: "1m",
      closed: true,
      since: minute === undefined ? undefined : FIRST + minute * MINUTE,
    });
  return { exchange, watch };
}

const text = ({ time, close, closed }: Candle) => `${(time - FIRST) / MINUTE} ${close} ${closed}`;
const from = (first: number) =>
  MINUTES.filter((minute) => minute >= first).map((minute) => `${minute} ${100 + minute} true`);

test.each([
  [undefined, 40],
  [-1000, 0],
  [14, 26],
  [40, 40],
  [50, 50],
])("a backtest's closed candles since minute %s begin at %d and run to the end", async (since, first) => {
  const { watch } = await open();
  const seen: string[] = [];
  for await (const candle of watch(since)) seen.push(text(candle));
  expect(seen).toEqual(from(first));
});

test("the past comes whole to a reader who starts after the history has ended", async () => {
  const { exchange, watch } = await open();
  const candles = watch(0);
  await exchange.sleep(60 * MINUTE).catch(() => {});
  const seen: string[] = [];
  for await (const { value } of merge({ candles })) seen.push(text(value));
  expect(seen).toEqual(from(0));
});
