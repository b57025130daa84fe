import { expect, it } from "vitest";
import { buildReport } from "./build.js";
import { chartData } from "./chart-data.js";
import { BTC, D, HOUR, marketOf, points, runWith, T0 } from "./run.fixture.js";

it("holds each market's share from its own first price", () => {
  const markets = [
    { market: BTC, prices: points([100, 120, 110]), settleValue: D(1) },
    { market: marketOf("ETH"), prices: points([0, 10, 5]).slice(1), settleValue: D(1) },
  ];
  // 500 + 500, then 600 + 500, then 550 + 250.
  expect(chartData(buildReport(runWith({ markets }))).held).toEqual([
    [T0, T0 + HOUR, T0 + 2 * HOUR],
    [1000, 1100, 800],
  ]);
});

it("keeps every point of one moment, in order", () => {
  const [times, values] = chartData(buildReport(runWith({ equity: points([1000, 700, 900], 0) }))).equity;
  expect(values).toEqual([1000, 700, 900]);
  expect(times[0]! < times[1]! && times[1]! < times[2]! && times[2]! < T0 + 1).toBe(true);
});
