import { writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { connect, loadConfig } from "perpkit";
import { expect, it, vi } from "vitest";
import { type Bar, BTC, backtest, barsFile, fileOf, flat, HOUR, onBars, T0 } from "./support.js";

it("reads a config file, whose paths are taken from its own folder", async () => {
  const candles = barsFile(flat(100, 50));
  const file = join(dirname(candles), "venue.yaml");
  const lines = [
    "venue: backtest",
    "history:",
    "  - symbol: btc/usdt:usdt",
    `    candles: [${basename(candles)}]`,
    "    tickSize: 0.5",
  ];
  writeFileSync(file, [...lines, "since: 2025-01-07", "fees: { maker: -0.0001, taker: 0 }"].join("\n"));
  const exchange = await connect(await loadConfig(file));
  expect([exchange.now(), `${exchange.market(BTC).tickSize}`]).toEqual([T0 + 24 * HOUR, "0.5"]);
  expect(JSON.stringify(await exchange.getFeeRates(BTC))).toBe('{"maker":"-0.0001","taker":"0"}');
  await exchange.close();

  writeFileSync(file, [...lines, "    tiksize: 1"].join("\n"));
  await expect(loadConfig(file)).rejects.toThrow(/venue\.yaml:6: history\[0\]\.tiksize is not a known field/);
});

it.each<[object, string]>([
  [{ history: undefined }, "history is missing"],
  [{ history: [] }, "history must be a list"],
  [{ history: [{ symbol: "BTCUSDT", candles: "x" }] }, "history[0].symbol must be BASE/QUOTE:SETTLE"],
  [{ history: [{ symbol: BTC, funding: "x" }] }, "history[0] needs candles, trades or book"],
  [{ history: Array(2).fill({ symbol: BTC, candles: "x" }) }, "twice"],
  [{ since: "2025-02-30" }, "since must be a date"],
  [{ since: "03/04/2025" }, "since must be a date"],
  [{ since: T0 / 1000 }, "epoch milliseconds"],
  [{ since: "2026-01-01" }, "no rows to play from 2026-01-01"],
  [{ until: "2024-01-01" }, "no rows to play"],
  [{ fees: { taker: 0.055 } }, "fees.taker must be a fraction"],
])("refuses %j", async (options, message) => {
  await expect(onBars(flat(100, 3), options)).rejects.toMatchObject({
    kind: "config",
    message: expect.stringContaining(message),
  });
});

it("takes the grid from the rows, and says so", async () => {
  const bars = Array.from(
    { length: 60 },
    (_, at): Bar => [100 + at / 2, 200, 50, 100, at ? 1.25 : 0.1 + 0.2],
  );
  const exchange = await backtest({ history: [{ symbol: BTC, candles: barsFile(bars) }] });
  expect(exchange.native.report().assumptions).toContain(
    `${BTC}: tickSize is 0.5 (taken from the first 1000 rows), and quantityStep is 0.01 (taken from the first 1000 rows).`,
  );
});

it("reads dates in the config's zone, and says which", async () => {
  const candles = fileOf([
    "date,open,high,low,close",
    "2025-01-06 03:00,1,1,1,1",
    "2025-01-06 04:00,1,1,1,1",
  ]);
  const exchange = await backtest({ history: [{ symbol: BTC, candles }], timeZone: "+03:00" });
  expect(exchange.now()).toBe(T0);
  expect(exchange.native.report().assumptions.join()).toContain("+03:00");
});

it("makes a step finer that would be a whole dear coin, and warns of a tick that prices outgrow", async () => {
  const candles = barsFile([...flat(90_000, 1000), ...flat(0.25, 2)]);
  const exchange = await backtest({ history: [{ symbol: BTC, candles }] });
  expect(`${exchange.market(BTC).quantityStep}`).toBe("0.001");
  await exchange.sleep(1000 * HOUR);
  await exchange.moveToPosition(BTC, 1);
  expect(exchange.native.report().warnings).toEqual([
    expect.stringContaining("0.25 is off the tickSize of 1"),
  ]);
});

const emitted = vi.spyOn(process, "emitWarning").mockImplementation(() => {});

it("says on connecting, and when asked for them, why bars off the clock make no 4h candles", async () => {
  const ETH = "ETH/USDT:USDT";
  const exchange = await backtest({
    history: [
      { symbol: BTC, candles: barsFile(flat(100, 9), HOUR, T0 + HOUR / 2) },
      { symbol: ETH, candles: barsFile(flat(100, 9)) },
    ],
  });
  const cause = /1h bars open at times such as 2025-01-06T00:30Z, .*\(2h, 4h, .*Check timeZone/;
  expect(emitted.mock.calls).toEqual([[expect.stringMatching(cause), "PerpkitWarning"]]);
  await exchange.sleep(5 * HOUR);
  await expect(exchange.getCandles(BTC, { interval: "4h" })).rejects.toThrow(cause);
});

it("warns of bars off the clock, and of a span that the history does not cover", async () => {
  const history = [{ symbol: BTC, candles: barsFile(flat(100, 3), HOUR, T0 + HOUR / 2) }];
  const exchange = await backtest({ history, since: "2024-01-01T03:00+0300", until: "2026-01-01" });
  await exchange.sleep(9 * HOUR);
  expect(exchange.native.report().warnings).toEqual(
    ["begins at 2025-01-06T00:30Z", "ends at 2025-01-06T03:30Z", "make no longer candles"].map((text) =>
      expect.stringContaining(text),
    ),
  );
});
