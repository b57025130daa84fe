// Works out the report of a run.

import { Decimal } from "@perpkit/core";
import { buyAndHold } from "./buy-and-hold.js";
import type { BacktestReport, MarketReport, OpenPosition, ReportFill, RoundTrip, Totals } from "./report.js";
import { bookFunding, finished, type Trip, tripsOf } from "./round-trips.js";
import type { BacktestFill, MarketRun, Run } from "./run.js";
import { returnStatistics, timeInMarket, tripStatistics } from "./statistics.js";

interface MarketResult {
  readonly summary: MarketReport;
  readonly trips: readonly Trip[];
  readonly roundTrips: readonly RoundTrip[];
  readonly positions: readonly OpenPosition[];
}

/** The report shares no list with the run, so one taken midway stays as it was. */
export function buildReport(run: Run): BacktestReport {
  const { since, until, isComplete, rows, currency, startEquity, endEquity, drawdown } = run;
  const results = run.markets.map((market) => marketResult(market, run));
  const markets = results.map(({ summary }) => summary);
  const roundTrips = joined(results, (each) => each.roundTrips).sort((a, b) => a.closedAt - b.closedAt);
  const rates = new Map(markets.map(({ symbol, settleValue }) => [symbol, settleValue]));
  const total = (name: Exclude<keyof Totals, "liquidations">): Decimal =>
    Decimal.sum(markets.map((market) => market[name]));
  const trips = joined(results, (each) => each.trips);

  return {
    since,
    until,
    isComplete,
    rows,
    currency,
    startEquity,
    endEquity,
    netPnl: endEquity.sub(startEquity),
    realizedPnl: total("realizedPnl"),
    unrealizedPnl: total("unrealizedPnl"),
    fees: total("fees"),
    funding: total("funding"),
    turnover: total("turnover"),
    liquidations: markets.reduce((sum, { liquidations }) => sum + liquidations, 0),
    maxDrawdown: drawdown.amount,
    maxDrawdownFraction: drawdown.fraction,
    longestDrawdownMs: drawdown.longestMs,
    ...returnStatistics(run),
    ...tripStatistics(roundTrips, ({ symbol, netPnl, currency: settle }) =>
      settle === currency ? netPnl : netPnl.mul(rates.get(symbol) ?? Decimal.ONE),
    ),
    timeInMarket: timeInMarket(trips, run),
    buyAndHold: buyAndHold(markets, startEquity, currency),
    warnings: [...run.warnings],
    assumptions: [...run.assumptions],
    markets,
    positions: joined(results, (each) => each.positions),
    roundTrips,
    fills: run.fills.map(plainFill),
    equity: [...run.equity],
  };
}

function marketResult(marketRun: MarketRun, run: Run): MarketResult {
  const { market, prices, settleValue } = marketRun;
  const { symbol, kind, settle } = market;
  const ofMarket = <T extends { readonly symbol: string }>(all: readonly T[]): T[] =>
    all.filter((each) => each.symbol === symbol);
  const [fills, payments] = [ofMarket(run.fills), ofMarket(run.payments)];
  const trips = tripsOf(market, fills);
  bookFunding(trips, payments);
  const roundTrips = finished(market, trips);
  const positions = ofMarket(run.positions).map(({ side, quantity, entryPrice, unrealizedPnl }) => ({
    symbol,
    side,
    quantity,
    entryPrice,
    unrealizedPnl:
      unrealizedPnl ?? market.pnl(side, quantity, entryPrice, prices.at(-1)?.value ?? entryPrice),
    currency: settle,
  }));

  const worth = <T>(all: readonly T[], amountOf: (each: T) => Decimal): Decimal =>
    Decimal.sum(all.map(amountOf)).mul(settleValue);
  const realizedPnl = worth(trips, ({ pnl }) => pnl);
  const unrealizedPnl = worth(positions, (position) => position.unrealizedPnl);
  const fees = worth(trips, (trip) => trip.fees);
  const funding = worth(payments, ({ amount }) => amount);

  const summary: MarketReport = {
    symbol,
    kind,
    settle,
    settleValue,
    netPnl: realizedPnl.add(unrealizedPnl).sub(fees).add(funding),
    realizedPnl,
    unrealizedPnl,
    fees,
    funding,
    turnover: turnoverOf(marketRun, fills, run.currency),
    liquidations: fills.filter(({ cause }) => cause === "liquidation").length,
    fillCount: fills.length,
    roundTripCount: roundTrips.length,
    prices: [...prices],
  };
  return { summary, trips, roundTrips, positions };
}

function turnoverOf(
  { market, settleValue }: MarketRun,
  fills: readonly BacktestFill[],
  currency: string,
): Decimal {
  // An inverse quantity is already an amount of the quote currency, at the price of its own day.
  if (market.kind === "inverse" && market.quote === currency)
    return Decimal.sum(fills.map(({ quantity }) => quantity));
  return Decimal.sum(fills.map(({ quantity, price }) => market.value(quantity, price))).mul(settleValue);
}

/** As `flatMap`, which is many times slower on long lists. */
function joined<T>(results: readonly MarketResult[], listOf: (result: MarketResult) => readonly T[]): T[] {
  return ([] as T[]).concat(...results.map(listOf));
}

function plainFill(fill: ReportFill): ReportFill {
  return {
    id: fill.id,
    orderId: fill.orderId,
    clientOrderId: fill.clientOrderId,
    time: fill.time,
    symbol: fill.symbol,
    side: fill.side,
    price: fill.price,
    quantity: fill.quantity,
    closed: fill.closed,
    pnl: fill.pnl,
    fee: fill.fee,
    feeCurrency: fill.feeCurrency,
    liquidity: fill.liquidity,
    cause: fill.cause,
  };
}
