// Turns a report into what the page's script draws.

import { isCountedInCoin } from "./buy-and-hold.js";
import { amount, digits, duration, moment, placesOf, price, printable, signed } from "./format.js";
import type { Line, PageData, PageFill, PageTrip } from "./page-data.js";
import type { BacktestReport, ReportFill, RoundTrip } from "./report.js";
import type { Point } from "./run.js";

export const TRIP_COLUMNS: readonly string[] = [
  "Opened, UTC",
  "Held",
  "Market",
  "Side",
  "Quantity",
  "Entry",
  "Exit",
  "Fees paid",
  "Funding",
  "Net profit",
];

export function chartData(report: BacktestReport): PageData {
  const { since, until, currency, markets } = report;
  const rates = new Map(markets.map(({ symbol, settleValue }) => [symbol, settleValue.toNumber()]));
  return {
    since,
    until,
    currency: printable(currency),
    places: placesOf(currency),
    equity: lineOf(report.equity),
    held: heldLine(report),
    markets: markets.map(({ symbol, prices }) => ({
      prices: lineOf(prices),
      fills: report.fills.filter((fill) => fill.symbol === symbol).map(fillOf),
    })),
    trips: report.roundTrips.map((trip) => tripOf(trip, rates.get(trip.symbol) ?? 1)),
  };
}

/** Points of one moment, such as a bar's high and low, are set a hair apart, as a chart keeps one for each time. */
function lineOf(points: readonly Point[]): Line {
  let before = Number.NEGATIVE_INFINITY;
  const times = points.map(({ time }) => {
    before = Math.max(time, before + 1 / 64);
    return before;
  });
  return [times, points.map(({ value }) => value.toNumber())];
}

/** The path to `buyAndHold.endEquity`. A market's share waits in cash until its first price. */
function heldLine({ markets, currency, startEquity, buyAndHold }: BacktestReport): Line {
  if (!buyAndHold) return [[], []];
  const priced = markets.filter(({ prices }) => prices.length > 0);
  const changes = priced.flatMap((market) => {
    const first = market.prices[0]?.value.toNumber() ?? 1;
    const [times, prices] = lineOf(market.prices);
    const gains = prices.map((last) => (last - first) / (isCountedInCoin(market, currency) ? last : first));
    return gains.map((gain, index) => ({ time: times[index] ?? 0, change: gain - (gains[index - 1] ?? 0) }));
  });
  const start = startEquity.toNumber();
  const byTime = new Map<number, number>();
  let gain = 0;
  for (const { time, change } of changes.sort((a, b) => a.time - b.time)) {
    gain += change / priced.length;
    byTime.set(time, Number((start * (1 + gain)).toPrecision(12)));
  }
  return [[...byTime.keys()], [...byTime.values()]];
}

function fillOf({ time, price: at, side, cause, quantity }: ReportFill): PageFill {
  return [time, at.toNumber(), cause === "liquidation" ? cause : side, digits(quantity)];
}

function tripOf(trip: RoundTrip, rate: number): PageTrip {
  const { openedAt, closedAt, currency } = trip;
  return [
    openedAt,
    closedAt,
    trip.netPnl.toNumber() * rate,
    moment(openedAt),
    duration(closedAt - openedAt),
    printable(trip.symbol),
    trip.liquidated ? `${trip.side}, liquidated` : trip.side,
    digits(trip.quantity),
    price(trip.entryPrice),
    price(trip.exitPrice),
    amount(trip.fees, currency),
    signed(amount(trip.funding, currency)),
    `${signed(amount(trip.netPnl, currency))} ${printable(currency)}`,
  ];
}
