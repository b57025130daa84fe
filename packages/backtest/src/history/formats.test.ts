import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { candles, file, HOUR, MINUTE, read, shown, T0, zip } from "./files.fixture.js";
import { openHistory } from "./open.js";
import { readHistory } from "./read.js";

const KLINES =
  "open_time,open,high,low,close,volume,close_time,quote_volume,count,taker_buy_volume,taker_buy_quote_volume,ignore";
const kline = (time: number | string, quote = "150000.0") =>
  `${time},50000.10,50100,49900,50050.00,3.000,${time},${quote},7,1,50000,0`;
const CANDLE = "0 50000.1 50100 49900 50050 3";

describe("Binance", () => {
  test.each([
    ["with a header", [KLINES, kline(T0)]],
    ["without one", [kline(T0)]],
    ["in microseconds", [kline(`${T0}000`)]],
    ["gzipped", gzipSync(kline(T0))],
    ["zipped", zip({ "a.csv": kline(T0) })],
    ["stored in a zip, gzipped", zip({ "a.csv.gz": gzipSync(kline(T0)) }, 0)],
  ])("klines %s", async (_, content) => expect(await shown(content)).toEqual([CANDLE]));

  test.each([
    ["futures trades", ["id,price,qty,quote_qty,time,is_buyer_maker", `9007199254740993,20,3,60,${T0},true`]],
    ["old futures trades", [`9007199254740993,20,3,60,${T0},true`]],
    ["spot trades", [`9007199254740993,20,3,60,${T0}999,True,True`]],
    ["futures aggTrades", [`9007199254740993,20,3,5723703861,5723703862,${T0},true`]],
    ["spot aggTrades", [`9007199254740993,20,3,5723703861,5723703862,${T0},True,False`]],
  ])("%s, where a buyer who is the maker means a sale", async (_, lines) => {
    expect(await shown(lines)).toEqual(["0 9007199254740993 sell 3@20"]);
  });

  test("funding keeps its late stamps", async () => {
    const rows = [`${T0 + 31},8,0.00010000`, `${T0 + 8 * HOUR},8,-2.5e-05`];
    for (const lines of [rows, ["calc_time,funding_interval_hours,last_funding_rate", ...rows]])
      expect(await shown(lines)).toEqual(["31 0.0001", "28800000 -0.000025"]);
  });

  test("COIN-M contracts become dollars", async () => {
    // 3 contracts of 100 USD at 50,000 are 0.006 BTC.
    expect(await shown([kline(T0, "0.006")])).toEqual(["0 50000.1 50100 49900 50050 300"]);
    expect(await shown(["id,price,qty,base_qty,time,is_buyer_maker", `1,2000,4,0.02,${T0},false`])).toEqual([
      "0 1 buy 40@2000",
    ]);
    const aggregated = [`1,2000,4,1,1,${T0},false`];
    expect(await shown(aggregated, {}, "ETHUSD_PERP-aggTrades-2025-01.csv")).toEqual(["0 1 buy 40@2000"]);
    await expect(shown(aggregated, { symbol: "ETH/USD:ETH" })).rejects.toThrow(
      /unknown size. Set contractSize/,
    );
    await expect(shown([kline(T0, "0.006")], { symbol: "BTC/USDT:USDT" })).rejects.toThrow(
      "not the quantity unit",
    );
  });
});

test("Bybit's old trades are reversed, so that a sweep keeps its order", async () => {
  const header =
    "timestamp,symbol,side,size,price,tickDirection,trdMatchID,grossValue,homeNotional,foreignNotional";
  const rows = [
    ["1735689601", "c"],
    ["1735689600.0019", "b"],
    ["1735689600.0019", "a"],
  ].map(([time, id]) => `${time},BTCUSD,Sell,3.6e+06,8000.5,PlusTick,${id},1,1,1`);
  expect(await shown([header, ...rows])).toEqual(
    ["1 a", "1 b", "1000 c"].map((start) => `${start} sell 3600000@8000.5`),
  );
});

test("a long file that comes newest first is turned round whole", async () => {
  const [header = "", ...rows] = candles(0, 9000);
  expect(await shown([header, ...rows.toReversed()])).toEqual(await shown([header, ...rows]));
});

