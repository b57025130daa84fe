// What a file's name and titles say of its rows: the market, the zone, the moment, the volume and the unit.

import { describe, expect, test } from "vitest";
import { CANDLES, candles, file, folder, HOUR, MINUTE, read, shown, T0, zip } from "./files.fixture.js";

const symbol = "BTC/USDT:USDT";

describe("files of two markets", () => {
  test.each([
    ["btcusdt_1m.csv", "ethusdt_1m.csv"],
    ["btc-usdt.csv", "eth-usdt.csv"],
    ["BTC.csv", "ETH.csv"],
    ["BYBIT_BTC-USDT.csv", "BYBIT_ETH-USDT.csv"],
    ["BINANCE_BTC.csv", "BINANCE_ETH.csv"],
    ["BTCUSDT.csv", "BTCEUR.csv"],
    ["BTCUSDT/1m/a.csv", "ETHUSDT/1m/a.csv"],
    ["BTCUSDT.zip", "ETHUSDT.zip"],
    ["bybit-BTC-USDT-USDT-1m.csv", "bybit-1000WIF-USDT-USDT-1m.csv"],
    ["bybit-BTC-USDT-USDT-1m.csv", "bybit-BTC-USD-BTC-1m.csv"],
    ["bybit-BTC-USDT-USDT-1m.csv", "bybit-ETH-BTC-BTC-1m.csv"],
    ["btcusdt.csv", "wif_usdt.csv"],
  ])("are told apart as %s and %s", async (ours, other) => {
    const packed = (name: string, lines: string[]) =>
      name.endsWith(".zip") ? zip({ "a.csv": lines }) : lines;
    const path = folder({ [ours]: packed(ours, candles(0, 2)), [other]: packed(other, candles(2, 4)) });
    await expect(read(path)).rejects.toThrow("it holds several markets");
    expect(await read(path, { symbol })).toMatchObject({
      shown: ["0 100 102 99 101 5", "60000 101 103 100 102 5"],
      assumptions: expect.stringContaining(`Files of markets other than ${symbol} are passed over: "`),
    });
  });

  test("are not made one by a file that names only their coin", async () => {
    const path = folder({
      "BTC.csv": candles(0, 2),
      "BTCUSDC.csv": candles(2, 4),
      "BTCUSDT.csv": candles(4, 6),
    });
    await expect(read(path)).rejects.toThrow('several markets ("BTCUSDC", "BTCUSDT")');
  });

  test("are not seen in ordinary words", async () => {
    const path = folder({ "prices_usd.csv": candles(0, 2), "method/solid.csv": candles(2, 4) });
    expect(await read(path, { symbol })).toMatchObject({ rows: { length: 4 }, warnings: "" });
  });

  test("show themselves by their prices where the names say nothing", async () => {
    const after = (ms: number) =>
      read(folder({ "a.csv": candles(0, 2), "b.csv": [CANDLES, `${T0 + ms},7,7,7,7,1`] }));
    await expect(after(2 * MINUTE)).rejects.toThrow(
      /b.csv, line 2: the price leaps to 7 .* from 102 in .*a.csv/,
    );
    expect((await after(48 * HOUR)).warnings).toContain("the price leaps to 7");
  });
});

describe("a zone in a title", () => {
  const noon = (title: string, options = {}) =>
    read(file([`"${title}",rate`, "2025-01-01 12:00,0.0001"]), options);

  test.each([
    ["Time (UTC+3)", 9],
    ["Time (UTC +03:00)", 9],
    ["time_utc+8", 4],
    ["Date (GMT\u22125)", 17],
    ["Time (UTC+5.5)", 6.5],
    ["Time (+02:00)", 10],
    ["Time (America/New_York)", 17],
  ])("%s is obeyed", async (title, hours) => {
    expect((await noon(title)).rows[0]?.time).toBe(T0 + hours * HOUR);
  });

  test("counts on the column of the clock too", async () => {
    expect(await shown(["Date,Time (UTC+3),rate", "2025-01-01,03:00,0.0001"])).toEqual(["0 0.0001"]);
  });

  test.each(["Time (IST)", "Time (local)", "Time (UTC+3.2)"])("%s needs timeZone", async (title) => {
    await expect(noon(title)).rejects.toThrow(/line 2: the zone in .* Set timeZone/);
    expect((await noon(title, { timeZone: "+04:00" })).rows[0]?.time).toBe(T0 + 8 * HOUR);
  });

  test("comes before timeZone, with a warning, and does not move stamps", async () => {
    expect(await noon("Time (UTC+3)", { timeZone: "+04:00" })).toMatchObject({
      rows: [{ time: T0 + 9 * HOUR }],
      warnings: expect.stringContaining("and not as timeZone's +04:00"),
    });
    expect(await shown(["Time (IST),rate", `${T0},0.0001`])).toEqual(["0 0.0001"]);
  });
});

