import { describe, expect, it } from "vitest";
import { buildReport } from "./build.js";
import {
  BTC,
  D,
  DAY,
  fill,
  HOUR,
  marketOf,
  payment,
  points,
  position,
  runWith,
  T0,
  tradedRun,
} from "./run.fixture.js";
import type { Run } from "./run.js";

/** The report as JSON gives it back, having checked that JSON turned nothing into null. */
function reportOf(run: Run) {
  const text = JSON.stringify(buildReport(run));
  expect(text).not.toMatch(/null|"raw"/);
  return JSON.parse(text);
}

describe("a run with a flip and an open position", () => {
  const report = reportOf(tradedRun());

  it("adds up", () => {
    expect(report).toMatchObject({
      netPnl: "30.75",
      realizedPnl: "35",
      unrealizedPnl: "5",
      fees: "9",
      funding: "-0.25",
      turnover: "1085", // 100 + 230 + 500 + 135 + 120
      maxDrawdown: "11.75",
      totalReturn: 0.03075,
      timeInMarket: 0.6, // hours 1 to 5, and 8 to 10
      buyAndHold: { endEquity: "1250", netPnl: "250", totalReturn: 0.25 },
      markets: [{ netPnl: "30.75", fillCount: 5, roundTripCount: 2 }],
      positions: [{ side: "long", quantity: "1", unrealizedPnl: "5", currency: "USDT" }],
    });
  });

  it("shares the flip's fee by quantity between the round trip that it ends and the one that it starts", () => {
    expect(report.roundTrips).toMatchObject([
      {
        side: "long",
        quantity: "3",
        entryPrice: "110",
        exitPrice: "125",
        fees: "6",
        funding: "-0.5",
        netPnl: "38.5",
      },
      { side: "short", openedAt: T0 + 4 * HOUR, quantity: "1", fees: "2", funding: "0.25", netPnl: "-11.75" },
    ]);
  });

  it("judges only the finished round trips", () => {
    expect(report).toMatchObject({
      wins: 1,
      losses: 1,
      winRate: 0.5,
      expectancy: "13.375",
      profitFactor: 38.5 / 11.75,
      bestRoundTrip: "38.5",
      worstRoundTrip: "-11.75",
      averageHoldingMs: 2 * HOUR,
    });
  });
});

it("keeps the legs of a hedge account apart, with the funding of each", () => {
  const report = reportOf(
    runWith({
      fills: [
        fill(1, "buy 2 at 100"),
        fill(2, "sell 1 at 110"),
        fill(5, "sell 1 at 120, closed 1, pnl 20"),
        fill(6, "buy 1 at 105, closed 1, pnl 5"),
        fill(7, "sell 1 at 90, closed 1, pnl -10"),
      ],
      payments: [
        payment(3, "-2", "0.01"),
        payment(3, "1", "0.01"),
        payment(4, "-3", "-0.03"),
        payment(4, "6", "-0.03"),
      ],
    }),
  );
  expect(report.roundTrips).toMatchObject([
    { side: "short", quantity: "1", entryPrice: "110", exitPrice: "105", funding: "-2", netPnl: "3" },
    { side: "long", quantity: "2", entryPrice: "100", exitPrice: "105", funding: "4", netPnl: "14" },
  ]);
  expect(report.timeInMarket).toBe(0.6);
  expect(report).not.toHaveProperty("profitFactor");
});

it("books funding at the moment of a flip to the leg that paid it", () => {
  const fills = [
    fill(1, "buy 1 at 100"),
    fill(8, "sell 2 at 100, closed 1"),
    fill(9, "buy 1 at 100, closed 1"),
  ];
  const fundingOf = (amount: string) =>
    reportOf(runWith({ fills, payments: [payment(8, amount, "0.01")] })).roundTrips.map(
      (trip: any) => trip.funding,
    );
  expect(fundingOf("-1")).toEqual(["-1", "0"]);
  expect(fundingOf("1")).toEqual(["0", "1"]);
});

