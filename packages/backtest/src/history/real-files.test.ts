// Files that others published. They are not ours to include, so PERPKIT_HISTORY has to name their folder.

import { readdirSync } from "node:fs";
import { join } from "node:path";
import { Decimal } from "@perpkit/core";
import { LocalBook } from "@perpkit/core/adapter";
import { describe, expect, test } from "vitest";
import { type HistoryOptions, readHistory } from "./read.js";
import type { BookRow, RowKind } from "./rows.js";

const root = process.env.PERPKIT_HISTORY;
const HOUR = 3_600_000;
const YEAR = "binance-BTCUSDT-5m-2025";
const RATES = "binance_BTC_funding_rates.json";
const LOCAL = "BTC-USDT_bybit_2021-01-01_2024-01-01_funding_history.csv";

async function load<Kind extends RowKind>(name: string, kind: Kind, options: HistoryOptions = {}) {
  const history = readHistory(join(root!, name), { ...options, kinds: [kind] });
  const rows = [];
  for await (const row of history) rows.push(row);
  return { rows, warnings: history.warnings() };
}

function play(rows: BookRow[]) {
  let book = new LocalBook("");
  let crossings = 0;
  for (const { snapshot, bids, asks } of rows) {
    if (snapshot) book = new LocalBook("");
    book.apply(bids, asks);
    if (book.isCrossed()) crossings++;
  }
  const { bids, asks } = book.view(0);
  const top = [bids[0]!, asks[0]!].map(({ price, quantity }) => `${price} x ${quantity}`);
  return { crossings, top, depth: [bids.length, asks.length] };
}

describe.skipIf(!root)("the real files in PERPKIT_HISTORY", () => {
  // The rows, and the first and last minute. The hftbacktest file has 4 changes from before its snapshot.
  const KNOWN: Record<string, string> = {
    [YEAR]: "105120 2025-01-01T00:00 2025-12-31T23:55",
    [RATES]: "4377 2022-01-01T00:00 2025-12-29T16:00",
    [LOCAL]: "3285 2021-01-01T03:00 2023-12-31T19:00",
    "BTC_USDT_USDT-1h-futures.json": "838 2025-09-19T00:00 2025-10-23T21:00",
    "BTC_USDT_USDT-8h-funding_rate.json": "115 2025-09-19T00:00 2025-10-27T00:00",
    "BTCUSD2019-10-01.csv.gz": "20000 2019-10-01T17:58 2019-10-01T23:59",
    "xrpusdt-ob500.data.zip": "50 2024-12-01T00:00 2024-12-01T00:00",
    "btcusdt_20240808.gz": `${1 + 3407 - 4 + 6118} 2024-08-08T23:54 2024-08-08T23:57`,
    "ETHUSDT.trades.csv.gz": "1999 2024-04-20T00:00 2024-04-20T00:00",
    "BTCUSDT-aggTrades-2026-01-01.csv": "5000 2026-01-01T00:00 2026-01-01T00:12",
    "ADABTC-1m-2021-11-27.csv": "10 2021-11-27T00:00 2021-11-27T00:09",
    "BTCUSDT_Binance_futures_data_hour.csv": "3599 2020-08-02T02:00 2020-12-30T00:00",
  };

  test.for(root ? readdirSync(root).filter((name) => !/^\.|\.md$/.test(name)) : ["each"])(
    "%s is read, oldest first",
    async (name, { skip }) => {
      const times: number[] = [];
      try {
        for await (const { time } of readHistory(join(root!, name))) times.push(time);
      } catch (error: any) {
        // A file that these tests do not know may need a setting, or be no history at all.
        skip(!KNOWN[name] && error.kind === "config", error.message);
        throw error;
      }
      expect(times.findIndex((time, index) => time < (times[index - 1] ?? 0))).toBe(-1);
      const [first, last] = [times[0]!, times.at(-1)!].map((time) =>
        new Date(time).toISOString().slice(0, 16),
      );
      expect(`${times.length} ${first} ${last}`).toMatch(KNOWN[name] ?? /^[1-9]/);
    },
  );

  test("the year of candles has its published figures, and agrees with another owner's hours", async () => {
    const { rows, warnings } = await load(YEAR, "candle");
    const join = (part: typeof rows) =>
      [
        part[0]!.open,
        part.map(({ high }) => high).reduce((a, b) => Decimal.max(a, b)),
        part.map(({ low }) => low).reduce((a, b) => Decimal.min(a, b)),
        part.at(-1)!.close,
      ].join(" ");
    expect([join(rows), String(Decimal.sum(rows.map(({ volume }) => volume))), warnings]).toEqual([
      "93548.8 126208.5 74457 87608.2",
      "61498880.376",
      [],
    ]);
    const width = ({ open, high, low }: (typeof rows)[0]) =>
      (high.toNumber() - low.toNumber()) / open.toNumber();
    const widest = rows.reduce((a, b) => (width(b) > width(a) ? b : a));
    expect([widest.time, (100 * width(widest)).toFixed(1)]).toEqual([Date.UTC(2025, 9, 10, 21, 15), "9.2"]);
    for (const hour of (await load("BTC_USDT_USDT-1h-futures.json", "candle")).rows) {
      const at = (hour.time - rows[0]!.time) / 300_000;
      expect(join([hour])).toBe(join(rows.slice(at, at + 12)));
    }
  });

  test("the funding files agree", async () => {
    const { rows, warnings } = await load(RATES, "funding");
    const short = (await load("BTC_USDT_USDT-8h-funding_rate.json", "funding")).rows;
    expect(rows.filter(({ time }) => time >= short[0]!.time).slice(0, 115)).toEqual(short);
    const rates = rows.filter(({ time }) => time >= Date.UTC(2025, 0)).map(({ rate }) => rate);
    expect([rates.length, String(Decimal.sum(rates)), warnings]).toEqual([1089, "0.05095345", []]);
  });

  test("the local dates fall on settlements once their zone is named", async () => {
    expect((await load(LOCAL, "funding")).warnings).toEqual([expect.stringContaining("timeZone")]);
    const { rows } = await load(LOCAL, "funding", { timeZone: "+03:00" });
    expect(rows.filter(({ time }) => time % (8 * HOUR) === 0)).toHaveLength(3285);
  });

  test("Bybit's trades add up", async () => {
    const { rows } = await load("BTCUSD2019-10-01.csv.gz", "trade", { symbol: "BTC/USD:BTC" });
    expect(String(Decimal.sum(rows.map(({ quantity }) => quantity)))).toBe("186401166");
    expect(["buy", "sell"].map((side) => rows.filter((row) => row.side === side).length)).toEqual([
      9860, 10_140,
    ]);
  });

  test("the books have no break, never cross, and end as published", async () => {
    const [bybit, binance] = [
      await load("xrpusdt-ob500.data.zip", "book"),
      await load("btcusdt_20240808.gz", "book"),
    ];
    expect(play(bybit.rows)).toEqual({
      crossings: 0,
      top: ["1.9537 x 10605", "1.9538 x 6702"],
      depth: [500, 500],
    });
    expect(play(binance.rows)).toMatchObject({ crossings: 0, top: ["61702.7 x 1.178", "61702.8 x 7.176"] });
    expect([...bybit.warnings, ...binance.warnings]).toEqual([]);
  });
});