describe("a candle's time is its opening", () => {
  const hours = [0, 1, 2, 3, 4, 5];
  const opened = async (titles: string, cells: (open: number) => unknown, order = hours) => {
    const rows = order.map((n) => `${cells(T0 + n * HOUR)},2,3,1,2`);
    return (await read(file([`${titles},open,high,low,close`, ...rows]))).rows.map(
      ({ time }) => (time - T0) / HOUR,
    );
  };

  test.each<[string, (open: number) => unknown]>([
    ["time", (open) => open + HOUR - 1],
    ["timestamp", (open) => (open + HOUR) / 1000 - 1],
    ["timestamp,close_time", (open) => [open + HOUR, open + HOUR]],
    ["timestamp,timeOpen,timeClose", (open) => [open + HOUR - 1, open, open + HOUR - 1]],
    ["T,t", (open) => [open + HOUR, open]],
    ["time,end", (open) => [open, open + HOUR]],
  ])("under %s, in either order of rows", async (titles, cells) => {
    expect(await opened(titles, cells)).toEqual(hours);
    expect(await opened(titles, cells, hours.toReversed())).toEqual(hours);
  });

  test("or the file is refused", async () => {
    await expect(opened("time", (open) => open + HOUR - 1, [0])).rejects.toThrow("is when the candle closes");
    await expect(opened("close_time", (open) => open + HOUR)).rejects.toThrow("no column is named open_time");
  });
});

describe("the volume", () => {
  // 2 coins at a price of 50 are worth 100.
  const volume = async (titles: string, cells: string, options = {}, name?: string) => {
    const lines = [`time,open,high,low,close,${titles}`, `${T0},50,50,50,50,${cells}`];
    const { shown: rows, warnings } = await read(file(lines, name), options);
    return [rows[0]?.split(" ").at(-1), warnings];
  };

  test.each([
    ["Volume USDT,Volume BTC", "100,2"],
    ["Volume (USD),Volume (BTC)", "100,2"],
    ["quote_volume,base_volume", "100,2"],
    ["volumeto,volumefrom", "100,2"],
    ["Volume USD,Volume WIF", "100,2"],
    ["vol,volCcy,volCcyQuote", "200,2,100"],
  ])("among %s is in the market's quantity unit", async (titles, cells) => {
    expect(await volume(titles, cells, { symbol })).toEqual(["2", ""]);
    expect(await volume(titles, cells, { symbol: "BTC/USD:BTC" })).toEqual(["100", ""]);
  });

  test.each(["quote_volume", "Volume (USD)", "Volume Oscillator"])("is never %s", async (title) => {
    expect(await volume(title, "100", { symbol })).toEqual(["0", expect.stringContaining("the volume is 0")]);
  });

  test("is no indicator or share that stands before it", async () => {
    expect(await volume("Volume MA,taker_buy_volume,Volume", "9,1,2")).toEqual(["2", ""]);
  });

  test("is counted from OKX's contracts where it has no other", async () => {
    expect(await volume("vol", "200", {}, "BTC-USDT-SWAP.csv")).toEqual(["2", ""]);
  });
});

describe("funding rates", () => {
  const rates = (title: string, ...cells: string[]) =>
    read(file([`time,${title}`, ...cells.map((cell, n) => `${T0 + n * 8 * HOUR},${cell}`)]));

  test.each([
    ["rate (bps)", "1.5"],
    ["funding_rate_bp", "1.5"],
    ["Rate (basis points)", "1.5"],
    ["rate (‰)", "0.15"],
    ["funding_rate_pct", "0.015"],
    ["Rate (%)", "0.015%"],
  ])("under %s become fractions", async (title, cell) => {
    expect(await rates(title, cell)).toMatchObject({ shown: ["0 0.00015"], warnings: "" });
  });

  test.each(["Funding Rate (APR)", "rate (annualized %)", "rate (daily)"])("under %s are refused", (title) =>
    expect(rates(title, "0.1")).rejects.toThrow("is not the rate of one settlement"),
  );

  test("that look like percent are warned of, and one wild day is not", async () => {
    expect((await rates("rate", "0.01", "0.01", "-0.005")).warnings).toContain("most rates");
    expect((await rates("rate", "0.0001", "0.05", "0.0001")).warnings).toContain("is 5% a settlement");
    expect((await rates("rate", "0.0001", "0.02", "0.0001")).warnings).toBe("");
  });
});