describe("OKX", () => {
  const trades = (market: string) => [
    "instrument_name,trade_id,side,price,size,created_time",
    `${market},5,buy,90,7,${T0}`,
  ];
  test("sizes are contracts", async () => {
    expect(await shown(trades("BTC-USDT-SWAP"))).toEqual(["0 5 buy 0.07@90"]);
    expect(await shown(trades("BTC-USD-SWAP"))).toEqual(["0 5 buy 700@90"]);
    expect(await shown(trades("DOGE-USDT"))).toEqual(["0 5 buy 7@90"]);
    expect(await shown(trades("DOGE-USDT-SWAP"), { contractSize: 1000 })).toEqual(["0 5 buy 7000@90"]);
    await expect(shown(trades("DOGE-USDT-SWAP"))).rejects.toThrow(
      /data.csv, line 2: .* unknown size. Set contractSize/,
    );
  });

  test("one market is picked from the funding of all", async () => {
    const lines = [
      "instrument_name,funding_rate,funding_time",
      `ETH-USDT-SWAP,0.002,${T0}`,
      `BTC-USDT-SWAP,0.001,${T0}`,
    ];
    expect(await shown(lines, { symbol: "BTC/USDT:USDT" })).toEqual(["0 0.001"]);
    await expect(shown(lines)).rejects.toThrow(/line 3: it holds several markets .* Set symbol/);
    await expect(shown(lines, { symbol: "XRP/USDT:USDT" })).rejects.toThrow("none is XRP/USDT:USDT");
  });
});

describe("Tardis", () => {
  const start = "exchange,symbol,timestamp,local_timestamp";
  const row = (time: number, arrival: number, rest: string, venue = "bybit") =>
    `${venue},BTCUSDT,${T0 + time}000,${T0 + arrival}000,${rest}`;

  test("trades keep the order of arrival, and their times do not go back", async () => {
    const lines = [
      `${start},id,side,price,amount`,
      row(5000, 5001, "a,buy,2,1"),
      row(0, 5002, "b,sell,3,1"),
      row(6000, 6001, ",buy,4,1"),
    ];
    expect(await shown(lines)).toEqual(["5000 a buy 1@2", "5000 b sell 1@3", "6000 undefined buy 1@4"]);
    await expect(shown([lines[0]!, row(0, 0, "a,buy,2,1", "huobi-dm-swap")])).rejects.toThrow("contractSize");
  });

  test("book rows of one arrival are one change, and a snapshot clears the book once", async () => {
    const { shown: rows, warnings } = await read(
      file([
        `${start},is_snapshot,side,price,amount`,
        row(0, 1, "false,bid,1,1"),
        row(2, 3, "true,bid,9,1"),
        row(2, 3, "true,ask,10,2"),
        row(2, 4, "true,ask,11,2"),
        row(5, 6, "false,bid,10,3"),
        row(5, 6, "false,ask,10,0"),
        row(7, 8, "true,bid,8,1"),
      ]),
    );
    expect(rows).toEqual([
      "2 snapshot 1@9 / 2@10",
      "2 change  / 2@11",
      "5 change 3@10 / 0@10",
      "7 snapshot 1@8 / ",
    ]);
    expect(warnings).toContain("no snapshot");
  });

  test("a snapshot may have empty levels", async () => {
    const levels = [0, 1].map((n) => `asks[${n}].price,asks[${n}].amount,bids[${n}].price,bids[${n}].amount`);
    expect(await shown([`${start},${levels}`, row(0, 1, "10,1,9,2,11,3,,")])).toEqual([
      "0 snapshot 2@9 / 1@10,3@11",
    ]);
  });

  test("the coming rate is paid once, as it last stood", async () => {
    const header = `${start},funding_timestamp,funding_rate,predicted_funding_rate,open_interest,last_price,index_price,mark_price`;
    const tick = (time: number, due: number, rate: string) =>
      row(time, time, `${T0 + due * HOUR}000,${rate},0.9,,,,`);
    const lines = [
      header,
      tick(0, 8, "0.001"),
      tick(7 * HOUR, 8, "0.002"),
      tick(7.5 * HOUR, 8, ""),
      tick(8 * HOUR + 5, 8, "0.003"),
      tick(8 * HOUR + 900, 16, "0.004"),
    ];
    expect(await shown(lines)).toEqual([`${8 * HOUR} 0.002`]);
    expect(await shown([...lines, tick(16 * HOUR - 500, 16, "0.005")])).toEqual([
      `${8 * HOUR} 0.002`,
      `${16 * HOUR} 0.005`,
    ]);
  });
});