describe("an inverse market", () => {
  const market = marketOf("BTC", "USD", "BTC");
  // 1,000 USD at 40,000 and 1,500 at 60,000 cost 0.05 BTC, so 50,000 on average. At 62,500 they are worth 0.04.
  const fills = [
    fill(1, "buy 1000 at 40000, fee 0.001", {}, market),
    fill(2, "buy 1500 at 60000", {}, market),
    fill(3, "sell 2500 at 62500, closed 2500, pnl 0.01", {}, market),
  ];
  const prices = points([40_000, 50_000]);

  it("is counted in its coin", () => {
    const markets = [{ market, prices, settleValue: D(1) }];
    const run = runWith({ currency: "BTC", startEquity: D(1), endEquity: D("1.009"), markets, fills });
    expect(reportOf(run)).toMatchObject({
      roundTrips: [{ entryPrice: "50000", exitPrice: "62500", netPnl: "0.009", currency: "BTC" }],
      turnover: "0.09",
      buyAndHold: { netPnl: "0.2" }, // 40,000 USD × (1/40,000 - 1/50,000)
    });
  });

  it("is converted beside a market of another settle currency", () => {
    const eth = marketOf("ETH", "USD");
    const run = runWith({
      currency: "USD",
      endEquity: D(1420),
      markets: [
        { market, prices, settleValue: D(50_000) },
        { market: eth, prices: points([200, 170]), settleValue: D(1) },
      ],
      fills: [
        fill(0, "buy 1 at 200", {}, eth),
        ...fills,
        fill(4, "sell 1 at 170, closed 1, pnl -30", {}, eth),
      ],
    });
    expect(reportOf(run)).toMatchObject({
      netPnl: "420",
      realizedPnl: "470",
      fees: "50",
      turnover: "5370",
      bestRoundTrip: "450",
      expectancy: "210",
      timeInMarket: 0.4,
      markets: [{ netPnl: "450" }, { netPnl: "-30" }],
      roundTrips: [
        { netPnl: "0.009", currency: "BTC" },
        { netPnl: "-30", currency: "USD" },
      ],
      buyAndHold: { netPnl: "50" }, // 500 × 25% - 500 × 15%
    });
  });
});

describe("returns", () => {
  function daily(values: number[], fraction = "0.1") {
    const dailyEquity = points(values, DAY);
    const [first, last] = [dailyEquity[0]!, dailyEquity.at(-1)!];
    const drawdown = { amount: D(110), fraction: D(fraction), longestMs: DAY };
    return reportOf(
      runWith({ until: last.time, startEquity: first.value, endEquity: last.value, dailyEquity, drawdown }),
    );
  }

  it("are set against their daily spread", () => {
    // +10%, -10% and +30% have a mean of 0.1, a deviation of 0.2, and a downside of √(0.01 / 3).
    const { sharpe, sortino } = daily([1000, 1100, 990, 1287]);
    expect(sharpe).toBeCloseTo(0.5 * Math.sqrt(365), 9);
    expect(sortino).toBeCloseTo(Math.sqrt(3 * 365), 9);
  });

  it("are compounded to a year", () => {
    const drawdown = { amount: D(50), fraction: D("0.05"), longestMs: DAY };
    const { annualReturn, calmar } = reportOf(
      runWith({ until: T0 + 730 * DAY, endEquity: D(1210), drawdown }),
    );
    expect(annualReturn).toBeCloseTo(0.1, 12);
    expect(calmar).toBeCloseTo(2, 12);
  });

  it("give no ratio without a spread or a fall", () => {
    const report = daily([1000, 1100, 1210, 1331], "0");
    for (const name of ["sharpe", "sortino", "calmar"]) expect(report).not.toHaveProperty(name);
  });

  it("give no annual figure that is too large for a number", () => {
    expect(daily([1000, 1_000_000])).not.toHaveProperty("annualReturn");
  });

  it("end with the ruin of the account", () => {
    // -50% and -100% have a mean of -0.75 and a deviation of √0.125.
    const report = daily([1000, 500, -20, -20], "1.02");
    expect(report).toMatchObject({ netPnl: "-1020", totalReturn: -1.02, annualReturn: -1 });
    expect(report.sharpe).toBeCloseTo(-0.75 * Math.sqrt(365 / 0.125), 9);
  });
});

it("counts liquidations, and marks their round trips", () => {
  const fills = [
    fill(1, "buy 9 at 100"),
    fill(2, "sell 9 at 90, closed 9, pnl -90", { cause: "liquidation" }),
  ];
  expect(reportOf(runWith({ fills }))).toMatchObject({
    liquidations: 1,
    profitFactor: 0,
    roundTrips: [{ liquidated: true, netPnl: "-90" }],
  });
});

it("values an open position at the last price where it has no mark", () => {
  const positions = [{ ...position("short", 2, 120, "0"), unrealizedPnl: undefined }];
  expect(reportOf(runWith({ positions })).unrealizedPnl).toBe("-10");
});

it("leaves out what has no meaning before anything has happened", () => {
  const markets = [{ market: BTC, prices: [], settleValue: D(1) }];
  const report = reportOf(runWith({ until: T0, startEquity: D(0), endEquity: D(0), equity: [], markets }));
  expect(report).toMatchObject({ netPnl: "0", fees: "0", funding: "0", fills: [], roundTrips: [] });
  const absent = "totalReturn annualReturn sharpe winRate expectancy bestRoundTrip timeInMarket buyAndHold";
  for (const name of absent.split(" ")) expect(report).not.toHaveProperty(name);
});

it("stays as it was when the run goes on", () => {
  const run: any = tradedRun();
  const report = buildReport(run);
  const before = JSON.stringify(report);
  for (const list of [run.fills, run.equity, run.markets[0].prices, run.warnings]) list.push(list[0]);
  expect(JSON.stringify(report)).toBe(before);
});
