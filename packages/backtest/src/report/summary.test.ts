import { expect, it } from "vitest";
import { buildReport } from "./build.js";
import { amount, duration, percent, price, signed } from "./format.js";
import { D, DAY, HOUR, marketOf, runWith, tradedRun } from "./run.fixture.js";
import { reportSummary } from "./summary.js";

it("gives each figure with its unit", () => {
  const text = reportSummary(buildReport(tradedRun({ isComplete: false }))).replace(/ +/g, " ");
  for (const part of [
    "2025-01-01 00:00 to 2025-01-01 10:00 UTC",
    "Net profit +30.75 USDT",
    "End equity 1,030.75 USDT",
    "Fees paid 9.00 USDT",
    "Funding paid 0.25 USDT",
    "Annual return n/a",
    "Time in the market 60.00%",
    "- BTC/USDT:USDT: long 1 BTC from 120 USDT",
    "Figures are rounded for reading. With --json, they have every digit.",
    "Warnings\n- The run stopped before the end of its history.",
  ])
    expect(text).toContain(part);
});

it("keeps within 80 columns, and lets no text steer the terminal", () => {
  const path = `/${"folder/".repeat(30)}a.csv`;
  const market = marketOf("\u001b[2J", "USD\u0007");
  const run = runWith({
    currency: market.settle,
    endEquity: D("1e30"),
    markets: [{ market, prices: [], settleValue: D(1) }],
    warnings: [`${path} has gaps.`, "a\r\nb\u009b\u202e", "数".repeat(50)],
  });
  const lines = reportSummary(buildReport(run)).split("\n");
  expect(lines.filter((line) => line.replaceAll("数", "..").length > 80)).toEqual([]);
  expect(lines.join("")).not.toMatch(/[\p{Cc}\u202e]/u);
  expect(lines.map((line) => line.trim()).join("")).toContain(path);
});

it("writes amounts, prices and times", () => {
  expect([amount(D("-1234567.895"), "USDT"), amount(D("0.00012"), "USDT"), amount(D("0.5"), "BTC")]).toEqual([
    "-1,234,567.90",
    "0.00012",
    "0.50000000",
  ]);
  expect([price(D("93576.123456789")), price(D("0.0000123456"))]).toEqual(["93,576.1235", "0.0000123456"]);
  expect([0.00001, -0.00001, 12.5].map((each) => signed(percent(each)))).toEqual([
    "0.00%",
    "0.00%",
    "+1,250.00%",
  ]);
  expect([0, 250, 90_000, 3 * DAY + 4.5 * HOUR].map(duration)).toEqual([
    "0 s",
    "250 ms",
    "1 min 30 s",
    "3 d 4 h",
  ]);
});