describe("JSON", () => {
  test("floats keep their digits", async () => {
    const [row, spaced] = [
      `[${T0},1.10000000000000000001,2,1e-7,1.5,2697616.0709080002]`,
      (text: string) => text.replaceAll(",", ", "),
    ];
    const object = `{"timestamp":${T0},"open":1.10000000000000000001,"high":2,"low":1e-7,"close":"1.5","volume":2697616.0709080002,"info":{"a":["]"]}}`;
    for (const text of [`[${row}]`, `[\n ${spaced(row)}\n]\n`, row, `[${object}]`, `${object}\n`])
      expect(await shown(text)).toEqual(["0 1.10000000000000000001 2 0.0000001 1.5 2697616.0709080002"]);
  });

  test("freqtrade's funding has the rate as the open, and its mark prices no volume", async () => {
    expect(await shown(`[[${T0},-0.00000231,0.0,0.0,0.0,0.0]]`)).toEqual(["0 -0.00000231"]);
    const mark = await read(file(`[[${T0},2,3,1,2,null]]`, "BTC_USDT_USDT-8h-mark.json"));
    expect(mark).toMatchObject({
      shown: ["0 2 3 1 2 0"],
      warnings: expect.stringMatching(/^[^\n]*mark or index prices[^\n]*$/),
    });
  });

  test("a long array comes in batches, and a fault in it names the row", async () => {
    const rows = candles(0, 9000)
      .slice(1)
      .map((line) => `[${line}]`);
    const source = openHistory(file(`[${rows},[${T0 + 9000 * MINUTE},2,1,3,2,0]]`));
    expect((await source.next())?.length).toBeLessThan(3000);
    await expect(async () => {
      while (await source.next());
    }).rejects.toThrow("line 1, row 9001: the high 1 is below the low 3");
  });
});

describe("CryptoDataDownload", () => {
  const lines = (volumes: string) => [
    "https://www.CryptoDataDownload.com",
    "Unix,Date,Symbol,Open,High,Low,Close,Volume BTC,Volume USD,tradecount",
    `1735693200,2025-01-01 01:00:00,BTC/USD,50,50,50,50,${volumes},NULL`,
    `${T0},2025-01-01 00:00:00,BTC/USD,50,50,50,50,${volumes},4`,
  ];

  test("the top row is marked as unfinished, and kept from a backtest", async () => {
    const path = file(lines("2,100"));
    expect((await read(path)).rows.map((row) => "closed" in row)).toEqual([false, true]);
    const source = openHistory(path);
    expect(await source.next()).toMatchObject([{ time: T0 }]);
    expect(source.warnings()).toEqual([expect.stringContaining("01:00:00Z is unfinished, and is left out")]);
  });

  test.each(["2,100", "100,2"])("the volume is in the market's unit, with columns of %s", async (volumes) => {
    expect((await shown(lines(volumes)))[0]).toBe("0 50 50 50 50 2");
    expect((await shown(lines(volumes), { symbol: "BTC/USD:BTC" }))[0]).toBe("0 50 50 50 50 100");
  });
});

test("TradingView's exports have seconds or an offset, and perhaps indicators", async () => {
  expect(await shown(["time,open,high,low,close", "1735689600,2,3,1,2"])).toEqual(["0 2 3 1 2 0"]);
  const full = ["time,open,high,low,close,Volume MA,Plot,Volume", "2025-01-01T05:30:00+05:30,2,3,1,2,NaN,,8"];
  expect(await shown(full, { timeZone: "Asia/Tokyo" })).toEqual(["0 2 3 1 2 8"]);
});

describe("readHistory", () => {
  test("takes a URL, and reads again for each loop", async () => {
    const history = readHistory(pathToFileURL(file(candles(0, 2), "a b.csv")));
    const times: number[] = [];
    for (const _ of [1, 2]) for await (const { time } of history) times.push(time - T0);
    expect(times).toEqual([0, MINUTE, 0, MINUTE]);
    expect(history.assumptions()).toEqual([
      "The rows are candles.",
      "Times are epoch milliseconds, going by their digits.",
    ]);
  });

  test.each([
    [{ timezone: "UTC" }, 'no option "timezone"'],
    [{ timeZone: "Mars/Olympus" }, 'timeZone "Mars/Olympus" is neither'],
    [{ dateOrder: "ydm" }, "dateOrder is"],
    [{ contractSize: 0 }, "contractSize must be above 0"],
    [{ contractSize: "big" }, "is not a decimal"],
    [{ kinds: ["candles"] }, "kinds is a list"],
    [{ kinds: ["funding"] }, "it holds candles, not funding rates"],
  ])("refuses %j", async (options, message) => {
    await expect(shown(candles(0, 1), options as any)).rejects.toMatchObject({
      kind: "config",
      message: expect.stringContaining(message),
    });
  });

  test("does not download", async () => {
    await expect(read(new URL("http://me:secret@127.0.0.1/a.csv?key=1"))).rejects.toThrow(
      /^http:\/\/127.0.0.1\/a.csv: history is read from disk/,
    );
  });
});
